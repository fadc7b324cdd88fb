import type { VirtualDisplay } from '../firmware/display.js';

export const MOST_STEPS = 20_000;
/** Long enough for a splash screen, and short enough that a lunch break is not sat through. */
const LONGEST_PAUSE_MS = 30_000;
/** A replay that has taken this much real time cuts its remaining pauses short. */
const PATIENCE_MS = 2000;
const HURRIED_PAUSE_MS = 100;

/** What was done to a display since it was switched on, so that it can be done to a new build. */
export class Steps {
  private readonly list: { pause: number; step: () => void }[] = [];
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
    return this.list.length >= MOST_STEPS;
  }

  add(now: number, step: () => void): void {
    if (!this.isFull) this.list.push({ pause: now - this.lastAt, step });
    this.lastAt = now;
  }

  /** Switches a new display on as the first one was. */
  powerOn(display: VirtualDisplay): void {
    display.inputs = this.start.inputs;
    display.millivolts.splice(0, 2, ...this.start.millivolts);
    display.powerOn(display.target.commands.has('MK') ? this.start.page : 0);
  }

  /** `until` is the old display's time. False if the replay had to hurry. */
  replay(display: VirtualDisplay, until: number): boolean {
    const deadline = performance.now() + PATIENCE_MS;
    let isFaithful = true;
    const wait = (pause: number): void => {
      const isHurried = performance.now() > deadline && pause > HURRIED_PAUSE_MS;
      isFaithful &&= !isHurried;
      display.advance(Math.min(pause, isHurried ? HURRIED_PAUSE_MS : LONGEST_PAUSE_MS));
    };
    const idle = until - this.lastAt;
    for (const { pause, step } of this.list) {
      wait(pause);
      step();
    }
    this.lastAt = display.now;
    wait(idle);
    return isFaithful;
  }
}
