import { expect, test } from 'vitest';
import { roundParts, roundStep, ticksOf, valuesOf } from '../../../../src/assets/dial/scale.ts';

test.each([
  [0, 100, 8, '0 20 40 60 80 100', 4, [0, 100]],
  [-20, 60, 5, '-20 0 20 40 60', 4, [0, 80]],
  [-0.3, 0.3, 7, '-0.3 -0.2 -0.1 0.0 0.1 0.2 0.3', 5, [0, 120]],
  [0, 360, 5, '0 90 180 270 360', 3, [0, 72]],
  [3, 47, 5, '10 20 30 40', 5, [3, 47]],
])('the scale %d..%d in at most %d parts reads %s', (low, high, most, labels, parts, values) => {
  const step = roundStep({ low, high }, most);
  expect(roundParts(step, 9)).toBe(parts);
  expect(ticksOf({ low, high }, step, parts).flatMap(({ label }) => label ?? [])).toEqual(labels.split(' '));
  expect(Object.values(valuesOf({ low, high }))).toEqual(values);
});
