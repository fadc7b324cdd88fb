import {
  chmodSync,
  existsSync,
  linkSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { renderDiagnostics } from '../../src/cli/terminal/diagnostics.ts';
import { EDIPC, edipc, start } from '../helpers/process.js';
import { blockFont, folderWith, TFT } from '../helpers/project.js';
import { hasTool } from '../helpers/tools.js';

const HEAD = 'eDIPTFT43-A "Test"\nFont: 1 <f.fxt>\n';
const BUILD = `node '${EDIPC}' build main.kmc`;
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><rect width="2" height="2"/></svg>';

function project(body, files) {
  const cwd = folderWith({ 'main.kmc': HEAD + body, 'f.fxt': blockFont('a', 2, 2), ...files });
  const at = (name) => path.join(cwd, name);
  return {
    at,
    read: (name) => readFileSync(at(name), 'latin1'),
    run: (...args) => edipc(args, { cwd }),
    build: (...args) => edipc(['build', 'main.kmc', ...args], { cwd }),
    shell: (line) => start('sh', ['-c', line], { cwd }).done,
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

test.each(['-', '/dev/stdout'])('-o %s gives the image alone, and appends', async (name) => {
  const { read, shell } = project('ExportMacro: 2\nMacro: 0\n#DL', { log: 'first' });
  await shell(`${BUILD} -o ${name} >> log; ${BUILD} -o ${name} | cat > piped; ${BUILD}`);
  expect([read('log'), read('piped')]).toEqual([`first${read('main.DF')}`, read('main.DF')]);
});

test.runIf(existsSync('/dev/full')).each(['-o -', ''])('a full standard output fails build %s', async (args) => {
  expect(await project('').shell(`${BUILD} ${args} > /dev/full`)).toMatchObject(refused('the disk is full'));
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

test('GitHub gets no control characters', () => {
  const diagnostic = { severity: 'error', file: 'a\x1b', line: 1, column: 1, message: 'b\x07\t\x9b\r', fix: 'c\0' };
  expect(renderDiagnostics([diagnostic], 'github')).not.toMatch(/\p{Cc}/u);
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
  const [named, touch, normal] = await Promise.all(['tm', 'touch:1', 'Mn'].map(shown));
  expect([named === touch, named === normal]).toEqual([true, false]);
  expect(await run('preview', 'main.kmc', '--macro', 'Two', '-o', 'x.png')).toMatchObject(
    refused('touch:Two or bit:Two'),
  );
});

test.runIf(hasTool('cc'))('main.c links with a main function, through the header', async () => {
  const { read, shell } = project('', {
    'host.c':
      '#include <stdio.h>\n#include "ui.h"\nint main(void) { return !fwrite(main_image, main_length, 1, stdout); }',
  });
  const line = `${BUILD} -q --format c --header ui.h && ${BUILD} -q && cc -Wall -Werror host.c main.c && ./a.out > sent`;
  expect((await shell(line)).status).toBe(0);
  expect(read('sent')).toBe(read('main.DF'));
});

test.runIf(hasTool('make'))(
  "under make -j, init's Makefile builds once, and the host only for a new constant",
  async () => {
    const { at, read, run, shell } = project('');
    await run('init', '.', '--target', TFT, '--force');
    writeFileSync(at('Makefile'), `${read('Makefile')}host: ui.h\n\tcp ui.h host\n`);
    const made = async () => (await shell(`make -j4 "EDIPC=node '${EDIPC}'" host ui.df`)).stdout.match(/ build |^cp/gm);
    expect(await made()).toEqual([' build ', 'cp']);
    expect(await made()).toBe(null);
    writeFileSync(at('main.kmc'), read('main.kmc').replace('Thank you', 'Thanks'));
    expect(await made()).toEqual([' build ']);
    writeFileSync(at('main.kmc'), `${read('main.kmc')}Added = 1\n`);
    expect(await made()).toEqual([' build ', 'cp']);
    rmSync(at('ui.h'));
    expect(await made()).toEqual([' build ', 'cp']);
  },
);

const Makefile = `ui.df: main.kmc\n\t${BUILD} -o $@ --depfile ui.d\n-include ui.d\n`;

test.runIf(hasTool('make')).each(['', 'my art/'])(
  'make notices a new frame in "%s", and no other file',
  async (folder) => {
    const frames = { [`${folder}Fan_1.svg`]: SVG, [`${folder}Fan_2.svg`]: SVG, 'old.svg': SVG };
    const { at, shell } = project(`Animation: 1 <${folder}fan_?.svg>`, { ...frames, Makefile });
    expect((await shell(`make && touch "${folder}host.o" && make -q`)).status).toBe(0);
    renameSync(at('old.svg'), at(`${folder}Fan_3.svg`));
    expect((await shell('make -q')).status).toBe(1);
    expect((await shell('make && make -q')).status).toBe(0);
  },
);

test.runIf(hasTool('make')).each([
  ['a;b.kmi', false],
  ['a|b.kmi', false],
  ['a(b)', false],
  ['ab:c.kmi', true],
  ['a:b/c.kmi', true],
  ['a%b=c.kmi', true],
])('%s in a depfile leaves make working', async (name, isListed) => {
  const { at, shell } = project(`Include <./${name}>`, { [name]: '', Makefile });
  const { status, stderr } = await shell('make && make -q');
  expect([status, stderr.includes('[depfile-path]')]).toEqual([0, !isListed]);
  utimesSync(at(name), new Date(), new Date(Date.now() + 5000));
  expect((await shell('make -q')).status).toBe(isListed ? 1 : 0);
  rmSync(at(name));
  writeFileSync(at('main.kmc'), HEAD);
  expect((await shell('make')).status).toBe(0);
});
