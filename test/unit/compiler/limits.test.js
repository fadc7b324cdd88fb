// The limits whose sources are too large to keep as cases.
import { expect, test } from 'vitest';
import { LIMITS } from '../../../src/support/limits.ts';
import { compileInMemory, count } from '../../helpers/project.js';

test('an expression with too many operators is refused', async () => {
  const { errors, output } = await compileInMemory(`Macro: 0\nx = ${'1+'.repeat(1001)}1`);
  expect(output).toBeUndefined();
  expect(errors).toMatchObject([{ line: 2, message: expect.stringMatching(/1,?000/), fix: expect.any(String) }]);
});

test('includes nested past the limit are refused', async () => {
  const files = Object.fromEntries(count(40).map((n) => [`${n}.kmi`, `Include <${n + 1}.kmi>`]));
  const { errors } = await compileInMemory('Include <0.kmi>', { files });
  expect(errors[0].message).toContain(String(LIMITS.includeDepth));
});

test('includes that multiply are refused', async () => {
  const files = Object.fromEntries(count(25).map((n) => [`${n}.kmi`, `Include <${n + 1}.kmi>\n`.repeat(2)]));
  const { errors } = await compileInMemory('Include <0.kmi>', { files: { ...files, '25.kmi': '' } });
  expect(errors).toMatchObject([{ message: expect.stringMatching(/10,?000/) }]);
});

test('a text that keeps doubling is refused', async () => {
  const { errors } = await compileInMemory(`!A! = "ab"\n${'!A! = !A! !A!\n'.repeat(Math.log2(LIMITS.textBytes) + 1)}`);
  expect(errors[0].message).toMatch(/limit|longer/);
});

test('a line past the limit is refused', async () => {
  const { errors } = await compileInMemory(`Macro: 0\n#SB ${'1,'.repeat(150_000)}`);
  expect(errors).toMatchObject([{ line: 2, message: expect.stringContaining('300000 characters') }]);
});

test('a source past the size limit is refused', async () => {
  const { errors } = await compileInMemory(Buffer.alloc(LIMITS.sourceBytes + 1, ';'));
  expect(errors[0].message).toMatch(/limit/);
});

const chain = (depth) =>
  Object.fromEntries(count(depth).map((n) => [`${n}.kmi`, n + 1 < depth ? `Include <${n + 1}.kmi>` : '']));
const MEGABYTE_TEXT = `!A! = "a"\n${'!A! = !A! !A!\n'.repeat(20)}`;

test.each([
  ['operators', 1000, (n) => [`x = ${'1+'.repeat(n)}1`]],
  ['brackets', 64, (n) => [`x = ${'('.repeat(n)}1${')'.repeat(n)}`]],
  ['characters in a line', 300_000, (n) => ['x = 1 ;'.padEnd(n, 'a')]],
  ['includes', 10_000, (n) => ['Include <a.kmi>\n'.repeat(n), { files: { 'a.kmi': '' } }]],
  ['nested includes', 32, (n) => ['Include <0.kmi>', { files: chain(n) }]],
  ['bytes in a text', 2 ** 20, (n) => [`${MEGABYTE_TEXT}!B! = !A!${',1'.repeat(n - 2 ** 20)}`]],
])('the limit on %s is exactly %i', async (_, limit, project) => {
  expect((await compileInMemory(...project(limit))).errors).toEqual([]);
  expect((await compileInMemory(...project(limit + 1))).errors).toMatchObject([
    { message: expect.stringMatching(/limit|more than|deep/) },
  ]);
});
