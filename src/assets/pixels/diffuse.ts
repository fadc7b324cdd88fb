import { clamp } from '../../support/numbers.js';
import type { Picture } from '../picture.js';
import { CLEAR } from './dither.js';
import { channelsOf, nearestOf } from './quantise.js';

/** Floyd and Steinberg's shares of an error: the step along the row, the step down, and the share. */
const SHARES = [
  [1, 0, 7 / 16],
  [-1, 1, 3 / 16],
  [0, 1, 5 / 16],
  [1, 1, 1 / 16],
];

/** Gives each visible one of `words` a colour of the palette, and passes its error on. Rows run to and fro. */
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
