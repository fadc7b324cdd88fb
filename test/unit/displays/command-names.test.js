import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findCommands } from '../../../src/displays/commands/find-commands.ts';
import { findTarget, TARGETS } from '../../../src/displays/targets/index.ts';

const ALL = TARGETS.flatMap(({ commands }) => [...commands.values()]);
const repeated = (items) => items.filter((item, index) => items.indexOf(item) !== index);

/** The keys for which the commands give more than one value. */
function ambiguous(keyOf, detailOf) {
  const pairs = new Map(ALL.map((command) => [`${keyOf(command)}\n${detailOf(command)}`, keyOf(command)]));
  return [...new Set(repeated([...pairs.values()]))].sort();
}

test.each(TARGETS)('each command of the $name has its own name in snake case', ({ commands }) => {
  const names = [...commands.values()].map(({ name }) => name);
  expect(repeated(names)).toEqual([]);
  expect(names.filter((name) => !/^[a-z]+(_[a-z][a-z\d]*)*$/.test(name))).toEqual([]);
});

test('commands that do the same have the same name on every display', () => {
  expect(
    ambiguous(
      ({ summary }) => summary,
      ({ name }) => name,
    ),
  ).toEqual([]);
});

test('a name has the same operands on every display, unless the displays offer different options', () => {
  const operandsOf = ({ operands }) => operands.map(({ name, type }) => `${name}:${type}`).join();
  expect(ambiguous(({ name }) => name, operandsOf)).toEqual([
    'define_bar_down',
    'define_bar_left',
    'define_bar_right',
    'define_bar_up',
    'define_drawing_area',
  ]);
});

test('a name is described alike on every display, unless the displays differ in a detail', () => {
  expect(
    ambiguous(
      ({ name }) => name,
      ({ summary }) => summary,
    ),
  ).toEqual([
    'draw_box',
    'draw_picture_data',
    'fill_rectangle_with_pattern',
    'invert_key',
    'set_key_auto_invert',
    'start_macro_process',
    'switch_backlight',
  ]);
});

test("no command's function has a name that the hand-written driver uses", () => {
  const headers = ['edip.h', 'edip_internal.h'].map((file) =>
    readFileSync(new URL(`../../../src/driver/c/${file}`, import.meta.url), 'utf8'),
  );
  const code = headers.join('\n').replace(/\/\*[\s\S]*?\*\//g, '');
  const taken = new Set(code.match(/\bedip_\w+/g));
  expect(taken).toContain('edip_send');
  expect(ALL.filter(({ name }) => taken.has(`edip_${name}`))).toEqual([]);
});

test('operand names can be the parameters of a function in C and C++', () => {
  const reserved = `auto bool break case char class const continue default delete display do double else enum explicit
    export extern float for friend goto if inline int length long new operator private public register return short
    signed static struct switch template this union unsigned using virtual void volatile while`.split(/\s+/);
  for (const { letters, operands } of ALL) {
    const names = operands.map(({ name }) => name);
    const unusable = names.filter((name) => !/^[a-z][A-Za-z\d]*$/.test(name) || reserved.includes(name));
    expect([...repeated(names), ...unusable], letters).toEqual([]);
  }
});

// Firmware calls these names. Add a line to the file for a new command, but never change or remove a line.
test('the names stay as they were released', () => {
  const lines = TARGETS.flatMap(({ family, commands }) =>
    [...commands.values()].map(({ name, letters }) => `${family} #${letters} ${name}`),
  );
  const released = readFileSync(new URL('command-names.txt', import.meta.url), 'utf8');
  expect([...new Set(lines)].sort()).toEqual(released.trim().split(/\r?\n/).sort());
});

const found = (query, display = 'eDIPTFT43-A') =>
  findCommands(query, findTarget(display).commands.values()).map(({ letters }) => letters);

test('a search gives the exact name first, then other names, then summaries', () => {
  expect(found('fill rectangle')).toEqual(['RS', 'RF', 'RM']);
  expect(found('set bar')[0]).toBe('BA');
  expect(found('backlight').slice(0, 4)).toEqual(['YL', 'YZ', 'Y@', 'YH']);
});

test('a search takes the starts of words, plurals and both spellings, in any order', () => {
  expect(found('rect fil')).toEqual(['RS', 'RF', 'RM']);
  expect(found('buzzers')).toEqual(['YS']);
  expect([found('text colour'), found('color text')]).toEqual([['FZ'], ['FZ']]);
  expect(found('buzzer', 'KIT240-7')).toEqual(['J']);
});

test.each(['', ' _ ', 'uzzer', 'buzzer rectangle'])('a search for "%s" finds nothing', (query) => {
  expect(found(query)).toEqual([]);
});
