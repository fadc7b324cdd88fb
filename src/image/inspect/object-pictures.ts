// Turns a stored font or picture of any kind into pictures that a person can look at.

import type { Target } from '../../displays/targets/target.js';
import { decodeBlh, splitBlhStates } from '../../formats/blh.js';
import { decodeFrame, type FrameEntry, framePicture, type G16, parseG16 } from '../../formats/g16.js';
import { bitPicture, blankPicture, copyPixels, type Picture, type Raster } from '../../formats/picture.js';
import { codesOf, openFont } from '../../formats/stored-font.js';
import { decodeTiled } from '../../formats/tiles.js';
import type { Entry } from '../program.js';

/** A font, picture, button, animation, instrument, border or pattern, with the display that it is stored for. */
export interface StoredObject extends Pick<Entry, 'kind' | 'data'> {
  target: Target;
}

/** The glyphs by their codes, or the frames by their numbers from 1. Each is decoded on demand, to save memory. */
export type ObjectPictures = Map<number, () => Picture>;

function numbered<Item>(items: readonly Item[], draw: (item: Item) => Picture): ObjectPictures {
  return new Map(items.map((item, index) => [index + 1, (): Picture => draw(item)]));
}

/** An instrument's frame is drawn at its place on the dial, so that a needle that only moved looks different. */
function placedFrame(g16: G16, entry: FrameEntry): Picture {
  const { x, y, width, height } = entry;
  const frame = framePicture(g16, decodeFrame(g16, entry));
  if (!g16.dial || x + width > g16.width || y + height > g16.height) return frame;
  const dial = blankPicture(g16.width, g16.height);
  copyPixels(frame, { x: 0, y: 0, width, height }, dial, x, y);
  return dial;
}

export function objectPictures({ target, kind, data }: StoredObject): ObjectPictures {
  if (kind === 'font') {
    const font = openFont(data);
    const draw = (code: number): Picture => framePicture(font.colors, font.glyph(code) as Raster);
    return new Map(codesOf(font).map((code) => [code, (): Picture => draw(code)]));
  }
  if (kind === 'pattern' || kind === 'border') {
    const { states, ...colors } = decodeTiled(kind, data);
    return numbered(states, (state) => framePicture({ ...colors, bits: 8, first: 1 }, state));
  }
  if (target.pictureFormat === 'BLH') return numbered(splitBlhStates(data), (blh) => bitPicture(decodeBlh(blh)));
  const g16 = parseG16(data);
  const entries = g16.entries.filter((entry) => entry !== undefined);
  return numbered(entries, (entry) => placedFrame(g16, entry));
}
