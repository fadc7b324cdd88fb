import { range } from '../support/numbers.js';
import { type BitmapFont, fontHeight, glyphSpan } from './bitmap-font.js';
import { decodeFh7, encodeFh7, isFh7 } from './fh7.js';
import { decodeFrame, encodeG16, type G16Header, parseG16, type RleMode } from './g16.js';
import type { Raster } from './picture.js';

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

export type FontFormat = 'G16' | 'FH7';

export function encodeFont(font: BitmapFont, format: FontFormat, rle: RleMode = 2): Uint8Array {
  if (format === 'FH7') return encodeFh7(font);
  const { first, glyphs } = glyphSpan(font);
  return encodeG16({ bits: 1, palette: [], first }, glyphs, rle);
}
