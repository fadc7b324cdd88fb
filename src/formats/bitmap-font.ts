import { largest, range } from '../support/numbers.js';
import type { Raster } from './picture.js';

/** 1-bit glyphs by character code, 0..255. Never empty. */
export type BitmapFont = Map<number, Raster>;

/** Every code from the first to the last, with undefined for a gap. */
export function glyphSpan(font: BitmapFont): { first: number; glyphs: (Raster | undefined)[] } {
  const first = Math.min(...font.keys());
  return { first, glyphs: range(first, Math.max(...font.keys())).map((code) => font.get(code)) };
}

export function fontHeight(font: BitmapFont): number {
  return largest([...font.values()].map((glyph) => glyph.height));
}
