import { ByteWriter, requireBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import type { Raster } from './picture.js';
import { packRows, rowBytes, unpackRows } from './rows.js';

export const BLH_LIMIT = 255;

export function encodeBlh(raster: Raster): Uint8Array {
  const { width, height } = raster;
  if (width > BLH_LIMIT || height > BLH_LIMIT) {
    throw new InputError(
      `${width}x${height} is too large for the BLH picture format, which allows at most 255x255`,
      'set a smaller size with MaxSize',
    );
  }
  return new ByteWriter().u8(width, height).bytes(packRows(raster, 1)).finish();
}

export function measureBlh(bytes: Uint8Array): number {
  requireBytes(bytes, 0, 2);
  return 2 + rowBytes(bytes[0], 1) * bytes[1];
}

/** BLH has no signature, but its length follows from its first two bytes. */
export function isBlh(bytes: Uint8Array): boolean {
  return bytes.length > 2 && measureBlh(bytes) === bytes.length;
}

export function decodeBlh(bytes: Uint8Array): Raster {
  requireBytes(bytes, 0, 2);
  return unpackRows(bytes, 2, bytes[0], bytes[1], 1);
}

/**
 * Splits stored bytes into one BLH for a picture, or two for a button. `stored` must end where the next object begins.
 * Buttons have no marker: they are recognised by a second BLH of the same size that fills the rest exactly.
 */
export function splitBlhStates(stored: Uint8Array): Uint8Array[] {
  const length = measureBlh(stored);
  const [first, rest] = [stored.subarray(0, length), stored.subarray(length)];
  return rest.length === length && rest[0] === first[0] && rest[1] === first[1] ? [first, rest] : [first];
}
