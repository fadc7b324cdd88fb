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
