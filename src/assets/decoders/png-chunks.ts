import { asBuffer, requireBytes } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import type { Size } from '../picture.js';

/** Each chunk's type, and its body as a view into the file. */
export function* eachPngChunk(bytes: Uint8Array): Generator<[string, Buffer]> {
  const file = asBuffer(bytes);
  for (let at = 8, type = ''; type !== 'IEND'; ) {
    requireBytes(bytes, at, 12);
    const length = file.readUInt32BE(at);
    requireBytes(bytes, at, length + 12);
    type = file.toString('latin1', at + 4, at + 8);
    yield [type, file.subarray(at + 8, at + 8 + length)];
    at += length + 12;
  }
}

/** The body of each chunk type's first chunk. */
export function pngChunks(bytes: Uint8Array): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  for (const [type, body] of eachPngChunk(bytes)) if (!chunks.has(type)) chunks.set(type, body);
  if (chunks.get('IHDR')?.length !== 13) throw new InputError('the PNG has no header chunk', 'export the file again');
  return chunks;
}

/** The header is the first chunk. */
export function pngSize(bytes: Uint8Array): Size {
  requireBytes(bytes, 16, 8);
  return { width: asBuffer(bytes).readUInt32BE(16), height: asBuffer(bytes).readUInt32BE(20) };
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

export function pngChunk(type: string, body: Uint8Array): Uint8Array {
  const chunk = Buffer.alloc(body.length + 12);
  chunk.writeUInt32BE(body.length);
  chunk.write(type, 4, 'latin1');
  chunk.set(body, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), body.length + 8);
  return chunk;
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
