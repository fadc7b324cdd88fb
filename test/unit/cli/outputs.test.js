import { chmodSync, linkSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { edipc } from '../../helpers/in-process.js';
import { blockFont, folderWith } from '../../helpers/project.js';

const HEAD = 'eDIPTFT43-A "Test"\nFont: 1 <f.fxt>\n';

function project(body, files) {
  const cwd = folderWith({ 'main.kmc': HEAD + body, 'f.fxt': blockFont('a', 2, 2), ...files });
  const at = (name) => path.join(cwd, name);
  return {
    at,
    read: (name) => readFileSync(at(name), 'latin1'),
    run: (...args) => edipc(args, { cwd }),
    build: (...args) => edipc(['build', 'main.kmc', ...args], { cwd }),
  };
}

const refused = (text) => ({ status: 1, stderr: expect.stringContaining(text) });

test.each([
  ['main.c', 'int main(void) {}\n', '', ['--format', 'c']],
  ['notes.txt', 'mine', 'Destination <notes.txt>', []],
  ['avr.eep', ':00000001FF\n', 'Destination <avr.eep>', []],
  ['board.h', '/* pins */\n#define LED 1\n', 'ExportMacro: 1, "char", <board>\nMacro: 0\n#DL', []],
  ['boot.bin', '\0\x50\0\x20\x1bDL', 'ExportMacro: 2, "char", <boot>\nMacro: 0\n#DL', []],
])("the user's %s is replaced only with --force, and then again without", async (name, content, body, args) => {
  const { at, read, build } = project(body, { [name]: content });
  expect(await build(...args)).toMatchObject(refused('--force'));
  expect([read(name), readdirSync(at('.')).length]).toEqual([content, 3]);
  expect((await build(...args, '--force')).status).toBe(0);
  expect(read(name)).not.toBe(content);
  expect((await build(...args)).status).toBe(0);
});

test('every export is replaced when its content changes', async () => {
  const body = (word) => `ExportMacro: 3\nExportWinFont: 1\nExportOverview: 1\nMacro: 5\n#ZL 0,0,"${word}"
ExportMacro: 3, "const char", <both>\nMacro: 6\n#ZT "${word}"\nTouchMacro: 1\n#DL
WinFont: 2, "DejaVu Sans", 0, 0, 65-70, 12`;
  const { at, read, build } = project(body('a'));
  expect((await build('--format', 'c')).status).toBe(0);
  const font = readdirSync(at('.')).filter((name) => name.startsWith('Font2'));
  expect(font.map((name) => path.extname(name))).toEqual(['.bmp', '.fxt']);
  for (const name of font) writeFileSync(at(name), `${read(name)}\n`, 'latin1');
  writeFileSync(at('main.kmc'), HEAD + body('other'));
  expect((await build('--format', 'c')).status).toBe(0);
  expect(read('Macro_5.bin') + read('both.bin')).toMatch(/other.*other/s);
});

test('a typed name replaces any file but an input or a source, under whatever name and even with --force', async () => {
  const { at, read, build } = project('', { 'other.KMI': 'mine', 'notes.txt': 'old' });
  linkSync(at('f.fxt'), at('hard'));
  symlinkSync('other.KMI', at('soft'));
  symlinkSync('.', at('here'));
  expect(await build('-o', 'hard', '--force')).toMatchObject(refused('is an input'));
  expect(await build('--header', 'soft', '--force')).toMatchObject(refused('is a source'));
  expect(await build('-o', 'new', '--header', 'here/new')).toMatchObject(refused('two outputs'));
  chmodSync(at('notes.txt'), 0o666);
  expect((await build('-o', 'notes.txt')).status).toBe(0);
  expect([read('other.KMI'), read('notes.txt').slice(0, 5), statSync(at('notes.txt')).mode & 0o777]).toEqual([
    'mine',
    '#MS0;',
    0o666,
  ]);
});

test('a picture of differences replaces only a PNG', async () => {
  const { read, run } = project('Macro: 1\n#DF 3', { 'a.diff.png': 'mine' });
  await run('preview', 'main.kmc', '-o', 'a.png');
  expect(await run('preview', 'main.kmc', '--macro', '1', '--expect', 'a.png')).toMatchObject(refused('--force'));
  expect(read('a.diff.png')).toBe('mine');
});

test('probe looks at its default name before it needs a display', async () => {
  const { run } = project('', { 'edipc-layout.json': '{}' });
  expect(await run('probe', '--yes')).toMatchObject(refused('--force'));
});

test('Destination is found in any letter case', async () => {
  const { at, read, build } = project('Destination <out\\panel.df>', { 'Out/Panel.DF': '' });
  await build();
  expect([read('Out/Panel.DF').slice(0, 5), readdirSync(at('.')).length]).toEqual(['#MS0;', 3]);
});

test('--macro runs the kind of macro that the name opened', async () => {
  const { read, run } = project(
    'Mn = 1\nTm = 1\nTwo = 2\nMacro: Mn\n#DF 2\nTouchMacro: Tm\n#DF 3\nTouchMacro: Two\n#DL\nBitMacro: Two\n#DL',
  );
  const shown = async (macro) => {
    await run('preview', 'main.kmc', '--macro', macro, '-o', `${macro}.png`);
    return read(`${macro}.png`);
  };
  const [named, touch, normal] = [await shown('tm'), await shown('touch:1'), await shown('Mn')];
  expect([named === touch, named === normal]).toEqual([true, false]);
  expect(await run('preview', 'main.kmc', '--macro', 'Two', '-o', 'x.png')).toMatchObject(
    refused('touch:Two or bit:Two'),
  );
});
