// Follows the tutorial and the README's example as a reader would, using only what the pages say:
//   ```kmc main.kmc     a block with a file name is saved as that file
//   ```diff main.kmc    changes that file
//   ```console          runs each `$` line and compares its output, where ... stands for anything
//   ![](images/tutorial/NAME.png)   must equal NAME.png in the project; live-NAME.png, the running simulator's screen
// Set EDIPC_RENEW_PICTURES=1 to write the pictures instead of comparing them. Look at them before you commit them.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { edipc } from '../helpers/in-process.js';
import { pressOnPage } from '../helpers/live-page.js';
import { pictureInManual, pixelsInFile } from '../helpers/pictures.js';
import { EDIPC, ROOT } from '../helpers/process.js';
import { folderWith } from '../helpers/project.js';
import { hasTool } from '../helpers/tools.js';

const STEP = new RegExp(
  [
    /^```(?<language>\w+) ?(?<file>\S*)\n(?<text>[\s\S]*?)^```$/,
    /!\[[^\]]*\]\(\S*images\/tutorial\/(?<picture>\S+)\)/,
    /<!-- The test clicks: (?<keys>.*) -->/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gm',
);
const SCREEN = { width: 480, height: 272 };
/** The port that the page names may be in use on this machine, so the test lets the simulator choose one. */
const PORT_IN_PAGE = '7000';
/** These commands run in the test's own process, which is much quicker. */
const NEEDS_NO_SHELL = /^edipc (init|preview) [\w .-]+$/;
/** The flags of the project's Makefile, without the optimiser, which takes seconds. */
const CFLAGS = '-std=c99 -Wall -Wextra -pedantic';
const PATIENTLY = { timeout: 120_000, interval: 100 };

function applyDiff(file, diff) {
  const lines = diff.trimEnd().split('\n');
  const without = (mark) =>
    `\n${lines.flatMap((line) => (line.startsWith(mark) ? [] : [`${line.slice(1)}\n`])).join('')}`;
  const parts = readFileSync(file, 'utf8').split(without('+'));
  expect(parts, `this change must fit exactly one place:\n${diff}`).toHaveLength(2);
  writeFileSync(file, parts.join(without('-')));
}

function outputPattern(shown) {
  const escaped = shown.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('\\.\\.\\.', '…');
  return new RegExp(`^${escaped.replace(/^…\n/gm, '(?:.*\\n)*').replaceAll('…', '.*')}$`);
}

/** A reader with an empty folder, edipc on the PATH, and a browser for the simulator that was started last. */
class Reader {
  cwd = folderWith();
  tools = folderWith();
  keysToClick = [];
  port = PORT_IN_PAGE;
  url;
  picturesSeen = 0;

  constructor() {
    symlinkSync(EDIPC, path.join(this.tools, 'edipc'));
  }

  async follow(page) {
    for (const { groups } of readFileSync(`${ROOT}${page}`, 'utf8').matchAll(STEP)) {
      const { language, file, text, picture, keys } = groups;
      if (picture) await this.lookAt(picture);
      else if (keys) this.keysToClick = keys.split(' ');
      else if (language === 'diff') applyDiff(path.join(this.cwd, file), text);
      else if (file) writeFileSync(path.join(this.cwd, file), text);
      else if (language === 'console')
        for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) await this.type(command, shown);
    }
  }

  async type(command, shown) {
    if (command.startsWith('cd ')) {
      this.cwd = path.join(this.cwd, command.slice('cd '.length));
      return;
    }
    const shell = NEEDS_NO_SHELL.test(command) ? await this.runInProcess(command) : this.startShell(command);
    if (shown.includes('Page: ')) await this.useSimulator(shell);
    else expect((await shell.status) !== 0, `${command}\n${shell.output}`).toBe(shown.includes('make: ***'));
    const output = () => shell.output.replaceAll(`:${this.port}\n`, `:${PORT_IN_PAGE}\n`);
    await expect.poll(output, { timeout: 20_000, message: command }).toMatch(outputPattern(shown));
    expect(output(), 'the page must not hide a warning behind ...').not.toContain('warning:');
  }

  async runInProcess(command) {
    const { status, stdout, stderr } = await edipc(command.split(' ').slice(1), { cwd: this.cwd });
    return { status, output: stderr + stdout };
  }

  /** The shell gets a process group of its own, so that the test can stop all of it as Ctrl+C would. */
  startShell(command) {
    const env = { PATH: [this.tools, path.dirname(process.execPath), process.env.PATH].join(path.delimiter), CFLAGS };
    const options = { cwd: this.cwd, env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] };
    const line = command.replace(`--listen ${PORT_IN_PAGE}`, '--listen 0').replace(`:${PORT_IN_PAGE}`, `:${this.port}`);
    const child = spawn('sh', ['-c', `${line} 2>&1`], options);
    const shell = { output: '', ended: false, status: new Promise((resolve) => child.on('close', resolve)) };
    child.stdout.setEncoding('utf8').on('data', (text) => {
      shell.output += text;
    });
    child.on('exit', () => {
      shell.ended = true;
    });
    onTestFinished(() => shell.ended || process.kill(-child.pid, 'SIGINT'));
    return shell;
  }

  async useSimulator(shell) {
    await expect.poll(() => shell.ended || /^(Port: |Connected).*\n/m.test(shell.output), PATIENTLY).toBe(true);
    expect(shell.ended, shell.output).toBe(false);
    this.url = /^Page: (\S+)/m.exec(shell.output)[1];
    this.port = /^Port: \S+:(\d+)/m.exec(shell.output)?.[1] ?? this.port;
    for (const key of this.keysToClick.splice(0)) {
      const { areas } = await (await fetch(`${this.url}state`)).json();
      const { x, y } = areas.find(({ label }) => label.includes(key));
      await pressOnPage(this.url, x, y);
    }
  }

  async pixelsOf(name) {
    if (name.startsWith('live-')) return Buffer.from(await (await fetch(`${this.url}screen`)).arrayBuffer());
    const file = readdirSync(this.cwd, { recursive: true }).find((entry) => path.basename(entry) === name);
    expect(file, `no command has written ${name}`).toBeDefined();
    return pixelsInFile(path.join(this.cwd, file));
  }

  async lookAt(name) {
    const expected = await pictureInManual(`tutorial/${name}`, async () => {
      // A display that has just been flashed needs a moment to restart.
      if (name.startsWith('live-')) await new Promise((resolve) => setTimeout(resolve, 1000));
      return { ...SCREEN, rgba: await this.pixelsOf(name) };
    });
    const message = `${name} is out of date; EDIPC_RENEW_PICTURES=1 renews it`;
    await expect.poll(async () => expected.equals(await this.pixelsOf(name)), { timeout: 20_000, message }).toBe(true);
    this.picturesSeen++;
  }
}

test("the README's source gives the picture beside it", async () => {
  const reader = new Reader();
  await reader.follow('README.md');
  expect(reader.picturesSeen).toBe(1);
});

test.runIf(hasTool('make') && hasTool('cc'))(
  'the tutorial gives the output and the pictures that it shows',
  async () => {
    const reader = new Reader();
    await reader.follow('docs/guide/tutorial.md');
    expect(reader.picturesSeen).toBe(9);
  },
);
