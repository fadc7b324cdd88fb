// The project that `edipc init` writes. Set EDIPC_ALL_STARTERS=1 to try it on every display.
import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { TARGETS } from '../../../src/displays/targets/index.ts';
import { simulate } from '../../../src/index.ts';
import { edipc } from '../../helpers/in-process.js';
import { pressOnPage } from '../../helpers/live-page.js';
import { EDIPC, start } from '../../helpers/process.js';
import { filesIn, folderWith, KIT, TFT } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';

const DISPLAYS = process.env.EDIPC_ALL_STARTERS ? TARGETS.map(({ name }) => name) : [TFT, KIT];
const USE_THIS_EDIPC = `EDIPC='${process.execPath}' '${EDIPC}'`;

async function newProject(target) {
  const cwd = folderWith();
  await edipc(['init', '.', '--target', target], { cwd });
  return { cwd, make: (...args) => start('make', [USE_THIS_EDIPC, ...args], { cwd }).done };
}

/** Starts make run in a process group of its own, so that the test can stop all of it as Ctrl+C would. */
function startRun(cwd) {
  const args = ['-s', USE_THIS_EDIPC, 'CFLAGS=-std=c99 -Wall -Wextra -pedantic -Werror', 'run'];
  const make = spawn('make', args, { cwd, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => make.exitCode === null && process.kill(-make.pid, 'SIGINT'));
  const lines = createInterface({ input: make.stdout })[Symbol.asyncIterator]();
  return async () => (await lines.next()).value;
}

test.runIf(hasTool('make') && hasTool('cc')).each(DISPLAYS)(
  'on the %s, make and make test need no C compiler, and make run counts presses',
  async (target) => {
    const { cwd, make } = await newProject(target);
    expect(await make('CC=false')).toMatchObject({ status: 0 });
    expect(await make('-q')).toMatchObject({ status: 0 });
    const tested = await make('CC=false', 'test');
    expect(tested).toMatchObject({ status: 0 });

    const nextLine = startRun(cwd);
    const url = (await nextLine()).replace('Page: ', '');
    expect(await nextLine()).toMatch(/^Connected/);
    const { areas } = await (await fetch(`${url}state`)).json();
    // A hosted display is simulated without the source, so its key has no name.
    const { x, y } = areas.find(({ label }) => /(KeyCount|2)$/.test(label));
    for (const count of ['1', '2']) {
      await pressOnPage(url, x, y);
      expect(await nextLine()).toBe(count);
    }
  },
);

test.runIf(hasTool('make'))('make test fails when the key sends another code', async () => {
  const { cwd, make } = await newProject(KIT);
  writeFileSync(`${cwd}/main.kmc`, readFileSync(`${cwd}/main.kmc`, 'utf8').replace('KeyCount = 2', 'KeyCount = 3'));
  expect(await make('test')).toMatchObject({ status: 2, stdout: expect.stringMatching(/^> bytes 03/m) });
});

test('the .gitignore lists the record of an image', async () => {
  const { cwd } = await newProject(TFT);
  expect(readFileSync(`${cwd}/.gitignore`, 'utf8').split('\n')).toContain('.*.edipc');
});

test.each([[[]], [['--force']]])("init %j keeps the user's own files, and says so", async (flags) => {
  const own = { '.gitignore': 'mine\n', 'example/firmware.c': 'mine', test: 'a file, not a folder' };
  const cwd = folderWith(own);
  const { status, stderr } = await edipc(['init', '.', '--target', TFT, ...flags], { cwd });
  const files = filesIn(cwd);
  expect([status, 'main.kmc' in files]).toEqual([0, true]);
  expect(Object.keys(own).map((name) => String(files[name]))).toEqual(Object.values(own));
  expect(stderr.match(/was not written/g)).toHaveLength(3);
  expect(stderr).toContain('.*.edipc');
});

test.each([KIT, 'eDIP128-6'])('on the %s, a new count replaces the last one', async (target) => {
  const { cwd } = await newProject(target);
  const screenAfter = async (...counts) => {
    const steps = counts.map((count) => ({ send: `#ZL CountX, CountY, "${count}"` }));
    return (await simulate(`${cwd}/main.kmc`, steps)).screen.rgba;
  };
  expect(Buffer.compare(await screenAfter(2, 3), await screenAfter(3))).toBe(0);
});
