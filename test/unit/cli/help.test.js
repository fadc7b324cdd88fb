import { expect, test } from 'vitest';
import { defineProgram } from '../../../src/cli/program.ts';
import { describeCommand } from '../../../src/displays/commands/describe-command.ts';
import { findTarget, TARGETS } from '../../../src/displays/targets/index.ts';
import { edipc } from '../../helpers/in-process.js';

test.each(['AT', '#AT', 'at'])('help %s gives the operands and the meaning', async (name) => {
  const { status, stdout } = await edipc(['help', name]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^eDIPTFT32-A, .*eDIPTFT70-A:\n {2}#AT x1, y1, x2, y2, downCode, upCode, text\n {2}Define a touch key/,
  );
  expect(stdout).toMatch(/x1 +0\.\.XMAX\n[\s\S]*downCode +0\.\.255\n/);
  expect(stdout).toMatch(/Not on the KIT240-7\.\n$/);
});

test.each([
  // The datasheets' examples: 1B 47 44 starts a line on a TFT, and "Test" at 7,3 is 1B 5A 4C 07 03 54 65 73 74 00.
  ['GD', 'edip_draw_line', '1B 47 44 x1[2] y1[2] x2[2] y2[2]'],
  ['ZL', 'edip_text_left', '1B 5A 4C x y text... 00'],
  ['SB', 'edip_send_to_host', '1B 53 42 count data...'],
  ['GX', 'edip_draw_graph_along_x', '1B 47 58 step count y[2]...'],
  ['V@', 'edip_calibrate_analog', '1B 56 40 channel millivolts[2]'],
])('help %s gives the C function and the bytes', async (letters, name, bytes) => {
  expect((await edipc(['help', letters])).stdout).toContain(`  C function: ${name}\n  Bytes (hex): ${bytes}\n`);
});

test.each([['set_bar'], ['edip_set_bar'], ['Set Bar'], ['set', 'bar'], ['setBar']])(
  'help %s explains the command on every display, whatever its letters are',
  async (...words) => {
    const { status, stdout } = await edipc(['help', ...words]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^eDIPTFT32-A, .*:\n {2}#BA bar, value\n/);
    expect(stdout).toContain('KIT240-7:\n  #B bar, value\n');
    expect(stdout).toMatch(/Other commands with these words:\n {2}set_bar_colors +#FB/);
  },
);

test('help with a word lists each matching command once', async () => {
  const { status, stdout } = await edipc(['help', 'bar']);
  expect(status).toBe(0);
  expect(stdout.match(/^ {2}set_bar +#BA #B +Set the value of a bar$/gm)).toHaveLength(1);
  expect(stdout).not.toContain('draw_line');
});

test.each(['WinFont', 'winfont:'])('help %s explains the directive', async (name) => {
  const { status, stdout } = await edipc(['help', name]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^All displays:\n {2}WinFont: number\[page\], font.*page +0\.\.15.*Default: 0.*Example:/s);
  expect(stdout).not.toContain('#TW');
});

test.each([
  ['Font', /Store a bitmap font.*set_text_font +#ZF/s],
  ['MenueMakro', /^eDIP240-7, eDIP160-7 and eDIP128-6:\n {2}MenuMacro: number\n/],
  ['COM3', /COMn: \[baud\]/],
  ['lo', /LO\(value\)/],
  ['!HEXSTR()!', /hexadecimal/],
  ['directives', /Fonts:\n {2}Font +Store a bitmap font\n/],
  ['functions', /STRING_W +The width/],
])('help %s', async (name, expected) => {
  expect((await edipc(['help', name])).stdout).toMatch(expected);
});

test('words after the letters of a command are ignored', async () => {
  expect(await edipc(['help', 'BA', '1,', '70'])).toEqual(await edipc(['help', 'BA']));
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
  ['WinFnot', /did you mean WinFont\?/],
  ['#zq', /did you mean .*#ZL/],
  ['nothing-like-it', /edipc help AT/],
  ['set_bra', /did you mean set_bar\?/],
  ['brigthness', /did you mean brightness\?/],
  ['edip_', /edipc help bar/],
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
