// test/e2e/cli gives depfiles to the real tools. These are the rarer names.
import path from 'node:path';
import { expect, test } from 'vitest';
import { depfile } from '../../../src/cli/files/depfile.ts';
import { folderWith } from '../../helpers/project.js';

const ruleFor = (...files) => depfile('ui.df', files, []).text.split('\n\n')[0].trim();

test('a dollar sign is doubled', () => {
  expect(ruleFor('$a.kmc')).toBe('ui.df: $$a.kmc');
});

test('a path with = never comes first, where make would read an assignment', () => {
  expect(ruleFor('a=b.kmc', 'c.kmi')).toBe('ui.df: c.kmi \\\n  a=b.kmc');
});

test("a bracket in a folder's name is escaped only if it would match another folder", () => {
  const root = folderWith({ 'a[1]/x.kmi': '', 'a1/x.kmi': '', 'b[1]/x.kmi': '' });
  expect(ruleFor(path.join(root, 'a[1]/x.kmi'))).toContain('/a\\[1]/x.kmi');
  expect(ruleFor(path.join(root, 'b[1]/x.kmi'))).toContain('/b[1]/x.kmi');
});
