import { brightness, colorAt, type Picture, type Raster } from '../picture.js';

/** Stands for a transparent pixel among RGB565 words. */
export const CLEAR = 0x10000;

/** What is left of each 8-bit value after its high bits are taken, as the vendor reckons it. */
const ERROR_5 = Int8Array.from({ length: 256 }, (_, value) => value - ((value & 0xf8) | (value >> 5)));
const ERROR_6 = Int8Array.from({ length: 256 }, (_, value) => value - ((value & 0xfc) + Math.max(1, value >> 6)));

/** The vendor's error diffusion for one channel: from the bottom row up, 3/8 right, 3/8 up and 2/8 diagonally. */
function diffuseChannel({ width, height, rgba }: Picture, channel: number, words: Uint32Array): void {
  const errors = channel === 1 ? ERROR_6 : ERROR_5;
  const dropped = channel === 1 ? 2 : 3;
  const shift = [11, 5, 0][channel];
  const fromBelow = new Int32Array(width);
  for (let y = height - 1; y >= 0; y--) {
    let right = 0;
    let diagonal = 0;
    for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
      let value = rgba[pixel * 4 + channel] + right + fromBelow[x];
      value = Math.max(0, Math.min(255, value));
      words[pixel] |= (value >> dropped) << shift;
      const error = errors[value];
      right = ((error * 3) / 8) | 0;
      fromBelow[x] = right + diagonal;
      diagonal = (error / 4) | 0;
    }
  }
}

/** RGB565 words, with CLEAR where alpha is under the threshold. */
export function toWords(picture: Picture, dither: boolean, alphaThreshold: number): Uint32Array {
  const { rgba } = picture;
  const words = new Uint32Array(picture.width * picture.height);
  if (dither) for (let channel = 0; channel < 3; channel++) diffuseChannel(picture, channel, words);
  for (let i = 0, at = 0; i < words.length; i++, at += 4) {
    if (rgba[at + 3] < alphaThreshold) words[i] = CLEAR;
    else if (!dither) words[i] = ((rgba[at] >> 3) << 11) | ((rgba[at + 1] >> 2) << 5) | (rgba[at + 2] >> 3);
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
