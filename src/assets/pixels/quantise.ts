import { fromRgb565, toRgb565 } from '../picture.js';
import { CLEAR } from './dither.js';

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

export function channelsOf(word: number): number[] {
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
    clusters.splice(
      clusters.indexOf(worst),
      1,
      clusterOf(worst.bins.filter(isLow)),
      clusterOf(worst.bins.filter((bin) => !isLow(bin))),
    );
  }
  return clusters;
}

export function nearestOf(colors: number[][], [red, green, blue]: number[]): number {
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
export function quantise(frames: readonly Uint32Array[], count: number): void {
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
