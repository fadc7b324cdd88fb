import { expect, test } from 'vitest';
import { simulate } from '../../../../src/project/simulate.ts';
import { imageOf, KIT, MONO, TFT } from '../../../helpers/project.js';
import { switchedOn } from '../../../helpers/screen.js';

async function warningsAfter(commands, sent, target = TFT) {
  const display = await switchedOn(commands, { target });
  display.receive(Buffer.from(sent, 'latin1'));
  return display.warnings;
}

test.each([
  [TFT, '#BA2,5,', 'bar 2 is not defined'],
  [MONO, '#BS2,', 'bar 2 is not defined'],
  [KIT, '\x1bB\x02\x05', 'bar 2 is not defined'],
  [TFT, '#IA1,5,', 'instrument 1 is not defined'],
  [TFT, '#WN1,', 'animation process 1 is not defined'],
  [TFT, '#AP9,1,', 'key code 9'],
  [TFT, '#MT9,', 'there is no touch macro 9'],
  [TFT, '#UI0,0,9,', 'picture 9 is not in the memory'],
  [TFT, '#ZF1,#ZL0,0,LAI\xe4A\r', 'font 1 lacks "A" and code 228,'],
  [MONO, '#AF1,#AT0,0,40,20,1,0,CLA\r', 'font 1 lacks "A",'],
  [MONO, '#AF1,#NF1,#AM0,0,40,20,0,0,1,UCL|A\r', 'font 1 lacks "A",'],
])('the %s warns of %j from the host', async (target, sent, warning) => {
  expect(await warningsAfter('#DL', sent, target)).toEqual([expect.stringContaining(warning)]);
});

test('removing nothing, a line break, and a macro that sets a removed bar are no mistakes', async () => {
  expect(await warningsAfter('Macro: 1 / #BA 1,5', '#BD1,0,#AL9,0,#ZF1,#ZL0,0,L|I\r#MN1,')).toEqual([]);
});

test.each([
  [TFT, '#DL', true],
  [MONO, '#DL', true],
  [TFT, '#RF 0,0,5,9,3', true],
  [TFT, '#DO 1 / #BR 1,0,0,9,9,0,100,1 / #DL', true],
  [TFT, '#RF 0,0,2,9,3', false],
  [TFT, '#DI', false],
  [TFT, '#DL / #BN 1', false],
  [TFT, '#BR 2,0,0,9,9,0,100,1', false],
  [TFT, '#ZF 1 / #FZ 1,8 / #ZB 0,0,9,9,5,"L"', false],
  [MONO, '#ZF 1 / #ZZ 4,4 / #ZL 0,0,"L"', false],
  [MONO, '#CB / #DS / #CR', false],
])('whether a bar of the %s counts as painted over after %s: %s', async (target, commands, warns) => {
  const bar = `#BR 1,0,0,9,9,0,100,1${target === MONO ? ',1' : ''}`;
  expect(await warningsAfter(`${bar} / ${commands}`, '#BA1,50,', target)).toEqual(
    warns ? [expect.stringMatching(/^bar 1 has been painted over.*#BD 1,0/)] : [],
  );
});

test("the greenhouse's second screen survives values for the first, which fail under -Werror", async () => {
  const image = await imageOf('demos/greenhouse/main.kmc');
  const [toSettings, values] = [{ touch: [240, 250] }, { send: '#BA 1,70\n#IA 1,20' }];
  const [before, after] = [await simulate(image, [values, toSettings]), await simulate(image, [toSettings, values])];
  expect([before.warnings, after.warnings.length]).toEqual([[], 2]);
  expect(Buffer.from(after.screen.rgba).equals(before.screen.rgba)).toBe(true);
  await expect(simulate(image, [{ send: '#DL' }, { send: '#IA 1,20' }], { warnings: ['error'] })).rejects.toMatchObject(
    {
      message: expect.stringMatching(/^instrument 1 has been painted over.*\(step 2\)$/),
      fix: expect.stringContaining('#ID 1,0'),
    },
  );
});

test('an unchanged value does not move a needle, but still draws its text over the next screen', async () => {
  const { warnings } = await simulate(await imageOf('demos/greenhouse/main.kmc'), [{ send: '#DL\n#IA 1,24' }]);
  expect(warnings).toEqual([expect.stringMatching(/^instrument 1 has been painted over/)]);
});
