import { describe, expect, test } from 'vitest';
import { METRICS } from '../../../../.scripts/generate/fonts/repertoire.js';
import {
  defaultFont,
  defaultFontFile,
  FONT_0,
  FONT_FILES,
  TYPED_DEGREE,
} from '../../../../src/assets/defaults/fonts.js';
import { decodeFont } from '../../../../src/assets/fonts/font-file.js';
import { rowsOfRaster } from '../../../../src/assets/fonts/fxt.js';
import {
  codeOf,
  DEFAULT_FONT_CHARACTERS,
  ROM_CHARACTERS,
} from '../../../../src/compiler/code-tables/font-characters.js';
import { range } from '../../../../src/support/numbers.js';

const standIn = (name) => decodeFont(defaultFontFile(name));
const inkedRows = (glyph) => rowsOfRaster(glyph).flatMap((row, y) => (row.includes('#') ? [y] : []));
const glyphsOf = (font, text) => [...text].map((character) => font.get(character.charCodeAt(0)));

describe.each(FONT_FILES)('%s', (name) => {
  const font = standIn(name);
  const { height, digitRows, widths } = METRICS[name];

  test("has the vendor's codes, widths and height", () => {
    const shared = [...defaultFont(name)];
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
  const font = standIn(name);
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

const LETTERS = [...range(32, 126), ...range(128, 154), ...range(160, 165), 176, 225, 248];
const SIGNS = [230, 241, 253];
const FIGURES = [43, 45, 46, ...range(48, 58)];

test.each([
  [
    ['4x6', '5x6'],
    [...range(32, 126), 128, 129, 132, 142, 148, 153, 154, 176, 225, 248, ...SIGNS],
  ],
  [
    ['6x8', '7x12', '8x8', '8x16', '16x32'],
    [...LETTERS, ...SIGNS],
  ],
  [['GENEVA10', 'CHICAG14', 'SWISS30B'], LETTERS],
  [
    ['BIGZIF50', 'BIGZIF100'],
    [...FIGURES, 32, 37, 44, 128, 176, 248],
  ],
  [['BIGZIF57'], FIGURES],
])('%j have every character that they had in the first release', (names, codes) => {
  for (const font of names.map(standIn)) expect(codes.filter((code) => !font.has(code))).toEqual([]);
});

test('font 0 has the codes 1 to 31, and its arrows point up, down, right and left', () => {
  const font = defaultFont(FONT_0);
  expect([...font.keys()].filter((code) => code < 32)).toEqual(range(1, 31));
  const [up, down, right, left] = [1, 2, 3, 4].map((code) => rowsOfRaster(font.get(code)));
  expect([up[0], down[6], right[2], left[2]]).toEqual(['...#....', '...#....', '######..', '.######.']);
});
