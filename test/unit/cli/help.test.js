import { expect, test } from 'vitest';
import { defineProgram } from '../../../src/cli/program.ts';
import { describeCommand } from '../../../src/displays/commands/describe-command.ts';
import { findTarget, TARGETS } from '../../../src/displays/targets/index.ts';
import { edipc } from '../../helpers/in-process.js';

test.each(['AT', '#AT', 'at'])('help %s gives the operands and the meaning', async (name) => {
  const { status, stdout } = await edipc(['help', name]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^eDIPTFT32-A, .*eDIP128-6:\n {2}#AT x1, y1, x2, y2, downCode, upCode, text\n {2}Define a key/,
  );
  expect(stdout).toMatch(/x1 +0\.\.XMAX\n[\s\S]*downCode +0\.\.255\n/);
  expect(stdout).toMatch(/Not on the KIT240-7\.\n$/);
});

test('displays whose ranges differ stand apart', () => {
  const zoomOn = (name) => describeCommand('ZZ', TARGETS).find(({ displays }) => displays.includes(name)).operands[0];
  expect(zoomOn('eDIPTFT43-A')).toEqual(['zoomX', '1..8']);
  expect(zoomOn('eDIP240-7')).toEqual(['zoomX', '1..4']);
});

test("a stored thing's number keeps its range", () => {
  const [{ operands }] = describeCommand('ZF', [findTarget('eDIP240-7')]);
  expect(operands).toEqual([['font', '0..16, the number of a stored font (0 needs none)']]);
});

test('every command of every display is described once', () => {
  for (const { name, commands } of TARGETS) {
    for (const { letters, summary } of commands.values()) {
      const own = describeCommand(letters, TARGETS).filter(({ displays }) => displays.includes(name));
      expect(own.map((meaning) => meaning.summary)).toEqual([summary]);
    }
  }
});

test.each([
  [[], []],
  [['--help'], []],
  [['build'], ['build']],
  [['flash', 'more', '--port'], ['flash']],
])('help %j prints the usage', async (args, subcommand) => {
  const [asked, usage] = [await edipc(['help', ...args]), await edipc([...subcommand, '--help'])];
  expect(asked).toEqual({ status: 0, stdout: usage.stdout, stderr: '' });
});

test.each([
  ['biuld', /did you mean build\?/],
  ['#zq', /did you mean .*#ZL/],
  ['nothing-like-it', /edipc help AT/],
  ['#', /edipc help AT/],
])('help %s is a mistake with a fix', async (name, fix) => {
  expect(await edipc(['help', name])).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(fix) });
});

test('each subcommand but help is defined the same when loaded without the others', async () => {
  const all = (await defineProgram()).commands;
  expect(all.at(-1).name()).toBe('help');
  for (const subcommand of all.slice(0, -1)) {
    const { commands } = await defineProgram(subcommand.name());
    expect(commands.length, subcommand.name()).toBeLessThanOrEqual(3);
    expect(commands.find((each) => each.name() === subcommand.name()).helpInformation()).toBe(
      subcommand.helpInformation(),
    );
  }
});
