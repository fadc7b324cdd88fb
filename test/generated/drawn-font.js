import { readFileSync } from 'node:fs';
import { mapGlyphs } from '../../src/assets/fonts/bitmap-font.js';
import { rasterFromRows } from '../../src/assets/formats/fxt.js';
import { blankRaster, pixelAt, rasterOf } from '../../src/assets/picture.js';
import { REPERTOIRE } from './repertoire.js';

/** The glyph in a sheet that stands for each combining accent. */
const ACCENTS = {
  '\u0300': '`',
  '\u0301': '´',
  '\u0302': 'ˆ',
  '\u0303': '˜',
  '\u0308': '¨',
  '\u0327': '¸',
};

/** A sheet is bands of glyphs side by side, each band under a line that names them. */
function readSheet(sheet) {
  const glyphs = new Map();
  for (const band of sheet.trim().split(/\r?\n\r?\n/)) {
    const [names, ...rows] = band.split(/\r?\n/).map((line) => line.split(/ +/));
    // The last column, which is not drawn, keeps the characters apart.
    for (const [column, name] of names.entries())
      glyphs.set(name, rasterFromRows(rows.map((row) => `${row[column]}.`)));
  }
  return glyphs;
}

function withAccent(glyphs, character) {
  const [letter, mark] = character.normalize('NFD');
  const [base, accent] = [glyphs.get(letter === 'i' ? 'ı' : letter), glyphs.get(ACCENTS[mark])];
  // Only small letters have room above them.
  if (!base || !accent || letter !== letter.toLowerCase() || !glyphs.has('ı')) return undefined;
  return rasterOf(base.width, base.height, (x, y) => pixelAt(base, x, y) | pixelAt(accent, x, y));
}

function drawn(size) {
  const glyphs = readSheet(readFileSync(new URL(`sheets/${size}.txt`, import.meta.url), 'utf8'));
  const [{ width, height }] = glyphs.values();
  glyphs.set(' ', blankRaster(width, height));
  const font = new Map();
  for (const [code, character] of REPERTOIRE) {
    const glyph = glyphs.get(character) ?? withAccent(glyphs, character);
    if (glyph) font.set(code, glyph);
  }
  return font;
}

/** Thickens each stroke by a dot: to the right, or at the left edge where that would close a gap. */
function bold8x8(glyph) {
  return rasterOf(8, 8, (x, y) => {
    const at = (offset) => pixelAt(glyph, x - 1 + offset, y);
    return Number(at(0) || (at(-1) && !at(1)) || (x === 0 && at(1) && !at(2) && at(3)));
  });
}

export const DRAWN = {
  '4x6': () => drawn('4x6'),
  '5x6': () => mapGlyphs(drawn('4x6'), (glyph) => rasterOf(5, 6, (x, y) => pixelAt(glyph, x, y))),
  '6x8': () => drawn('6x8'),
  '7x12': () => drawn('7x12'),
  '8x8': () => mapGlyphs(drawn('6x8'), bold8x8),
};
