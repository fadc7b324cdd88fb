import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { edipc } from '../../helpers/in-process.js';
import { folderWith } from '../../helpers/project.js';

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
    stderr: expect.stringContaining('did not update g.sheet2.png'),
  });
  expect(pictures()).toContain('g.sheet2.png');
  expect(await run('main.kmc --all --expect g.png')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('nothing to compare with g.sheet2.png\n'),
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
