import type { RleMode } from '../../formats/g16.js';
import { blankPicture, colorAt, type Picture, type Size } from '../../formats/picture.js';
import type { Depth } from '../../formats/rows.js';
import { boundsOf, crop, fitWithin, shrink } from './geometry.js';

/** How pictures are converted. The numbers are those of the directives. */
export interface PictureOptions {
  maxSize: Size;
  proportional: boolean;
  maxDepth: Depth;
  /** Bit 0 turns dithering on for true-colour files, and bit 1 for palette files. */
  dithering: number;
  makeTransparent: number;
  removeBorder: number;
  alphaThreshold: number;
  gamma: boolean;
  rle: RleMode;
  /** KitEditor's difference frames, which edipc cannot make. */
  compress: boolean;
  /** The box that an SVG is drawn to fill. A side of 0 has no limit. With 0x0, the SVG keeps its own size. */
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

/**
 * The options that differ from their defaults, for the digest of a pin. A `maxSize` always counts as changed. The SVG
 * options are left out, because KitEditor cannot read SVG.
 */
export function changedOptions(options: Partial<PictureOptions>): Partial<PictureOptions> {
  const defaults = defaultOptions({ width: 0, height: 0 });
  const { svgSize, svgColor, ...vendors } = options;
  const isChanged = ([name, value]: [string, unknown]): boolean => value !== defaults[name as keyof PictureOptions];
  return Object.fromEntries(Object.entries(vendors).filter(isChanged));
}

/**
 * Pixels with less alpha than this are transparent. `AlphaThreshold: 0` ignores the file's alpha, but pixels that
 * MakeTransparent has cleared must stay transparent.
 */
export function clearBelow({ alphaThreshold }: PictureOptions): number {
  return alphaThreshold || 128;
}

const DISPLAY_GAMMA = 2.2;

export function hasTransparency({ rgba }: Picture, threshold: number): boolean {
  for (let i = 3; i < rgba.length; i += 4) if (rgba[i] < threshold) return true;
  return false;
}

/** Applies DoGamma, AlphaThreshold: 0 and MakeTransparent. The source is left as it is. */
export function applyColorOptions(source: Picture, options: PictureOptions): Picture {
  const { width, height, gamma } = source;
  const correctsGamma = options.gamma && gamma;
  if (!correctsGamma && options.alphaThreshold > 0 && options.makeTransparent === 0) return source;
  const rgba = new Uint8Array(source.rgba);
  const picture = { ...source, rgba };
  if (correctsGamma) {
    const curve = Uint8Array.from({ length: 256 }, (_, value) =>
      Math.round(255 * (value / 255) ** (1 / (gamma * DISPLAY_GAMMA))),
    );
    for (let i = 0; i < rgba.length; i++) if ((i & 3) !== 3) rgba[i] = curve[rgba[i]];
  }
  if (options.alphaThreshold === 0) for (let i = 3; i < rgba.length; i += 4) rgba[i] = 255;
  if (options.makeTransparent > 0 && !hasTransparency(picture, clearBelow(options))) {
    const place = options.makeTransparent - 1;
    const along = (length: number, third: number): number => [0, length >> 1, length - 1][third];
    const key = colorAt(rgba, along(height, Math.floor(place / 3)) * width + along(width, place % 3));
    for (let pixel = 0; pixel < width * height; pixel++) if (colorAt(rgba, pixel) === key) rgba[pixel * 4 + 3] = 0;
  }
  return picture;
}

/** A mask that is transparent wherever the picture has the colour of its top left corner. */
function unlikeCorner({ width, height, rgba }: Picture, threshold: number): Picture {
  const mask = blankPicture(width, height);
  const corner = colorAt(rgba, 0);
  for (let pixel = 0; pixel < width * height; pixel++)
    if (rgba[pixel * 4 + 3] < threshold || colorAt(rgba, pixel) !== corner) mask.rgba[pixel * 4 + 3] = 255;
  return mask;
}

function removeBorder(picture: Picture, options: PictureOptions): Picture {
  const { removeBorder: mode, maxSize } = options;
  const tooLarge = picture.width > maxSize.width || picture.height > maxSize.height;
  if (mode === 0 || (mode % 2 === 0 && !tooLarge)) return picture;
  const threshold = clearBelow(options);
  const cutsColor = mode <= 2 && picture.rgba[3] >= threshold;
  const box = boundsOf(cutsColor ? unlikeCorner(picture, threshold) : picture, threshold);
  return box && (box.width < picture.width || box.height < picture.height) ? crop(picture, box) : picture;
}

function shrinkToMaxSize(picture: Picture, { maxSize, proportional }: PictureOptions): Picture {
  const size = fitWithin(picture, maxSize, proportional);
  return size.width === picture.width && size.height === picture.height ? picture : shrink(picture, size);
}

/** Applies the colour options and MaxSize. RemoveBorder is left out, because frames must stay aligned. */
export function prepareFrame(source: Picture, options: PictureOptions): Picture {
  return shrinkToMaxSize(applyColorOptions(source, options), options);
}

/** Applies the colour options and MaxSize, and RemoveBorder if there is only one picture. */
export function preparePictures(sources: readonly Picture[], options: PictureOptions): Picture[] {
  if (sources.length > 1) return sources.map((source) => prepareFrame(source, options));
  return [shrinkToMaxSize(removeBorder(applyColorOptions(sources[0], options), options), options)];
}
