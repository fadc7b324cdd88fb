// Holds the source to the rules in the architecture page, and that page to the source.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseImageFile } from '../../src/image/image-file.ts';
import { ROOT } from '../helpers/process.js';
import { outputOf } from '../helpers/project.js';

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

describe('the architecture page', () => {
  const page = readFileSync(`${ROOT}docs/internals/architecture.md`, 'utf8');
  const quotedIn = (text) => Array.from(text.matchAll(/`([^`\n]+)`/g), ([, word]) => word);
  const prose = page.replace(/^```.*?^```/gms, '');

  test('names only files and folders that exist', () => {
    // A path starts at the top of the repository. In a table, it may also start at the folder in the first cell.
    const missing = prose.split('\n').flatMap((line) => {
      const folder = /^\| `([^`]+\/)`/.exec(line)?.[1] ?? '';
      const paths = quotedIn(line).filter((word) => /^[\w.-]+\/[\w./-]*$/.test(word));
      return paths.filter((name) => !existsSync(ROOT + name) && !existsSync(ROOT + folder + name));
    });
    expect(missing).toEqual([]);
  });

  test('names each function, class and table with the file that declares it', () => {
    const places = [...prose.matchAll(/(`\w+`(?:\s+and\s+`\w+`)?)\s+in\s+`([^`]+\.ts)`/g)];
    const missing = places.flatMap(([, names, file]) => {
      const text = readFileSync(ROOT + file, 'utf8');
      const isDeclared = (name) => new RegExp(`(function|class|const) ${name}\\b|^  ${name}\\(.*{$`, 'm').test(text);
      return quotedIn(names).flatMap((name) => (isDeclared(name) ? [] : `${name} in ${file}`));
    });
    expect(places.length).toBeGreaterThan(20);
    expect(missing).toEqual([]);
  });

  test('names nothing else that the code does not have', () => {
    const words = new Set(sources.flatMap(({ text }) => text.match(/\w+/g)));
    expect(quotedIn(prose).filter((word) => /^\w+$/.test(word) && !words.has(word))).toEqual([]);
  });

  test('shows the bytes that its example builds to', async () => {
    const { image } = await outputOf(/^```\n(.*?)^```/ms.exec(page)[1]);
    const [macro, slot, record] = Array.from(page.matchAll(/^ {4}(?: *[\dA-F]{2})+$/gm), ([line]) =>
      Buffer.from(line.replaceAll(' ', ''), 'hex'),
    );
    const memory = Buffer.from(parseImageFile(image).memory);
    expect([memory.indexOf(macro), memory.indexOf(slot)]).toEqual([0x618, 0x50]);
    expect(Buffer.from(image).includes(record)).toBe(true);
  });
});
