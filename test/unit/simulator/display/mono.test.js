import { describe, expect, test } from 'vitest';
import { png } from '../../../helpers/pictures.js';
import { KIT, MONO } from '../../../helpers/project.js';
import { switchedOn } from '../../../helpers/screen.js';

const files = { 'p.png': await png('kw', 'kk') };
const run = (commands, target = MONO) => switchedOn(commands, { target, files, assets: 'Picture: 1 <p.png>' });
const draws = (target, cases) =>
  test.each(cases)('%s', async (commands, expected) =>
    expect((await run(commands, target)).like(expected)).toBe(expected),
  );

describe('eDIP240', () =>
  draws(MONO, [
    ['#GD 0,0,2,0 / #GV 3 / #GD 1,0,1,1', '#.# .#.'],
    ['#DS / #GV 2 / #GR 0,0,2,2', '...# .#.# ...#'],
    ['#RS 0,0,2,0 / #RI 1,0,3,0', '#..#.'],
    ['#ZF 1 / #ZL 0,0,"LI"', '#.#. #.#. ###.'],
    ['#ZF 1 / #ZV INVREPL / #ZL 0,0,"L"', '.#. .#. ...'],
    ['#ZF 1 / #DS / #ZV REPLACE / #ZZ 2,1 / #ZL 0,0,"L"', '##..# ##..# #####'],
    ['#UI 1,0,1', '.#. .##'],
    ['#DS / #UV DELETE / #UI 0,0,1', '.## ..#'],
    ['#UL 0,0, 8,1,$A0', '#.#.'],
    ['#GP 0,0 / #CS 0,0,1,0 / #CK 2,1', '#... ..#.'],
    ['#GP 0,0 / #CB / #DS / #CR', '#. ..'],
    ['#DS / #DA', '..'],
    ['#GP 0,0 / #CB / #DC / #DS', '#. ..'],
    ['#BR 1,0,0,9,0,0,100,0,1 / #BA 1,30', '###........'],
  ]));

describe('KIT240', () =>
  draws(KIT, [
    ['#G 0,0,2,0 / #W 2,1 / #V 3 / #P 1,0', '#.# ..#'],
    ['#RR 0,0,2,2', '### #.# ###'],
    ['#F 1,2,1 / #ZL 0,0,"L"', '##... ##... ####.'],
    ['#UE 0,0,1', '#. ##'],
    ['#F 3,1,1 / #E 1,$20,$70,$A8,$20,$20,$20,$20,0 / #ZL 0,0,1', '..#... .###.. #.#.#. ..#...'],
    ['#BR 1,0,0,9,0,0,100,1 / #B 1,70 / #B 1,30', '###........'],
  ]));

test('an area blinks at its set time', async () => {
  const display = await run('#GP 0,0 / #QZ 4 / #QI 0,0,1,0');
  const seen = [0, 1, 2].map(() => [display.area(3, 1), display.advance(400)][0]);
  expect(seen).toEqual(['#..', '.#.', '#..']);
});

test('the eDIP160 shows its blink attributes as two greys', async () => {
  const { rgba } = (await run('#DG 1 / #GP 0,0 / #GB 1 / #GP 1,0 / #GB 3 / #GP 2,0', 'eDIP160-7')).render();
  const [black, dark, light, white] = [0, 4, 8, 12].map((at) => rgba[at]);
  expect([black, white, black < dark && dark < light && light < white]).toEqual([0, 255, true]);
});

test.each([
  [MONO, '#NF 1 / #ND 0,0,1,"L|I|L"', '1B 4E 01 02'],
  [KIT, '#NH 0,0,1,"a|b|c"', '02'],
])('a menu on the %s steps, reports its item, and restores the screen', async (target, open, answer) => {
  const display = await run(`${open} / #NN / #NN / #NN / #NP / Macro: 1 / #NS`, target);
  expect(display.area(3, 1)).toBe('###');
  display.runMacro('macro', 1);
  expect([display.area(3, 1), display.said()]).toEqual(['...', answer]);
});

test('a menu key opens its menu, and an item runs its menu macro', async () => {
  const display = await run('#AM 0,0,40,20,0,0,10,"UCOpen|One|Two" / MenuMacro: 11 / #SB 2');
  display.touch('down', 5, 5);
  for (const action of ['drag', 'up']) display.touch(action, 10, 35);
  expect(display.said()).toBe('02');
});

test('a key is inverted while it is touched', async () => {
  const display = await run('#AE 1 / #AT 0,0,20,20,65,0,""');
  display.touch('down', 10, 10);
  expect([display.area(1, 1, 10, 10), display.said()]).toEqual(['#', '1B 41 01 41']);
  display.touch('up', 10, 10);
  expect(display.area(1, 1, 10, 10)).toBe('.');
});

test("the KIT240's fields send their numbers, and a key its code", async () => {
  const display = await run(`#TH 13,25,'A',2,"STOP"`, KIT);
  for (const [x, y] of [
    [0, 0],
    [239, 127],
    [80, 40],
  ])
    display.tap(x, y);
  expect(display.said()).toBe('01 3C 41');
});

test('a hard copy is a BLH of the area', async () => {
  expect((await run('#UI 3,4,1 / #UH 3,4,10,5')).said()).toBe('1B 55 4C 03 04 08 02 80 C0');
  expect((await run('#UE 3,4,1 / #H 3,4,10,5', KIT)).said()).toBe('08 02 80 C0');
});
