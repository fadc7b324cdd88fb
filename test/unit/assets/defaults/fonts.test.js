import { describe, expect, test } from 'vitest';
import { METRICS, TYPED_DEGREE } from '../../../../.scripts/generate/fonts/repertoire.js';
import { defaultFont, FONT_FILES } from '../../../../src/assets/defaults/fonts.js';
import { rowsOfRaster } from '../../../../src/assets/fonts/fxt.js';
import {
  codeOf,
  DEFAULT_FONT_CHARACTERS,
  ROM_CHARACTERS,
} from '../../../../src/compiler/code-tables/font-characters.js';

const inkedRows = (glyph) => rowsOfRaster(glyph).flatMap((row, y) => (row.includes('#') ? [y] : []));
const glyphsOf = (font, text) => [...text].map((character) => font.get(character.charCodeAt(0)));

describe.each(FONT_FILES)('%s', (name) => {
  const font = defaultFont(name);
  const { height, digitRows, widths } = METRICS[name];

  test("has the vendor's codes, widths and height", () => {
    const shared = [...font].filter(([code]) => code !== TYPED_DEGREE);
    expect(new Map(shared.map(([code, { width }]) => [code, width]))).toEqual(widths);
    expect(new Set([...font.values()].map((glyph) => glyph.height))).toEqual(new Set([height]));
  });

  test("has every digit on the vendor's rows", () => {
    for (const rows of glyphsOf(font, '0123456789').map(inkedRows)) expect([rows[0], rows.at(-1)]).toEqual(digitRows);
  });

  test('leaves only the space blank, and keeps characters apart', () => {
    const codesWhere = (holds) =>
      [...font].filter(([code, glyph]) => code !== 32 && holds(glyph)).map(([code]) => code);
    expect(codesWhere((glyph) => inkedRows(glyph).length === 0)).toEqual([]);
    expect(codesWhere((glyph) => rowsOfRaster(glyph).some((row) => row.endsWith('#')))).toEqual([]);
  });
});

test.each(FONT_FILES.filter((name) => name !== 'BIGZIF57'))('%s shows a ° typed with no code table', (name) => {
  const font = defaultFont(name);
  expect(font.has(TYPED_DEGREE)).toBe(true);
  if (font.has(248)) expect(font.get(TYPED_DEGREE)).toEqual(font.get(248));
});

test.each(FONT_FILES.filter((name) => !name.startsWith('BIGZIF')))('%s has straight brackets', (name) => {
  for (const glyph of glyphsOf(defaultFont(name), '[]')) {
    const shapes = new Set(rowsOfRaster(glyph).filter((row) => row.includes('#')));
    // An arm and the spine.
    expect(shapes.size).toBe(2);
  }
});

test('"OUTPUTS" is as wide as in the vendor\'s CHICAGO14', () => {
  expect(glyphsOf(defaultFont('CHICAG14'), 'OUTPUTS').reduce((sum, { width }) => sum + width, 0)).toBe(55);
});

test('the compiler knows where the fonts part from CP437', () => {
  for (const characters of [DEFAULT_FONT_CHARACTERS, ROM_CHARACTERS]) {
    expect([127, 128, 158, 254, 255].map(characters.at).join('')).toBe('Δ€ß³¯');
    expect(codeOf(characters, 'ß')).toBe(225);
    // No advice may promise that CodeTable: "cp437" reaches the ß of the 4x6 font.
    expect(codeOf(characters, 'ß', (code) => defaultFont('4x6').has(code))).toBeUndefined();
    expect(codeOf(characters, '€')).toBe(128);
  }
});
