import { expect, test } from 'vitest';
import { encodeG16, G16_COMMAND_BYTES } from '../../src/assets/formats/g16.ts';
import { blockFont, commandsOf, compileText, hex, KIT, MONO, TFT } from '../helpers/project.js';

const DEFAULTS = 'Include <default_font.kmi>\nInclude <default_border.kmi>\n';
// "a" has three blank columns after its ink.
const files = { 'f.fxt': `97\n${'#######...\n'.repeat(8)}${blockFont('b', 10, 8)}` };
const start = (...lines) => ['PowerOnMacro:', ...lines].join('\n');
const kit = (...lines) => ['Macro: 0', ...lines].join('\n');
const key = (x, code, label = '') => `#AT ${x},5,${x + 100},45,${code},0,"${label}"`;
const LONG = '#ZL 390,0,"twenty letters long."';
const BLANK = { width: 8, height: 2, pixels: new Uint8Array(16), delay: 0, x: 0, y: 0 };
const G16 = [...encodeG16({ bits: 1, palette: [], first: 1 }, [BLANK], 0).subarray(G16_COMMAND_BYTES)];

async function warningsOf(source, target = TFT, prelude = DEFAULTS) {
  const { warnings, errors } = await compileText(prelude + source, { files, target });
  expect(errors).toEqual([]);
  return warnings.filter(({ name }) => name !== 'unconfirmed-layout');
}

test.each([
  ['surplus-operand', 'this 0 ends the text', start('#AT 0,0,90,40,1,0,0,"COk"'), start('#AT 0,0,90,40,1,0,"COk"')],
  ['surplus-operand', 'this 20 becomes', start('#ZL 9,5,20,"Hi"'), start('#ZL 9,5,132,"Hi"')],
  ['surplus-operand', 'this 50 becomes', start('#ZL 9,5,50,"Hi"'), start('#ZL 9,5,48+2,"Hi"', '#ZL 9,5,34,"Hi",34')],
  ['text-cut', 'CR ends a text', start('#ZL 0,0,"A",13,10,"B"'), start('#ZT "A",13,10,"B"', '#ZL 0,0,"A",13'), MONO],
  ['text-cut', 'the byte 0 ends', kit('#ZL 0,0,"A",0,"B"'), kit('#ZL 0,0,"A",13,"B"'), KIT],
  ['text-cut', 'LF ends', start('#ZL 0,0,"A",10,"B"'), `String: 10 "a"\n${start('#ST 1', '#ZL 0,0,1,10,10,10')}`],
  ['data-length', 'font 3 takes 8', kit('#E 1,1,2,3'), kit('#E 1,1,2,3,4,5,6,7,8'), KIT],
  ['data-length', 'font 5 takes 16', kit('#F 5,1,1', '#E 1,1,2,3,4,5,6,7,8'), kit('#F 1,1,1', '#E 1,1,2,3,4,5,6'), KIT],
  ['data-length', 'takes 6', start('#UL 0,0,9,2,1,2,3'), start('#UL 0,0,9,2,1,2,3,4'), MONO],
  ['data-length', 'left over', start('#UL 0,0,8,1,1,2'), start('#UL 0,0,8,2,1', 'Bytes: 2'), MONO],
  ['data-length', 'takes more', start(`#UL 0,0,${G16.slice(0, 9)}`), start(`#UL 0,0,${G16}`)],
  ['data-length', `takes ${G16.length},`, start(`#UL 0,0,${G16.slice(0, -1)}`), start(`#UL 0,0,${G16}`)],
  ['empty-macro', 'macro 1 has no commands', `Macro: 1\n${start('#MN 1')}`, `Macro: 1\n#DL\n${start('#MN 1')}`],
  [
    'undefined-macro',
    'only on page 1',
    `Macro: 2[1]\n#DL\n${start('#MN 2')}`,
    `Macro: 2[1]\n#DL\n${start('#MK 1', '#MN 2')}`,
  ],
  [
    'undefined-object',
    'only on page 1',
    `Font: 20[1] <f.fxt>\n${start('#ZF 20')}`,
    'Font: 20[1] <f.fxt>\nMacro: 1\n#ZF 20',
  ],
  ['off-screen', 'y = 300', start('#GP 0,300'), start('#DO 1', '#GP 0,300')],
  ['off-screen', '272x480', start('#DO 1', '#GP 300,0'), start('#GP 300,0')],
  [
    'label-alignment',
    'shows "eset"',
    start(key(0, 1, 'Reset')),
    start(key(0, 1, 'CReset'), '#AK 200,0,300,40,2,0,"C","on"'),
  ],
  ['key-overlap', '11x41', start(key(10, 1), key(100, 2)), start(key(10, 1), key(110, 2), '#AL 2,1', key(120, 3))],
  ['no-conditional', 'no conditional', start('#if 1', '#DL'), start('#IF 1', '#IX 1,0,0,"0=0;9=9"')],
  ['missing-operand', 'no channel', start('#VE "0=0;3000=30"'), start('#VE 1,"0=0;3000=30"')],
  ['text-overflow', 'overflows', `TouchMacro: 1\n${LONG}`, `Macro: 1\n${LONG}`],
  ['text-overflow', 'overflows', `Macro: 1\n${LONG}\n${start('#MG 1,5')}`, `Macro: 1\n${LONG}\nMacro: 2\n#MN 1`],
  ['text-overflow', '20 dots wide', ...['ab', 'ba'].map((text) => `Font: 3 <f.fxt>\n${start(`#ZL 464,0,"${text}"`)}`)],
  ['recursion', 'already running', ...[3, 1].map((n) => `Macro: 1\n#ML 'N',${n},${n}\n#MN 2\nMacro: 2\n#MN 1`)],
  ['recursion', 'already running', "Macro: 1\n#ML 'A',1,1\n#MU 'N',1,1\n#MN 1", "Macro: 1\n#ML 'A',1,1\n#MN 1"],
])('%s says "%s" of the mistake, and nothing of its twin', async (name, message, faulty, sound, target = TFT) => {
  const expected = { name, message: expect.stringContaining(message), fix: expect.any(String) };
  expect(await warningsOf(faulty, target)).toMatchObject([expected]);
  expect(await warningsOf(sound, target)).toEqual([]);
});

test('the border and the font of a reset have to be stored', async () => {
  const messages = async (source) => (await warningsOf(source, TFT, 'Font: 1 <f.fxt>\n')).map(({ message }) => message);
  expect(await messages(start(key(0, 1, 'a')))).toEqual(
    ['border 1', 'font 5'].map((each) => expect.stringContaining(each)),
  );
  expect(await messages(start('#AE 0,0', '#AF 1', key(0, 1, 'a')))).toEqual([]);
});

test('a mistake is stored as it was written', async () => {
  expect(await commandsOf('#ZL 1,2,0,"A"')).toBe('1B 5A 4C 01 00 02 00 00 41 00');
  expect(await commandsOf('#VE "0=0;3000=30"')).toBe(hex(Buffer.from('\x1bVE0=0;3000=30\0')));
});

test.each([
  ['#ZLL 1,1,"a"', 'unknown command #ZLL', 'did you mean #ZL?'],
  ['#DLL', 'unknown command #DLL', 'did you mean #DL?'],
  ['#XY 1', 'unknown command #XY', 'did you mean #X?'],
  ['if DEBUG', 'no conditional', '-D'],
  ['#if DEBUG == 1', 'no conditional', '-D'],
  ['#endif', 'no conditional', '-D'],
  ['#define A 1', 'unknown command #define', 'NAME = value'],
])('%s is told what was likely meant', async (line, message, fix) => {
  const { errors } = await compileText(start(line));
  expect(errors).toMatchObject([{ message: expect.stringContaining(message), fix: expect.stringContaining(fix) }]);
});

test('a known name may still follow its command without a space', async () => {
  expect(await commandsOf('L = 7\n#ZFL')).toBe('1B 5A 46 07');
});

test('a series names the frames that it leaves out', async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><rect width="2" height="2"/></svg>';
  const gaps = async (numbers, pattern) => {
    const frames = Object.fromEntries(numbers.map((number) => [`fan_${number}.svg`, svg]));
    const { warnings } = await compileText(`Animation: 1 <fan_${pattern}.svg>`, { files: frames });
    return warnings.filter(({ name }) => name === 'series-gap').map(({ message }) => message.split('leaves out ')[1]);
  };
  expect(await gaps([1, 2, 10, 11, 12], '?')).toEqual(['fan_10.svg, fan_11.svg and fan_12.svg']);
  expect(await gaps([9, 10, 11], '??')).toEqual(['fan_9.svg']);
  expect(await gaps(['09', 10, 11], '??')).toEqual([]);
});

test('a real model that is not supported is named as such, and what built still does', async () => {
  const named = (name) => compileText(`${name} "t"\nMacro: 0\n#DL`, { target: null });
  const [near, supported] = [await named('KIT240-6'), await named(KIT)];
  expect(near.warnings.map(({ name }) => name)).toEqual([
    'unsupported-model',
    ...supported.warnings.map(({ name }) => name),
  ]);
  expect(near.output.image).toEqual(supported.output.image);
  for (const name of ['eDIP320-8', 'EA eDIP320J-8LWTP', 'eDIP320'])
    expect((await named(name)).errors).toMatchObject([
      { message: expect.stringContaining('eDIP320-8 is a real display') },
    ]);
});

test('one note names all the stand-ins, and says that the picture numbers are guessed', async () => {
  const source = 'Include <default_pictures.kmi>\nFont: 1 <4x6.FXT>\nPicture: 9 <Check60x12_0.bmp>';
  const notes = (await compileText(source, { target: MONO })).notes.filter(({ name }) => name === 'default-used');
  const message = /^default_pictures.kmi, 4x6.FXT and Check60x12_0.bmp were .* a guess.*edipc adopt/;
  expect(notes).toMatchObject([{ line: 1, message: expect.stringMatching(message) }]);
});

test('the kinds of macro that a name opened are kept', async () => {
  const { output } = await compileText('Main = 1\nTouchMacro: Main\nMacro: main\nMacro: Main+1');
  expect([...output.macroNames]).toEqual([['MAIN', ['touchMacro', 'macro']]]);
});

test('--target with a model that is not supported gets the warning too', async () => {
  const { warnings } = await compileText('Macro: 0\n#DL', { target: 'KIT240-6' });
  expect(warnings.map(({ name }) => name)).toContain('unsupported-model');
});

test('a key that lies off the screen is not also said to be too small', async () => {
  const includes = 'Include <default_font.kmi>\nInclude <default_border.kmi>';
  const { warnings } = await compileText(`${includes}\nPowerOnMacro:\n#AT 10,300,100,340,1,0,"COk"`);
  expect(warnings.map(({ name }) => name)).toEqual(['off-screen']);
});
