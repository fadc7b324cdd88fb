import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { edipc } from '../../helpers/in-process.js';
import { folderWith, MONO } from '../../helpers/project.js';

const SOURCE = `${MONO} "t"\nX = 5\nCode = 1\nPowerOnMacro:\n#TA\n#GP X,5\n#SB Code\n`;
const project = (files) => folderWith({ 'a.kmc': SOURCE, 'b.kmc': SOURCE.replace('X,5', '9,5'), ...files });
const diff = (cwd, args) => edipc(['diff', '-Wno-no-fonts', ...args.split(' ')], { cwd });
const pictures = (cwd) => readdirSync(cwd).filter((name) => name.endsWith('.png'));

test('-o writes a PNG, and changes neither the report nor the status', async () => {
  const cwd = project();
  const report = { status: 1, stdout: '~ power-on macro\n    - #GP 5,5\n    + #GP 9,5\n' };
  expect(await diff(cwd, 'a.kmc b.kmc')).toEqual({ ...report, stderr: '' });
  expect(await diff(cwd, 'a.kmc b.kmc -o c.png')).toEqual({ ...report, stderr: expect.stringMatching(/^Wrote c.png/) });
  expect(readFileSync(`${cwd}/c.png`, 'latin1')).toMatch(/^\x89PNG/);
});

test('a source is compiled with the flags, and equal images give no picture', async () => {
  const cwd = project();
  await edipc(['build', 'b.kmc', '-o', 'b.eep'], { cwd });
  const same = { status: 0, stdout: 'The images are the same.\n', stderr: '' };
  expect(await diff(cwd, 'a.kmc b.eep -D X=9 -o c.png')).toEqual(same);
  expect(pictures(cwd)).toEqual([]);
});

test('a difference that cannot be seen gives a note and no picture', async () => {
  const cwd = project({ 'b.kmc': SOURCE.replace('Code = 1', 'Code = 2') });
  const stderr = expect.stringMatching(/note: the images differ, .* c.png was not written/);
  expect(await diff(cwd, 'a.kmc b.kmc -o c.png')).toMatchObject({ status: 1, stderr });
  expect(pictures(cwd)).toEqual([]);
});

test.each([
  ['a.kmc', 0],
  ['broken.kmc', 1],
])('old pictures are kept and named when the comparison with %s draws none', async (other, status) => {
  const cwd = project({ 'c.png': 'old', 'c.sheet2.png': 'old', 'broken.kmc': `${SOURCE}#??` });
  const result = await diff(cwd, `a.kmc ${other} -o c.png`);
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(/c.png is an older file.*c.sheet2.png/s) });
  expect(readFileSync(`${cwd}/c.png`, 'utf8')).toBe('old');
});

test('a file that a source reads is not overwritten', async () => {
  const cwd = project({ 'b.kmc': `${SOURCE}Include <more.txt>`, 'more.txt': '#GP 1,1' });
  expect((await diff(cwd, 'a.kmc b.kmc -o more.txt')).stderr).toContain('more.txt is an input');
});
