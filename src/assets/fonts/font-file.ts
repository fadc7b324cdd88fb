import { decodeText } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { grouped } from '../../support/words.js';
import { decodeBdf, isBdf } from '../formats/bdf.js';
import { decodeFh7, encodeFh7, isFh7 } from '../formats/fh7.js';
import { decodeFxt } from '../formats/fxt.js';
import { decodeFrame, encodeG16, type G16, isG16, parseG16, type RleMode } from '../formats/g16.js';
import { type BitmapFont, glyphSpan } from './bitmap-font.js';
import { isOutlineFont } from './sfnt.js';

export type FontFormat = 'G16' | 'FH7';

function g16Glyphs(g16: G16): BitmapFont {
  if (g16.bits !== 1) {
    throw new InputError(
      `this is a colour font of ${g16.bits} bits a pixel`,
      'only the TFTs take those; use a 1-bit font',
    );
  }
  const font: BitmapFont = new Map();
  g16.entries.forEach((entry, index) => {
    if (entry) font.set(g16.first + index, decodeFrame(g16, entry));
  });
  if (font.size === 0) throw new InputError('the font has no glyphs', 'the data is damaged; make it again');
  return font;
}

/** A 1-bit font from FXT, BDF, FH7 or G16, told by content. */
export function decodeFont(bytes: Uint8Array): BitmapFont {
  if (isG16(bytes)) return g16Glyphs(parseG16(bytes));
  if (isFh7(bytes)) return decodeFh7(bytes);
  if (isOutlineFont(bytes)) {
    throw new InputError(
      'this is an outline font, which needs a size',
      'write WinFont: nr, <file>, 0, 0, 32-127, height',
    );
  }
  // Such a text draws about a pixel a byte, and counting them would take seconds.
  if (bytes.length > LIMITS.pixels) {
    const message = `${grouped(bytes.length)} bytes are past the limit of ${grouped(LIMITS.pixels)} for an FXT or BDF font`;
    throw new InputError(message, 'use a smaller size or fewer characters');
  }
  const text = decodeText(bytes);
  return isBdf(text) ? decodeBdf(text.split('\n')) : decodeFxt(text);
}

export function encodeFont(font: BitmapFont, format: FontFormat, rle: RleMode = 2): Uint8Array {
  if (format === 'FH7') return encodeFh7(font);
  const { first, glyphs } = glyphSpan(font);
  return encodeG16({ bits: 1, palette: [], first }, glyphs, rle);
}
