import { describe, expect, test, vi } from 'vitest';
import { renderDiagnostics } from '../../../src/cli/terminal/diagnostics.ts';
import { printMessage, reserveStandardOutput, watchStandardStreams } from '../../../src/cli/terminal/output.ts';
import { Progress, withProgress } from '../../../src/cli/terminal/progress.ts';
import { captured } from '../../helpers/in-process.js';

/** What is written for 1,000 bytes a second, up to half of 4,000. */
function shown(isTTY) {
  const written = [];
  let sent = 0;
  const progress = new Progress({ isTTY, write: (text) => written.push(text) }, () => sent);
  for (; sent <= 2000; sent += 100) progress.update(sent, 4000);
  return written;
}

test('a terminal gets a bar with the rate and the time left', () => {
  expect(shown(true).at(-1)).toMatch(/^\r\[#{15}-{15}\] +50% .* 1\.0 kB\/s +2 s left/);
});

test('a log gets a plain line at each tenth', () => {
  expect(shown(false)).toHaveLength(5);
  expect(shown(false).at(-1)).toBe(' 50%  2,000 of 4,000 bytes\n');
});

test('the bar is redrawn at most ten times a second, but always at the end', () => {
  const written = [];
  let now = 0;
  const progress = new Progress({ isTTY: true, write: (text) => written.push(text) }, () => now);
  for (; now <= 250; now += 10) progress.update(now, 250);
  expect(written.map((text) => /(\d+) of/.exec(text)[1])).toEqual(['0', '100', '200', '250']);
});

test('a second attempt is shown from its start', () => {
  const written = [];
  const progress = new Progress({ write: (text) => written.push(text) });
  for (const sent of [10, 90, 10, 20]) progress.update(sent, 100);
  expect(written.map((text) => Number.parseInt(text, 10))).toEqual([10, 90, 10, 20]);
});

describe('an upload on a terminal', () => {
  const BAR = `\r[${'#'.repeat(15)}${'-'.repeat(15)}]  50%  1 of 2 bytes\x1b[K`;
  const stderrOf = async (action, flags = {}, isTTY = true) =>
    (
      await captured(() => withProgress(flags, action).catch((error) => printMessage('error', error.message)), {
        isTTY,
        env: { NO_COLOR: '1' },
      })
    ).stderr;
  const halfway = async ({ onProgress }) => onProgress?.(1, 2);
  const withNote = async (reports) => {
    await halfway(reports);
    reports.onStatus?.('trying again');
  };

  test('leaves the cursor on a new line', async () => {
    expect(await stderrOf(halfway)).toBe(`${BAR}\n`);
  });

  test('starts a new line for an error', async () => {
    const failing = (reports) => halfway(reports).then(() => Promise.reject(new Error('lost')));
    expect(await stderrOf(failing)).toBe(`${BAR}\nedipc: error: lost\n`);
  });

  test('starts a new line for a note, and adds no empty line', async () => {
    expect(await stderrOf(withNote)).toBe(`${BAR}\nedipc: note: trying again\n`);
  });

  test('shows notes without a bar under --trace, and neither under --quiet', async () => {
    expect(await stderrOf(withNote, { trace: true })).toBe('edipc: note: trying again\n');
    expect(await stderrOf(withNote, { quiet: true })).toBe('');
  });

  test('writes plain lines when redirected', async () => {
    expect(await stderrOf(halfway, {}, false)).toBe(' 50%  1 of 2 bytes\n');
  });
});

test.each([
  [true, {}, true],
  [true, { TERM: 'dumb' }, false],
  [true, { NO_COLOR: '1' }, false],
  [false, {}, false],
  [false, { FORCE_COLOR: '1' }, true],
  [false, { FORCE_COLOR: '0' }, false],
])('on a terminal: %s, with %j, colour is used: %s', async (isTTY, env, hasColor) => {
  const { stderr } = await captured(() => printMessage('error', 'x'), { isTTY, env });
  expect(stderr).toBe(hasColor ? 'edipc: \x1b[1;31merror:\x1b[0m x\n' : 'edipc: error: x\n');
});

test.each([
  ['EPIPE', 'a report', 0, ''],
  ['EPIPE', 'a file', 1, 'the program that reads the pipe has closed it'],
  ['ENOSPC', 'a report', 1, 'the disk is full'],
])('%s on a standard output that carries %s gives status %i', async (code, content, status, cause) => {
  const result = await captured(() => {
    // The handlers are collected instead of installed, so that none outlives the test.
    const spies = [process.stdout, process.stderr, process].map((each) => vi.spyOn(each, 'on').mockReturnThis());
    const [onStdout, , onProcess] = spies.map(({ mock }) => mock.calls);
    reserveStandardOutput(content === 'a file');
    watchStandardStreams();
    for (const _ of ['first write', 'second write']) onStdout[0][1]({ code });
    for (const [, atExit] of onProcess) atExit();
    for (const spy of spies) spy.mockRestore();
    reserveStandardOutput(false);
  });
  const message = `edipc: error: cannot write standard output: ${cause}\n  fix: check the file or pipe that the output is redirected to\n`;
  expect(result).toEqual({ status, stdout: '', stderr: cause && message });
});

test('a long line is cut around the caret, which lines up after a tab', () => {
  const text = `${'a'.repeat(150)}\tbad${'z'.repeat(150)}`;
  const includedFrom = [{ file: 'main.kmc', line: 2, column: 1 }];
  const place = { file: 'a.kmi', line: 7, column: 152, excerpt: { text, length: 3 }, includedFrom };
  expect(renderDiagnostics([{ severity: 'error', message: 'm', ...place }]).split('\n')).toEqual([
    'a.kmi:7:152: error: m',
    `    7 | ...${'a'.repeat(99)}\tbad${'z'.repeat(97)}`,
    `      | ${' '.repeat(102)}\t^~~`,
    '  included from main.kmc:2:1',
  ]);
});

test('GitHub gets no control characters', () => {
  const diagnostic = { severity: 'error', file: 'a\x1b', line: 1, column: 1, message: 'b\x07\t\x9b\r', fix: 'c\0' };
  expect(renderDiagnostics([diagnostic], 'github')).not.toMatch(/\p{Cc}/u);
});
