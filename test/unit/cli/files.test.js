import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { decodeFxt } from '../../../src/assets/fonts/fxt.ts';
import { decodePicture } from '../../../src/assets/pictures/files/decode.ts';
import { edipc } from '../../helpers/in-process.js';
import { drawn, lettersOf, painted, png } from '../../helpers/pictures.js';
import { ROOT } from '../../helpers/process.js';
import { fixture, folderWith } from '../../helpers/project.js';

const DF = fixture('cases/tft/expected.df');
const SCREENS = `eDIPTFT43-A "t"\nMnBlue = 1\nPowerOnMacro:\n#TA\n#MN 0\nMacro: 0\n#DF 3\n#AT 90,90,150,150,1,0,""\nMacro: 0[1]\n#DF 8
Macro: MnBlue\n#DF 2\nTouchMacro: 1\n#DF 4\n#MG 1,10`;

function workplace(files) {
  const cwd = folderWith(files);
  const run = (line) =>
    edipc(
      line.split(' ').map((word) => (word === 'IMAGE' ? DF : word)),
      { cwd },
    );
  const read = (name) => readFileSync(path.join(cwd, name));
  return { cwd, run, read, letters: async (name) => lettersOf(await decodePicture(read(name))) };
}

test('inspect shows an image as text and as JSON', async () => {
  const { run } = workplace();
  expect((await run('inspect IMAGE')).stdout).toMatch(/eDIPTFT43-A.*Oven.*CRC.*picture 9.*#DF 2/s);
  expect(JSON.parse((await run('inspect IMAGE --json')).stdout)).toMatchObject({ title: 'Oven', crc: { valid: true } });
});

test('inspect shows an altered image, and then fails', async () => {
  const { run } = workplace({ 'a.df': Buffer.from(readFileSync(DF, 'latin1').replaceAll('Oven', 'Open'), 'latin1') });
  expect(await run('inspect a.df')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Open.*WRONG/s),
    stderr: expect.stringContaining('damaged or was edited'),
  });
});

test('decompile overwrites only with --force, and diff tells same from different', async () => {
  const { run } = workplace({ 'out/main.kmc': 'eDIPTFT43-A "Mine"' });
  const status = async (line) => (await run(line)).status;
  expect([await status('decompile IMAGE -o out'), await status('build out/main.kmc')]).toEqual([1, 0]);
  expect(await run('diff IMAGE out/main.DF')).toMatchObject({ status: 1, stdout: expect.stringContaining('Mine') });
  expect([
    await status('decompile IMAGE -o out --force'),
    await status('build out/main.kmc'),
    await status('diff IMAGE out/main.DF'),
  ]).toEqual([0, 0, 0]);
});

test.each([
  ['g16', ['rg', 'b.']],
  ['blh', ['kw', 'wk']],
])('convert takes a picture to .%s and back', async (format, rows) => {
  const { run, letters } = workplace({ 'a.png': await png(...rows) });
  await run(`convert a.png b.${format}`);
  await run(`convert b.${format} c.png`);
  expect(await letters('c.png')).toEqual(rows);
});

test.each(['a.png', './a.png'])('convert does not write %s over its input', async (output) => {
  const original = await png('rg', 'bw');
  const { run, read } = workplace({ 'a.png': original });
  expect((await run(`convert a.png ${output} --max-size 1x1`)).status).toBe(1);
  expect(read('a.png')).toEqual(original);
});

test.each([
  [1, ['.gg', 'g.g', 'ggb']],
  [9, ['rgg', 'grg', 'gg.']],
])('convert --transparent %i clears the colour of that corner', async (place, rows) => {
  const opaque = await drawn('rgg', 'grg', 'ggb').removeAlpha().png().toBuffer();
  const { run, letters } = workplace({ 'a.png': opaque });
  await run(`convert a.png b.png --transparent ${place}`);
  expect(await letters('b.png')).toEqual(rows);
});

test('convert takes an outline font to G16, FXT and a sheet', async () => {
  const { run, read, letters } = workplace({
    'a.ttf': readFileSync(`${ROOT}node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf`),
  });
  expect((await run('convert a.ttf b.g16')).status).toBe(2);
  for (const line of ['a.ttf b.g16 --size 16 --chars 65-67', 'b.g16 c.fxt', 'c.fxt d.png'])
    await run(`convert ${line}`);
  expect([...decodeFxt(String(read('c.fxt')))].map(([code, { height }]) => [code, height])).toEqual([
    [65, 16],
    [66, 16],
    [67, 16],
  ]);
  expect((await letters('d.png')).join()).toContain('k');
});

test.each([
  ['', 'r'],
  [' --page 1', 'w'],
  [' --macro MnBlue', 'b'],
  [' --touch 100,100', 'g'],
  [' --touch 100,100 --wait 1', 'b'],
  [' --touch 100,100 --wait 1s', 'b'],
  [' --touch 100,100 --wait 900ms', 'g'],
  [' --wait 1 --touch 100,100', 'g'],
])('preview%s shows %s', async (steps, color) => {
  const { run, letters } = workplace({ 'main.kmc': SCREENS });
  await run(`preview main.kmc -o a.png${steps}`);
  expect((await letters('a.png'))[0][0]).toBe(color);
});

test('preview writes RGB at any scale, and --all shows every screen of every page', async () => {
  const { run, read, letters } = workplace({ 'main.kmc': SCREENS });
  await run('preview main.kmc -o a.png --scale 2');
  expect(await sharp(read('a.png')).metadata()).toMatchObject({ width: 960, height: 544, channels: 3 });
  await run('preview main.kmc -o all.png --all');
  const sheet = (await letters('all.png')).join();
  expect([...'rgbw'].filter((color) => sheet.includes(color.repeat(480)))).toHaveLength(4);
});

test('preview --expect fails on a difference, and writes a picture of it', async () => {
  const { cwd, run } = workplace({ 'main.kmc': SCREENS });
  await run('preview main.kmc -o golden.png');
  expect((await run('preview main.kmc --expect golden.png')).status).toBe(0);
  expect(await run('preview main.kmc --macro 1 --expect golden.png')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('130,560 pixels'),
  });
  expect(existsSync(path.join(cwd, 'golden.diff.png'))).toBe(true);
});

test.each(['red', 'green', 'blue'].map((name, channel) => [name, channel]))(
  'preview --expect notices one step of %s in one pixel',
  async (_, channel) => {
    const red = [255, 0, 0];
    const near = red.with(channel, red[channel] ^ 1);
    const golden = painted(480, 272, (x, y) => (x === 479 && y === 271 ? near : red));
    const { run } = workplace({ 'main.kmc': SCREENS, 'golden.png': await golden.png().toBuffer() });
    expect(await run('preview main.kmc --expect golden.png')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('in 1 pixel.'),
    });
  },
);

test('preview does not write over the picture that it is to compare with', async () => {
  const golden = await png('g');
  const { run, read } = workplace({ 'main.kmc': SCREENS, 'golden.png': golden });
  expect((await run('preview main.kmc -o golden.png --expect golden.png')).status).toBe(1);
  expect(read('golden.png')).toEqual(golden);
});

test.each([
  ['--page 15', 0],
  ['--page 16', 2],
  ['--scale 0', 2],
])('preview %s exits with %i', async (flag, status) => {
  expect(await workplace().run(`preview IMAGE -o a.png ${flag}`)).toMatchObject({ status });
});
