import { ByteReader, ByteWriter, hasText } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { largest } from '../support/numbers.js';
import { type BitmapFont, fontHeight, glyphSpan } from './bitmap-font.js';
import { DAMAGED_FIX, packRows, rowBytes, unpackRows } from './rows.js';

const HEADER_BYTES = 16;

export function isFh7(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, 'FH7');
}

export function encodeFh7(font: BitmapFont): Uint8Array {
  const { first, glyphs } = glyphSpan(font);
  const widths = [...font.values()].map((glyph) => glyph.width);
  const [width, height] = [largest(widths), fontHeight(font)];
  const table = new ByteWriter();
  const rows = new ByteWriter();
  for (const glyph of glyphs) {
    table.u8(glyph?.width ?? 0).u16(rows.length);
    if (glyph) rows.bytes(packRows(glyph, 1)).bytes(new Uint8Array(rowBytes(glyph.width, 1) * (height - glyph.height)));
  }
  if (width > 255 || height > 255 || rows.length > 0xffff) {
    throw new InputError(
      `the font has glyphs of up to ${width}x${height} in ${rows.length} bytes, but a monochrome display allows at most 255x255 and 64 kB`,
      'use a smaller size or fewer characters',
    );
  }
  return new ByteWriter()
    .text('FH7')
    .u8(Number(widths.every((each) => each === width)), first, first + glyphs.length - 1, width, height)
    .u16(HEADER_BYTES + table.length, 0, 0, 0)
    .bytes(table.finish())
    .bytes(rows.finish())
    .finish();
}

export function decodeFh7(bytes: Uint8Array): BitmapFont {
  if (!isFh7(bytes)) throw new InputError('offset 0 does not contain "FH7"', 'check that this is a font');
  const reader = new ByteReader(bytes, 4);
  const [first, last, , height] = reader.take(4);
  const rowsOffset = reader.u16();
  reader.offset = HEADER_BYTES;
  const font: BitmapFont = new Map();
  for (let code = first; code <= last; code++) {
    const width = reader.u8();
    const offset = rowsOffset + reader.u16();
    if (width > 0 && height > 0) font.set(code, unpackRows(bytes, offset, width, height, 1));
  }
  if (font.size === 0) throw new InputError('the table at offset 16 has no characters', DAMAGED_FIX);
  return font;
}
