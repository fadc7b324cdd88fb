import { clamp } from '../../support/numbers.js';
import { brightness, colorAt, type Picture, type Raster } from '../picture.js';

/** Stands for a transparent pixel among RGB565 words. */
export const CLEAR = 0x10000;

/** For each 8-bit value, the shares of its error, truncated: 3/8 in the high byte and 2/8 in the low. */
function sharesOf(errorOf: (value: number) => number): Int16Array {
  return new Int16Array(256).map((_, value) => (((errorOf(value) * 3) / 8) << 8) | ((errorOf(value) / 4) & 0xff));
}

const ERROR_5 = sharesOf((value) => value - ((value & 0xf8) | (value >> 5)));
const ERROR_6 = sharesOf((value) => value - ((value & 0xfc) + Math.max(1, value >> 6)));

/** The vendor's error diffusion for one channel of one row: 3/8 to the right, 3/8 to the next row, 2/8 diagonally. */
function diffuseRow(rgba: Uint8Array, start: number, channel: number, carried: Int32Array, words: Uint32Array): void {
  const errors = channel === 1 ? ERROR_6 : ERROR_5;
  const dropped = channel === 1 ? 2 : 3;
  const shift = channel === 0 ? 11 : channel === 1 ? 5 : 0;
  let right = 0;
  let diagonal = 0;
  for (let x = 0; x < carried.length; x++) {
    const value = clamp(rgba[(start + x) * 4 + channel] + right + carried[x], 0, 255);
    words[start + x] |= (value >> dropped) << shift;
    const shares = errors[value];
    right = shares >> 8;
    carried[x] = right + diagonal;
    diagonal = (shares << 24) >> 24;
  }
}

function finishRow(
  rgba: Uint8Array,
  start: number,
  end: number,
  truncates: boolean,
  alphaThreshold: number,
  words: Uint32Array,
): void {
  for (let i = start, at = start * 4; i < end; i++, at += 4) {
    if (rgba[at + 3] < alphaThreshold) words[i] = CLEAR;
    else if (truncates) words[i] = ((rgba[at] >> 3) << 11) | ((rgba[at + 1] >> 2) << 5) | (rgba[at + 2] >> 3);
  }
}

/** RGB565 words, with CLEAR where alpha is under the threshold. Dithering runs from the bottom row up. */
export function toWords({ width, height, rgba }: Picture, dither: boolean, alphaThreshold: number): Uint32Array {
  const words = new Uint32Array(width * height);
  const carried = [0, 1, 2].map(() => new Int32Array(width));
  for (let start = (height - 1) * width; start >= 0; start -= width) {
    if (dither) for (let channel = 0; channel < 3; channel++) diffuseRow(rgba, start, channel, carried[channel], words);
    finishRow(rgba, start, start + width, !dither, alphaThreshold, words);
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
