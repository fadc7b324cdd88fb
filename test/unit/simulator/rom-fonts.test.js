import { expect, test } from 'vitest';
import { requireTarget } from '../../../src/displays/targets/index.ts';
import { openFont } from '../../../src/formats/stored-font.ts';
import { shippedProgram } from '../../../src/project/for-simulator.ts';
import { TFT } from '../../helpers/project.js';
import { switchedOn } from '../../helpers/screen.js';

test('code 1 in font 0 of a monochrome display is an arrow that points up', async () => {
  const display = await switchedOn('#ZF 0 / #ZL 0, 0, 1', { target: 'eDIP128-6' });
  expect(display.area(7, 5)).toBe('...#... ..###.. .#####. ####### ..###..');
});

test("the large figures of a display as shipped have no comma, like the vendor's", async () => {
  const { entries } = await shippedProgram(requireTarget(TFT));
  const font = openFont(entries.find(({ kind, number }) => kind === 'font' && number === 7).data);
  expect([font.width(44), font.width(46)]).toEqual([0, 21]);
});
