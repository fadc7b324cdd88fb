import { range } from '../../support/numbers.js';
import { framePicture } from '../decoders/g16.js';
import { decodeFh7, isFh7 } from '../formats/fh7.js';
import { decodeFrame, type G16Header, parseG16 } from '../formats/g16.js';
import type { Picture, Raster } from '../picture.js';
import { contactSheet } from '../pixels/sheet.js';
import { type BitmapFont, fontHeight } from './bitmap-font.js';

/** A font as a display holds it, for measuring and drawing text. */
export interface StoredFont {
  height: number;
  colors: G16Header;
  /** 0 for a character that the font lacks. */
  width(code: number): number;
  glyph(code: number): Raster | undefined;
}

export function fromBitmapFont(font: BitmapFont): StoredFont {
  return {
    height: fontHeight(font),
    colors: { bits: 1, palette: [], first: 0 },
    width: (code): number => font.get(code)?.width ?? 0,
    glyph: (code): Raster | undefined => font.get(code),
  };
}

/** Opens FH7 or G16 bytes. */
export function openFont(bytes: Uint8Array): StoredFont {
  if (isFh7(bytes)) return fromBitmapFont(decodeFh7(bytes));
  const g16 = parseG16(bytes);
  const decoded: Raster[] = [];
  return {
    height: g16.height,
    colors: g16,
    width: (code): number => g16.entries[code - g16.first]?.width ?? 0,
    glyph(code): Raster | undefined {
      const entry = g16.entries[code - g16.first];
      if (entry) decoded[code] ??= decodeFrame(g16, entry);
      return decoded[code];
    },
  };
}

export function codesOf(font: StoredFont): number[] {
  return range(0, 255).filter((code) => font.width(code) > 0);
}

/** The glyphs in rows of sixteen codes. */
export function fontSheet(font: StoredFont): Picture {
  const codes = codesOf(font);
  const cells = range((codes[0] ?? 0) & ~15, (codes.at(-1) ?? 0) | 15).map((code) => {
    const glyph = font.glyph(code);
    return glyph && framePicture(font.colors, glyph);
  });
  return contactSheet(cells, 16, 2);
}
