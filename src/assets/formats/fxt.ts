import { allocate, hex } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { checkPixels } from '../../support/limits.js';
import { printable } from '../../support/words.js';
import type { BitmapFont } from '../fonts/bitmap-font.js';
import type { Raster } from '../picture.js';

const FORM = 'a glyph is its decimal code, then rows of . and #';

/** Rows of `.` and `#`. Short rows are padded. */
export function rasterFromRows(rows: readonly string[]): Raster {
  let width = 0;
  for (let y = 0; y < rows.length; y++) width = Math.max(width, rows[y].length);
  checkPixels(width, rows.length);
  const even = rows.join('');
  const text = even.length === width * rows.length ? even : rows.map((row) => row.padEnd(width, '.')).join('');
  const pixels = allocate(text.length);
  // # is an odd code and . an even one.
  for (let i = 0; i < text.length; i++) pixels[i] = text.charCodeAt(i) & 1;
  return { width, height: rows.length, pixels };
}

export function rowsOfRaster({ width, height, pixels }: Raster): string[] {
  const text = Array.from(pixels, (pixel) => (pixel ? '#' : '.')).join('');
  return Array.from({ length: height }, (_, y) => text.slice(y * width, (y + 1) * width));
}

/** A run of rows, a comment, or any other line. The engine's own matching is what keeps large fonts quick. */
const PART = /(?<rows>(?:[.#]+[ \t\u00a0]*(?:;.*)?(?:\n\s*|$)){1,512})|;.*|\S.*/g;

/** The header comments are often wrong, so only the rows count. `text` has plain line ends. */
export function decodeFxt(text: string): BitmapFont {
  const glyphs = new Map<number, { rows: string }>();
  let glyph: { rows: string } | undefined;
  for (const { 0: part, groups, index } of text.matchAll(PART)) {
    if (groups?.rows && glyph) {
      glyph.rows += part;
      continue;
    }
    // A label such as '^J' that holds a line end spills onto a line of its own.
    if (part[0] === ';' || (part === "'" && glyph?.rows === '')) continue;
    const code = Number(/^\d+/.exec(part)?.[0]);
    if (!(code <= 255)) {
      const cause =
        code > 255
          ? `character code ${code} is above 255`
          : `unexpected "${printable(part.slice(0, 20).split('\n')[0])}"`;
      throw new InputError(`line ${text.slice(0, index).split('\n').length}: ${cause}`, FORM);
    }
    glyph = { rows: '' };
    glyphs.set(code, glyph);
  }
  const font: BitmapFont = new Map();
  let pixels = 0;
  for (const [code, { rows }] of glyphs) {
    if (!rows) continue;
    const raster = rasterFromRows(rows.replace(/;.*/g, '').trim().split(/\s+/));
    pixels += raster.pixels.length;
    checkPixels(pixels, 1);
    font.set(code, raster);
  }
  if (font.size === 0) throw new InputError('the font has no glyphs', FORM);
  return font;
}

export function encodeFxt(font: BitmapFont, comment: string): string {
  const glyphs = [...font]
    .sort(([a], [b]) => a - b)
    .map(([code, glyph]) => {
      const label = code >= 32 && code < 127 ? ` '${String.fromCharCode(code)}'` : '';
      return `${code} $${hex(code)}${label}\n${rowsOfRaster(glyph).join('\n')}\n`;
    });
  return [`; ${printable(comment)}\n`, ...glyphs].join('\n');
}
