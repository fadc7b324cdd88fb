import { copyFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { AssetCache } from '../../../src/assets/jobs/cache.ts';
import { SHARED_POOL } from '../../../src/assets/jobs/pool.ts';
import { compileProject } from '../../../src/compiler/index.ts';
import { bmp, png, solid } from '../../helpers/pictures.js';
import { ROOT } from '../../helpers/process.js';
import { blockFont, commandsOf, compileText, count, folderWith, hex, TFT } from '../../helpers/project.js';

const DEJAVU = `${ROOT}node_modules/dejavu-fonts-ttf/ttf`;
const dot = (red) => bmp({ width: 1, height: 1, bits: 24, data: [0, 0, red, 0] });

test('messages keep the order of the lines, however long each picture takes', async () => {
  const files = { 'slow.png': await solid('r', 700, 300), 'bad.bmp': 'BM' };
  const lines = count(80).flatMap((n) => [`Picture: ${n} <${n % 40 ? 'bad.bmp' : 'slow.png'}>`, 'x = 1/0']);
  const { diagnostics } = await compileText(lines.join('\n'), { files });
  expect(diagnostics.map(({ line }) => line)).toEqual(count(160).map((n) => n + 1));
});

test('the first faulty file of a series is the one reported', async () => {
  const good = await solid('r', 2, 2);
  const files = { 'd1.png': good, 'd2.png': good.subarray(0, 40), 'd3.png': 'no picture' };
  const { errors } = await compileText('Instrument: 1 <d?.png>', { files });
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('d2.png: the data ends too early')]);
});

test('a size waits for its picture, which keeps the options of its own line', async () => {
  const files = { 'a.png': await solid('r', 40, 40) };
  const source =
    'MaxSize: 20,20\nPicture: 1 <a.png>\nMaxSize: 10,10\nPicture: 2 <a.png>\n#TP 1+(PICTURE_W(1)), PICTURE_H(2)';
  expect(await commandsOf(source, { files })).toBe('1B 54 50 15 0A');
});

async function watchedProject() {
  const lines = [
    'Picture: 1 <a.bmp>',
    'Picture: 2 <b.png>',
    'Instrument: 1 <d?.png>',
    'Font: 1 <f.fxt>',
    'WinFont: 2, <w.ttf>, 0, 0, 65-67, 12',
    'Macro: 0',
    '#ZF 1',
  ].join('\n');
  const folder = folderWith({
    'main.kmc': lines,
    'a.bmp': dot(255),
    'b.png': await png('rgb', 'wkm'),
    'd1.png': await png('ww'),
    'd2.png': await png('r.'),
    'd3.png': await png('.r'),
    'f.fxt': blockFont('A', 9, 9),
  });
  const file = (name) => path.join(folder, name);
  copyFileSync(`${DEJAVU}/DejaVuSans.ttf`, file('w.ttf'));
  return {
    file,
    edit: (from, to) => writeFileSync(file('main.kmc'), lines.replace(from, to)),
    build: async (cache) => hex((await compileProject(file('main.kmc'), { target: TFT }, { cache })).output.image),
  };
}

test('after an edit to a macro, no picture is converted again', async () => {
  const { build, edit } = await watchedProject();
  const cache = new AssetCache();
  await build(cache);
  edit('#ZF 1', '#ZF 2');
  const convert = vi.spyOn(SHARED_POOL, 'convert');
  const again = await build(cache);
  expect(convert).not.toHaveBeenCalled();
  expect(again).toBe(await build());
  convert.mockRestore();
});

test.each(
  Object.entries({
    'a picture of the same size and time': ({ file }) => {
      const { atime, mtime } = statSync(file('a.bmp'));
      writeFileSync(file('a.bmp'), dot(128));
      utimesSync(file('a.bmp'), atime, mtime);
    },
    'a picture option': ({ edit }) => edit('Picture: 2', 'MaxSize: 2,2\nPicture: 2'),
    'the kind of object': ({ edit }) => edit('Instrument', 'Animation'),
    'a font option': ({ edit }) => edit('Font: 1', 'DoRLE: 1\nFont: 1'),
    'a font file': ({ file }) => writeFileSync(file('f.fxt'), blockFont('B', 9, 9)),
    'an outline font': ({ file }) => copyFileSync(`${DEJAVU}/DejaVuSerif.ttf`, file('w.ttf')),
    "a WinFont's characters": ({ edit }) => edit('65-67', '66-68'),
    "a WinFont's style": ({ edit }) => edit('0, 0, 65', '0, 1, 65'),
    'a file of a series': async ({ file }) => writeFileSync(file('d3.png'), await png('.b')),
    'a longer series': async ({ file }) => writeFileSync(file('d4.png'), await png('gg')),
    'a shorter series': ({ file }) => rmSync(file('d3.png')),
  }),
)('%s is never served stale', async (_, change) => {
  const project = await watchedProject();
  const cache = new AssetCache();
  const before = await project.build(cache);
  await change(project);
  const after = await project.build(cache);
  expect(after).not.toBe(before);
  expect(after).toBe(await project.build());
});

test('the cache forgets what recent builds did not use', async () => {
  const cache = new AssetCache();
  const convert = vi.fn(() => 1);
  for (const builds of [0, 3, 4]) {
    for (const _ of count(builds)) cache.beginBuild();
    await cache.through({ file: Uint8Array.of(1) }, convert);
  }
  expect(convert).toHaveBeenCalledTimes(2);
});
