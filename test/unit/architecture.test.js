// Holds the source to the rules in the architecture page.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../helpers/process.js';

/** A folder may import only from itself and from those before it. */
const ORDER = 'support formats displays assets image compiler serial simulator driver adopt project lsp cli'.split(' ');

const sources = readdirSync(`${ROOT}src`, { recursive: true })
  .map((file) => file.replaceAll(path.sep, '/'))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => ({ file, text: readFileSync(`${ROOT}src/${file}`, 'utf8') }));

const imports = sources.flatMap(({ file, text }) =>
  Array.from(text.matchAll(/(?:from |import\()'([^']+)'/g), ([, name]) => ({
    from: file,
    to: name.startsWith('.') ? path.posix.join(path.posix.dirname(file), name) : name,
  })),
);

const folderOf = (file) => file.split('/')[0];
const filesWith = (pattern) => sources.filter(({ text }) => pattern.test(text)).map(({ file }) => file);

test('every folder has its place in the order', () => {
  const folders = new Set(sources.filter(({ file }) => file.includes('/')).map(({ file }) => folderOf(file)));
  expect(folders).toEqual(new Set(ORDER));
});

test('imports point one way', () => {
  const rank = (file) => ORDER.indexOf(folderOf(file));
  expect(imports.filter(({ from, to }) => rank(from) >= 0 && rank(to) > rank(from))).toEqual([]);
});

test('the compiler is used only through its entry module, and never by the serial line or the simulator', () => {
  const uses = imports.filter(({ from, to }) => folderOf(to) === 'compiler' && folderOf(from) !== 'compiler');
  expect(new Set(uses.map(({ to }) => to))).toEqual(new Set(['compiler/index.js']));
  expect(uses.filter(({ from }) => ['serial', 'simulator'].includes(folderOf(from)))).toEqual([]);
});

test('the disk is reached only through support/disk.ts and the command line', () => {
  const readers = imports.filter(({ from, to }) => to.startsWith('node:fs') && folderOf(from) !== 'cli');
  expect(readers.map(({ from }) => from)).toEqual(['support/disk.ts']);
});

test('only the command line prints or exits', () => {
  const files = filesWith(/process\.(exit|stdout|stderr)|(?<!\.)\bconsole\.(log|error|warn)/);
  expect(files.filter((file) => folderOf(file) !== 'cli')).toEqual([]);
});

test('code outside displays/ asks for a trait, not for a family or a command', () => {
  const files = filesWith(/family [!=]== '(tft|mono|kit)'|commands\.has\('/);
  expect(files.filter((file) => folderOf(file) !== 'displays')).toEqual([]);
});
