import type { BitmapFont } from '../../formats/bitmap-font.js';
import type { Raster } from '../../formats/picture.js';
import { hex } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { checkPixels } from '../../support/limits.js';
import { largest } from '../../support/numbers.js';
import { printable } from '../../support/words.js';

const FORM = 'write each character as its decimal code, followed by rows of . and #';
const [LINE_END, HASH, DOT] = [0x0a, 0x23, 0x2e];

/** Copies rows of exactly `width` pixels, separated by line ends. Returns false if the text holds anything else. */
function copyEvenRows(rows: string, width: number, pixels: Uint8Array): boolean {
  for (let at = 0, i = 0, x = 0; at < rows.length; at++) {
    const code = rows.charCodeAt(at);
    if (x++ === width) {
      if (code !== LINE_END) return false;
      x = 0;
    } else if (code === DOT) i++;
    else if (code === HASH) pixels[i++] = 1;
    else return false;
  }
  return true;
}

/** A fast path for the usual case, in which all rows have the same length and no comments. */
function evenRaster(rows: string): Raster | undefined {
  const width = rows.indexOf('\n');
  const height = (rows.length + 1) / (width + 1);
  if (!Number.isInteger(height)) return undefined;
  const pixels = new Uint8Array(width * height);
  return copyEvenRows(rows, width, pixels) ? { width, height, pixels } : undefined;
}

/** Rows of `.` and `#`. Short rows are padded. */
export function rasterFromRows(rows: readonly string[]): Raster {
  const width = largest(rows.map((row) => row.length));
  checkPixels(width, rows.length);
  const pixels = new Uint8Array(width * rows.length);
  copyEvenRows(rows.map((row) => row.padEnd(width, '.')).join('\n'), width, pixels);
  return { width, height: rows.length, pixels };
}

export function rowsOfRaster({ width, height, pixels }: Raster): string[] {
  const text = Array.from(pixels, (pixel) => (pixel ? '#' : '.')).join('');
  return Array.from({ length: height }, (_, y) => text.slice(y * width, (y + 1) * width));
}

/**
 * Matches a run of rows, a comment, or any other line. One regular expression is much faster than a loop over lines.
 */
const PART = /(?:[.#]+[ \t\u00a0]*(?:;.*)?(?:\n\s*|$)){1,512}|;.*|(\S.*)/g;

/** The text of each glyph's rows, by code. */
function rowsByCode(text: string): Map<number, string> {
  const glyphs = new Map<number, string>();
  let code = -1;
  for (const match of text.matchAll(PART)) {
    const part = match[0];
    const rows = glyphs.get(code);
    // The label of character 10 contains a line end, so its closing quote is on a line of its own.
    if (part[0] === ';' || (part === "'" && rows === '')) continue;
    if (match[1] === undefined && rows !== undefined) {
      glyphs.set(code, rows + part);
      continue;
    }
    code = /^\d/.test(part) ? Number.parseInt(part, 10) : Number.NaN;
    if (!(code <= 255)) {
      const cause =
        code > 255
          ? `character code ${code} is above 255`
          : `unexpected "${printable(part.slice(0, 20).split('\n')[0])}"`;
      throw new InputError(`line ${text.slice(0, match.index).split('\n').length}: ${cause}`, FORM);
    }
    glyphs.set(code, '');
  }
  return glyphs;
}

/** Reads a font that is drawn as text. Its header comments are often wrong, and are ignored. Lines must end in LF. */
export function decodeFxt(text: string): BitmapFont {
  const font: BitmapFont = new Map();
  let pixels = 0;
  rowsByCode(text).forEach((rows, code) => {
    if (!rows) return;
    const raster = evenRaster(rows.trim()) ?? rasterFromRows(rows.replace(/;.*/g, '').trim().split(/\s+/));
    pixels += raster.pixels.length;
    checkPixels(pixels, 1);
    font.set(code, raster);
  });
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
