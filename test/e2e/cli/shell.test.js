// edipc as a process of its own: with pipes, make and a C compiler.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { edipc } from '../../helpers/in-process.js';
import { EDIPC, start, startEdipc } from '../../helpers/process.js';
import { blockFont, folderWith, KIT, MONO, TFT } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';

const HEAD = 'eDIPTFT43-A "Test"\nFont: 1 <f.fxt>\n';
const BUILD = `node '${EDIPC}' build main.kmc`;
const Makefile = `ui.df: main.kmc\n\t${BUILD} -o $@ --depfile ui.d\n-include ui.d\n`;
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><rect width="2" height="2"/></svg>';

function project(body, files) {
  const cwd = folderWith({ 'main.kmc': HEAD + body, 'f.fxt': blockFont('a', 2, 2), ...files });
  const at = (name) => path.join(cwd, name);
  return {
    cwd,
    at,
    read: (name) => readFileSync(at(name), 'latin1'),
    run: (...args) => edipc(args, { cwd }),
    shell: (line) => start('sh', ['-c', line], { cwd }).done,
  };
}

const refused = (text) => ({ status: 1, stderr: expect.stringContaining(text) });

// This runs in a process of its own, which can be stopped if it hangs in /proc.
test.each(['f.fxt/deeper/ui.df', '/proc/none/ui.df'])('the unwritable output %s is an error', async (output) => {
  const { cwd } = project('');
  const building = startEdipc(['build', 'main.kmc', '-o', output], { cwd, timeout: 60_000 });
  expect(await building.done).toMatchObject(refused('cannot write'));
});

test.each(['-', '/dev/stdout'])('-o %s gives the image alone, and appends', async (name) => {
  const { read, shell } = project('ExportMacro: 2\nMacro: 0\n#DL', { log: 'first' });
  await shell(`${BUILD} -o ${name} >> log; ${BUILD} -o ${name} | cat > piped; ${BUILD}`);
  expect([read('log'), read('piped')]).toEqual([`first${read('main.DF')}`, read('main.DF')]);
});

test.runIf(existsSync('/dev/full')).each(['-o -', ''])('a full standard output fails build %s', async (args) => {
  expect(await project('').shell(`${BUILD} ${args} > /dev/full`)).toMatchObject(refused('the disk is full'));
});

test.runIf(hasTool('cc'))('the C array and the header compile, whatever the names and the title', async () => {
  const cwd = folderWith({
    'main.kmc': `eDIP240-7 'a"*/??/\\ü'\nGröße = -3\nint = 4\n!NAME! = "x" 1 "2"\nMacro: 0\n#DL`,
    'test.c': `#include <stdio.h>\n#include <string.h>\n#include "ui.h"\n#include "my-ui.c"
int main(void) { fwrite(my_ui, 1, my_ui_length, stdout); return 1-Groesse != int_ || strlen(NAME) != 3 || strlen(EDIPC_TITLE) != 9; }`,
  });
  await edipc(['build', 'main.kmc', '--format', 'c', '-o', 'my-ui.c', '--header', 'ui.h'], { cwd });
  await edipc(['build', 'main.kmc'], { cwd });
  expect(await start('cc', ['-std=c99', '-Wall', '-Werror', 'test.c'], { cwd }).done).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(spawnSync('./a.out', { cwd })).toMatchObject({ status: 0, stdout: readFileSync(path.join(cwd, 'main.EEP')) });
});

test.runIf(hasTool('make'))(
  'with the depfile, make rebuilds for a changed include and survives a deleted one',
  async () => {
    const include = 'my parts/a $b #1.kmi';
    const { cwd } = project(`Macro: 0\nInclude <${include}>`, {
      [include]: '#DL',
      Makefile,
    });
    const make = async (...args) => (await start('make', args, { cwd }).done).status;
    expect([await make(), await make('-q')]).toEqual([0, 0]);
    utimesSync(path.join(cwd, include), new Date(), new Date(Date.now() + 5000));
    expect(await make('-q')).toBe(1);
    expect(readFileSync(path.join(cwd, 'ui.d'), 'utf8')).toContain('f.fxt');
    rmSync(path.join(cwd, include));
    writeFileSync(path.join(cwd, 'main.kmc'), HEAD);
    expect(await make()).toBe(0);
  },
);

test.runIf(hasTool('make')).each([TFT, MONO, 'eDIP160-7', 'eDIP128-6', KIT])(
  'init writes a project for the %s that make builds',
  async (target) => {
    const cwd = folderWith();
    expect((await edipc(['init', '.', '--target', target], { cwd })).status).toBe(0);
    const { status, stderr } = await start('make', [`EDIPC=node '${EDIPC}'`, 'preview.png'], { cwd }).done;
    expect([
      status,
      stderr.split('\n').filter((line) => /warning/.test(line) && !/unconfirmed-layout/.test(line)),
    ]).toEqual([0, []]);
    expect((await edipc(['init', '.', '--target', target], { cwd })).status).toBe(1);
  },
);

test('--watch builds again when a missing include appears, and when it changes', async () => {
  const { cwd } = project('Macro: 0\nInclude <a.kmi>');
  const watching = startEdipc(['build', 'main.kmc', '--watch'], { cwd });
  onTestFinished(() => watching.stop());
  await watching.until(/error.*Watching/s);
  for (const word of ['first', 'second']) {
    writeFileSync(path.join(cwd, 'a.kmi'), `#ZT "${word}"`);
    await expect.poll(() => readFileSync(path.join(cwd, 'main.DF')).includes(word), { timeout: 60_000 }).toBe(true);
  }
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

test.runIf(hasTool('make')).each(['', 'my art/'])('make notices a new frame in "%s"', async (folder) => {
  const frames = { [`${folder}Fan_1.svg`]: SVG, [`${folder}Fan_2.svg`]: SVG, 'old.svg': SVG };
  const { at, shell } = project(`Animation: 1 <${folder}fan_?.svg>`, { ...frames, Makefile });
  expect((await shell('make && make -q')).status).toBe(0);
  renameSync(at('old.svg'), at(`${folder}Fan_3.svg`));
  expect((await shell('make -q')).status).toBe(1);
  expect((await shell('make && make -q')).status).toBe(0);
});

test.runIf(hasTool('make')).each([
  ['a;b.kmi', false],
  ['a|b.kmi', false],
  ['a(b)', false],
  ['ab:c.kmi', true],
  ['a:b/c.kmi', true],
  ['a%b.kmi', true],
  ['a[1].kmi', true],
])('%s in a depfile leaves make working', async (name, isListed) => {
  const { at, shell } = project(`Include <./${name}>`, { [name]: '', 'a1.kmi': '', Makefile });
  const { status, stderr } = await shell('make && make -q');
  expect([status, stderr.includes('[depfile-path]')]).toEqual([0, !isListed]);
  utimesSync(at(name), new Date(), new Date(Date.now() + 5000));
  expect((await shell('make -q')).status).toBe(isListed ? 1 : 0);
  rmSync(at(name));
  writeFileSync(at('main.kmc'), HEAD);
  expect((await shell('make')).status).toBe(0);
});
