import path from 'node:path';
import { expect, test } from 'vitest';
import { readAsItIs, readInput } from '../../../src/support/disk.ts';
import { compileText, folderWith } from '../../helpers/project.js';

const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 12345\n`;
const files = { 'a.ttf': POINTER, 'a.fxt': POINTER, 'a.png': POINTER, 'a.kmi': POINTER };

test.each(['WinFont: 1 <a.ttf>, 0, 0, 65, 9', 'Font: 1 <a.fxt>', 'Picture: 1 <a.png>', 'include <a.kmi>'])(
  'a Git LFS pointer is named: %s',
  async (line) => expect((await compileText(line, { files })).errors).toMatchObject([{ fix: 'run git lfs pull' }]),
);

test('a family that is not found may be in a pointer', async () => {
  const { warnings } = await compileText('WinFont: 1 "Absent", 0, 0, 65, 9', { files });
  expect(warnings).toMatchObject([{ fix: expect.stringMatching(/git lfs pull.*a\.ttf/) }]);
});

test('a pointer on the disk is refused as an input, but can be looked at', () => {
  const file = path.join(folderWith({ 'a.DF': POINTER }), 'a.DF');
  expect(() => readInput(file)).toThrow('is a Git LFS pointer');
  expect(readAsItIs(file)).toHaveLength(POINTER.length);
});
