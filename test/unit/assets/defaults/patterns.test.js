import { expect, test } from 'vitest';
import { kitPattern, monoPattern, tftPattern } from '../../../../src/assets/defaults/patterns.ts';
import { range } from '../../../../src/support/numbers.ts';

const dotsOf = ({ pixels }) => pixels.reduce((sum, pixel) => sum + pixel, 0);
const repeatsAfter = ({ pixels }, [right, down]) =>
  pixels.every((pixel, at) => pixel === pixels[(((at >> 3) + down) & 7) * 8 + ((at + right) & 7)]);
const PATTERNS = { TFT: tftPattern, monochrome: monoPattern };

// Set dots of 64, counted in the figures of the compiler manual and of the eDIP128's datasheet.
const TFT_DOTS = [8, 16, 32, 16, 16, 16, 16, 16, 16, 14, 24, 24, 32, 32, 25, 16, 16, 18, 15, 12];
const MONO_DOTS = [0, 64, 8, 16, 32, 48, 56, 13, 16, 16, 16, 16, 16, 32, 32, 39];

test.each([
  ...TFT_DOTS.map((dots, index) => ['TFT', index + 1, dots]),
  ...MONO_DOTS.map((dots, number) => ['monochrome', number, dots]),
])('%s pattern %i sets about %i dots', (family, number, dots) => {
  expect(Math.abs(dotsOf(PATTERNS[family](number)) - dots)).toBeLessThanOrEqual(dots / 8);
});

test("the KIT240's patterns 0 to 3 are the shades of its datasheet", () => {
  expect(range(0, 3).map((number) => dotsOf(kitPattern(number)))).toEqual([0, 64, 16, 32]);
});

test.each([
  ['TFT', 4, 5, [1, -1]],
  ['TFT', 6, 7, [2, -1]],
  ['TFT', 8, 9, [1, -2]],
  ['TFT', 12, 11, [1, -1]],
  ['monochrome', 8, 9, [1, -1]],
  ['monochrome', 11, 10, [1, -2]],
])('%s pattern %i rises and %i falls, in steps of %j', (family, rising, falling, [right, down]) => {
  const runs = (number) => [down, -down].map((step) => repeatsAfter(PATTERNS[family](number), [right, step]));
  expect(runs(rising)).toEqual([true, false]);
  expect(runs(falling)).toEqual([false, true]);
});

test('waves run across in pattern 16 and down in 17, four dots apart', () => {
  const repeats = (number) => [0, 4].map((right) => repeatsAfter(tftPattern(number), [right, 4 - right]));
  expect([...repeats(16), ...repeats(17)]).toEqual([true, false, false, true]);
});
