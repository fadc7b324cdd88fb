import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { edipc } from '../../helpers/in-process.js';
import { blockFont, fixture, folderWith } from '../../helpers/project.js';

const HEAD = 'eDIPTFT43-A "Test"\nFont: 1 <f.fxt>\nMacro: 0\n';
const project = (body, files) => folderWith({ 'main.kmc': HEAD + body, 'f.fxt': blockFont('a', 2, 2), ...files });
const read = (cwd, name) => readFileSync(path.join(cwd, name));

test('build writes the image and a table of the memory', async () => {
  const cwd = folderWith();
  const { status, stdout } = await edipc(['build', fixture('cases/mono/main.kmc'), '-o', 'out/ui.eep'], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/2 fonts.*used +6,009.*free +26,759/s)]);
  expect(read(cwd, 'out/ui.eep').equals(readFileSync(fixture('cases/mono/expected.eep')))).toBe(true);
});

test('an error shows its place and fix, and leaves the previous image whole', async () => {
  const cwd = project('#ZF widht', { 'main.DF': 'previous' });
  const { status, stdout, stderr } = await edipc(['build', 'main.kmc', '-D', 'width=1'], { cwd });
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(
    /^main\.kmc:4:5: error: .*widht.*\n +4 \| #ZF widht\n +\| {5}\^~~~~\n {2}fix: did you mean width\?\n/,
  );
  expect([String(read(cwd, 'main.DF')), readdirSync(cwd).length]).toEqual(['previous', 3]);
});

test('an output never replaces an input', async () => {
  const cwd = project('#DL');
  expect((await edipc(['build', 'main.kmc', '-o', 'f.fxt'], { cwd })).status).toBe(1);
  expect(String(read(cwd, 'f.fxt'))).toBe(blockFont('a', 2, 2));
});

test('two outputs of one name are refused, and neither is written', async () => {
  const cwd = project('#DL');
  const { status, stderr } = await edipc(['build', 'main.kmc', '-o', 'ui', '--header', './ui'], { cwd });
  expect([status, stderr, readdirSync(cwd).length]).toEqual([1, expect.stringContaining('two outputs'), 2]);
});

test('the header has -D constants, with 1 for a bare name, negatives in brackets and octal escapes', async () => {
  const cwd = project('LOW = -3\n!RAW! = 10 "7" 252 127 "?"');
  await edipc(['build', 'main.kmc', '--header', 'ui.h', '-D', 'DEBUG', '-D', '!SUM!=a=b'], { cwd });
  const defines = ['DEBUG 1', 'SUM "a=b"', 'LOW (-3)', String.raw`RAW "\0127\374\177\?"`];
  for (const define of defines) expect(String(read(cwd, 'ui.h'))).toContain(`#define ${define}\n`);
});

test('GitHub gets a note as a notice', async () => {
  const cwd = project('TouchMacro: 1\n#DL');
  expect((await edipc(['check', 'main.kmc', '--diagnostics', 'github'], { cwd })).stderr).toMatch(/^::notice file=/m);
});

test('check writes nothing, and --quiet prints nothing', async () => {
  const cwd = project('#DL');
  expect(await edipc(['check', 'main.kmc', '--quiet'], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(readdirSync(cwd)).toHaveLength(2);
});

test.each([[['build']], [['build', 'a.kmc', '--target', 'eDIP999']], [['build', 'a.kmc', '-Wno-such']], [['bulid']]])(
  'the wrong usage %j exits with 2',
  async (args) => expect(await edipc(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error/) }),
);

test('diagnostics come as JSON, for GitHub, and in colour unless NO_COLOR is set', async () => {
  const cwd = project('#MN 1');
  const check = (args, env) => edipc(['check', 'main.kmc', '-q', ...args], { cwd, env });
  const all = ({ stdout, stderr }) => stdout + stderr;
  expect(JSON.parse(all(await check(['--diagnostics', 'json'])))).toMatchObject([
    { severity: 'warning', name: 'undefined-macro', file: 'main.kmc', line: 4, column: 1 },
  ]);
  expect(all(await check(['--diagnostics', 'github']))).toMatch(
    /^::warning file=main\.kmc,line=4,col=1,title=undefined-macro::macro 1.*%0Afix/,
  );
  expect((await check([], { FORCE_COLOR: '1' })).stderr).toContain('\x1b[');
  expect((await check([], { FORCE_COLOR: '1', NO_COLOR: '1' })).stderr).not.toContain('\x1b[');
});

test('the summary counts the objects that came from pins', async () => {
  const cwd = folderWith({ 'main.kmc': 'eDIP240-7 "t"\nFont: 1 <f.fxt>\n', 'f.fxt': blockFont('a', 2, 2) });
  const run = async (...args) => (await edipc(args, { cwd })).stdout;
  expect(await run('build', 'main.kmc', '-o', 'vendor.img')).not.toContain('pins');
  rmSync(path.join(cwd, 'f.fxt'));
  await run('adopt', 'main.kmc', 'vendor.img');
  expect(await run('build', 'main.kmc')).toContain(`1 object came from pins (see main.adopted${path.sep}pins.json)`);
});

test('a short name keeps its name in the header, and gets a warning only when a header is written', async () => {
  const cwd = project('#DL\nn = 1\nn = 2\nLed = 3\nui_length = 4');
  const build = (...args) => edipc(['build', 'main.kmc', '-q', '--format', 'c', '-o', 'ui.c', ...args], { cwd });
  expect((await build()).stderr).toBe('');
  const { stderr } = await build('--header', 'ui.h');
  expect(stderr.match(/^main.*/gm)).toEqual([
    expect.stringMatching(/^main\.kmc:5:1: warning: .* n .*\[header-name\]/),
    expect.stringMatching(/^main\.kmc:8:1: warning: .* ui_length_ \[header-name\]/),
  ]);
  expect(String(read(cwd, 'ui.h'))).toContain('#define n 2\n');
});
