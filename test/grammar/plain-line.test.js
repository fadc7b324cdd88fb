import fc from 'fast-check';
import { expect, test } from 'vitest';
import { headOf } from '../../grammar/parse-line.ts';
import { parseStatement } from '../../grammar/parse-statement.ts';
import { parsePlainLine } from '../../grammar/plain-line.ts';

const head = (line) => headOf(line, (letters) => ['ZL', 'R'].includes(letters));
const plain = (line) => parsePlainLine(line, head(line));
const full = (line) => parseStatement(line, head(line));

test.each([
  'eDIPTFT43-A "Title" ; remark',
  '\t#ZL XMAX-10, y+2*ROW, "a;b" 13 \'c\'',
  '#R0 0 $EF %101',
  'Größe = -5 + HEIGHT/2 ; half',
  'TouchMacro: KEY+1[ENGLISH]',
  'Picture: 1, <..\\Bitmaps\\logo 2.bmp>',
  'WinFont: 9, "Arial", -32, 0, 32-126 + 160-255, 24',
  "'äöü' = $84, $94, $81",
  'PowerOnMacro:',
  '#ZL (XMAX - MAX(PICTURE_W(1), 8))/2, -(y), !TITLE!',
  '!TITLE! = "Oven " !UNIT!',
])('%s needs no Chevrotain', (line) => {
  expect(plain(line)).toBeDefined();
  expect(plain(line)).toStrictEqual(full(line));
});

test.each([
  'x = LO (y)',
  '!A! = !STR(1, 2)!',
  'x += 1',
  '#R 1--2',
  '#R 12ab',
  '#R 4294967296',
  'x = 1, 2',
  '#R (1, 2)',
  '#R "a',
  `x = ${'('.repeat(65)}1${')'.repeat(65)}`,
])('%s is left to Chevrotain', (line) => {
  expect(plain(line)).toBeUndefined();
});

test('every line that the shortcut takes has the tree that Chevrotain gives', () => {
  const oneOf = (text) => fc.constantFrom(...text.split('~'));
  const start = oneOf('#ZL~#R~ # r~eDIP240-7~Macro~x =~x=~ Ä = ~!s! =~\'ab\' =~"a"~');
  const value = oneOf(
    '0~17~999999999~$fF~$FFFFFFFF~%10~x~LO~ß_1~"a; b"~\'"\'~""~-1~-x~<a.bmp>~< >~[1]~[ x+1 ]~!s!~(1)~( x-2 )~LO(3)~f(x, -1)',
  );
  const joint = oneOf(', ~,~ ~\t~:~+~ - ~-~*~ / ~&~|~^~');
  const noise = fc.constantFrom(...'()()[]{}<>!=.$%#;"\'+-é\u00a0', '++', '--', '<<', '>>', '+=', '0x', '4294967296');
  const piece = fc.oneof({ weight: 5, arbitrary: fc.tuple(joint, value) }, fc.tuple(value, joint), fc.tuple(noise));
  const lines = fc.sample(fc.tuple(start, fc.array(piece, { maxLength: 6 })), { seed: 1, numRuns: 50_000 });
  const taken = lines
    .map((parts) => parts.flat(2).join(''))
    .filter((line) => head(line)?.type !== 'problem' && plain(line));
  expect(taken.length).toBeGreaterThan(5000);
  for (const line of taken) expect(plain(line), line).toEqual(full(line));
});
