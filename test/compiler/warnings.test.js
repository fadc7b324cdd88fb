import { expect, test } from 'vitest';
import { blockFont, compileText, count, MONO } from '../helpers/project.js';

const files = { 'f.fxt': blockFont('ab ', 10, 10), 'big.fxt': blockFont('abcdefghij', 240, 120) };
const FONT = 'Font: 1 <f.fxt>\n';
const namesFor = async (source, options) => {
  const { warnings, errors } = await compileText(FONT + source, { files, ...options });
  expect(errors).toEqual([]);
  return [...new Set(warnings.map(({ name }) => name))];
};
const chain = (levels) =>
  count(levels)
    .map((n) => `Macro: ${n}\n${n + 1 < levels ? `#MN ${n + 1}` : '#DL'}\n`)
    .join('');
const drawn = (...commands) => ['Macro: 0', '#ZF 1', ...commands].join('\n');
const paged = (text) => `String: 1 "a"\nString: 1[2] "${text}"\nMacro: 0\n#ST 1\n#AF 1\n#AT 0,0,60,30,0,0,"C",1,1`;

test.each([
  ['undefined-macro', 'Macro: 0\n#MN 1', 'Macro: 0\n#MN 1\nMacro: 1\n#DL'],
  ['undefined-macro', 'Macro: 0\n#MA 0,1,10', 'Macro: 0\n#MA 0,1,10\nMacro: 1\n#DL'],
  ['undefined-object', 'Macro: 0\n#ZF 2', 'Macro: 0\n#ZF 1'],
  ['undefined-object', 'Macro: 0\n#UI 0,0,1', 'Macro: 0\n#GM 0'],
  ['duplicate', 'Macro: 0\n#DL\nMacro: 0\n#DS', 'Macro: 0\n#DL\nMacro: 0[1]\n#DS'],
  ['recursion', 'Macro: 0\n#MN 1\nMacro: 1\n#MN 0', 'Macro: 0\n#MG 0,10'],
  ['call-depth', chain(8), chain(7)],
  ['missing-character', 'Macro: 0\n#ZF 1\n#ZL 0,0,"abc"', 'Macro: 0\n#ZF 1\n#ZL 0,0,"a|b"'],
  ['text-overflow', 'Macro: 0\n#ZF 1\n#ZL 462,0,"ab"', 'Macro: 0\n#ZF 1\n#ZL 460,0,"ab"'],
  ['text-overflow', drawn('#ZZ 2,1', '#ZL 442,0,"ab"'), drawn('#ZZ 2,1', '#ZL 441,0,"ab"')],
  ['text-overflow', drawn('#ZZ 1,2', '#ZB 0,0,19,18,5,"ab"'), drawn('#ZZ 1,2', '#ZB 0,0,19,19,5,"ab"')],
  ['text-overflow', drawn('#ZC 7,0,"ab"'), drawn('#ZC 8,0,"ab"')],
  ['text-overflow', paged('aaaaaaa'), paged('aaaa')],
  ['missing-string', 'String: 2[1] "a"\nString: 1[2] "a"\nMacro: 0\n#ST 1\n#ZF 1\n#ZL 0,0,1,2', paged('a')],
  ['operand-range', 'Macro: 0\n#ZZ 9,1', 'Macro: 0\n#ZZ 8,1'],
  ['off-screen', 'Macro: 0\n#GP 481,0', 'Macro: 0\n#GP 480,272'],
  ['ignored-directive', 'Compress: 1', 'Compress: 0'],
  ['title', `eDIPTFT43-A "${'a'.repeat(33)}"`, `eDIPTFT43-A "${'a'.repeat(32)}"`],
])('%s is given for the fault and not for its near twin', async (name, faulty, sound) => {
  expect(await namesFor(faulty)).toEqual([name]);
  expect(await namesFor(sound)).toEqual([]);
});

test('a start-up macro that never ends is named as such', async () => {
  expect(await namesFor('PowerOnMacro:\n#MN 1\nMacro: 1\n#DI\n#MN 1')).toContain('endless-startup');
});

test('an image with no fonts, or too large for one EEPROM, gets a warning', async () => {
  expect((await compileText('Macro: 0\n#DL')).warnings).toMatchObject([{ name: 'no-fonts' }]);
  expect(await namesFor('Font: 2 <big.fxt>', { target: MONO })).toEqual(['second-eeprom']);
});

test.each([
  [['no-no-fonts'], 0, 1],
  [['error'], 2, 0],
  [['error=no-fonts'], 1, 1],
  [['error', 'no-error=no-fonts'], 1, 1],
])('-W %s leaves %i errors and %i warnings', async (flags, errorCount, warningCount) => {
  const { errors, warnings, output } = await compileText('Macro: 0\n#MN 1', { warnings: flags });
  expect([errors.length, warnings.length, output === undefined]).toEqual([errorCount, warningCount, errorCount > 0]);
});
