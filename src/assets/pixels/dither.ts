import { clamp } from '../../support/numbers.js';
import { brightness, colorAt, type Picture, type Raster } from '../picture.js';

/** Stands for a transparent pixel among RGB565 words. */
export const CLEAR = 0x10000;

/** The vendor's error diffusion for one channel: 3/8 to the right, 3/8 to the next row and 2/8 diagonally, each truncated. */
class Diffusion {
  private readonly fromRowBefore: Int32Array;
  private right = 0;
  private diagonal = 0;

  constructor(
    width: number,
    private readonly errors: Int8Array,
  ) {
    this.fromRowBefore = new Int32Array(width);
  }

  /** The value of the pixel at `x`, with the errors of its neighbours. Pixels must come in order. */
  next(x: number, own: number): number {
    if (x === 0) this.right = this.diagonal = 0;
    const value = clamp(own + this.right + this.fromRowBefore[x], 0, 255);
    const error = this.errors[value];
    this.right = ((error * 3) / 8) | 0;
    this.fromRowBefore[x] = this.right + this.diagonal;
    this.diagonal = (error / 4) | 0;
    return value;
  }
}

/** What each 8-bit value loses in 5 and in 6 bits, by the vendor's reckoning. */
const ERROR_5 = new Int8Array(256).map((_, value) => value - ((value & 0xf8) | (value >> 5)));
const ERROR_6 = new Int8Array(256).map((_, value) => value - ((value & 0xfc) + Math.max(1, value >> 6)));

const wordOf = (red: number, green: number, blue: number): number =>
  ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3);

/** Without `channels` to diffuse their errors, the colours are truncated. */
function convertRow(rgba: Uint8Array, words: Uint32Array, alphaThreshold: number, channels?: Diffusion[]): void {
  for (let x = 0, at = 0; x < words.length; x++, at += 4) {
    const word = channels
      ? wordOf(channels[0].next(x, rgba[at]), channels[1].next(x, rgba[at + 1]), channels[2].next(x, rgba[at + 2]))
      : wordOf(rgba[at], rgba[at + 1], rgba[at + 2]);
    words[x] = rgba[at + 3] < alphaThreshold ? CLEAR : word;
  }
}

/** RGB565 words, with CLEAR where alpha is under the threshold. Dithering runs from the bottom row up. */
export function toWords({ width, height, rgba }: Picture, dither: boolean, alphaThreshold: number): Uint32Array {
  const words = new Uint32Array(width * height);
  const channels = dither ? [ERROR_5, ERROR_6, ERROR_5].map((errors) => new Diffusion(width, errors)) : undefined;
  for (let start = (height - 1) * width; start >= 0; start -= width)
    convertRow(rgba.subarray(start * 4), words.subarray(start, start + width), alphaThreshold, channels);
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
