import { describe, expect, test } from 'vitest';
import { LineParser } from '../../../grammar/parser.ts';
import { solid } from '../../helpers/pictures.js';
import {
  blockFont,
  commandsOf,
  compileInMemory,
  entryOf,
  hex,
  KIT,
  MONO,
  outputOf,
  programOf,
  TFT,
} from '../../helpers/project.js';

const resultOf = async (expression, before = '', options = {}) =>
  (await outputOf(`${before}\nresult = ${expression}`, options)).numbers.get('result');
const textOf = async (text, before = '') =>
  hex((await entryOf('string', `${before}\nString: 1 ${text}`)).subarray(0, -1));

describe('expressions', () => {
  test.each([
    ['$A3 + %10100011 + 163', 489],
    ["'A' + 1", 66],
    ['2 + 3 * 4', 14],
    ['(2 + 3) * 4', 20],
    ['10 - 3 - 2', 5],
    ['-7 / 2', -3],
    ['1 << 2 + 1', 8],
    ['256 >> 4', 16],
    ['-7 >> 1', -4],
    ['1 << 31', 2 ** 31],
    ['65535 * 65537', 2 ** 32 - 1],
    ['1 | 6 & 3 ^ 7', 5],
    ['LO($1234) + hi($1234)', 0x46],
    ['HI($123456)', 0x34],
    ['HI(-1)', 255],
    ['LO(-2)', 254],
    ['AVG(1, 2, 2)', 1],
    ['MIN(4, 2, 9) * 100 + MAX(4, 2, 9) * 10 + AVG(2, 4)', 293],
    ['SIN(300, 100)', 50],
    ['COS(1800, 100)', -100],
    ['TAN(450, 70)', 70],
  ])('%s is %i', async (expression, value) => expect(await resultOf(expression)).toBe(value));

  test.each(
    Object.entries({ '+=': 14, '-=': 10, '*=': 24, '/=': 6, '<<=': 48, '>>=': 3, '&=': 0, '|=': 14, '^=': 14 }),
  )('12 %s 2 gives %i', async (operator, value) => expect(await resultOf('x', `X = 12\nx ${operator} 2`)).toBe(value));

  test('++ and -- act before or after the value is taken', async () => {
    expect(await commandsOf('x = 5\n#SB x++, x, ++x, x--, --x')).toBe('1B 53 42 05 05 06 07 07 05');
  });

  test('RANDOM stays in its range, varies, and is the same in every build', async () => {
    const source = `Macro: 0\n#SB ${Array(40).fill('RANDOM(10, 20)')}`;
    const values = [...(await entryOf('macro', source)).subarray(4)];
    expect(values.every((value) => value >= 10 && value <= 20)).toBe(true);
    expect(new Set(values).size).toBeGreaterThan(5);
    expect([...(await entryOf('macro', source)).subarray(4)]).toEqual(values);
  });

  test('RANDOM reaches both ends of its range', async () => {
    const macro = await entryOf('macro', `Macro: 0\n#SB ${Array(40).fill('RANDOM(1, 3)')}`);
    expect(new Set(macro.subarray(4))).toEqual(new Set([1, 2, 3]));
  });

  test('functions measure pictures and text', async () => {
    const files = { 'p.png': await solid('r', 7, 3), 'f.fxt': blockFont('ab', 4, 6) };
    const before = 'Picture: 2[1] <p.png>\nFont: 1 <f.fxt>\n!T! = "abb|a"\npar = STRING_P(2, 3, 0, 0, 0, 0)';
    const measure = (expression) => resultOf(expression, before, { files });
    expect(await measure('PICTURE_W(2, 1) * 10 + PICTURE_H(2, 1)')).toBe(73);
    expect(await measure('STRING_W(!T!, par, 1)')).toBe(3 * 4 * 2);
    expect(await measure('STRING_H(!T!, par, 1)')).toBe(2 * 6 * 3);
  });

  test("-D takes the place of the source's first assignment", async () => {
    expect(await resultOf('x', 'x = 1\nx += 1', { defines: { X: '$10' } })).toBe(17);
  });
});

describe('text', () => {
  test.each([
    ['"Fran"135"ais"', '46 72 61 6E 87 61 69 73'],
    [`'a"b', {2D2e}, "\\;"`, '61 22 62 2D 2E 5C 3B'],
    ['!STR(42, 0)! !STR(42, 3)! !STR(7, -2)!', '34 32 30 34 32 20 37'],
    ['!STR(-7, 3)! !STR(-7, -3)!', '2D 30 37 20 2D 37'],
    ['!HEXSTR(171, 3)! !BINSTR(5, 0)!', '30 41 42 31 30 31'],
    ['"€ä"', '80 E4'],
  ])('%s', async (text, bytes) => expect(await textOf(text)).toBe(bytes));

  test('string constants nest', async () => {
    expect(await textOf('!b! !A!', '!A! = "a",45\n!B! = !A! {21}')).toBe('61 2D 21 61 2D');
  });

  test('a code table maps quoted text until it is switched off', async () => {
    const table = "CodeTable: 1\n'äö' = $84, $94\n'Ω' = 234";
    expect(await textOf('"äöüΩ" $E4', table)).toBe('84 94 FC EA E4');
    expect(await textOf('"ä"', `${table}\nCodeTable: 0`)).toBe('E4');
  });
});

describe("what the vendor's compiler lets pass", () => {
  test.each([
    ['#ZL0,0,"a"', '1B 5A 4C 00 00 00 00 61 00'],
    ['#ZL 25,0 "A" ; comment', '1B 5A 4C 19 00 00 00 41 00'],
    ['#RL 1,2,,3,4', '1B 52 4C 01 00 02 00 03 00 04 00'],
    ['#V@1,3000', '1B 56 40 01 B8 0B'],
    ['#Mn 1', '1B 4D 6E 01'],
    ['#GP 480,272', '1B 47 50 E0 01 10 01'],
  ])('%s', async (line, bytes) => expect(await commandsOf(line)).toBe(bytes));

  test.each([
    ['Makro 4', TFT, 'macro', 4, 0],
    ['TouchMacro 1:', TFT, 'touchMacro', 1, 0],
    ['TouchMarco: 2[15]', TFT, 'touchMacro', 2, 15],
    ['AnalogeMacro: 3', TFT, 'analogMacro', 3, 0],
    ['PROZESSMAKRO: 3', TFT, 'processMacro', 3, 0],
    ['MatrixMacro: 9', TFT, 'matrixMacro', 9, 0],
    ['BitMacro: 9', TFT, 'bitMacro', 9, 0],
    ['MenueMacro: 7', MONO, 'menuMacro', 7, 0],
    ['BrownOutMakro', MONO, 'brownOutMacro', 0, 0],
    ['WakeupI2CMacro:', 'eDIP160-7', 'wakeupI2CMacro', 0, 0],
  ])('%s', async (line, target, kind, number, page) => {
    const { program } = await outputOf(`Macro: 99\n${line}\n#DL`, { target });
    expect(program.entries).toMatchObject([{ kind, number, page }]);
  });
});

test.each([
  [TFT, '#SB', 255, 'FF'],
  [KIT, '#S', 256, '00'],
])('on the %s, %s takes %i bytes and no more', async (target, command, most, countByte) => {
  const line = (length) => `${command} "${'a'.repeat(length)}"`;
  expect(await commandsOf(line(most), { target })).toMatch(new RegExp(` ${countByte}( 61){${most}}$`));
  const { errors } = await compileInMemory(`Macro: 0\n${line(most + 1)}`, { target });
  expect(errors).toMatchObject([{ message: expect.stringContaining(`1..${most} values`) }]);
});

test('the upload settings are kept for flash', async () => {
  const { upload } = await outputOf(
    'COM3: 57600\nUSB: "eDIP Programmer"\nAutoScan: 1\nRS485Adr: 5\nVerify\nSimulation',
  );
  expect(upload).toEqual({ port: 'COM3', baud: 57600, usbDevice: 'eDIP Programmer', autoScan: true, address: 5 });
});

test('ExportMacro gives later macros as C and as binary', async () => {
  const { exports } = await outputOf('Macro: 4\n#DS\nExportMacro: 3, "const char"\nMacro: 5\n#DL');
  const files = Object.fromEntries(exports.map(({ name, content }) => [name, content()]));
  expect(Object.keys(files).sort()).toEqual(['Macro_5.bin', 'Macro_5.h']);
  expect(hex(files['Macro_5.bin'])).toBe('1B 44 4C');
  expect(files['Macro_5.h']).toMatch(/const char.*27,68,76/s);
});

test('a mistake is stored as it was written', async () => {
  expect(await commandsOf('#ZL 1,2,0,"A"')).toBe('1B 5A 4C 01 00 02 00 00 41 00');
  expect(await commandsOf('#VE "0=0;3000=30"')).toBe(hex(Buffer.from('\x1bVE0=0;3000=30\0')));
});

test('a known name may still follow its command without a space', async () => {
  expect(await commandsOf('L = 7\n#ZFL')).toBe('1B 5A 46 07');
});

test('the kinds of macro that a name opened are kept', async () => {
  const { output } = await compileInMemory('Main = 1\nTouchMacro: Main\nMacro: main\nMacro: Main+1');
  expect([...output.macroNames]).toEqual([['MAIN', ['touchMacro', 'macro']]]);
});

test('a source for the unsupported KIT240-6 gives the image of the KIT240-7', async () => {
  const imageFor = async (name) => (await outputOf(`${name} "t"\nMacro: 0\n#DL`, { target: null })).image;
  expect(await imageFor('KIT240-6')).toEqual(await imageFor(KIT));
});

test("the grammar passes Chevrotain's own checks, which a build skips", () => {
  expect(() => new LineParser(true)).not.toThrow();
});

test.each(['eDIP160-7', 'KIT240-7'])('an image for the %s is marked as unconfirmed', async (target) => {
  const { output, warnings } = await compileInMemory('PortMacro: 3\n#DL', { target });
  expect(warnings.map(({ name }) => name)).toContain('unconfirmed-layout');
  expect(Buffer.from(output.image).includes('(unconfirmed layout)')).toBe(true);
  expect(programOf(output.image).entries).toMatchObject([{ kind: 'portMacro', number: 3 }]);
});

test.each(['eDIPTFT43-A', 'eDIP240-7'])('a title cannot put commands into the preamble of the %s', async (name) => {
  const { image } = await outputOf(`${name} "a#DS;" 27 "DI" 13 10\nMacro: 0\n#DL`, { target: null });
  const bytes = Buffer.from(image);
  expect(bytes.includes('\x1bDI')).toBe(false);
  // The terminal prints ## as one #.
  expect(bytes.includes('a##DS; DI  #TP')).toBe(true);
});
