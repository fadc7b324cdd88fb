import { expect, test } from 'vitest';
import { LIMITS } from '../../src/support/limits.ts';
import { blockFont, compileText, count, MONO } from '../helpers/project.js';

test.each([
  ['#ZLL 1,2,"a"', /unknown name L|unknown command/],
  ['#QQ', /unknown command #QQ/],
  ['#NN', /eDIP240-7/],
  ['#GD 1,2,3', /4 operands.*x1, y1, x2, y2/s],
  ['#DL 1', /operand/],
  ['#ZF 256', /256/],
  ['#GP 65536,0', /65536|65,536/],
  ['#ZF widht', /widht.*did you mean width/s],
  ['Pictrue: 1 <a.bmp>', /did you mean Picture/],
  ['Macro: 1[16]', /page.*16/],
  ['MenuMacro: 1', /eDIP240-7/],
  ['x = 1 / (2 - 2)', /division by zero/],
  ['x = 1 >> 32', /cannot shift by 32/],
  ['x = 65536 * 65536', /32/],
  ['#ZL 0,0,"Ω"', /Ω.*CodeTable/s],
  ['#ZL 0,0,"open', /quote|closed/],
  ['#GP (1,2', /\)/],
  ['Include <gone.kmi>', /gone\.kmi/],
  ['Include <main.kmc>', /includes itself|cycle/],
  ['eDIP240-7 "x"', /--target/],
  [`x = ${'('.repeat(65)}1${')'.repeat(65)}`, /64/],
  [`x = ${'1+'.repeat(1001)}1`, /1,?000/],
])('%s', async (line, expected) => {
  const { errors, output } = await compileText(`width = 1\nMacro: 0\n${line}`);
  expect(output).toBeUndefined();
  expect(errors).toMatchObject([{ line: 3, fix: expect.any(String) }]);
  expect(`${errors[0].message}\n${errors[0].fix}`).toMatch(expected);
});

test('one run reports every error, and none that merely follows', async () => {
  const { errors } = await compileText('a = 1/0\nMacro: 0\n#ZF a\n#GD ,(\n#QQ\n#DL\n#ZF 999');
  expect(errors.map(({ line }) => line)).toEqual([1, 4, 5, 7]);
});

test('an error gives its column and the chain of includes', async () => {
  const files = { 'a.kmi': '\nInclude <b.kmi>', 'b.kmi': 'x = 1 + nothing' };
  const [error] = (await compileText('Include <a.kmi>', { files })).errors;
  expect(error).toMatchObject({ file: expect.stringMatching(/b\.kmi$/), line: 1, column: 9, excerpt: { length: 7 } });
  expect(error.includedFrom.map(({ line }) => line)).toEqual([2, 1]);
});

test('a source that names no display is told how to', async () => {
  const { errors } = await compileText('Macro: 0\n#DL', { target: null });
  expect(errors).toMatchObject([{ fix: expect.stringContaining('--target') }]);
});

test('a memory overflow lists the largest objects', async () => {
  const files = { 'big.fxt': blockFont('abcdefghij', 240, 120), 'small.fxt': blockFont('a', 8, 8) };
  const { errors } = await compileText('Font: 1 <small.fxt>\nFont: 2 <big.fxt>\nFont: 3 <big.fxt>', {
    files,
    target: MONO,
  });
  expect(errors[0].message).toMatch(/overflow/);
  expect(`${errors[0].message} ${errors[0].fix}`).toMatch(/font 2.*font 3.*font 1/s);
});

test('includes nested past the limit are refused', async () => {
  const files = Object.fromEntries(count(40).map((n) => [`${n}.kmi`, `Include <${n + 1}.kmi>`]));
  const { errors } = await compileText('Include <0.kmi>', { files });
  expect(errors[0].message).toContain(String(LIMITS.includeDepth));
});

test('includes that multiply are refused', async () => {
  const files = Object.fromEntries(count(25).map((n) => [`${n}.kmi`, `Include <${n + 1}.kmi>\n`.repeat(2)]));
  const { errors } = await compileText('Include <0.kmi>', { files: { ...files, '25.kmi': '' } });
  expect(errors).toMatchObject([{ message: expect.stringMatching(/10,?000/) }]);
});

test('a text that keeps doubling is refused', async () => {
  const { errors } = await compileText(`!A! = "ab"\n${'!A! = !A! !A!\n'.repeat(40)}`);
  expect(errors[0].message).toMatch(/limit|longer/);
});

test('a line past the limit is refused', async () => {
  const { errors } = await compileText(`Macro: 0\n#SB ${'1,'.repeat(150_000)}`);
  expect(errors).toMatchObject([{ line: 2, message: expect.stringContaining('300000 characters') }]);
});

test('a source past the size limit is refused', async () => {
  const { errors } = await compileText(Buffer.alloc(LIMITS.sourceBytes + 1, ';'));
  expect(errors[0].message).toMatch(/limit/);
});
