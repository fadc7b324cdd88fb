import fs, { lstatSync, readdirSync, readFileSync, readlinkSync, symlinkSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { replaceFolder } from '../../../src/cli/files/write.ts';
import { folderWith } from '../../helpers/project.js';

const OLD = { 'out/a': 'old a', 'out/b': 'old b', 'out/notes.txt': 'mine', 'out/more/a': 'mine too' };

function workplace() {
  const root = folderWith(OLD);
  const at = (name) => path.join(root, name);
  const contents = () =>
    Object.fromEntries(
      readdirSync(root, { recursive: true })
        .filter((name) => lstatSync(at(name)).isFile())
        .map((name) => [name.replaceAll(path.sep, '/'), readFileSync(at(name), 'utf8')]),
    );
  const replace = (name, files, guard = {}) => replaceFolder(at(name), new Map(Object.entries(files)), ['b'], guard);
  return { at, contents, replace };
}

test("the new files replace the old ones, and the user's files stay", () => {
  const { contents, replace } = workplace();
  replace('out', { a: 'new a', c: 'new c' });
  replace('new/folder', { a: 'first' });
  expect(contents()).toEqual({
    ...OLD,
    'out/a': 'new a',
    'out/b': undefined,
    'out/c': 'new c',
    'new/folder/a': 'first',
  });
});

test('links to the folder and in it stay links', () => {
  const { at, replace } = workplace();
  symlinkSync('out', at('link'));
  symlinkSync('notes.txt', at('out/latest'));
  replace('link', { a: 'new a' });
  expect([readlinkSync(at('link')), readlinkSync(at('out/latest'))]).toEqual(['out', 'notes.txt']);
  expect(readFileSync(at('out/a'), 'utf8')).toBe('new a');
});

test('a write that fails halfway changes nothing', () => {
  const { contents, replace } = workplace();
  expect(() => replace('out', { a: 'new a', ['x'.repeat(300)]: 'the name is too long' })).toThrow('cannot write');
  expect(contents()).toEqual(OLD);
});

test('the old folder comes back if the new one cannot take its place', () => {
  const { contents, replace } = workplace();
  // vi.mock would miss write.ts if an earlier test file has loaded it, so Node's own function is replaced.
  const { renameSync } = fs;
  const rename = vi.spyOn(fs, 'renameSync');
  rename.mockImplementationOnce(renameSync).mockImplementationOnce(() => {
    throw Object.assign(new Error(), { code: 'EPERM' });
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    rename.mockRestore();
    syncBuiltinESMExports();
  });
  expect(() => replace('out', { a: 'new a' })).toThrow('permission is denied');
  expect(contents()).toEqual(OLD);
});

test('an input is not removed, and a file is not taken for the folder', () => {
  const { at, contents, replace } = workplace();
  expect(() => replace('out', { a: 'new a' }, { inputs: [at('out/b')] })).toThrow('is an input');
  expect(() => replace('out/notes.txt', { a: 'new a' })).toThrow('a file has that name');
  expect(contents()).toEqual(OLD);
});
