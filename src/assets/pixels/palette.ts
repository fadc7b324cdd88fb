import type { Raster, Size } from '../picture.js';
import { CLEAR } from './dither.js';

export interface WordFrame extends Size {
  words: Uint32Array;
}

const MAGENTA = 0xf81f;

/** The colours in order of first appearance, from the bottom row up; undefined if there are more than `most`. */
export function colorsOf(frames: readonly WordFrame[], most: number): number[] | undefined {
  const seen = new Uint8Array(CLEAR + 1);
  const colors: number[] = [];
  for (const { width, height, words } of frames) {
    for (let row = (height - 1) * width; row >= 0; row -= width) {
      for (let i = row; i < row + width; i++) {
        if (seen[words[i]]) continue;
        seen[words[i]] = 1;
        if (colors.push(words[i]) > most) return undefined;
      }
    }
  }
  return colors;
}

/** A word that no visible pixel has. Should all 65,536 be in use, magenta gives way to its neighbour. */
export function freeKeyColor(frames: readonly WordFrame[]): number {
  const used = new Uint8Array(CLEAR + 1);
  for (const { words } of frames) for (let i = 0; i < words.length; i++) used[words[i]] = 1;
  for (let step = 0; step < CLEAR; step++) if (!used[(MAGENTA + step) & 0xffff]) return (MAGENTA + step) & 0xffff;
  return MAGENTA;
}

/** A 16-bit pixel, with `key` for a transparent one. A visible pixel of that colour moves one step of blue. */
export function keyed(word: number, key: number): number {
  return word === CLEAR ? key : word === key ? key ^ 1 : word;
}

export function keyedRaster({ width, height, words }: WordFrame, key: number): Raster {
  const pixels = new Uint16Array(words.length);
  for (let i = 0; i < words.length; i++) pixels[i] = keyed(words[i], key);
  return { width, height, pixels };
}

/** Uses up a frame that has no CLEAR: the raster takes over its memory, of which a photograph has much. */
export function intoOpaqueRaster({ width, height, words }: WordFrame): Raster {
  const pixels = new Uint16Array(words.buffer, words.byteOffset, words.length);
  for (let i = 0; i < words.length; i++) pixels[i] = words[i];
  return { width, height, pixels };
}

/** `colors` must hold every colour of the frames, CLEAR included. */
export function indexFrames(
  frames: readonly WordFrame[],
  colors: readonly number[],
): { palette: number[]; transparent?: number; rasters: Raster[] } {
  const indexOf = new Uint8Array(CLEAR + 1);
  colors.forEach((color, index) => {
    indexOf[color] = index;
  });
  const rasters = frames.map(({ width, height, words }) => {
    const pixels = new Uint8Array(words.length);
    for (let i = 0; i < words.length; i++) pixels[i] = indexOf[words[i]];
    return { width, height, pixels };
  });
  return {
    palette: colors.map((color) => (color === CLEAR ? freeKeyColor(frames) : color)),
    transparent: colors.includes(CLEAR) ? indexOf[CLEAR] : undefined,
    rasters,
  };
}
