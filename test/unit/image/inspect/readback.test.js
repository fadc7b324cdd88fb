import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { starterProject } from '../../../../src/cli/templates/starter-project.ts';
import { TARGETS } from '../../../../src/displays/targets/index.ts';
import { parseIntactFile } from '../../../../src/image/image-file.ts';
import { comparePrograms } from '../../../../src/image/inspect/compare.ts';
import { decompile, MAIN_SOURCE } from '../../../../src/image/inspect/decompile.ts';
import { readImage } from '../../../../src/index.ts';
import { fixture, imageOf, outputOf, PROJECTS, programOf } from '../../../helpers/project.js';

const DF = readFileSync(fixture('cases/tft/expected.df'));
const UNKNOWN_BLOCK = [
  'Raw: "block15", 3 <x.bin>\nMacro: 0\n#DL\nBytes: 27, 1, "loose"',
  { files: { 'x.bin': 'mystery' } },
];

async function expectRebuilt(image) {
  const files = Object.fromEntries(await decompile(programOf(image)));
  expect(Buffer.compare((await outputOf(files[MAIN_SOURCE], { files, target: null })).image, image)).toBe(0);
  return files;
}

test.each(PROJECTS)('%s decompiles to editable files that build to the same bytes', async (name) => {
  const files = await expectRebuilt(await imageOf(name));
  expect(Object.keys(files).filter((file) => file.endsWith('.bin'))).toEqual([]);
});

test.each(TARGETS)('the starter project of the $name decompiles and rebuilds', async (target) => {
  await expectRebuilt((await outputOf(starterProject(target).essentials.get('main.kmc'), { target: null })).image);
});

test('data of unknown use is shown, and survives decompiling', async () => {
  const { image } = await outputOf(...UNKNOWN_BLOCK);
  expect(readImage(image).objects).toContainEqual(expect.objectContaining({ kind: 'block15', number: 3, bytes: 7 }));
  await expectRebuilt(image);
});

test('an image is described, with its macros as source', () => {
  const { objects, memoryMap, usedBytes, ...facts } = readImage(DF);
  expect(facts).toMatchObject({ target: 'eDIPTFT43-A', title: 'Oven', format: 'DF', crc: { valid: true } });
  expect(objects.find(({ kind }) => kind === 'macro').commands.slice(0, 2)).toEqual(['#TA', '#DF 2']);
  expect(memoryMap.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(usedBytes);
});

const differences = async (a, b) =>
  comparePrograms(programOf((await outputOf(...a)).image), programOf((await outputOf(...b)).image), ['a', 'b'])
    .map(({ text }) => text)
    .join('\n');

test('images are compared by object and by command', async () => {
  expect(await differences(['Macro: 1\n#DL'], ['makro 1\n#DL'])).toBe('');
  const text = await differences(['Macro: 1\n#DL\n#GP 1,2'], ['Macro: 1\n#DL\n#GP 1,3\nMacro: 2\n#DS']);
  expect(text).toMatch(/macro 1.*- *#GP 1, ?2.*\+ *#GP 1, ?3.*macro 2/s);
});

test('the same object in another block is said to be so', async () => {
  const source = 'TouchMacro: 1\n#DL';
  expect(await differences([source], [source, { layout: fixture('layout-v1.json') }])).toMatch(/block 9.*block 10/s);
});

test.each([
  ['cut short', DF.subarray(0, 2000), /offset \d+/],
  ['altered', DF.map((byte, i) => (i === 2000 ? byte ^ 1 : byte)), /damaged or was edited.*offset \d+.*CRC/],
  ["an AVR's", Buffer.from(':00000001FF\r\n'), /offset 0.*Intel HEX/],
])('an image that is %s is refused, with the offset', (_, bytes, message) => {
  expect(() => parseIntactFile(bytes)).toThrow(message);
});

test('a pointer outside the memory is refused, with the offset', () => {
  const { records } = parseIntactFile(DF);
  const bytes = Buffer.from(DF);
  bytes[records[0].end - records[0].data.length + 0x84] = 0x70;
  expect(() => readImage(bytes)).toThrow(/offset \d+.*outside/);
});
