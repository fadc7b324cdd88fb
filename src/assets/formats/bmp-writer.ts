import { ByteWriter } from '../../support/bytes.js';
import { colorAt, type Picture } from '../picture.js';
import { packRows, rowBytes } from './rows.js';

/** An indexed picture keeps its palette, whole and in order. Transparency is lost. */
export function encodeBmp({ width, height, rgba, indexed, oneBit }: Picture): Uint8Array {
  const palette = indexed?.palette ?? [];
  const bits = indexed ? (oneBit ? 1 : 8) : 24;
  const used = rowBytes(width, bits);
  const stride = (used + 3) & ~3;
  const dataOffset = 54 + 4 * palette.length;
  const out = new ByteWriter(dataOffset + stride * height);
  out.text('BM').integer(4, dataOffset + stride * height, 0, dataOffset, 40, width, height);
  out.u16(1, bits).integer(4, 0, stride * height, 2835, 2835, palette.length, 0, ...palette);
  const packed = indexed && packRows({ width, height, pixels: indexed.indexes }, oneBit ? 1 : 8);
  for (let y = height - 1; y >= 0; y--) {
    if (packed) out.bytes(packed.subarray(y * used, (y + 1) * used));
    else for (let x = 0; x < width; x++) out.integer(3, colorAt(rgba, y * width + x));
    out.bytes(new Uint8Array(stride - used));
  }
  return out.finish();
}
