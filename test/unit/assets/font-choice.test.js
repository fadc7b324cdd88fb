import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bestFace, FontFinder } from '../../../src/assets/fonts/find-font.ts';
import { decodeFont } from '../../../src/assets/fonts/font-file.ts';
import { rowsOfRaster } from '../../../src/assets/fonts/fxt.ts';
import { facesIn, rangesOf, tablesOf } from '../../../src/assets/fonts/sfnt.ts';
import { textOutline } from '../../../src/assets/fonts/text-outline.ts';
import { filesInRecipe } from '../../../src/compiler/statements/win-font-face.ts';
import { memoryFileSystem } from '../../../src/support/file-system.ts';
import { ROOT } from '../../helpers/process.js';
import { compileText, entryOf } from '../../helpers/project.js';

const INTER = '/usr/share/fonts/truetype/inter-vf/Inter-roman.var.ttf';
const TERMINUS = '/usr/share/fonts/opentype/terminus/terminus-normal.otb';
const PLAIN = { bold: false, italic: false };

const has = (file) => process.env.CI || existsSync(file);
const fontOf = async (operands, files) => decodeFont(await entryOf('font', `WinFont: 1 ${operands}`, { files }));
const rowsOf = (font, character) => rowsOfRaster(font.get(character.charCodeAt(0))).filter((row) => row.includes('#'));

describe.runIf(has(INTER))('Inter, which is variable and has no hints', () => {
  const files = () => ({ 'a.ttf': readFileSync(INTER) });

  test('keeps its thin strokes at a height of 12', async () => {
    const font = await fontOf('<a.ttf>, 0, 0, 32-126, 12', files());
    const bars = (character) => rowsOf(font, character).filter((row) => row.includes('###')).length;
    expect([...'=HE'].map(bars)).toEqual([2, 1, 3]);
    expect(rowsOf(font, 'l').length).toBeGreaterThanOrEqual(7);
  });

  test.each([9, 10])('keeps the bars of = apart at a height of %i', async (height) => {
    const font = await fontOf(`<a.ttf>, 0, 0, 32-126, ${height}`, files());
    const inked = rowsOfRaster(font.get('='.charCodeAt(0))).map((row) => (row.includes('#') ? '#' : '.'));
    expect(inked.join('')).toMatch(/^\.*#\.#\.*$/);
  });

  // Static fonts of these weights, made by fonttools, have the same stems.
  test.each([
    ['<a.ttf>, 0, 0', 5],
    ['<a.ttf>, 0, 1', 9],
    ['"Inter Bold", 0, 0', 9],
    ['"Inter Thin", 0, 0', 2],
  ])('%s has a stem of %i', async (operands, stem) => {
    const font = await fontOf(`${operands}, 108, 40`, files());
    expect(rowsOf(font, 'l')[20].replaceAll('.', '')).toHaveLength(stem);
  });

  test('gives bold outlines for a dial', () => {
    const bytes = readFileSync(INTER);
    const [regular, bold] = [false, true].map((bold) =>
      textOutline(bytes, bestFace(facesIn(rangesOf(bytes)), { ...PLAIN, bold }), 'l', 100),
    );
    const heightOf = ({ path }) => -Math.min(...path.match(/-?[\d.]+/g));
    expect(heightOf(bold)).toBeCloseTo(heightOf(regular), 0);
    expect(bold.path).not.toBe(regular.path);
    expect(bold.advance).toBeGreaterThan(regular.advance);
  });

  test('gets a warning if it names no style of the wanted weight', async () => {
    const bytes = readFileSync(INTER);
    const styleCountAt = 12;
    tablesOf(rangesOf(bytes), 0)('fvar').writeUInt16BE(0, styleCountAt);
    const { warnings } = await compileText('WinFont: 1 <a.ttf>, 0, 1, 65, 16', { files: { 'a.ttf': bytes } });
    expect(warnings).toMatchObject([{ name: 'font-substituted', fix: expect.stringContaining('wght=700') }]);
  });

  test("a named style leaves a pin's recipe as it was when the style could not be found", () => {
    const fonts = new FontFinder(['/project'], [], memoryFileSystem({ '/project/a.ttf': readFileSync(INTER) }));
    const pass = { sources: { files: { fonts, isInProject: () => true, use: (file) => file } } };
    const filesOf = (family) => filesInRecipe(pass, { style: PLAIN }, { family });
    expect(['Inter', 'Inter Bold'].map(filesOf)).toEqual([['/project/a.ttf'], []]);
  });
});

test.each([
  [128, 4],
  [134, 8],
  [136, 12],
])('script %i chooses the face of its region from a collection', async (script, width) => {
  const font = await fontOf(`<${ROOT}test/cases/files/blocks.ttc>, ${script}, 0, 65, 16`);
  expect(font.get(65).width).toBe(width);
});

test.runIf(has(TERMINUS)).each(['', 'CodeTable: "auto"\n'])(
  'a family whose bitmaps are too high falls back: %s',
  async (before) => {
    const files = { 'a.otb': readFileSync(TERMINUS) };
    const { output, warnings } = await compileText(`${before}WinFont: 1 "Terminus", 0, 0, 32-126, 8`, { files });
    expect(warnings).toMatchObject([{ name: 'font-substituted', fix: 'use a height of 12 or more' }]);
    expect(decodeFont(output.program.entries[0].data).get(65)).toEqual(
      (await fontOf('"DejaVu Sans", 0, 0, 32-126, 8')).get(65),
    );
  },
);

test('each missing family is reported once', async () => {
  const lines = ['Absent', 'ABSENT', 'Gone', 'Absent'].map((name, i) => `WinFont: ${i + 1} "${name}", 0, ${i}, 65, 9`);
  const { warnings } = await compileText(lines.join('\n'));
  expect(warnings.map(({ message }) => /"(.*)"/.exec(message)[1])).toEqual(['Absent', 'Gone']);
});
