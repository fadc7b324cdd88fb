import type { VirtualDisplay } from '../display/display.js';
import type { Step } from '../script/step.js';

export const MAX_STEPS = 20_000;
/** A replay shortens longer pauses to this, which is still enough for a splash screen. */
const LONGEST_PAUSE_MS = 30_000;
/** A replay that has taken this much real time cuts its remaining pauses short. */
const PATIENCE_MS = 2000;
const HURRIED_PAUSE_MS = 100;

/** The steps since the display was switched on, so that they can be replayed on a new build. */
export class History {
  private readonly list: { pause: number; step: Step; author?: number }[] = [];
  private readonly start: { inputs: number; millivolts: number[]; page: number };
  private lastAt: number;

  constructor({ inputs, millivolts, now }: VirtualDisplay, page = 0) {
    this.start = { inputs, millivolts: [...millivolts], page };
    this.lastAt = now;
  }

  get count(): number {
    return this.list.length;
  }

  get page(): number {
    return this.start.page;
  }

  get isFull(): boolean {
    return this.list.length >= MAX_STEPS;
  }

  /** For bytes from the host, `author` identifies their line in the log. */
  add(now: number, step: Step, author?: number): void {
    if (!this.isFull) this.list.push({ pause: now - this.lastAt, step, author });
    this.lastAt = now;
  }

  /** Switches a new display on with the inputs and the page that the first one started with. */
  powerOn(display: VirtualDisplay): void {
    display.inputs = this.start.inputs;
    display.millivolts.splice(0, 2, ...this.start.millivolts);
    display.powerOn(display.target.hasPages ? this.start.page : 0);
  }

  /** `until` is the time on the old display's clock. Returns false if pauses had to be cut short. */
  replay(display: VirtualDisplay, until: number, apply: (step: Step, author?: number) => void): boolean {
    const deadline = performance.now() + PATIENCE_MS;
    let isFaithful = true;
    const wait = (pause: number): void => {
      const isHurried = performance.now() > deadline && pause > HURRIED_PAUSE_MS;
      isFaithful &&= !isHurried;
      display.advance(Math.min(pause, isHurried ? HURRIED_PAUSE_MS : LONGEST_PAUSE_MS));
    };
    const idle = until - this.lastAt;
    for (const { pause, step, author } of this.list) {
      wait(pause);
      apply(step, author);
    }
    this.lastAt = display.now;
    wait(idle);
    return isFaithful;
  }
}
