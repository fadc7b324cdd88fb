import { expect, test } from 'vitest';
import { blockFont, compileInMemory, count } from '../../../helpers/project.js';

/** Font 1 is 10 dots wide and font 2 is 100, so LONG fits the screen only in font 1. */
const FILES = { 'small.fxt': blockFont('CRacelnst', 10, 10), 'large.fxt': blockFont('a', 100, 10) };
const FONTS = 'Font: 1 <small.fxt> / Font: 2 <large.fxt>';
const LONG = '#ZL 0,0,"aaaaaa"';

/** In `source`, a slash stands for a line break. Its first line is line 1. */
async function warningsOf(source) {
  const { errors, warnings } = await compileInMemory(`${source} / ${FONTS}`.replaceAll(' / ', '\n'), { files: FILES });
  expect(errors).toEqual([]);
  return warnings;
}
const namesAndLines = async (source) => (await warningsOf(source)).map(({ name, line }) => `${name} ${line}`);
const chain = (length, last) => count(length).map((n) => `Macro: ${n} / ${n + 1 < length ? `#MN ${n + 1}` : last}`);

test.each([
  ['is disabled', "#ML 'N',1,1 / #MN 1", []],
  ['is disabled by another macro', '#MN 2 / #MN 1', []],
  ['has the number of a disabled touch macro', "#ML 'T',1,1 / #MN 1", ['text-overflow 5']],
  ['is enabled again', "#ML 'N',1,1 / #MU 'A',0,9 / #MN 1", ['text-overflow 6']],
])('a macro that chooses a large font and %s', async (_, commands, expected) => {
  const source = `PowerOnMacro: / #ZF 1 / ${commands} / ${LONG} / Macro: 1 / #ZF 2 / Macro: 2 / #ML 'A',1,1`;
  expect(await namesAndLines(source)).toEqual(expected);
});

test('a macro that start-up disables stays disabled for a touch macro, unless some macro enables it', async () => {
  const source = `TouchMacro: 1 / #ZF 1 / #MN 1 / ${LONG} / Macro: 1 / #ZF 2 / PowerOnMacro: / #ML 'N',1,1`;
  expect(await namesAndLines(source)).toEqual([]);
  expect(await namesAndLines(`${source} / TouchMacro: 2 / #MU 'N',1,1`)).toEqual(['text-overflow 4']);
});

test('a macro that is disabled wherever it is called is still checked', async () => {
  const source = `Macro: 1 / #ZF 2 / ${LONG} / PowerOnMacro: / #ML 'N',1,1 / #MN 1`;
  expect(await namesAndLines(source)).toEqual(['text-overflow 3']);
});

test('#MR restores the page that another macro saved', async () => {
  const macros = 'Macro: 1 / #MW / #MK 1 / Macro: 2 / #MR / Macro: 3[1] / #DL';
  expect(await namesAndLines(`PowerOnMacro: / #MN 1 / #MN 2 / #MN 3 / ${macros}`)).toEqual(['undefined-macro 4']);
  expect(await namesAndLines(`PowerOnMacro: / #MN 1 / #MN 3 / #MN 2 / ${macros}`)).toEqual([]);
});

test('a call that is too deep changes no font', async () => {
  const source = (length) => `PowerOnMacro: / #ZF 1 / #MN 0 / ${LONG} / ${chain(length, '#ZF 2').join(' / ')}`;
  expect(await namesAndLines(source(6))).toEqual(['text-overflow 4']);
  expect(await namesAndLines(source(7))).toEqual(['call-depth 3']);
});

test.each([
  ['of more macros than can nest', chain(12, '#MN 0').join(' / '), 24],
  ['with two ways in', 'Macro: 1 / #MN 2 / Macro: 2 / #MN 1 / TouchMacro: 1 / #MN 1 / TouchMacro: 2 / #MN 2', 4],
  [
    'on a page where only the host can start it',
    'Macro: 2[1] / #MN 1 / Macro: 1 / #MN 2 / Macro: 2 / #DL / TouchMacro: 1 / #MK 0 / #MN 1',
    4,
  ],
])('a loop %s is reported once', async (_, source, line) => {
  expect(await namesAndLines(source)).toEqual([`recursion ${line}`]);
});

test('a label that comes from a string is checked on every page', async () => {
  const strings = 'String: 5 "Cancel" / String: 5[1] "Reset" / String: 5[2] "test"';
  const source = (label) => `${strings} / Macro: 1 / #ST 1 / #AF 1 / #AT 0,0,200,40,0,0,${label}`;
  expect(await warningsOf(source('1,5'))).toMatchObject([
    { line: 1, message: expect.stringContaining('shows "ancel"'), fix: expect.stringMatching(/string code at .*:7/) },
    { line: 2, message: expect.stringContaining('shows "eset"') },
  ]);
  expect(await warningsOf(source('"C",1,5'))).toEqual([]);
});

test('a backslash is judged by what follows it on each page, and in strings that only the host shows', async () => {
  const source = 'Macro: 1 / #ST 1 / #ZL 0,0,"a\\",1,5 / String: 5 "|"';
  expect(await namesAndLines(source)).toEqual([]);
  expect(await namesAndLines(`${source} / String: 5[1] "a"`)).toEqual(['stray-backslash 3']);
  expect(await namesAndLines(`${source} / String: 6 "\\a"`)).toEqual(['stray-backslash 5']);
});

test('calls that fan out into ever new states end, and the texts are still checked', async () => {
  const calls = (level) => count(40).map((n) => `#ML 'T',${40 * level + n},${40 * level + n} / #MN ${level + 1}`);
  const macros = count(6).map((level) => `Macro: ${level} / ${calls(level).join(' / ')} / #MU 'T',${40 * level},255`);
  const source = `TouchMacro: 1 / #ZF 1 / #ZL 0,0,"\\a" / ${macros.join(' / ')} / Macro: 6 / #DL`;
  expect(await namesAndLines(source)).toEqual(['stray-backslash 3']);
});
