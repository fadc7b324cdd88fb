import type { Finding, Picture, Size } from '../../../formats/picture.js';
import { LIMITS } from '../../../support/limits.js';
import { clamp } from '../../../support/numbers.js';

const MAX_TENTHS = 127;
/** The share of a frame's time that rounding may add or take without a warning. */
const TOLERANCE = 0.25;

/** A frame's delay. Browsers show a frame of 10 ms or less for 100 ms, and files are made to look right there. */
export function frameDelay(inFile: number): Pick<Picture, 'delay' | 'milliseconds'> {
  const milliseconds = inFile > 10 ? inFile : 100;
  return { milliseconds, delay: clamp(Math.round(milliseconds / 100), 1, MAX_TENTHS) };
}

export function findingsOnDelays(frames: readonly Picture[]): Finding[] {
  const off = frames.filter(
    ({ delay = 0, milliseconds }) => milliseconds && Math.abs(delay * 100 - milliseconds) > milliseconds * TOLERANCE,
  );
  if (frames.length < 2 || off.length === 0) return [];
  const [{ delay = 0, milliseconds = 0 }] = off;
  const example = `${Math.round(milliseconds)} ms becomes ${delay * 100} ms`;
  const message = `changes speed in ${off.length} of its ${frames.length} frames, because the display counts in tenths of a second: ${example}`;
  const fix = `export the animation with delays that are multiples of 100 ms, up to ${MAX_TENTHS / 10} s`;
  return [{ warning: 'frame-delay', message, fix }];
}

export function fitsLimits({ width, height }: Size, frames: number): boolean {
  return frames <= LIMITS.frames && width * height * frames <= LIMITS.pixels;
}

/** An animated PNG or WebP that exceeds the limits is used as a still picture, with a warning. */
export function standingStill(still: Picture, frames: number): Picture {
  const limits = `${LIMITS.frames} frames or ${LIMITS.pixels / 1e6} megapixels`;
  const message = `has ${frames} frames, which exceeds the limit of ${limits}, so it is not animated`;
  return {
    ...still,
    findings: [{ warning: 'frame-delay', message, fix: 'remove frames, or scale the animation down' }],
  };
}
