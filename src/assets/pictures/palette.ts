import { fromRgb565, type Picture, type Raster, type Size, toRgb565 } from '../../formats/picture.js';
import { clamp } from '../../support/numbers.js';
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

/** An RGB565 word that no visible pixel has, to mark transparency. Magenta if all 65,536 are in use. */
export function freeKeyColor(frames: readonly WordFrame[]): number {
  const used = new Uint8Array(CLEAR + 1);
  for (const { words } of frames) for (let i = 0; i < words.length; i++) used[words[i]] = 1;
  for (let step = 0; step < CLEAR; step++) if (!used[(MAGENTA + step) & 0xffff]) return (MAGENTA + step) & 0xffff;
  return MAGENTA;
}

/** A 16-bit pixel, with `key` for a transparent one. A visible pixel of that colour is changed by one step of blue. */
export function keyedPixel(word: number, key: number): number {
  return word === CLEAR ? key : word === key ? key ^ 1 : word;
}

export function keyedRaster({ width, height, words }: WordFrame, key: number): Raster {
  const pixels = new Uint16Array(words.length);
  for (let i = 0; i < words.length; i++) pixels[i] = keyedPixel(words[i], key);
  return { width, height, pixels };
}

/** Converts a frame without transparency. To save memory, the raster reuses the frame's, which destroys the frame. */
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
  for (const [index, color] of colors.entries()) indexOf[color] = index;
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

interface Bin {
  word: number;
  count: number;
  rgb: number[];
}

interface Cluster {
  bins: Bin[];
  mean: number[];
  /** The summed squared error along each channel. */
  spread: number[];
}

// The eye is most sensitive to green and least to blue.
const WEIGHTS = [3, 4, 2];
const REFINEMENTS = 3;

function channelsOf(word: number): number[] {
  const color = fromRgb565(word);
  return [color >> 16, (color >> 8) & 255, color & 255];
}

function clusterOf(bins: Bin[]): Cluster {
  const total = bins.reduce((all, bin) => all + bin.count, 0);
  const mean = WEIGHTS.map((_, c) => bins.reduce((all, bin) => all + bin.rgb[c] * bin.count, 0) / total);
  const spread = WEIGHTS.map(
    (weight, c) => weight * bins.reduce((all, bin) => all + (bin.rgb[c] - mean[c]) ** 2 * bin.count, 0),
  );
  return { bins, mean, spread };
}

/** Splits the cluster with the most error at its mean, until there are enough. */
function splitInto(bins: Bin[], count: number): Cluster[] {
  const clusters = [clusterOf(bins)];
  const worstSpread = ({ spread }: Cluster): number => Math.max(...spread);
  while (clusters.length < count) {
    const worst = clusters.reduce((a, b) => (worstSpread(b) > worstSpread(a) ? b : a));
    if (worst.bins.length === 1) break;
    const channel = worst.spread.indexOf(worstSpread(worst));
    const isLow = (bin: Bin): boolean => bin.rgb[channel] < worst.mean[channel];
    const halves = [worst.bins.filter(isLow), worst.bins.filter((bin) => !isLow(bin))];
    clusters.splice(clusters.indexOf(worst), 1, ...halves.map(clusterOf));
  }
  return clusters;
}

function nearestOf(colors: number[][], [red, green, blue]: number[]): number {
  let best = 0;
  let least = Number.POSITIVE_INFINITY;
  for (let i = 0; i < colors.length; i++) {
    const color = colors[i];
    const distance =
      WEIGHTS[0] * (color[0] - red) ** 2 + WEIGHTS[1] * (color[1] - green) ** 2 + WEIGHTS[2] * (color[2] - blue) ** 2;
    if (distance < least) {
      least = distance;
      best = i;
    }
  }
  return best;
}

function refine(bins: Bin[], means: number[][]): number[][] {
  const groups: Bin[][] = means.map(() => []);
  for (const bin of bins) groups[nearestOf(means, bin.rgb)].push(bin);
  return groups.filter((group) => group.length > 0).map((group) => clusterOf(group).mean);
}

function nearestWord([red, green, blue]: number[]): number {
  const step = (value: number, most: number): number => Math.round((Math.round((value * most) / 255) * 255) / most);
  return toRgb565((step(red, 31) << 16) | (step(green, 63) << 8) | step(blue, 31));
}

/** Reduces the visible pixels of all frames, in place, to `count` shared colours: variance splitting, then k-means. */
function quantise(frames: readonly Uint32Array[], count: number): void {
  const counts = new Uint32Array(CLEAR + 1);
  for (const words of frames) for (let i = 0; i < words.length; i++) counts[words[i]]++;
  const bins: Bin[] = [];
  for (let word = 0; word < CLEAR; word++)
    if (counts[word] > 0) bins.push({ word, count: counts[word], rgb: channelsOf(word) });
  if (bins.length <= count) return;
  let means = splitInto(bins, count).map(({ mean }) => mean);
  for (let round = 0; round < REFINEMENTS; round++) means = refine(bins, means);
  const palette = means.map(nearestWord);
  const colors = palette.map(channelsOf);
  const replacement = new Uint32Array(CLEAR + 1).fill(CLEAR);
  for (const { word, rgb } of bins) replacement[word] = palette[nearestOf(colors, rgb)];
  for (const words of frames) for (let i = 0; i < words.length; i++) words[i] = replacement[words[i]];
}

/** Floyd and Steinberg's shares of an error: the step along the row, the step down, and the share. */
const SHARES = [
  [1, 0, 7 / 16],
  [-1, 1, 3 / 16],
  [0, 1, 5 / 16],
  [1, 1, 1 / 16],
];

/** Dithers `words` in place to the colours of a palette. The rows run alternately to the right and to the left. */
export function diffuse({ width, height, rgba }: Picture, words: Uint32Array, palette: readonly number[]): void {
  const visible = palette.filter((word) => word !== CLEAR);
  const colors = visible.map(channelsOf);
  // The search is the slow part, so its result is kept for each colour of 6 bits a channel.
  const nearest = new Int16Array(1 << 18).fill(-1);
  const wanted = [0, 0, 0];
  const newRow = (): Float32Array => new Float32Array((width + 2) * 3);
  let errors = [newRow(), newRow()];
  for (let y = 0; y < height; y++, errors = [errors[1], newRow()]) {
    const step = y % 2 ? -1 : 1;
    for (let x = y % 2 ? width - 1 : 0; x >= 0 && x < width; x += step) {
      const pixel = y * width + x;
      if (words[pixel] === CLEAR) continue;
      for (let c = 0; c < 3; c++) wanted[c] = clamp(rgba[pixel * 4 + c] + errors[0][(x + 1) * 3 + c], 0, 255);
      const key = ((wanted[0] >> 2) << 12) | ((wanted[1] >> 2) << 6) | (wanted[2] >> 2);
      if (nearest[key] < 0) nearest[key] = nearestOf(colors, wanted);
      words[pixel] = visible[nearest[key]];
      const color = colors[nearest[key]];
      for (const [along, down, share] of SHARES)
        for (let c = 0; c < 3; c++) errors[down][(x + 1 + along * step) * 3 + c] += (wanted[c] - color[c]) * share;
    }
  }
}

/** The frames' colours, after reducing them to at most `most`, a transparent one included. */
export function reduceColors(frames: readonly WordFrame[], most: number): number[] {
  const colors = colorsOf(frames, most);
  if (colors) return colors;
  const words = frames.map((frame) => frame.words);
  quantise(words, most - Number(words.some((each) => each.includes(CLEAR))));
  return colorsOf(frames, most) ?? [];
}
