import { ByteWriter, putInteger, requireBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import type { Raster } from './picture.js';

export type Depth = 1 | 4 | 8 | 16;
type Units = Uint8Array | Uint16Array;

export const DAMAGED_FIX = 'create or export the file again, because its data is damaged';

const LONGEST_RUN = 128;
const REPEAT = 0x80;
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

export function rowBytes(width: number, bits: number): number {
  return (width * bits + 7) >> 3;
}

function packPixels(pixels: Units, width: number, bits: number, packed: Uint8Array): void {
  for (let i = 0, at = 0, x = 0, free = 8, byte = 0; i < pixels.length; i++) {
    free -= bits;
    byte |= pixels[i] << free;
    if (++x === width) x = 0;
    else if (free > 0) continue;
    packed[at++] = byte;
    free = 8;
    byte = 0;
  }
}

/** Rows padded to a byte, with the leftmost pixel in the highest bits; words are little-endian. */
export function packRows({ width, height, pixels }: Raster, bits: Depth): Uint8Array {
  if (bits === 8) return new Uint8Array(pixels);
  if (bits === 16 && IS_LITTLE_ENDIAN && pixels instanceof Uint16Array)
    return new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength);
  const packed = new Uint8Array(rowBytes(width, bits) * height);
  if (bits === 16) for (let i = 0; i < pixels.length; i++) putInteger(packed, 2 * i, 2, pixels[i]);
  else packPixels(pixels, width, bits, packed);
  return packed;
}

export function unpackRows(bytes: Uint8Array, offset: number, width: number, height: number, bits: number): Raster {
  const stride = rowBytes(width, bits);
  requireBytes(bytes, offset, stride * height);
  const pixels = bits === 16 ? new Uint16Array(width * height) : new Uint8Array(width * height);
  for (let y = 0, i = 0; y < height; y++) {
    const row = offset + y * stride;
    for (let bit = 0; bit < width * bits; bit += bits) {
      const at = row + (bit >> 3);
      pixels[i++] =
        bits === 16 ? bytes[at] | (bytes[at + 1] << 8) : (bytes[at] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
    }
  }
  return { width, height, pixels };
}

/**
 * Compresses as the vendor does: two or more equal units become a repeat. A run that is too long for one repeat
 * continues with further repeats, even if only one unit is left.
 */
export function compressRows(units: Units, unitsPerRow: number, wide: boolean): Uint8Array {
  const out = new Uint8Array(units.length * (wide ? 3 : 2));
  let length = 0;
  for (let row = 0; row < units.length; row += unitsPerRow) {
    const end = row + unitsPerRow;
    for (let i = row; i < end; ) {
      let next = i + 1;
      while (next < end && units[next] === units[i]) next++;
      if (next - i >= 2) {
        for (let left = next - i; left > 0; left -= LONGEST_RUN) {
          out[length++] = REPEAT | (Math.min(left, LONGEST_RUN) - 1);
          out[length++] = units[i];
          if (wide) out[length++] = units[i] >> 8;
        }
        i = next;
        continue;
      }
      const last = Math.min(end, i + LONGEST_RUN);
      while (next < last && (next + 1 === end || units[next] !== units[next + 1])) next++;
      out[length++] = next - i - 1;
      for (; i < next; i++) {
        out[length++] = units[i];
        if (wide) out[length++] = units[i] >> 8;
      }
    }
  }
  return out.subarray(0, length);
}

/** Counts the units that differ from the previous unit. RLE has to store at least these. */
export function countChanges(units: Units): number {
  let count = 0;
  for (let i = 1; i < units.length; i++) if (units[i] !== units[i - 1]) count++;
  return count;
}

/** Checks RLE rows, and returns the offset after them. If `out` is given, the unpacked rows are written to it. */
export function walkCompressedRows(
  bytes: Uint8Array,
  offset: number,
  stride: number,
  height: number,
  unit: number,
  out?: ByteWriter,
): number {
  let at = offset;
  for (let y = 0; y < height; y++) {
    for (let left = stride; left > 0; ) {
      requireBytes(bytes, at, 1);
      const repeats = bytes[at] >= REPEAT;
      const covered = ((bytes[at] & ~REPEAT) + 1) * unit;
      if (covered > left) {
        throw new InputError(`the RLE run at offset ${at} overruns row ${y} by ${covered - left} bytes`, DAMAGED_FIX);
      }
      const stored = repeats ? unit : covered;
      requireBytes(bytes, ++at, stored);
      if (out) for (let i = 0; i < covered; i += stored) out.bytes(bytes.subarray(at, at + stored));
      at += stored;
      left -= covered;
    }
  }
  return at;
}

export function expandRows(bytes: Uint8Array, offset: number, width: number, height: number, bits: Depth): Raster {
  const packed = new ByteWriter();
  walkCompressedRows(bytes, offset, rowBytes(width, bits), height, bits === 16 ? 2 : 1, packed);
  return unpackRows(packed.finish(), 0, width, height, bits);
}
