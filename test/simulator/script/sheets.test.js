import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { compareScreens } from '../../../src/simulator/script/compare-screens.ts';
import { screenSheets } from '../../../src/simulator/script/screen-sheets.ts';
import { edipc } from '../../helpers/process.js';
import { count, folderWith } from '../../helpers/project.js';

const TFT43 = { width: 480, height: 272 };
const screens = (...perPage) => perPage.flatMap((length, page) => count(length).map(() => ({ label: '', page })));
const sizes = (...args) => screenSheets(...args).map(({ width, height }) => `${width}x${height}`);

test('screens stay on one sheet up to the limit of a picture', () => {
  expect(sizes(screens(5, 1), TFT43, 1)).toEqual(['1970x904']);
  expect(sizes(screens(432), TFT43, 1)).toEqual(['1970x32194']);
});

test('past the limit, each page has smaller sheets of its own', () => {
  expect(sizes(screens(432, 2), TFT43, 1)).toEqual([...Array(4).fill('1970x7460'), '1970x2394', '990x308']);
  expect(sizes(screens(9), TFT43, 7)).toEqual([...Array(4).fill('990x308'), '500x308']);
});

test.each([0, 1, 2])('a difference of one in channel %i counts, and is marked in red', (channel) => {
  const picture = () => ({ width: 2, height: 1, rgba: Uint8Array.of(0, 128, 255, 255, 9, 9, 9, 255) });
  const expected = picture();
  expected.rgba[4 + channel]++;
  const { count: differing, picture: marked } = compareScreens(picture(), expected);
  expect([differing, ...marked.rgba]).toEqual([1, 192, 224, 255, 255, 255, 0, 0, 255]);
});

const source = (last) => `eDIPTFT43-A\nPowerOnMacro:\n#TA\n#DF 2\nMacro: 1\n#DF 3\nMacro: 2\n#DF ${last}\n`;
const LARGE = '--all --scale 12';

function workplace() {
  const cwd = folderWith({ 'main.kmc': source(4), 'changed.kmc': source(5) });
  return {
    at: (name) => path.join(cwd, name),
    run: (line) => edipc(['preview', ...line.split(' ')], { cwd }),
    pictures: () => readdirSync(cwd).filter((name) => name.endsWith('.png')),
  };
}

test('several sheets are written, and each is compared', async () => {
  const { at, run, pictures } = workplace();
  expect((await run(`main.kmc ${LARGE} -o g.png`)).status).toBe(0);
  expect(pictures()).toEqual(['g.png', 'g.sheet2.png', 'g.sheet3.png']);
  const middle = { left: 3000, top: 2000, width: 1, height: 1 };
  const colors = await Promise.all(pictures().map((name) => sharp(at(name)).extract(middle).raw().toBuffer()));
  expect(colors.map((color) => color.toString('hex'))).toEqual(['0000ff', 'ff0000', '00ff00']);

  rmSync(at('g.sheet2.png'));
  const { status, stdout, stderr } = await run(`changed.kmc ${LARGE} --expect g.png`);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/there is no g.sheet2.png.*-o g.png.*differs from g.sheet3.png/s);
  expect(pictures()).toEqual(['g.png', 'g.sheet3.diff.png', 'g.sheet3.png']);
});

test('a sheet that is left over is kept, with a warning, and fails a comparison', async () => {
  const { at, run, pictures } = workplace();
  await run('main.kmc --all -o g.png');
  for (const name of ['g.sheet2.png', 'other.sheet3.png']) copyFileSync(at('g.png'), at(name));
  expect(await run('main.kmc --all -o g.png')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('leaves g.sheet2.png out of date'),
  });
  expect(pictures()).toContain('g.sheet2.png');
  expect(await run('main.kmc --all --expect g.png')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('none to compare with g.sheet2.png\n'),
  });
});

test.each([
  [`main.kmc ${LARGE} -o a.png --expect a.sheet3.png`, 'a.sheet3.png'],
  ['changed.kmc -o b.png --expect b.diff.png', 'b.diff.png'],
])('preview %s leaves its golden picture whole', async (line, golden) => {
  const { at, run, pictures } = workplace();
  await run(`main.kmc --macro 1 -o ${golden}`);
  const before = readFileSync(at(golden));
  expect(await run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(`${golden} is an input`) });
  expect(readFileSync(at(golden))).toEqual(before);
  expect(pictures()).not.toContain('a.png');
});
