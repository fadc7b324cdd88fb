import type { RleMode } from './formats/g16.js';
import type { Depth } from './formats/rows.js';
import type { Picture, Size } from './picture.js';

/** How pictures are converted. The numbers are those of the directives. */
export interface PictureOptions {
  maxSize: Size;
  proportional: boolean;
  maxDepth: Depth;
  /** Bit 0: true-colour files. Bit 1: palette files. */
  dithering: number;
  makeTransparent: number;
  removeBorder: number;
  alphaThreshold: number;
  gamma: boolean;
  rle: RleMode;
  /** KitEditor's difference frames, which edipc cannot make. */
  compress: boolean;
}

export function defaultOptions({ width, height }: Size): PictureOptions {
  return {
    maxSize: { width, height },
    proportional: true,
    maxDepth: 16,
    dithering: 1,
    makeTransparent: 0,
    removeBorder: 4,
    alphaThreshold: 128,
    gamma: false,
    rle: 2,
    compress: false,
  };
}

/** Those that are not at their defaults, on a screen of any size. */
export function changedOptions(options: Partial<PictureOptions>): Partial<PictureOptions> {
  const defaults = defaultOptions({ width: 0, height: 0 });
  const isChanged = ([name, value]: [string, unknown]): boolean => value !== defaults[name as keyof PictureOptions];
  return Object.fromEntries(Object.entries(options).filter(isChanged));
}

export function dithers(source: Picture, { dithering }: PictureOptions): boolean {
  return (dithering & (source.indexed ? 2 : 1)) !== 0;
}

/** `AlphaThreshold: 0` ignores the file's alpha, but what MakeTransparent clears stays clear. */
export function clearBelow({ alphaThreshold }: PictureOptions): number {
  return alphaThreshold || 128;
}
