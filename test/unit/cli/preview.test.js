import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { edipc } from '../../helpers/in-process.js';
import { fixture, folderWith } from '../../helpers/project.js';

const COUNTER = fixture('cases/first-c-host/main.kmc');
const FLOW = ['--send', '#BA BarCount,7', '--touch', '200,180', '--send', '#BS BarCount'];
const ANSWERS = 'key 1\nbar 1 = 7\n';
const preview = (args, cwd = folderWith()) => edipc(['preview', COUNTER, ...args], { cwd });

test('--answers - needs no -o', async () => {
  expect(await preview([...FLOW, '--answers', '-', '-Werror'])).toMatchObject({ status: 0, stdout: ANSWERS });
});

test('the answers are alone on standard output, even if there are none', async () => {
  const cwd = folderWith();
  const written = await preview(['--answers', '-', '-o', 'a.png'], cwd);
  expect(written).toMatchObject({ status: 0, stdout: '', stderr: expect.stringContaining('Wrote a.png') });
  const differing = await preview([...FLOW, '--answers', '-', '--expect', 'a.png'], cwd);
  expect(differing).toMatchObject({ status: 1, stdout: ANSWERS });
});

test('--answers writes a file, but never over an input or the picture', async () => {
  const cwd = folderWith({ 'main.kmc': readFileSync(COUNTER) });
  const run = (...args) => edipc(['preview', 'main.kmc', ...FLOW, '--answers', ...args], { cwd });
  expect(await run('a.txt')).toMatchObject({ status: 0, stdout: 'Wrote a.txt (2 answers).\n' });
  expect(readFileSync(`${cwd}/a.txt`, 'utf8')).toBe(ANSWERS);
  expect((await run('main.kmc')).stderr).toContain('is an input');
  expect(await run('-', '-o', '-')).toMatchObject({ status: 1, stdout: '' });
});

test('a touch that hits nothing is a warning, and under -Werror fails with nothing written', async () => {
  const cwd = folderWith();
  const args = ['--wait', '1', '--touch', '5,5', '--answers', 'a.txt', '-o', 'a.png'];
  const said = (severity) => expect.stringContaining(`${severity}: there is no touch area at 5,5 (step 2)`);
  expect(await preview([...args, '-Werror'], cwd)).toMatchObject({ status: 1, stderr: said('error') });
  expect(['a.txt', 'a.png'].filter((name) => existsSync(`${cwd}/${name}`))).toEqual([]);
  expect(await preview(args, cwd)).toMatchObject({ status: 0, stderr: said('warning') });
});

test.each([
  ['--send', '#DL'],
  ['--answers', '-'],
])('--all takes no %s', async (...args) => {
  expect(await preview(['--all', '-o', 'a.png', ...args])).toMatchObject({ status: 2 });
});

test('--all warns once of a bar that a screen has painted over, and under -Werror fails with nothing written', async () => {
  const start = 'PowerOnMacro:\n#BR 1,0,0,99,9,0,100,1';
  const screens = 'Macro: 1\n#DF 2\n#BA 1,50\nMacro: 2[1]\n#DF 3\n#BA 1,50';
  const cwd = folderWith({ 'main.kmc': `eDIPTFT43-A "t"\nInclude <default_font.kmi>\n${start}\n${screens}\n` });
  const run = (...args) => edipc(['preview', 'main.kmc', '--all', '-o', 'a.png', ...args], { cwd });
  const failed = await run('-Werror');
  expect(failed).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/error: bar 1 has been .*\(after macro 1\)/),
  });
  expect(existsSync(`${cwd}/a.png`)).toBe(false);
  const { status, stderr } = await run();
  expect([status, stderr.match(/warning: bar 1 has been painted over/g).length]).toEqual([0, 1]);
});

test('--all names a macro in its caption, and --expect still takes a sheet with numbers', async () => {
  const source = (macro, color = 2) => `eDIPTFT43-A "t"\nMnBlue = 1\nMacro: ${macro}\n#DF ${color}\n`;
  const cwd = folderWith({ 'numbers.kmc': source(1), 'names.kmc': source('MnBlue'), 'red.kmc': source('MnBlue', 3) });
  const run = async (name, ...args) => (await edipc(['preview', name, '--all', ...args], { cwd })).status;
  expect(await run('numbers.kmc', '-o', 'numbers.png')).toBe(0);
  expect(await run('names.kmc', '-o', 'names.png', '--expect', 'numbers.png')).toBe(0);
  expect(readFileSync(`${cwd}/names.png`).equals(readFileSync(`${cwd}/numbers.png`))).toBe(false);
  expect(await run('red.kmc', '--expect', 'numbers.png')).toBe(1);
});
