import { asBuffer, latin1Text, requireBytes } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import type { Size } from '../picture.js';

/** The body of each chunk type's first chunk, as a view into the file. */
export function pngChunks(bytes: Uint8Array): Map<string, Buffer> {
  const file = asBuffer(bytes);
  const chunks = new Map<string, Buffer>();
  for (let at = 8; !chunks.has('IEND'); ) {
    requireBytes(bytes, at, 12);
    const length = file.readUInt32BE(at);
    requireBytes(bytes, at, length + 12);
    const type = latin1Text(bytes, at + 4, at + 8);
    if (!chunks.has(type)) chunks.set(type, file.subarray(at + 8, at + 8 + length));
    at += length + 12;
  }
  if (chunks.get('IHDR')?.length !== 13) throw new InputError('the PNG has no header chunk', 'export the file again');
  return chunks;
}

export function pngSize(bytes: Uint8Array): Size {
  const header = pngChunks(bytes).get('IHDR');
  return { width: header?.readUInt32BE(0) ?? 0, height: header?.readUInt32BE(4) ?? 0 };
}

// zlib has this only from Node 20.15 on.
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** A copy of a palette PNG in which each colour is its own index, so that decoding it gives the indexes. */
export function withCountingPalette(bytes: Uint8Array, palette: Uint8Array): Uint8Array {
  const copy = Buffer.from(bytes);
  const start = palette.byteOffset - bytes.byteOffset;
  const end = start + palette.length;
  for (let i = 0; i < palette.length; i++) copy[start + i] = i / 3;
  copy.writeUInt32BE(crc32(copy.subarray(start - 4, end)), end);
  return copy;
}
