import { expect, test } from 'vitest';
import { parseImageFile, parseIntactFile } from '../../../src/image/image-file.ts';
import { findInMemory } from '../../../src/image/memory.ts';
import { readProgram } from '../../../src/image/read-image.ts';
import { writeRegions } from '../../../src/image/write-image.ts';
import { hex, KIT, MONO, outputOf, programOf, TFT } from '../../helpers/project.js';

const SOURCE = 'Macro: 1\n#DL\nTouchMacro: 1\n#DS';
const imageFor = async (target) => (await outputOf(SOURCE, { target })).image;

/** An image with a changed memory, whose records and preamble agree with it. */
async function withMemory(name, change) {
  const { target, title, file } = programOf(await imageFor(name));
  change(Buffer.from(file.memory.buffer, file.memory.byteOffset));
  return parseImageFile(writeRegions(target, title, file.regions));
}

test.each([TFT, MONO])('the %s finds a macro under its own number and page alone', async (name) => {
  const { target, file } = programOf(await imageFor(name));
  const find = (kind, number, page) => findInMemory(target, file.memory, { kind, number, page });
  expect(hex(find('macro', 1, 0))).toBe('1B 44 4C');
  for (const absent of [find('macro', 2, 0), find('touchMacro', 0, 0), find('macro', 1, 1)])
    expect(absent).toBeUndefined();
});

test('one byte after the end is refused', async () => {
  const image = await imageFor(TFT);
  expect(() => parseIntactFile(Uint8Array.of(...image, 10))).toThrow(new RegExp(`extra bytes.*offset ${image.length}`));
});

test.each([TFT, MONO])("a wrong CRC in the %s's memory is noticed, though the preamble's is right", async (name) => {
  const { damage } = await withMemory(name, (memory) => memory.writeUInt8(0, memory.indexOf('\x1bDL')));
  expect(damage?.message).toMatch(/the memory.*stores the CRC/);
});

test.each([
  ['starts in the directory', TFT, 0x600, 0x5ff],
  ['starts in the tables', MONO, 0x234, 0xe2f],
  ['runs one byte past the end', TFT, 0x603, 7],
  ['runs one byte past the end', MONO, 0x236, 9],
])('a macro that %s of the %s is refused', async (_, name, offset, word) => {
  const file = await withMemory(name, (memory) => memory.writeUInt16LE(word, offset));
  expect(() => readProgram(file)).toThrow(/pointer to macro 1 .*outside/);
});

test.each(['eDIP160-7', KIT])("the vendor's image for the %s is not read by the stand-in layout", async (target) => {
  const { image } = await outputOf('Macro: 1\n#DL', { target });
  const unmarked = Buffer.from(image).toString('latin1').replace(' (unconfirmed layout)', '');
  expect(() => programOf(Buffer.from(unmarked, 'latin1'))).toThrow(/vendor's own layout/);
});
