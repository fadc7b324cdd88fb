import { shrink } from '../assets/pictures/geometry.js';
import type { Target } from '../displays/targets/target.js';
import { decodeBlh, splitBlhStates } from '../formats/blh.js';
import { framePicture, g16Pictures, parseG16 } from '../formats/g16.js';
import { bitPicture, type Picture } from '../formats/picture.js';
import { decodeTiled } from '../formats/tiles.js';
import type { Entry } from '../image/program.js';
import { LIMITS } from '../support/limits.js';

/** How far two renderings of one file may lie apart, in steps of 255, when squares of `block` pixels are averaged. */
export interface Tolerance {
  block: number;
  worst: number;
  mean: number;
  /** In pixels, for each side. */
  size?: number;
}

/** The frames of a stored picture of any kind. */
export function framesOf({ pictureFormat }: Target, { kind, data }: Pick<Entry, 'kind' | 'data'>): Picture[] {
  if (kind === 'pattern' || kind === 'border') {
    const { states, ...colors } = decodeTiled(kind, data);
    return states.map((state) => framePicture({ ...colors, bits: 8, first: 1 }, state));
  }
  if (pictureFormat === 'G16') return g16Pictures(parseG16(data), LIMITS.frames + 1);
  return splitBlhStates(data).map((blh) => bitPicture(decodeBlh(blh)));
}

export function looksAlike(a: Picture, b: Picture, { block, worst, mean, size = 0 }: Tolerance): boolean {
  if (Math.abs(a.width - b.width) > size || Math.abs(a.height - b.height) > size) return false;
  const blocks = (side: 'width' | 'height'): number => Math.ceil(Math.min(a[side], b[side]) / block);
  const [left, right] = [a, b].map((each) => shrink(each, { width: blocks('width'), height: blocks('height') }).rgba);
  // The colour of a clear pixel does not count.
  const seen = (rgba: Uint8Array, at: number): number => (at % 4 === 3 ? rgba[at] : (rgba[at] * rgba[at | 3]) / 255);
  let total = 0;
  for (let at = 0; at < left.length; at++) {
    const difference = Math.abs(seen(left, at) - seen(right, at));
    if (difference > worst) return false;
    total += difference;
  }
  return total / ((left.length * 3) / 4) <= mean;
}
