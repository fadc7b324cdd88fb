import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileProject } from '../../../src/compiler/index.ts';
import { fixture, hex, imageOf } from '../../helpers/project.js';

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
