import { expect, test } from 'vitest';
import { METRICS } from '../../../.scripts/generate/fonts/repertoire.js';
import { compileProject } from '../../../src/compiler/index.ts';
import { codesOf, openFont } from '../../../src/formats/stored-font.ts';
import { memoryFileSystem } from '../../../src/support/file-system.ts';
import { compileInMemory, count, MONO, TFT } from '../../helpers/project.js';

const FONTS = 'Include <default_font.kmi>';
const fontIn = ({ program }, wanted) =>
  openFont(program.entries.find(({ kind, number }) => kind === 'font' && number === wanted).data);
const namesOf = ({ warnings }) => warnings.map(({ name }) => name).filter((name) => name !== 'unconfirmed-layout');

/** Builds a project that is `excess` bytes larger than `room` while its fonts are whole. */
async function overfull(excess, { room = 65_535, target = 'eDIP160-7', lines = '', ...options } = {}) {
  const start = `${FONTS}\nMacro: 1\n#TA\n${lines}\n`;
  const { output } = await compileInMemory(start, { target });
  const filling = room + excess - output.memoryUse.usedBytes;
  const parts = count(Math.ceil(filling / 200)).map((index) => 'x'.repeat(Math.min(200, filling - 200 * index)));
  return compileInMemory(start + parts.map((part) => `Bytes: "${part}"`).join('\n'), { target, ...options });
}

test('a project that just fits keeps every character', async () => {
  expect(namesOf(await overfull(0))).toEqual([]);
});

test('a project that filled the memory with the second release loses only our extra characters', async () => {
  const { output, warnings } = await overfull(261);
  expect(warnings.find(({ name }) => name === 'glyphs-left-out').message).toMatch(/: "ßµ±°²" in font 1 \(4x6\)$/);
  expect(output.memoryUse.usedBytes).toBe(65_535);
});

test('a project that filled the memory with the first release keeps its characters, and those in its texts', async () => {
  const built = await overfull(839, { lines: '#ZF 3\n#ZL 0, 0, "a", 255' });
  expect(namesOf(built)).toEqual(['glyphs-left-out']);
  expect(codesOf(fontIn(built.output, 3))).toEqual(expect.arrayContaining([132, 176, 225, 230, 253, 255]));
  expect(codesOf(fontIn(built.output, 3))).not.toContain(254);
  expect(codesOf(fontIn(built.output, 1))).toContain(230);
});

test('a project that never fitted is an error', async () => {
  expect((await overfull(840)).errors).toMatchObject([
    { fix: expect.stringContaining('shrink the project by 840 bytes') },
  ]);
});

test('a project that fitted the first EEPROM still does, unless the display has the second', async () => {
  const first = { room: 32_768, target: MONO };
  const built = await overfull(839, first);
  expect(namesOf(built)).toEqual(['glyphs-left-out']);
  expect(built.output.memoryUse.usedBytes).toBeLessThanOrEqual(32_768);
  expect(namesOf(await overfull(839, { ...first, warnings: ['no-second-eeprom'] }))).toEqual([]);
});

test("a display as shipped has only the vendor's characters", async () => {
  const environment = { fileSystem: memoryFileSystem({ '/main.kmc': FONTS }), vendorGlyphsOnly: true };
  const { output } = await compileProject('/main.kmc', { target: TFT }, environment);
  expect(new Set(codesOf(fontIn(output, 7)))).toEqual(new Set(METRICS.BIGZIF50.widths.keys()));
});
