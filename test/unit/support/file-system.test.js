import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { DISK, memoryFileSystem, overlayFileSystem } from '../../../src/support/file-system.ts';
import { folderWith } from '../../helpers/project.js';

const FILES = { 'b.txt': 'hello', 'a/c.txt': '' };
const textOf = (bytes) => Buffer.from(bytes).toString();
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [path.join(folder, name), content]));

const SET_UPS = {
  disk: () => [DISK, folderWith(FILES)],
  memory: () => [memoryFileSystem(under('/project', FILES)), '/project'],
  overlay() {
    const folder = folderWith({ 'b.txt': 'an older text' });
    return [overlayFileSystem(DISK, under(folder, FILES)), folder];
  },
};

describe.each(Object.entries(SET_UPS))('the %s file system', (_, setUp) => {
  test('lists folders, and tells them from files', () => {
    const [fileSystem, folder] = setUp();
    const kinds = ['a', 'a/c.txt', 'b.txt', 'none'].map((name) => fileSystem.kindOf(path.join(folder, name)));
    expect(kinds).toEqual(['folder', 'file', 'file', undefined]);
    expect(fileSystem.list(folder)).toEqual(['a', 'b.txt']);
    expect(fileSystem.list(path.join(folder, 'none'))).toEqual([]);
  });

  test('reads a file, or a part of one', () => {
    const [fileSystem, folder] = setUp();
    expect(textOf(fileSystem.read(path.join(folder, 'b.txt'), 5))).toBe('hello');
    expect(textOf(fileSystem.readPart(path.join(folder, 'b.txt'), 1, 2))).toBe('el');
    expect(textOf(fileSystem.readPart(path.join(folder, 'b.txt'), 3, 100))).toBe('lo');
    expect(fileSystem.readPart(path.join(folder, 'none'), 0, 4)).toHaveLength(0);
  });

  test('says why a file cannot be read', () => {
    const [fileSystem, folder] = setUp();
    expect(() => fileSystem.read(path.join(folder, 'none'))).toThrow('there is no such file or folder');
    expect(() => fileSystem.read(path.join(folder, 'a'))).toThrow('it is a folder');
    expect(() => fileSystem.read(path.join(folder, 'b.txt'), 4)).toThrow('has 5 bytes, which exceeds the limit');
  });
});

test('an overlay shows the other files of its base, and follows links to its own', () => {
  const folder = folderWith({ 'open.kmi': 'saved', 'closed.kmi': 'saved' });
  symlinkSync('open.kmi', path.join(folder, 'link.kmi'));
  const fileSystem = overlayFileSystem(DISK, under(folder, { 'open.kmi': 'edited' }));
  const texts = fileSystem.list(folder).map((name) => `${name}: ${textOf(fileSystem.read(path.join(folder, name)))}`);
  expect(texts).toEqual(['closed.kmi: saved', 'link.kmi: edited', 'open.kmi: edited']);
});
