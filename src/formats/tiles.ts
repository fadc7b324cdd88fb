import { ByteReader, ByteWriter } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { blankRaster, type Raster } from './picture.js';
import { DAMAGED_FIX } from './rows.js';

export const TILE = 8;
export const TILED_SIZE = { pattern: TILE, border: 3 * TILE } as const;
export type TiledKind = keyof typeof TILED_SIZE;

/** A pattern, or a border in one or two states. */
export interface Tiled {
  palette: readonly number[];
  transparent?: number;
  states: Raster[];
}

/** The pixel index for each stored byte. The bytes go tile by tile, and row by row within a tile. */
function tileOrder(size: number): number[] {
  const across = size / TILE;
  return Array.from({ length: size * size }, (_, i) => {
    const tile = i >> 6;
    return (Math.floor(tile / across) * TILE + ((i >> 3) & 7)) * size + (tile % across) * TILE + (i & 7);
  });
}

const ORDER = { pattern: tileOrder(TILED_SIZE.pattern), border: tileOrder(TILED_SIZE.border) };

export function encodeTiled(kind: TiledKind, { palette, transparent, states }: Tiled): Uint8Array {
  const out = new ByteWriter();
  if (kind === 'border') out.u8(states.length);
  out.u8(palette.length, Number(transparent !== undefined), transparent ?? 0).u16(...palette);
  for (const { pixels } of states) out.bytes(ORDER[kind].map((pixel) => pixels[pixel]));
  return out.finish();
}

export function decodeTiled(kind: TiledKind, bytes: Uint8Array): Tiled {
  const reader = new ByteReader(bytes);
  const count = kind === 'border' ? reader.u8() : 1;
  if (count !== 1 && count !== 2) throw new InputError(`offset 0 gives ${count} states, not 1 or 2`, DAMAGED_FIX);
  const [colors, hasTransparency, transparent] = reader.take(3);
  const palette = reader.words(colors || 256);
  const states = Array.from({ length: count }, () => {
    const state = blankRaster(TILED_SIZE[kind], TILED_SIZE[kind]);
    reader.take(state.pixels.length).forEach((index, i) => {
      state.pixels[ORDER[kind][i]] = index;
    });
    return state;
  });
  return { palette, transparent: hasTransparency ? transparent : undefined, states };
}
