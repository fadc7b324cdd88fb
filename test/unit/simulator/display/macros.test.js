import { expect, test } from 'vitest';
import { TARGETS } from '../../../../src/displays/targets/index.ts';
import { VirtualDisplay } from '../../../../src/simulator/display/display.ts';
import { switchedOn } from '../../../helpers/screen.js';

const speakers = (kind) => [1, 2, 3].map((n) => `${kind}: ${n} / #SB ${n}`).join(' / ');

test.each(TARGETS)('every command of the $name has a behaviour', (target) => {
  const { behaviours } = new VirtualDisplay(target).firmware;
  expect([...target.commands.keys()].filter((letters) => typeof behaviours[letters] !== 'function')).toEqual([]);
});

test('a page falls back to page 0, and can be saved and restored', async () => {
  const display = await switchedOn(
    `#MW / #MK 4 / #MN 1 / #MN 2 / #MR / #MN 1 / Macro: 1[4] / #SB 9 / ${speakers('Macro')}`,
  );
  expect(display.said()).toBe('09 02 01');
});

test.each([
  ['#X 5 / #MN 1', 499, ''],
  ['#X 5 / #MN 1', 500, '01'],
  ['#MG 2,10', 5000, '02'],
  ['#ME 1,3,10', 9000, '01 02 03'],
  ['#MA 1,3,10', 4000, '01 02 03 01 02'],
  ['#MJ 1,3,10', 4000, '01 02 03 02 01'],
  ['#MD 1,CYCLIC,2,3,10', 3000, '02 03 02'],
  ['#MD 1,CYCLIC,2,3,10 / #MS 0', 3000, ''],
  [`#ML 'N',1,2 / #MN 1 / #MN 3 / #MU 'A',0,255 / #MN 1`, 0, '03 01'],
])('%s sends, in %i ms, "%s"', async (commands, ms, sent) => {
  const display = await switchedOn(`${commands} / ${speakers('Macro')} / ${speakers('ProcessMacro')}`);
  display.advance(ms);
  expect(display.said()).toBe(sent);
});

test.each([
  ['#GP 0,0', /endless.*100,000 commands/],
  ['#X 10', /endless.*120 seconds/],
])('a macro that loops over %s ends at the budget, with a message', async (command, message) => {
  const display = await switchedOn(`#MN 1 / Macro: 1 / ${command} / #MN 1`);
  expect(display.finishMacros().warnings).toEqual([expect.stringMatching(message)]);
});

test('inputs run bit and port macros, or are reported; outputs are written', async () => {
  const display = await switchedOn('#YW 0,$0F / #YW 1,2 / BitMacro: P1_LO / #SB 1 / PortMacro: $FC / #YR 2');
  for (const levels of [0xfe, 0xfc, 0x7c]) display.setInputs(levels);
  expect([display.said(), display.firmware.core.outputs.port]).toEqual(['01 1B 59 02 02 00 1B 50 01 7C', 0x0e]);
});
