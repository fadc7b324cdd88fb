import { hex } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { checkPixels } from '../../support/limits.js';
import { largest } from '../../support/numbers.js';
import { printable } from '../../support/words.js';
import type { BitmapFont } from '../fonts/bitmap-font.js';
import type { Raster } from '../picture.js';

const FORM = 'a glyph is its decimal code, then rows of . and #';
const HASH = 0x23;

/** Rows of `.` and `#`. Short rows are padded. */
export function rasterFromRows(rows: readonly string[]): Raster {
  const width = largest(rows.map((row) => row.length));
  checkPixels(width, rows.length);
  const pixels = new Uint8Array(width * rows.length);
  rows.forEach((row, y) => {
    for (let x = 0; x < row.length; x++) if (row.charCodeAt(x) === HASH) pixels[y * width + x] = 1;
  });
  return { width, height: rows.length, pixels };
}

export function rowsOfRaster({ width, height, pixels }: Raster): string[] {
  const text = Array.from(pixels, (pixel) => (pixel ? '#' : '.')).join('');
  return Array.from({ length: height }, (_, y) => text.slice(y * width, (y + 1) * width));
}

function unexpected(line: string, code: number): string {
  return code > 255 ? `character code ${code} is above 255` : `unexpected "${printable(line.slice(0, 20))}"`;
}

function rowsByCode(text: string): Map<number, string[]> {
  const glyphs = new Map<number, string[]>();
  let rows: string[] | undefined;
  for (const [index, whole] of text.split('\n').entries()) {
    const line = whole.split(';', 1)[0].trim();
    // A label such as '^J' that holds a line end spills onto a line of its own.
    if (line === '' || (line === "'" && rows?.length === 0)) continue;
    if (rows && /^[.#]+$/.test(line)) {
      rows.push(line);
      continue;
    }
    const code = /^\d/.test(line) ? Number.parseInt(line, 10) : Number.NaN;
    if (!(code <= 255)) throw new InputError(`line ${index + 1}: ${unexpected(line, code)}`, FORM);
    rows = [];
    glyphs.set(code, rows);
  }
  return glyphs;
}

/** The header comments are often wrong, so only the rows count. `text` has plain line ends. */
export function decodeFxt(text: string): BitmapFont {
  const font: BitmapFont = new Map();
  let pixels = 0;
  for (const [code, rows] of rowsByCode(text)) {
    if (rows.length === 0) continue;
    const raster = rasterFromRows(rows);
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
