import { ByteReader, ByteWriter, hasText, requireBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { checkPixels } from '../support/limits.js';
import { largest, sum } from '../support/numbers.js';
import { type Box, fromRgb565, indexedPicture, type Picture, putColor, type Raster, type Size } from './picture.js';
import {
  compressRows,
  countChanges,
  DAMAGED_FIX,
  type Depth,
  expandRows,
  packRows,
  rowBytes,
  unpackRows,
  walkCompressedRows,
} from './rows.js';

// G16 is the TFTs' format for pictures, animations and fonts: a header, a table of frames, and the rows of each frame.
// I16 is its variant for instruments, in which each frame also has a position.

/** A G16 starts with the command that draws it: ESC U L and two coordinates. */
export const G16_COMMAND_BYTES = 7;
/** When to use run-length encoding. 0: never. 1: always. 2: if it saves more than a tenth. */
export type RleMode = 0 | 1 | 2;

/** The properties that all frames of a G16 or I16 share. */
export interface G16Header {
  bits: Depth;
  /** RGB565. A 1-bit picture has two colours or none; with none, the display chooses them. */
  palette: readonly number[];
  /** A palette index, or at 16 bits an RGB565 word. */
  transparent?: number;
  /** The number of the first frame: a character code in a font, and 1 in a picture. */
  first: number;
  /** Only in I16: six words that describe the dial. */
  dial?: readonly number[];
}

export interface Frame extends Raster {
  delay?: number;
  /** Only in I16: where the frame lies on the background. */
  x?: number;
  y?: number;
}

export interface FrameEntry extends Box {
  offset: number;
  compressed: boolean;
  delay: number;
}

export type StoredFrame = Omit<FrameEntry, 'offset'> & { data: Uint8Array };

/** A parsed header and table. The pixels are decoded on demand. */
export interface G16 extends G16Header, Size {
  bytes: Uint8Array;
  /** Undefined for a missing character. */
  entries: (FrameEntry | undefined)[];
  tableEnd: number;
}

export function isG16(bytes: Uint8Array, magic: 'G16' | 'I16' = 'G16'): boolean {
  return hasText(bytes, 0, '\x1bUL') && hasText(bytes, G16_COMMAND_BYTES, magic);
}

function savesATenth(length: number, packed: Uint8Array): boolean {
  return length * 10 < packed.length * 9;
}

/** Packs a frame's rows, and compresses them if `rle` says so. */
export function storeFrame(frame: Frame, bits: Depth, rle: RleMode): StoredFrame {
  const { width, height, pixels, delay = 0, x = 0, y = 0 } = frame;
  const packed = packRows(frame, bits);
  const wide = bits === 16;
  const stored = { width, height, delay, x, y, data: packed, compressed: false };
  // Each row, and each change of colour, takes at least two bytes in RLE. That rules out small glyphs and photographs
  // without compressing them first.
  if (rle === 0 || (rle === 2 && !savesATenth(2 * (wide ? countChanges(pixels) : height), packed))) return stored;
  const data = wide ? compressRows(pixels, width, true) : compressRows(packed, rowBytes(width, bits), false);
  return rle === 1 || savesATenth(data.length, packed) ? { ...stored, data, compressed: true } : stored;
}

export function encodeG16(header: G16Header, frames: readonly (Frame | undefined)[], rle: RleMode): Uint8Array {
  const stored = frames.map((frame) => frame && storeFrame(frame, header.bits, rle));
  return assembleG16(header, stored);
}

export function assembleG16(header: G16Header, frames: readonly (StoredFrame | undefined)[]): Uint8Array {
  const { bits, palette, transparent, first, dial } = header;
  const present = frames.filter((frame) => frame !== undefined);
  const width = largest(present.map((frame) => frame.width));
  const height = largest(present.map((frame) => frame.height));
  const sameSize =
    Number(present.every((f) => f.width === width)) + 2 * Number(present.every((f) => f.height === height));
  const tinted = bits === 1 && palette.length === 2;

  const out = new ByteWriter(1024 + 12 * frames.length + sum(present.map(({ data }) => data.length)));
  out.text('\x1bUL').u16(...(tinted ? palette : [0, 0]));
  out.text(dial ? 'I16' : 'G16').u8(bits, Number(transparent !== undefined));
  if (bits === 16) out.u16(transparent ?? 0);
  else if (bits === 1) out.u8(transparent ?? Number(tinted), 0);
  else out.u8(transparent ?? 0, palette.length);
  out.u8(0, dial ? 0 : sameSize, first, first + frames.length - 1).u16(width, height);
  if (bits === 4 || bits === 8) out.u16(...palette);
  if (dial) out.u16(...dial);

  const entryBytes = dial ? 12 : 8;
  let offset = out.length + frames.length * entryBytes;
  for (const frame of frames) {
    if (!frame) {
      out.bytes(new Uint8Array(entryBytes));
      continue;
    }
    out.u16(frame.width, frame.height).integer(3, offset);
    out.u8((frame.compressed ? 0x80 : 0) | Math.min(frame.delay, 0x7f));
    if (dial) out.u16(frame.x, frame.y);
    offset += frame.data.length;
  }
  if (offset > 0xffffff)
    throw new InputError(
      'the result is over 16 MB, which is more than a G16 file can contain',
      'use fewer or smaller frames',
    );
  for (const { data } of present) out.bytes(data);
  return out.finish();
}

function readEntry(reader: ByteReader, placed: boolean): FrameEntry | undefined {
  const entry = reader.take(placed ? 12 : 8);
  const word = (at: number): number => entry[at] | (entry[at + 1] << 8);
  const [width, height, x, y] = [word(0), word(2), word(8), word(10)];
  if (width === 0 || height === 0) return undefined;
  const offset = word(4) | (entry[6] << 16);
  return { width, height, x, y, offset, compressed: entry[7] >= 0x80, delay: entry[7] & 0x7f };
}

export function parseG16(bytes: Uint8Array): G16 {
  requireBytes(bytes, 0, 22);
  const isDial = isG16(bytes, 'I16');
  if (!isDial && !isG16(bytes))
    throw new InputError('offset 7 does not contain "G16"', 'check that this is a G16 file');
  const reader = new ByteReader(bytes, 3);
  const position = reader.words(2);
  const [bits, hasTransparency, low, high, , , first, last] = reader.take(11).subarray('G16'.length);
  if (bits !== 1 && bits !== 4 && bits !== 8 && bits !== 16) {
    throw new InputError(`offset 10 gives ${bits} bits per pixel, not 1, 4, 8 or 16`, DAMAGED_FIX);
  }
  if (last < first) throw new InputError(`offset 16 numbers the images ${first} to ${last}`, DAMAGED_FIX);
  const [width, height] = reader.words(2);
  let palette: number[] = [];
  if (bits === 4 || bits === 8) palette = reader.words(high || 256);
  else if (bits === 1 && low === 1 && position[0] !== position[1]) palette = position;
  const dial = isDial ? reader.words(6) : undefined;
  const entries = Array.from({ length: last - first + 1 }, () => readEntry(reader, isDial));
  checkPixels(Math.max(1, sum(entries.map((entry) => (entry ? entry.width * entry.height : 0)))), 1);
  const transparent = hasTransparency ? (bits === 16 ? low | (high << 8) : low) : undefined;
  return { bytes, bits, palette, transparent, first, dial, width, height, entries, tableEnd: reader.offset };
}

export function decodeFrame({ bytes, bits }: G16, entry: FrameEntry): Frame {
  const { width, height, offset, delay, x, y } = entry;
  return { ...(entry.compressed ? expandRows : unpackRows)(bytes, offset, width, height, bits), delay, x, y };
}

/** Checks every frame without decoding it, and returns the length of the G16 in bytes. */
export function measureG16({ bytes, bits, entries, tableEnd }: G16): number {
  const ends = entries.map((entry) => {
    if (!entry) return 0;
    const stride = rowBytes(entry.width, bits);
    if (entry.compressed) return walkCompressedRows(bytes, entry.offset, stride, entry.height, bits === 16 ? 2 : 1);
    requireBytes(bytes, entry.offset, stride * entry.height);
    return entry.offset + stride * entry.height;
  });
  return largest([tableEnd, ...ends]);
}

/** Checks a G16, and cuts off any bytes that follow it in the file. */
export function trimG16(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, measureG16(parseG16(bytes)));
}

export function framePicture({ bits, palette, transparent }: G16Header, frame: Frame): Picture {
  const { width, height, pixels, delay } = frame;
  if (bits === 16) {
    const rgba = new Uint8Array(width * height * 4);
    for (let i = 0; i < pixels.length; i++)
      putColor(rgba, i, fromRgb565(pixels[i]), pixels[i] === transparent ? 0 : 255);
    return { width, height, rgba, delay };
  }
  const colors = palette.length > 0 ? palette.map(fromRgb565) : [0xffffff, 0];
  const indexed = { palette: colors, indexes: new Uint8Array(pixels), transparentIndex: transparent };
  return { ...indexedPicture(width, height, indexed), delay, oneBit: bits === 1 };
}

export function g16Pictures(g16: G16, wanted: number): Picture[] {
  const entries = g16.entries.filter((entry) => entry !== undefined).slice(0, wanted);
  if (entries.length === 0) throw new InputError('the table contains no image', DAMAGED_FIX);
  return entries.map((entry) => framePicture(g16, decodeFrame(g16, entry)));
}

/** An .I16 file starts with the length of the part that the display stores. */
const LENGTH_BYTES = 4;

export function isI16File(bytes: Uint8Array): boolean {
  return isG16(bytes.subarray(LENGTH_BYTES), 'I16');
}

/** Checks an .I16 file, and returns the part that the display stores. The rest holds the vendor editor's settings. */
export function i16Payload(file: Uint8Array): Uint8Array {
  const reader = new ByteReader(file);
  const payload = reader.take(reader.integer(LENGTH_BYTES));
  measureG16(parseG16(payload));
  return payload;
}

export function i16File(payload: Uint8Array): Uint8Array {
  return new ByteWriter().integer(LENGTH_BYTES, payload.length).bytes(payload).finish();
}
