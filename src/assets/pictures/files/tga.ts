import * as codec from '@lunapaint/tga-codec';
import { fromRgb565, type Indexed, type Picture } from '../../../formats/picture.js';
import { ByteReader, getInteger, putInteger } from '../../../support/bytes.js';
import { InputError, messageOf } from '../../../support/errors.js';
import { checkPixels } from '../../../support/limits.js';

const HEADER_BYTES = 18;
const COMPRESSED = 8;

/** TGA has no signature at its start, so the header has to make sense. */
export function isTga(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES || bytes[1] > 1) return false;
  return [1, 2, 3].includes(bytes[2] & ~COMPRESSED) && [8, 15, 16, 24, 32].includes(bytes[16]);
}

/** The library does not notice if a file is cut short. */
function checkLength(bytes: Uint8Array, dataOffset: number, pixels: number): void {
  const reader = new ByteReader(bytes, dataOffset);
  const pixelBytes = Math.ceil(bytes[16] / 8);
  if (!(bytes[2] & COMPRESSED)) reader.take(pixels * pixelBytes);
  else {
    for (let left = pixels; left > 0; ) {
      const control = reader.u8();
      left -= (control & 127) + 1;
      reader.take((control & 128 ? 1 : control + 1) * pixelBytes);
    }
  }
}

async function decodePixels(bytes: Uint8Array): Promise<Uint8Array> {
  try {
    // The library ignores a view's offset into its buffer, so it gets a copy.
    return (await codec.decodeTga(Uint8Array.from(bytes), { detectAmbiguousAlphaChannel: true })).image.data;
  } catch (error) {
    throw new InputError(`cannot be read as TGA: ${messageOf(error)}`, 'export the file again');
  }
}

/** The library drops the palette. So a copy is decoded in which each colour encodes its own index. */
async function readIndexed(bytes: Uint8Array, mapOffset: number, count: number, entryBytes: number): Promise<Indexed> {
  const counting = Uint8Array.from(bytes);
  const palette = Array.from({ length: count }, (_, index) => {
    const at = mapOffset + index * entryBytes;
    const marker = entryBytes === 2 ? 0x8000 | ((index & 15) << 11) | ((index >> 4) << 1) : 0xff000000 | (index << 16);
    putInteger(counting, at, entryBytes, marker);
    if (entryBytes > 2) return getInteger(bytes, at, 3);
    const word = getInteger(bytes, at, 2);
    return fromRgb565(((word & 0x7fe0) << 1) | ((word >> 4) & 0x20) | (word & 31));
  });
  const rgba = await decodePixels(counting);
  const indexAt = (at: number): number => (entryBytes === 2 ? (rgba[at] >> 4) | (rgba[at + 2] & 0xf0) : rgba[at]);
  return { palette, indexes: Uint8Array.from({ length: rgba.length / 4 }, (_, pixel) => indexAt(pixel * 4)) };
}

export async function decodeTga(bytes: Uint8Array): Promise<Picture> {
  const [width, height] = new ByteReader(bytes, 12).words(2);
  checkPixels(width, height);
  const mapOffset = HEADER_BYTES + bytes[0];
  const mapCount = bytes[1] ? getInteger(bytes, 5, 2) : 0;
  const entryBytes = Math.ceil(bytes[7] / 8);
  checkLength(bytes, mapOffset + mapCount * entryBytes, width * height);
  const rgba = await decodePixels(bytes);
  const hasPalette = (bytes[2] & ~COMPRESSED) === 1 && mapCount > 0 && mapCount <= 256;
  const indexed = hasPalette ? await readIndexed(bytes, mapOffset, mapCount, entryBytes) : undefined;
  return { width, height, rgba, indexed };
}
