// Compiles the generated functions, calls them, and compares the bytes that they send.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { compileCommands, textCodesOf } from '../../../src/compiler/index.ts';
import { fieldBytes, isSingle } from '../../../src/displays/commands/instruction.ts';
import { TARGETS } from '../../../src/displays/targets/index.ts';
import { driverFiles } from '../../../src/driver/index.ts';
import { STATUSES } from '../../helpers/driver.js';
import { ROOT } from '../../helpers/process.js';
import { count, folderWith, hex, KIT, MONO, outputOf, TFT } from '../../helpers/project.js';
import { hasTool } from '../../helpers/tools.js';

const [BAD_TEXT, BAD_ARGUMENT] = ['BAD_TEXT', 'BAD_ARGUMENT'].map((name) => `=${STATUSES.indexOf(name)}`);
const WARNINGS = ['-Wall', '-Wextra', '-pedantic', '-Werror'];
const CP437 = 'CodeTable: "cp437"\nMacro: 0\n#DL';

const driverOf = (output) => Object.fromEntries(driverFiles(output.program, textCodesOf(output)));
const sent = (bytes) => `${bytes} =0`.trim();
const ascii = (text) => hex(Buffer.from(text, 'latin1'));

/** Each row is a C expression, and what it must send and return. The rows run in order, on one display. */
function expectCalls(output, rows) {
  const main = `#include "recorder.h"\nint main(void) {\n${rows.map(([call]) => `CALL((${call}));`).join('\n')}\n}\n`;
  const cwd = folderWith({ ...driverOf(output), 'main.c': main });
  execFileSync('gcc', ['-std=c99', ...WARNINGS, '-I.', `-I${ROOT}test/e2e/driver`, 'main.c', '-o', 'main'], { cwd });
  const lines = execFileSync(`${cwd}/main`, { encoding: 'utf8' }).split('\n');
  expect(rows.map(([call], index) => [call, lines[index]])).toEqual(rows);
}

/** A command's last operand, as it is written in a source and in C. */
function closingOperand(target, { type }) {
  if (type === 'text') return ['"Größe #1|°C"', '"Größe #1|°C"'];
  if (type === 'coordinates') return ['300,2,513', '(const uint16_t[]){300,2,513}, 3'];
  const picture = target.pictureFormat === 'G16' ? [71, 49, 54, 0, 27] : [9, 1, 0, 27];
  const data = type === 'picture' ? picture : [0, 27, 13, 255];
  return [`${data}`, `(const uint8_t[]){${data}}, ${data.length}`];
}

/** All operands differ, and so do both bytes of a word, so that a wrong order shows. */
function rowOf(target, output, command) {
  const operands = command.operands.map((operand, index) => {
    if (!isSingle(operand)) return closingOperand(target, operand);
    const value = (fieldBytes(target, operand) === 2 ? 0x180 : 0xf0) + index;
    return [value, value];
  });
  const line = `#${command.letters} ${operands.map(([inSource]) => inSource)}`;
  const call = `edip_${command.name}(${['d', ...operands.map(([, inC]) => inC)]})`;
  return [call, sent(hex(compileCommands(line, target, output)))];
}

const callOf = (target, letters, ...args) => `edip_${target.commands.get(letters).name}(${['d', ...args]})`;

/** The example commands that the datasheets print. */
const DATASHEET_EXAMPLES = {
  [TFT]: [['GD', '0,0,479,271', '1B 47 44 00 00 00 00 DF 01 0F 01']],
  'eDIP160-7': [['GD', '0,0,159,103', '1B 47 44 00 00 9F 67']],
  [KIT]: [
    ['ZL', '7,3,"Test"', '1B 5A 4C 07 03 54 65 73 74 00'],
    ['ZZ', '25,0,"Center\\nOk"', '1B 5A 5A 19 00 43 65 6E 74 65 72 7C 4F 6B 00'],
    ['TH', `13,25,'A',2,"STOP"`, '1B 54 48 0D 19 41 02 53 54 4F 50 00'],
    ['BO', '1,4,2,9,30,4,20,1', '1B 42 4F 01 04 02 09 1E 04 14 01'],
    ['B', '1,10', '1B 42 01 0A'],
    ['S', '"TEST",4', '1B 53 04 54 45 53 54'],
    ['UE', '2,3,14', '1B 55 45 02 03 0E'],
  ],
};

/** What else each display must do. These calls share a program with the others, because compiling is slow. */
function specialRows(target) {
  const print = (text) => callOf(target, 'ZT', text);
  const escaped = (text, size = 20) => `edip_escape_text((char *)d->received, ${size}, ${text})`;
  const drawEscaped = 'edip_text_left(d, 1, 2, (char *)d->received)';
  const zeros = '(const uint8_t[257]){0}';
  const rows = {
    [TFT]: () => [
      [print('"#DL\\n\\r\\n\\f€"'), sent('1B 5A 54 23 23 44 4C 0D 0A 0D 0A 0C 80 00')],
      [print('"a\\033DL"'), BAD_TEXT],
      [print('"Ж"'), BAD_TEXT],
      [`edip_send_to_host(d, ${zeros}, 256)`, BAD_ARGUMENT],
      [`edip_send_to_host(d, ${zeros}, 0)`, BAD_ARGUMENT],
      [callOf(target, 'UL', '1,2', '(const uint8_t *)"\\033UL0000G16!", 11'), sent('1B 55 4C 01 00 02 00 47 31 36 21')],
      [callOf(target, 'UL', '1,2', zeros, 20), BAD_ARGUMENT],
      ['edip_text_left_stored(d, 1, 2, 100)', sent('1B 53 54 01 1B 5A 4C 01 00 02 00 01 64 00')],
      ...[0, 10, 13, 27].map((string) => [`edip_text_left_stored(d, 1, 2, ${string})`, BAD_ARGUMENT]),
      [callOf(target, 'ST', "'$'"), sent('1B 53 54 24')],
      ['edip_text_left(d, 1, 2, "5$")', BAD_TEXT],
      [callOf(target, 'ST', 0), sent('1B 53 54 00')],
    ],
    'eDIP160-7': () => [
      ['edip_text_left(d, 1, 2, "C:\\\\")', sent('1B 5A 4C 01 02 43 3A 5C 5C 00')],
      [escaped('"a@b|\\\\"', 8), BAD_ARGUMENT],
      [escaped('"a@b|\\\\"', 9), sent('')],
      [drawEscaped, sent(`1B 5A 4C 01 02 ${ascii('a\\@b\\|\\\\')} 00`)],
    ],
    [MONO]: () => [
      [escaped('"a@b"'), BAD_TEXT],
      [escaped('"a\\\\b"'), sent('')],
      [drawEscaped, sent('1B 5A 4C 01 02 61 5C 62 00')],
      [callOf(target, 'UL', '1,2', '(const uint8_t[]){9,1,0}, 3'), BAD_ARGUMENT],
    ],
    [KIT]: () => [
      [`edip_send_to_host(d, ${zeros}, 256)`, sent(`1B 53 00 ${hex(Buffer.alloc(256))}`)],
      [`edip_send_to_host(d, ${zeros}, 257)`, BAD_ARGUMENT],
    ],
  };
  const examples = DATASHEET_EXAMPLES[target.name] ?? [];
  return [
    ...examples.map(([letters, args, bytes]) => [callOf(target, letters, args), sent(bytes)]),
    ...(rows[target.name]?.() ?? []),
  ];
}

describe.skipIf(!hasTool('gcc'))('the generated functions', () => {
  test.for(TARGETS)('send what the compiler makes of the same line, on the $name', async (target) => {
    const output = await outputOf(CP437, { target: target.name });
    const everyCommand = [...target.commands.values()].map((command) => rowOf(target, output, command));
    expectCalls(output, [...specialRows(target), ...everyCommand]);
  });

  const draw = (text) => `edip_text_left(d, 1, 2, "${text}")`;
  const drawn = (codes) => sent(`1B 5A 4C 01 02 ${codes} 00`);

  test('use CP1252 without a code table, and refuse what is not UTF-8 or would end the text', async () => {
    const notUtf8 = [
      '\\344',
      '\\303',
      '\\200',
      '\\300\\200',
      '\\300\\233',
      '\\340\\201\\201',
      '\\355\\240\\200',
      '\\377',
    ];
    expectCalls(await outputOf('!Size! = "Größe"\n!Plain! = "ab"\nMacro: 0\n#DL', { target: MONO }), [
      [draw('ä€\u00a0\ufe0f'), drawn('E4 80 20')],
      [draw('a\\nb\\r\\nc'), drawn('61 7C 62 7C 63')],
      [draw(''), sent('1B 5A 4C 01 02 00')],
      ['edip_text_left(d, 1, 2, EDIP_UTF8_Size)', drawn('47 72 F6 DF 65')],
      ['edip_text_left(d, 1, 2, EDIP_UTF8_Plain)', drawn('61 62')],
      ['edip_text_left(d, 1, 2, NULL)', BAD_ARGUMENT],
      ...[...notUtf8, '\\r', '\\033DL', 'Ж', '\u{100e4}'].map((text) => [draw(`ok${text}`), BAD_TEXT]),
      // The terminal has its own font, whatever the project's table is.
      [callOf(TARGETS[0], 'ZT', '"ä"'), sent('1B 5A 54 84 00')],
    ]);
  });

  test('use a numbered table, and refuse its codes that would end the text', async () => {
    const source = "CodeTable: 1\n'äA😀αβγδ' = 132,66,1,0,10,13,27\nMacro: 0\n#DL";
    expectCalls(await outputOf(source, { target: MONO }), [
      [draw('äA😀é'), drawn('84 42 01 E9')],
      ...[...'αβγδ'].map((text) => [draw(text), BAD_TEXT]),
    ]);
  });

  test('use the codes that "auto" gave to the page, and refuse them while the page is unknown', async () => {
    const letters = (first) => String.fromCodePoint(...count(70).map((index) => first + index));
    const source = `CodeTable: "auto"\n!Unit! = "°"\nString: 1[0], "${letters(0x100)}"\nString: 1[1], "${letters(0x400)}"
      Macro: 1\n#MK 1\nMacro: 2\n#MN 1\nMacro: 3\n#ST 2`;
    const output = await outputOf(source);
    const [target] = TARGETS.filter(({ name }) => name === TFT);
    const onPage = (page, text) => [
      draw(text),
      sent(hex(compileCommands(`#ZL 1,2,"${text}"`, target, output, { page }))),
    ];
    const command = (name, ...args) => [
      callOf(target, name, ...args),
      sent(hex(compileCommands(`#${name} ${args}`, target, output))),
    ];
    expect(output.codes.size).toBe(2);
    expectCalls(output, [
      onPage(0, '1°'),
      [draw('Ā'), BAD_TEXT],
      command('MK', 1),
      onPage(1, 'Ж°'),
      [draw('Ā'), BAD_TEXT],
      command('MW'),
      command('MK', 5),
      onPage(5, 'Ā°'),
      command('MR'),
      command('MN', 3),
      onPage(1, 'Ж'),
      command('MN', 2),
      [draw('Ж'), BAD_TEXT],
      ['edip_assume_page(d, 1), 0', sent('')],
      onPage(1, 'Ж'),
      [draw('\\002'), BAD_TEXT],
      ['edip_text_left_stored(d, 1, 2, 1)', sent('1B 53 54 02 1B 5A 4C 01 00 02 00 02 01 00')],
    ]);
  });
});

const COMPILERS = [
  ['gcc', '-std=c99'],
  ['g++', '-xc++'],
  ['avr-gcc', '-std=c99', '-mmcu=atmega328p'],
];

for (const [compiler, ...flags] of COMPILERS) {
  test.skipIf(!hasTool(compiler)).for([TFT, KIT])(`${compiler} has no warning for the %s's driver`, async (target) => {
    const files = driverOf(await outputOf(CP437, { target }));
    const sources = Object.keys(files).filter((name) => name.endsWith('.c'));
    const options = { cwd: folderWith(files), encoding: 'utf8' };
    expect(execFileSync(compiler, [...flags, ...WARNINGS, '-fsyntax-only', ...sources], options)).toBe('');
  });
}
