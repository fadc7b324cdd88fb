import { hex } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { checkPixels } from '../../support/limits.js';
import { largest } from '../../support/numbers.js';
import { printable } from '../../support/words.js';
import type { BitmapFont } from '../fonts/bitmap-font.js';
import { blankRaster, type Raster } from '../picture.js';

const INK = '#'.charCodeAt(0);
const FORM = 'a glyph is its decimal code, then rows of . and #';

/** Rows of `.` and `#`. Short rows are padded. */
export function rasterFromRows(rows: readonly string[]): Raster {
  const width = largest(rows.map((row) => row.length));
  checkPixels(width, rows.length);
  const raster = blankRaster(width, rows.length);
  rows.forEach((row, y) => {
    for (let x = 0; x < row.length; x++) if (row.charCodeAt(x) === INK) raster.pixels[y * width + x] = 1;
  });
  return raster;
}

export function rowsOfRaster({ width, height, pixels }: Raster): string[] {
  const text = Array.from(pixels, (pixel) => (pixel ? '#' : '.')).join('');
  return Array.from({ length: height }, (_, y) => text.slice(y * width, (y + 1) * width));
}

/** The header comments are often wrong, so only the rows count. */
export function decodeFxt(lines: readonly string[]): BitmapFont {
  const glyphs = new Map<number, string[]>();
  let rows: string[] | undefined;
  lines.forEach((text, index) => {
    const line = text.trim();
    if (line === '' || line[0] === ';') return;
    const row = /^[.#]+(?=\s*(?:;|$))/.exec(line);
    if (row && rows) {
      rows.push(row[0]);
      return;
    }
    const code = Number(/^\d+/.exec(line)?.[0]);
    if (code > 255) throw new InputError(`line ${index + 1}: character code ${code} is above 255`, FORM);
    // A label such as '^J' that holds a line end spills onto a line of its own.
    if (line === "'" && rows?.length === 0) return;
    if (Number.isNaN(code))
      throw new InputError(`line ${index + 1}: unexpected "${printable(line.slice(0, 20))}"`, FORM);
    rows = [];
    glyphs.set(code, rows);
  });
  const drawn = [...glyphs].filter(([, each]) => each.length > 0);
  if (drawn.length === 0) throw new InputError('the font has no glyphs', FORM);
  checkPixels(largest(drawn.flatMap(([, each]) => each.map((row) => row.length))), lines.length);
  return new Map(drawn.map(([code, each]) => [code, rasterFromRows(each)]));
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
