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
