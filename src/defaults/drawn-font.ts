import type { BitmapFont } from '../assets/fonts/bitmap-font.js';
import { rasterFromRows } from '../assets/formats/fxt.js';
import { blankRaster, pixelAt, type Raster, rasterOf } from '../assets/picture.js';
import { REPERTOIRE } from './repertoire.js';

/** The glyph in a sheet that stands for each combining accent. */
const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': '´',
  '\u0302': 'ˆ',
  '\u0303': '˜',
  '\u0308': '¨',
  '\u0327': '¸',
};

/** A sheet is bands of glyphs side by side, each band under a line that names them. */
function readSheet(sheet: string): Map<string, Raster> {
  const glyphs = new Map<string, Raster>();
  for (const band of sheet.trim().split(/\r?\n\r?\n/)) {
    const [names, ...rows] = band.split(/\r?\n/).map((line) => line.split(/ +/));
    // The last column, which is not drawn, keeps the characters apart.
    for (const [column, name] of names.entries())
      glyphs.set(name, rasterFromRows(rows.map((row) => `${row[column]}.`)));
  }
  return glyphs;
}

function withAccent(glyphs: Map<string, Raster>, character: string): Raster | undefined {
  const [letter, mark] = character.normalize('NFD');
  const [base, accent] = [glyphs.get(letter === 'i' ? 'ı' : letter), glyphs.get(ACCENTS[mark])];
  // Only small letters have room above them.
  if (!base || !accent || letter !== letter.toLowerCase() || !glyphs.has('ı')) return undefined;
  return rasterOf(base.width, base.height, (x, y) => pixelAt(base, x, y) | pixelAt(accent, x, y));
}

export function fontFromSheet(sheet: string): BitmapFont {
  const glyphs = readSheet(sheet);
  const [{ width, height }] = glyphs.values();
  glyphs.set(' ', blankRaster(width, height));
  const font: BitmapFont = new Map();
  for (const [code, character] of REPERTOIRE) {
    const glyph = glyphs.get(character) ?? withAccent(glyphs, character);
    if (glyph) font.set(code, glyph);
  }
  return font;
}
