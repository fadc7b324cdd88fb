import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LineParser } from '../../grammar/parser.ts';
import { compileProject } from '../../src/compiler/compile.ts';
import { compileText, fixture, hex, imageOf, outputOf, programOf } from '../helpers/project.js';

test.each([
  ['mono', 'expected.eep'],
  ['tft', 'expected.df'],
])('the %s case builds to its expected image', async (name, expected) => {
  expect(hex(await imageOf(`cases/${name}/main.kmc`))).toBe(hex(readFileSync(fixture(`cases/${name}/${expected}`))));
});

test.each(['kiln', 'greenhouse'])('the %s demo builds with no warning, to the same bytes each time', async (name) => {
  const { diagnostics, output } = await compileProject(fixture(`demos/${name}/main.kmc`));
  expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  expect(Buffer.compare(output.image, await imageOf(`demos/${name}/main.kmc`))).toBe(0);
});

test("the grammar passes Chevrotain's own checks, which a build skips", () => {
  expect(() => new LineParser(true)).not.toThrow();
});

test('one note names all the inferred parts that an image relies on', async () => {
  const notes = async (source) => (await compileText(source)).notes.filter(({ name }) => name === 'inferred-layout');
  expect(await notes('Macro: 0\n#DL')).toEqual([]);
  expect(await notes('String: 1 "a"\nTouchMacro: 1[2]\n#DL')).toMatchObject([
    { message: expect.stringMatching(/^(?=.*strings)(?=.*touch macros)(?=.*pages)/) },
  ]);
});

test.each(['eDIP160-7', 'KIT240-7'])('an image for the %s is marked as unconfirmed', async (target) => {
  const { output, warnings } = await compileText('PortMacro: 3\n#DL', { target });
  expect(warnings.map(({ name }) => name)).toContain('unconfirmed-layout');
  expect(Buffer.from(output.image).includes('(unconfirmed layout)')).toBe(true);
  expect(programOf(output.image).entries).toMatchObject([{ kind: 'portMacro', number: 3 }]);
});

test.each(['eDIPTFT43-A', 'eDIP240-7'])('a title cannot put commands into the preamble of the %s', async (name) => {
  const { image } = await outputOf(`${name} "a#DS;" 27 "DI" 13 10\nMacro: 0\n#DL`, { target: null });
  const bytes = Buffer.from(image);
  expect(bytes.includes('\x1bDI')).toBe(false);
  // The terminal prints ## as one #.
  expect(bytes.includes('a##DS; DI  #TP')).toBe(true);
});
