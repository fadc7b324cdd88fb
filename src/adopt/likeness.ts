// Decides whether a stored picture can have been made from a picture file by another converter than ours. Every small
// area must fit by itself, so one changed digit is not lost in an average. docs/internals/accuracy.md has the measured results.

import { brightness, colorAt, type Picture, type Size } from '../formats/picture.js';
import { resizings } from './resizings.js';

/** What a converter was asked to do with the file. */
export interface Conversion {
  /** The most bits for a pixel. 1 means black and white. */
  depth: number;
  /** Pixels with less alpha than this are transparent. */
  clearBelow: number;
  isJpeg: boolean;
}

// All limits are in steps of 255.

/** How far a smoothed colour may be off, for rounding to 16 bits, and what each further step adds to that. */
const NOISE = { rounding: 10, palette: 8, resizing: 6 };
/** The most that a missing palette colour excuses, by depth. Without a limit, a new colour would excuse itself. */
const PALETTE_GAP: Record<number, number> = { 4: 56, 8: 20 };
/** How much hue counts beside brightness. JPEG decoders agree on brightness, but spread the hue differently. */
const HUE_WEIGHT = { jpeg: 0.25, other: 0.5 };
/** An alpha or a brightness this close to its threshold may fall on either side. */
const UNDECIDED = 32;
/** How far the smoothed brightness of a dithered picture may be off. */
const DITHERED = { diffused: 38, ordered: 72 };
/** By how much a black pixel's grey may be lighter than a white one's under the same threshold. */
const THRESHOLD_NOISE = 16;
/** The usual shares of red, green and blue in a grey: those of Rec. 601, and of Rec. 709. */
const GREY_WEIGHTS = [
  [0.299, 0.587, 0.114],
  [0.213, 0.715, 0.072],
];

const isUndecided = (alpha: number, clearBelow: number): boolean =>
  alpha > 0 && alpha < 255 && Math.abs(alpha - clearBelow) < UNDECIDED;

/** Averages each value with its eight neighbours. Values outside the picture count as 0. */
function smoothed(values: Float32Array, { width }: Size): Float32Array {
  const across = values.map((value, at) => {
    const x = at % width;
    return (2 * value + (x > 0 ? values[at - 1] : 0) + (x < width - 1 ? values[at + 1] : 0)) / 4;
  });
  return across.map((value, at) => (2 * value + (across[at - width] ?? 0) + (across[at + width] ?? 0)) / 4);
}

const valuesOf = ({ width, height }: Size, valueAt: (pixel: number) => number): Float32Array =>
  new Float32Array(width * height).map((_, pixel) => valueAt(pixel));

/**
 * Whether a threshold separates the black pixels from the white ones. With a `period` above 1, each place in a square
 * of that size has a threshold of its own, as in ordered dithering.
 */
function hasThresholds(greys: Float32Array, shown: Float32Array, { width }: Size, period: number): boolean {
  const lightestBlack = new Float32Array(period ** 2).fill(period > 1 ? 0 : 128 - UNDECIDED);
  const darkestWhite = new Float32Array(period ** 2).fill(period > 1 ? 255 : 128 + UNDECIDED);
  for (const [pixel, grey] of greys.entries()) {
    const place = (Math.floor(pixel / width) % period) * period + ((pixel % width) % period);
    if (shown[pixel] === 0) lightestBlack[place] = Math.max(lightestBlack[place], grey);
    else darkestWhite[place] = Math.min(darkestWhite[place], grey);
  }
  return lightestBlack.every((grey, place) => grey - darkestWhite[place] <= THRESHOLD_NOISE);
}

function fitsBlackAndWhite(file: Picture, stored: Picture, { clearBelow }: Conversion): boolean {
  const shown = valuesOf(stored, (pixel) => (brightness(colorAt(stored.rgba, pixel)) < 128 ? 0 : 255));
  return GREY_WEIGHTS.some((weights) => {
    const greys = valuesOf(file, (pixel) => {
      const [red, green, blue, alpha] = file.rgba.subarray(pixel * 4, pixel * 4 + 4);
      if (isUndecided(alpha, clearBelow)) return shown[pixel];
      return alpha < clearBelow ? 255 : red * weights[0] + green * weights[1] + blue * weights[2];
    });
    if (hasThresholds(greys, shown, file, 1)) return true;
    const errors = shown.map((value, pixel) => value - greys[pixel]);
    // No dithering turns pure black into white, or pure white into black.
    if (errors.some((error) => Math.abs(error) > 254)) return false;
    const limit = hasThresholds(greys, shown, file, 8) ? DITHERED.ordered : DITHERED.diffused;
    return smoothed(smoothed(errors, file), file).every((error) => Math.abs(error) <= limit);
  });
}

/** A colour as its brightness and two values for its hue. */
type Tone = [brightness: number, blue: number, red: number];

function toneOf(color: number, hueWeight: number): Tone {
  const light = brightness(color);
  return [light, ((color & 255) - light) * 0.56 * hueWeight, ((color >> 16) - light) * 0.71 * hueWeight];
}

const distance = (a: Tone, b: Tone): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

function visibleColors({ rgba }: Picture): Set<number> {
  const colors = new Set<number>();
  for (let pixel = 0; pixel < rgba.length / 4; pixel++) if (rgba[pixel * 4 + 3] > 0) colors.add(colorAt(rgba, pixel));
  return colors;
}

/** For each pixel of the file, how far it is from the nearest colour that the stored picture has. */
function paletteGaps(file: Picture, stored: Picture, depth: number, hueWeight: number): Float32Array {
  if (!PALETTE_GAP[depth]) return valuesOf(file, () => 0);
  const palette = [...visibleColors(stored)].map((color) => toneOf(color, hueWeight));
  const known = new Map<number, number>();
  return valuesOf(file, (pixel) => {
    const color = colorAt(file.rgba, pixel) & 0xfcfcfc;
    const tone = toneOf(color, hueWeight);
    const gap =
      known.get(color) ?? palette.reduce((least, each) => Math.min(least, distance(tone, each)), PALETTE_GAP[depth]);
    known.set(color, gap);
    return gap;
  });
}

function fitsColors(file: Picture, stored: Picture, conversion: Conversion, noise: number): boolean {
  const { depth, clearBelow, isJpeg } = conversion;
  const hueWeight = isJpeg ? HUE_WEIGHT.jpeg : HUE_WEIGHT.other;
  const errors = [0, 1, 2].map(() => new Float32Array(file.width * file.height));
  for (let pixel = 0; pixel < file.width * file.height; pixel++) {
    const [alpha, isClear] = [file.rgba[pixel * 4 + 3], stored.rgba[pixel * 4 + 3] === 0];
    if (isClear !== alpha < clearBelow) {
      if (!isUndecided(alpha, clearBelow)) errors[0][pixel] = 255;
    } else if (!isClear) {
      const [wanted, found] = [file, stored].map(({ rgba }) => toneOf(colorAt(rgba, pixel), hueWeight));
      for (let part = 0; part < 3; part++) errors[part][pixel] = found[part] - wanted[part];
    }
  }
  const [light, blue, red] = errors.map((each) => smoothed(each, file));
  const gaps = smoothed(paletteGaps(file, stored, depth, hueWeight), file);
  return gaps.every((gap, pixel) => distance([light[pixel], blue[pixel], red[pixel]], [0, 0, 0]) <= noise + gap);
}

/** `file` has all its colours and its full size. If `stored` has another size, any usual way to resize may fit. */
export function couldBeMadeFrom(file: Picture, stored: Picture, conversion: Conversion): boolean {
  const isResized = file.width !== stored.width || file.height !== stored.height;
  const noise = NOISE.rounding + (conversion.depth < 16 ? NOISE.palette : 0) + (isResized ? NOISE.resizing : 0);
  for (const each of isResized ? resizings(file, stored) : [file]) {
    if (
      conversion.depth === 1 ? fitsBlackAndWhite(each, stored, conversion) : fitsColors(each, stored, conversion, noise)
    )
      return true;
  }
  return false;
}
