import { type G16, parseG16 } from '../../../formats/g16.js';
import { clamp } from '../../../support/numbers.js';
import type { Behaviour, Behaviours } from '../behaviour.js';
import { ONCE, Sequence } from '../common/timers.js';
import { bitmapBehaviours } from './drawing.js';
import { type BitmapSettings, bitmapSettings, type Graphics } from './graphics.js';

const [BY_COMMAND, OWN_TIME] = [7, 255];

/** One animation on the screen. Its frames count from 0. */
class Animation {
  private sequence = new Sequence(0, 0, ONCE);
  private playing = false;

  constructor(
    private readonly graphics: Graphics,
    private readonly timer: string,
    private readonly g16: G16,
    private readonly position: [number, number],
    private readonly settings: BitmapSettings,
    private tenths: number,
  ) {}

  private get lastFrame(): number {
    return this.g16.entries.length - 1;
  }

  private draw(): void {
    this.graphics.drawFrame(this.g16, this.sequence.current, ...this.position, this.settings);
    this.schedule();
  }

  private schedule(): void {
    const { core } = this.graphics;
    core.timers.cancel(this.timer);
    if (!this.playing || this.tenths === 0) return;
    core.timers.set(
      this.timer,
      this.tenths === OWN_TIME ? (this.g16.entries[this.sequence.current]?.delay ?? 1) : this.tenths,
      () => {
        if (!core.processesRun) this.schedule();
        else if (this.sequence.advance()) this.draw();
      },
    );
  }

  /** Types 1..3 play forwards and 4..6 backwards. */
  setType(type: number, fromStart: boolean): void {
    const { current } = this.sequence;
    const ends: [number, number] = type > 3 && type < BY_COMMAND ? [this.lastFrame, 0] : [0, this.lastFrame];
    this.sequence = new Sequence(...ends, ((type - 1) % 3) + 1);
    if (!fromStart) this.sequence.current = current;
    this.playing = type > 0 && type < BY_COMMAND;
    this.draw();
  }

  setTime(tenths: number): void {
    this.tenths = tenths;
    this.schedule();
  }

  show(frame: number): void {
    this.sequence.current = clamp(frame, 0, this.lastFrame);
    this.draw();
  }

  step(by: number): void {
    this.show((this.sequence.current + by + this.lastFrame + 1) % (this.lastFrame + 1));
  }

  playTo(frame: number): void {
    this.sequence = new Sequence(this.sequence.current, clamp(frame, 0, this.lastFrame), ONCE);
    this.playing = true;
    this.schedule();
  }

  remove(): void {
    this.graphics.core.timers.cancel(this.timer);
    this.graphics.erase(this.graphics.boxOf(this.g16, ...this.position, this.settings));
  }

  indexOf(number: number): number {
    return number - this.g16.first;
  }
}

export function animationBehaviours(graphics: Graphics): Behaviours {
  const { core } = graphics;
  const settings = bitmapSettings();
  const running = new Map<number, Animation>();
  /** A command whose first operand is the number of a running animation. */
  const onAnimation =
    (action: (animation: Animation, value: number) => void): Behaviour =>
    ([number, value]) => {
      const animation = running.get(number);
      if (animation) action(animation, value);
    };
  return {
    ...bitmapBehaviours('W', settings),
    WI: ([x, y, number, frame]): void => {
      const g16 = core.open('animation', number, parseG16);
      graphics.drawFrame(g16, Math.max(0, frame - (g16?.first ?? 0)), x, y, settings);
    },
    WD: ([process, x, y, number, type, tenths]): void => {
      const g16 = core.open('animation', number, parseG16);
      if (!g16) return;
      const animation = new Animation(graphics, `animation ${process}`, g16, [x, y], structuredClone(settings), tenths);
      running.set(process, animation);
      animation.setType(type, true);
    },
    WY: onAnimation((animation, type) => animation.setType(type, false)),
    WC: onAnimation((animation, tenths) => animation.setTime(tenths)),
    WN: onAnimation((animation) => animation.step(1)),
    WP: onAnimation((animation) => animation.step(-1)),
    WF: onAnimation((animation, frame) => animation.show(animation.indexOf(frame))),
    WM: onAnimation((animation, frame) => animation.playTo(animation.indexOf(frame))),
    WL: ([process]): void => {
      running.get(process)?.remove();
      running.delete(process);
    },
  };
}
