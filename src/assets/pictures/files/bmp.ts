import { colorAt, indexedPicture, type Picture, type Size } from '../../../formats/picture.js';
import { packRows, rowBytes, unpackRows } from '../../../formats/rows.js';
import { ByteReader, ByteWriter, getInteger, requireBytes } from '../../../support/bytes.js';
import { InputError } from '../../../support/errors.js';
import { checkPixels } from '../../../support/limits.js';

const FILE_HEADER = 14;
const OS2_HEADER = 12;
const [RGB, RLE8, RLE4, BIT_FIELDS, ALPHA_BIT_FIELDS] = [0, 1, 2, 3, 6];
const RESAVE = 'save the picture again as an uncompressed BMP or a PNG';

interface Header extends Size {
  /** The length of the header, which tells its version. */
  size: number;
  topDown: boolean;
  bits: number;
  compression: number;
  colorsUsed: number;
  dataOffset: number;
}

export function isBmp(bytes: Uint8Array): boolean {
  return bytes[0] === 0x42 && bytes[1] === 0x4d;
}

function readHeader(bytes: Uint8Array): Header {
  const field = (offset: number, size: number): number => getInteger(bytes, offset, size);
  const size = field(14, 4);
  if (size < OS2_HEADER || size > 124)
    throw new InputError(`offset 14 gives a header of ${size} bytes, which no BMP has`, RESAVE);
  const short = size === OS2_HEADER;
  const height = short ? field(20, 2) : field(22, 4) | 0;
  return {
    size,
    width: short ? field(18, 2) : field(18, 4) | 0,
    height: Math.abs(height),
    topDown: height < 0,
    bits: field(short ? 24 : 28, 2),
    compression: size >= 20 ? field(30, 4) : RGB,
    colorsUsed: size >= 36 ? field(46, 4) : 0,
    dataOffset: field(10, 4),
  };
}

function readPalette(bytes: Uint8Array, { size, bits, colorsUsed, dataOffset }: Header): number[] {
  const entryBytes = size === OS2_HEADER ? 3 : 4;
  const start = FILE_HEADER + size;
  const count = Math.min(colorsUsed || 1 << bits, 1 << bits, Math.floor((dataOffset - start) / entryBytes));
  if (count < 1)
    throw new InputError(`offset 10 puts the pixels at ${dataOffset}, leaving no room for the palette`, RESAVE);
  return Array.from({ length: count }, (_, i) => getInteger(bytes, start + i * entryBytes, 3));
}

/** Checks that all rows are there, and gives the offset of each, counted from the top. */
function rowOffsets(bytes: Uint8Array, { width, height, bits, topDown, dataOffset }: Header): (y: number) => number {
  const stride = Math.ceil((width * bits) / 32) * 4;
  requireBytes(bytes, dataOffset, stride * (height - 1) + Math.ceil((width * bits) / 8));
  return (y) => dataOffset + (topDown ? y : height - 1 - y) * stride;
}

function readIndexes(bytes: Uint8Array, header: Header): Uint8Array {
  const { width, height, bits } = header;
  const rowAt = rowOffsets(bytes, header);
  const indexes = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) indexes.set(unpackRows(bytes, rowAt(y), width, 1, bits).pixels, y * width);
  return indexes;
}

function readRleIndexes(bytes: Uint8Array, { width, height, bits, topDown, dataOffset }: Header): Uint8Array {
  const indexes = new Uint8Array(width * height);
  const reader = new ByteReader(bytes, dataOffset);
  let x = 0;
  let y = 0;
  const put = (byte: number, nth: number): void => {
    if (x < width)
      indexes[(topDown ? y : height - 1 - y) * width + x] = bits === 8 ? byte : (byte >> (nth & 1 ? 0 : 4)) & 15;
    x++;
  };
  while (y < height) {
    const count = reader.u8();
    const value = reader.u8();
    if (count > 0) for (let i = 0; i < count; i++) put(value, i);
    else if (value === 0) [x, y] = [0, y + 1];
    else if (value === 1) break;
    else if (value === 2) [x, y] = [x + reader.u8(), y + reader.u8()];
    else {
      const literal = reader.take(Math.ceil((value * bits) / 16) * 2);
      for (let i = 0; i < value; i++) put(literal[(i * bits) >> 3], i);
    }
  }
  return indexes;
}

function channelMasks(bytes: Uint8Array, { size, compression }: Header): number[] {
  if (compression === RGB) return [0x7c00, 0x03e0, 0x001f, 0];
  const hasAlpha = size >= 56 || compression === ALPHA_BIT_FIELDS;
  return [0, 1, 2, 3].map((channel) => (channel < 3 || hasAlpha ? getInteger(bytes, 54 + 4 * channel, 4) : 0));
}

function copyBgrRow(bytes: Uint8Array, start: number, step: number, rgba: Uint8Array, to: number, width: number): void {
  for (let at = start, out = to; out < to + width * 4; at += step, out += 4) {
    rgba[out] = bytes[at + 2];
    rgba[out + 1] = bytes[at + 1];
    rgba[out + 2] = bytes[at];
  }
}

function readTrueColor(bytes: Uint8Array, header: Header): Uint8Array {
  const { width, height } = header;
  const rowAt = rowOffsets(bytes, header);
  const step = header.bits / 8;
  const rgba = new Uint8Array(width * height * 4).fill(255);
  if (header.compression === RGB && step >= 3) {
    for (let y = 0; y < height; y++) copyBgrRow(bytes, rowAt(y), step, rgba, y * width * 4, width);
    return rgba;
  }
  channelMasks(bytes, header).forEach((mask, channel) => {
    if (mask === 0 && channel === 3) return;
    const shift = mask === 0 ? 0 : 31 - Math.clz32(mask & -mask);
    const most = mask >>> shift;
    for (let y = 0, out = channel; y < height; y++) {
      for (let x = 0, at = rowAt(y); x < width; x++, at += step, out += 4) {
        rgba[out] = Math.round((((getInteger(bytes, at, step) & mask) >>> shift) * 255) / (most || 1));
      }
    }
  });
  return rgba;
}

/** Many programs declare an alpha channel and leave it all zero. */
function ignoreUnusedAlpha(rgba: Uint8Array): Uint8Array {
  for (let i = 3; i < rgba.length; i += 4) if (rgba[i] !== 0) return rgba;
  for (let i = 3; i < rgba.length; i += 4) rgba[i] = 255;
  return rgba;
}

export function decodeBmp(bytes: Uint8Array): Picture {
  const header = readHeader(bytes);
  const { width, height, bits, compression } = header;
  checkPixels(width, height);
  const isRle = (compression === RLE8 && bits === 8) || (compression === RLE4 && bits === 4);
  if ([1, 2, 4, 8].includes(bits) && (compression === RGB || isRle)) {
    const palette = readPalette(bytes, header);
    const indexes = isRle ? readRleIndexes(bytes, header) : readIndexes(bytes, header);
    return { ...indexedPicture(width, height, { palette, indexes }), oneBit: bits === 1 };
  }
  if ([16, 24, 32].includes(bits) && [RGB, BIT_FIELDS, ALPHA_BIT_FIELDS].includes(compression)) {
    return { width, height, rgba: ignoreUnusedAlpha(readTrueColor(bytes, header)) };
  }
  throw new InputError(
    `offset 28 gives ${bits} bits per pixel with compression ${compression}, which is not supported`,
    RESAVE,
  );
}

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
