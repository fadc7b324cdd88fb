import type { Picture } from '../picture.js';
import { fitsLimits, standingStill, timed } from '../timing.js';
import { decodeWithSharp, rgbaPixels, withSharp } from './sharp.js';

export function decodeWebpFrames(bytes: Uint8Array, wanted: number): Promise<Picture[]> {
  return withSharp(bytes, 'WebP', async (open) => {
    const { width, height, pages = 1, delay = [] } = await open().metadata();
    const count = Math.min(pages, wanted);
    if (count === 1) return [await decodeWithSharp(bytes, 'WebP')];
    if (!fitsLimits({ width, height }, count)) return [standingStill(await decodeWithSharp(bytes, 'WebP'), count)];
    // sharp gives whole frames, one below the other.
    const { rgba } = await rgbaPixels(open({ pages: count, autoOrient: false }));
    const length = width * height * 4;
    return Array.from({ length: count }, (_, index) => ({
      width,
      height,
      rgba: new Uint8Array(rgba.subarray(index * length, (index + 1) * length)),
      ...timed(delay[index] ?? 0),
    }));
  });
}
