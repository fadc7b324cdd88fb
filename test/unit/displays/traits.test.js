import { expect, test } from 'vitest';
import { TARGETS } from '../../../src/displays/targets/index.ts';

const namesWith = (has) => TARGETS.filter(has).map(({ name }) => name);

test.each([
  ['hasPages', 'MK'],
  ['canTurn', 'DO'],
  ['canSetSpaceWidth', 'ZJ'],
  ['hasPictureKeys', 'AU'],
  ['hasInputs', 'YR'],
  ['hasAnalogInputs', 'VD'],
  ['hasKeyMatrix', 'YX'],
  ['canPowerDown', 'PD'],
  ['takesTextCommands', 'ZT'],
])('%s is true of exactly the targets that have #%s', (trait, letters) =>
  expect(namesWith((target) => target[trait])).toEqual(namesWith(({ commands }) => commands.has(letters))),
);

test.each(TARGETS)('the traits of the $name agree with its other data', (target) => {
  expect(target.commands.get(target.sendLetters).summary).toBe('Send bytes to the host');
  expect(target.hasSmallProtocol).toBe(target.packetBytes !== undefined);
  expect(target.startsWithMacro0).toBe(!target.kinds.includes('powerOnMacro'));
  expect(target.hasColors).toBe(target.kinds.includes('border'));
});
