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
  /** The box that an SVG is drawn to fill. A side of 0 sets no bound, and two leave the SVG its own size. */
  svgSize: Size;
  /** An SVG's `currentColor`, as 0xRRGGBB. */
  svgColor: number;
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
    svgSize: { width: 0, height: 0 },
    svgColor: 0,
  };
}

/** Those that are not at their defaults, on a screen of any size. KitEditor reads no SVG, so no pin depends on its options. */
export function changedOptions(options: Partial<PictureOptions>): Partial<PictureOptions> {
  const defaults = defaultOptions({ width: 0, height: 0 });
  const { svgSize, svgColor, ...vendors } = options;
  const isChanged = ([name, value]: [string, unknown]): boolean => value !== defaults[name as keyof PictureOptions];
  return Object.fromEntries(Object.entries(vendors).filter(isChanged));
}

export function dithers(source: Picture, { dithering }: PictureOptions): boolean {
  return (dithering & (source.indexed ? 2 : 1)) !== 0;
}

/** `AlphaThreshold: 0` ignores the file's alpha, but what MakeTransparent clears stays clear. */
export function clearBelow({ alphaThreshold }: PictureOptions): number {
  return alphaThreshold || 128;
}
