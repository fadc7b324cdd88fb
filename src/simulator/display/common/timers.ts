/** Things to be done at a virtual time. Each has a name, so that a new one replaces the old. */
export class Timers {
  private readonly pending = new Map<string, { at: number; action: () => void }>();

  constructor(private readonly clock: { now: number }) {}

  set(name: string, tenths: number, action: () => void): void {
    this.pending.set(name, { at: this.clock.now + Math.max(tenths, 1) * 100, action });
  }

  cancel(name: string): void {
    this.pending.delete(name);
  }

  get nextAt(): number {
    return Math.min(...[...this.pending.values()].map(({ at }) => at));
  }

  /** Takes the timers that are due, by name: process 1 comes before process 2. */
  takeDue(): (() => void)[] {
    const due = [...this.pending].filter(([, { at }]) => at <= this.clock.now).sort(([a], [b]) => (a < b ? -1 : 1));
    for (const [name] of due) this.pending.delete(name);
    return due.map(([, { action }]) => action);
  }
}

export const [ONCE, CYCLIC, PING_PONG] = [1, 2, 3];

/** Counts from one number to another: once, round and round, or back and forth. */
export class Sequence {
  current: number;
  private step: number;

  constructor(
    readonly first: number,
    readonly last: number,
    readonly mode: number,
  ) {
    this.current = first;
    this.step = last < first ? -1 : 1;
  }

  /** False when it has ended. */
  advance(): boolean {
    const next = this.current + this.step;
    if (next >= Math.min(this.first, this.last) && next <= Math.max(this.first, this.last)) this.current = next;
    else if (this.mode === CYCLIC) this.current = this.first;
    else if (this.mode !== PING_PONG) return false;
    else if (this.first !== this.last) {
      this.step = -this.step;
      this.current += this.step;
    }
    return true;
  }
}
