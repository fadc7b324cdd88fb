/** Records which command drew each pixel, its "author", so that the live page can lead from a pixel to its source line. */
import type { HostEvent } from './host-input.js';

/** This bit is added to a pixel's author when the display repaints the pixel by itself, as for a pressed key. */
export const REPAINTED = 1 << 30;

/** Watches a display for the live page. Previews run without a tracer. */
export interface Tracer {
  /** What is drawing now: 1 more than the address of a macro's command, a number from `heard`, or 0 for no command. */
  author: number;
  /** Sees each piece of the host's bytes before it takes effect, and gives the author of what it draws. */
  heard(event: HostEvent, bytes: Uint8Array): number;
}

/** The author of each dot of a surface. */
export class Authors {
  readonly dots: Uint32Array;

  constructor(
    private readonly tracer: Tracer,
    count: number,
  ) {
    this.dots = new Uint32Array(count);
  }

  mark(start: number, count: number): void {
    const { author } = this.tracer;
    if (author === 0) for (let i = start; i < start + count; i++) this.dots[i] |= REPAINTED;
    else if (count === 1) this.dots[start] = author;
    else this.dots.fill(author, start, start + count);
  }
}
