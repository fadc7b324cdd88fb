import { readFileSync } from 'node:fs';
import { FONT_0 } from '../../../src/assets/defaults/fonts.js';
import { rasterFromRows } from '../../../src/assets/fonts/fxt.js';
import { blankRaster, pixelAt, rasterOf } from '../../../src/formats/picture.js';
import { range } from '../../../src/support/numbers.js';
import { METRICS, repertoireOf } from './repertoire.js';

/** The glyph in a drawing that stands for each combining accent. */
const ACCENTS = {
  '\u0300': '`',
  '\u0301': '´',
  '\u0302': 'ˆ',
  '\u0303': '˜',
  '\u0308': '¨',
  '\u0327': '¸',
};

/** A drawing is bands of glyphs side by side, each band under a line that names them. */
function readDrawing(name) {
  const drawing = readFileSync(new URL(`drawings/${name}.txt`, import.meta.url), 'utf8');
  const glyphs = new Map();
  for (const band of drawing.trim().split(/\r?\n\r?\n/)) {
    const [names, ...rows] = band.split(/\r?\n/).map((line) => line.split(/ +/));
    // The last column, which is not drawn, keeps the characters apart.
    for (const [column, character] of names.entries())
      glyphs.set(character, rasterFromRows(rows.map((row) => `${row[column]}.`)));
  }
  return glyphs;
}

function withAccent(glyphs, character) {
  const [letter, mark] = character.normalize('NFD');
  const [base, accent] = [glyphs.get(letter === 'i' ? 'ı' : letter), glyphs.get(ACCENTS[mark])];
  // Only small letters have room above them.
  if (!base || !accent || letter !== letter.toLowerCase()) throw new Error(`the drawing lacks ${character}`);
  const left = Math.ceil((base.width - accent.width) / 2);
  return rasterOf(base.width, base.height, (x, y) => pixelAt(base, x, y) | pixelAt(accent, x - left, y));
}

function drawn(name, drawing = name, restyle = (glyph) => glyph) {
  const glyphs = readDrawing(drawing);
  return new Map(
    repertoireOf(name).map(({ code, character, width }) => [
      code,
      character === ' '
        ? blankRaster(width, METRICS[name].height)
        : restyle(glyphs.get(character) ?? withAccent(glyphs, character)),
    ]),
  );
}

/** A derived font with the glyphs of its own drawing in place of those that come out badly. */
export function retouched(name, font) {
  const glyphs = readDrawing(name);
  return new Map(repertoireOf(name).map(({ code, character }) => [code, glyphs.get(character) ?? font.get(code)]));
}

/** Thickens each stroke by a dot: to the right, or at the left edge where that would close a gap. */
function bold8x8(glyph) {
  return rasterOf(8, 8, (x, y) => {
    const at = (offset) => pixelAt(glyph, x - 1 + offset, y);
    return Number(at(0) || (at(-1) && !at(1)) || (x === 0 && at(1) && !at(2) && at(3)));
  });
}

/** The 8x8 font with the codes 1 to 31. Only the four arrows are known, so a dotted box stands for each of the others. */
function font0() {
  const glyphs = readDrawing('font0');
  const symbols = range(1, 31).map((code) => [code, glyphs.get('↑↓→←'[code - 1] ?? '□')]);
  return new Map([...symbols, ...DRAWN['8x8']()]);
}

export const DRAWN = {
  '4x6': () => drawn('4x6'),
  '5x6': () => drawn('5x6', '4x6', (glyph) => rasterOf(5, 6, (x, y) => pixelAt(glyph, x, y))),
  '6x8': () => drawn('6x8'),
  '7x12': () => drawn('7x12'),
  '8x8': () => retouched('8x8', drawn('8x8', '6x8', bold8x8)),
  [FONT_0]: font0,
  GENEVA10: () => drawn('GENEVA10'),
  CHICAG14: () => drawn('CHICAG14'),
};
