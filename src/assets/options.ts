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
  };
}

export function dithers(source: Picture, { dithering }: PictureOptions): boolean {
  return (dithering & (source.indexed ? 2 : 1)) !== 0;
}

/** `AlphaThreshold: 0` ignores the file's alpha, but what MakeTransparent clears stays clear. */
export function clearBelow({ alphaThreshold }: PictureOptions): number {
  return alphaThreshold || 128;
}
