import { isMacroKind } from '../displays/kinds.js';
import type { Target } from '../displays/targets/target.js';
import { decodeBlh, splitBlhStates } from '../formats/blh.js';
import { measureG16, parseG16 } from '../formats/g16.js';
import { codesOf, openFont } from '../formats/stored-font.js';
import { decodeTiled, TILED_SIZE } from '../formats/tiles.js';
import { InputError } from '../support/errors.js';
import type { Entry } from './program.js';

export interface Shape {
  width?: number;
  height?: number;
  bitsPerPixel?: number;
  /** The number of characters, frames or states. */
  images?: number;
}

/** Checks that an entry's bytes are of its kind, and gives their dimensions. */
export function shapeOf(target: Target, { kind, data }: Pick<Entry, 'kind' | 'data'>): Shape {
  if (isMacroKind(kind) || kind.startsWith('block')) return {};
  if (kind === 'string') {
    if (data.indexOf(0) !== data.length - 1)
      throw new InputError('the string must have exactly one NUL byte, at its end');
    return {};
  }
  if (kind === 'pattern' || kind === 'border') {
    return { width: TILED_SIZE[kind], height: TILED_SIZE[kind], images: decodeTiled(kind, data).states.length };
  }
  if (target.pictureFormat === 'G16') {
    const g16 = parseG16(data);
    measureG16(g16);
    return { width: g16.width, height: g16.height, bitsPerPixel: g16.bits, images: g16.entries.filter(Boolean).length };
  }
  if (kind === 'picture') {
    const { width, height } = decodeBlh(data);
    return { width, height, bitsPerPixel: 1, images: splitBlhStates(data).length };
  }
  const font = openFont(data);
  const codes = codesOf(font);
  return { width: Math.max(...codes.map(font.width)), height: font.height, bitsPerPixel: 1, images: codes.length };
}
