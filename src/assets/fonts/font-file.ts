// Reads font files that hold ready-made bitmaps: FXT, BDF, PCF, FH7 and G16. Fonts that must first be drawn at a size,
// such as TrueType fonts, go through rasterise.ts.

import type { BitmapFont } from '../../formats/bitmap-font.js';
import { decodeFh7, isFh7 } from '../../formats/fh7.js';
import { decodeFrame, type G16, isG16, parseG16 } from '../../formats/g16.js';
import { DAMAGED_FIX } from '../../formats/rows.js';
import { latin1Text } from '../../support/bytes.js';
import { decodeText } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { grouped } from '../../support/words.js';
import { decodeFxt } from './fxt.js';
import { isPcf, parsePcf } from './pcf.js';
import { isSfnt } from './sfnt.js';
import { inOwnLayout, isBdf, parseBdf, type X11Font } from './x11-font.js';

function g16Glyphs(g16: G16): BitmapFont {
  if (g16.bits !== 1) {
    throw new InputError(
      `this is a colour font of ${g16.bits} bits per pixel`,
      'use a 1-bit font, because only the TFT displays can show colour fonts',
    );
  }
  const font: BitmapFont = new Map();
  g16.entries.forEach((entry, index) => {
    if (entry) font.set(g16.first + index, decodeFrame(g16, entry));
  });
  if (font.size === 0) throw new InputError('the font has no glyphs', DAMAGED_FIX);
  return font;
}

function fontText(bytes: Uint8Array): string {
  // These formats take about one byte per pixel, so the length gives a quick check against the pixel limit.
  if (bytes.length <= LIMITS.pixels) return decodeText(bytes);
  const message = `${grouped(bytes.length)} bytes exceed the limit of ${grouped(LIMITS.pixels)} for an FXT or BDF font`;
  throw new InputError(message, 'use a smaller size or fewer characters');
}

/** Undefined if the file is neither BDF nor PCF. */
export function readX11Font(bytes: Uint8Array): X11Font | undefined {
  if (isPcf(bytes)) return parsePcf(bytes);
  return isBdf(bytes) ? parseBdf(fontText(bytes).split('\n')) : undefined;
}

/** Reads a 1-bit font, and recognises the format from the content. A BDF or PCF also names its character set. */
export function readFontFile(bytes: Uint8Array): { font: BitmapFont; charset?: string } {
  if (isG16(bytes)) return { font: g16Glyphs(parseG16(bytes)) };
  if (isFh7(bytes)) return { font: decodeFh7(bytes) };
  if (isSfnt(bytes)) {
    throw new InputError(
      'this is an outline font, which needs a size',
      'write WinFont: nr, <file>, 0, 0, 32-127, height',
    );
  }
  if (latin1Text(bytes, 0, 4) === 'wOF2') {
    throw new InputError('this is a WOFF2 font, which edipc cannot read', "use the font's .ttf, .otf or .woff file");
  }
  const x11 = readX11Font(bytes);
  return x11 ? { font: inOwnLayout(x11), charset: x11.charset } : { font: decodeFxt(fontText(bytes)) };
}

export function decodeFont(bytes: Uint8Array): BitmapFont {
  return readFontFile(bytes).font;
}
