import { blankPicture, brightness, colorAt, type Picture, putColor, type Raster } from '../../formats/picture.js';
import { clamp } from '../../support/numbers.js';

/** Stands for a transparent pixel among RGB565 words. */
export const CLEAR = 0x10000;

/** For each 8-bit value, the parts of its rounding error that go to the neighbouring pixels. */
function sharesOf(errorOf: (value: number) => number): Record<'threeEighths' | 'twoEighths', Int8Array> {
  const share = (eighths: number): Int8Array => new Int8Array(256).map((_, value) => (errorOf(value) * eighths) / 8);
  return { threeEighths: share(3), twoEighths: share(2) };
}

// The error of cutting a value to 5 or 6 bits, calculated as the vendor does.
const IN_5_BITS = sharesOf((value) => value - ((value & 0xf8) | (value >> 5)));
const IN_6_BITS = sharesOf((value) => value - ((value & 0xfc) + Math.max(1, value >> 6)));

/**
 * The vendor's error diffusion for one channel of one row, in place: 3/8 to the right, 3/8 to the next row and 2/8
 * diagonally. `carried` takes the errors from row to row.
 */
function diffuseChannel(row: Uint8Array, channel: number, carried: Int32Array): void {
  const { threeEighths, twoEighths } = channel === 1 ? IN_6_BITS : IN_5_BITS;
  for (let x = 0, at = channel, right = 0, diagonal = 0; x < carried.length; x++, at += 4) {
    const value = clamp(row[at] + right + carried[x], 0, 255);
    row[at] = value;
    right = threeEighths[value];
    carried[x] = right + diagonal;
    diagonal = twoEighths[value];
  }
}

function truncateRow(row: Uint8Array, words: Uint32Array, start: number, alphaThreshold: number): void {
  for (let at = 0, i = start; at < row.length; at += 4, i++)
    words[i] =
      row[at + 3] < alphaThreshold ? CLEAR : ((row[at] >> 3) << 11) | ((row[at + 1] >> 2) << 5) | (row[at + 2] >> 3);
}

/** RGB565 words, with CLEAR where alpha is under the threshold. Dithering runs from the bottom row up. */
export function toWords({ width, height, rgba }: Picture, dither: boolean, alphaThreshold: number): Uint32Array {
  const words = new Uint32Array(width * height);
  const row = new Uint8Array(width * 4);
  const carried = [0, 1, 2].map(() => new Int32Array(width));
  for (let start = (height - 1) * width; start >= 0; start -= width) {
    row.set(rgba.subarray(start * 4, (start + width) * 4));
    if (dither) for (let channel = 0; channel < 3; channel++) diffuseChannel(row, channel, carried[channel]);
    truncateRow(row, words, start, alphaThreshold);
  }
  return words;
}

/** Dark pixels are set and transparent ones clear. Dithering is Floyd and Steinberg's. */
export function toBits({ width, height, rgba }: Picture, dither: boolean, alphaThreshold: number): Raster {
  const pixels = new Uint8Array(width * height);
  let errors = new Int32Array(width + 2);
  for (let y = 0; y < height; y++) {
    const below = new Int32Array(width + 2);
    for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
      if (rgba[pixel * 4 + 3] < alphaThreshold) continue;
      const value = brightness(colorAt(rgba, pixel)) + (errors[x + 1] >> 4);
      pixels[pixel] = Number(value < 128);
      const error = dither ? value - (value < 128 ? 0 : 255) : 0;
      errors[x + 2] += error * 7;
      below[x] += error * 3;
      below[x + 1] += error * 5;
      below[x + 2] += error;
    }
    errors = below;
  }
  return { width, height, pixels };
}

/** A square of this size is large enough to show any speckles. */
const SAMPLE = 32;

/**
 * The colour of the picture's edge, if the whole edge has one colour and dithering would speckle it. Such a picture is
 * meant to blend in with the screen's background, so the speckles would show.
 */
export function speckledGround(picture: Picture): number | undefined {
  const { width, height, rgba } = picture;
  const color = colorAt(rgba, 0);
  const differs = (x: number, y: number): boolean =>
    rgba[(y * width + x) * 4 + 3] < 255 || colorAt(rgba, y * width + x) !== color;
  for (let x = 0; x < width; x++) if (differs(x, 0) || differs(x, height - 1)) return undefined;
  for (let y = 0; y < height; y++) if (differs(0, y) || differs(width - 1, y)) return undefined;
  const sample = blankPicture(Math.min(width, SAMPLE), Math.min(height, SAMPLE));
  for (let pixel = 0; pixel < sample.width * sample.height; pixel++) putColor(sample.rgba, pixel, color);
  return new Set(toWords(sample, true, 0)).size > 1 ? color : undefined;
}

/** Pixels whose brightness differs by no more than this count as one colour. */
const ONE_COLOR = 32;

/**
 * Whether the picture is a light shape on a transparent background, such as an icon for a dark web page. Judged by
 * brightness, it would set few pixels or none.
 */
export function isLightShape({ rgba }: Picture, dither: boolean, alphaThreshold: number): boolean {
  let [darkest, lightest, hasClear] = [255, -1, false];
  for (let pixel = 0; pixel < rgba.length / 4 && darkest >= 128; pixel++) {
    if (rgba[pixel * 4 + 3] < alphaThreshold) hasClear = true;
    else {
      const value = brightness(colorAt(rgba, pixel));
      darkest = Math.min(darkest, value);
      lightest = Math.max(lightest, value);
    }
  }
  return hasClear && lightest >= 0 && darkest >= 128 && (!dither || lightest - darkest <= ONE_COLOR);
}

export function opaqueBits({ width, height, rgba }: Picture, alphaThreshold: number): Raster {
  const pixels = Uint8Array.from({ length: width * height }, (_, i) => Number(rgba[i * 4 + 3] >= alphaThreshold));
  return { width, height, pixels };
}
