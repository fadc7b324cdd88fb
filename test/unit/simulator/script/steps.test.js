import { expect, test } from 'vitest';
import { runScript } from '../../../../src/simulator/script/run-script.ts';
import { lettersOf } from '../../../helpers/pictures.js';
import { outputOf, programOf } from '../../../helpers/project.js';

const inputs = (levels) => ({ type: 'inputs', levels });
const ain = (channel, millivolts) => ({ type: 'voltage', channel, millivolts });
const NO_TIME = { type: 'wait', ms: 0 };

const screenOf = async (source, steps, target) =>
  runScript(programOf((await outputOf(source, { target })).image), steps, {}).screen;

test.each([
  [[inputs(0xfe)], 'k'],
  [[inputs(0xff), inputs(0xfe)], 'r'],
  [[NO_TIME, inputs(0xfe)], 'r'],
  [[inputs(0xfe), inputs(0xff)], 'g'],
  [[{ type: 'page', page: 1 }, ain(1, 5), ain(2, 5), inputs(0xfe), inputs(0xff)], 'g'],
])('inputs that come first are no change, and later ones are: %j', async (steps, corner) => {
  const source = 'PowerOnMacro:\n#TA\nPortMacro: $FE\n#DF 3\nPortMacro: $FF\n#DF 4';
  expect(lettersOf({ ...(await screenOf(source, steps)), width: 1, height: 1 })[0]).toBe(corner);
});

test("the KIT240's port macro at power-on is that of the inputs that come first", async () => {
  const source = 'Macro: 0\n#QC 0\nPortMacro: $FF\n#P 0,0\nPortMacro: $FE\n#P 1,0';
  const { rgba } = await screenOf(source, [inputs(0xfe)], 'KIT240-7');
  expect([rgba[0], rgba[4]]).toEqual([255, 0]);
});

test.each([1, 2])('the start-up macro reads analogue input %i if it comes first', async (channel) => {
  const shown = async (commands, steps) =>
    Buffer.from((await screenOf(`PowerOnMacro:\n#TC 0\n${commands}`, steps)).rgba);
  const steps = [ain(1, 1500), ain(2, 3000)];
  const expected = await shown(`#ZT "${['1.50', '3.00'][channel - 1]}"`, []);
  expect((await shown(`#VT ${channel}`, steps)).equals(expected)).toBe(true);
  expect((await shown(`#VT ${channel}`, [NO_TIME, ...steps])).equals(expected)).toBe(false);
});
