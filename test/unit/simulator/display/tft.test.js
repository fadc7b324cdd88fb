import { describe, expect, test } from 'vitest';
import { decodeAnswers } from '../../../../src/serial/protocol/answers.ts';
import { png, WORDS, wordsOf } from '../../../helpers/pictures.js';
import { switchedOn } from '../../../helpers/screen.js';

const ring = (edge, fill) => [edge.repeat(24), ...Array(22).fill(`${edge}${fill.repeat(22)}${edge}`), edge.repeat(24)];
const files = {
  'p.png': await png('rg', 'b.'),
  'stripes.png': await png(...Array(8).fill('rgbrrgbr')),
  'ring.png': await png(...ring('r', 'g')),
  ...Object.fromEntries(await Promise.all(['r', 'g', 'b'].map(async (c) => [`${c}.png`, await png(`${c}m`, 'mm')]))),
  ...Object.fromEntries(
    await Promise.all(['ggg', 'r..', '.r.', '..r'].map(async (row, n) => [`d${n}.png`, await png(row)])),
  ),
};
const assets = `Picture: 1 <p.png>\nPattern: 1 <stripes.png>\nBorder: 1 <ring.png>\nButton: 1 <r.png>,<g.png>
Animation: 1 <r.png>,<g.png>,<b.png>\nInstrument: 1 <d?.png>\nString: 1 "L"\nString: 1[1] "I"\nString: 2 "II"`;
const run = (commands) => switchedOn(commands, { files, assets });
const draws = (cases) =>
  test.each(cases)('%s', async (commands, expected) => expect((await run(commands)).like(expected)).toBe(expected));

describe('lines', () =>
  draws([
    ['#GP 1,1', '... .w. ...'],
    ['#FG RED,BLACK / #GD 0,0,2,2', 'r.. .r. ..r'],
    ['#GS 0,0 / #GW 2,0 / #GW 2,1', 'www ..w ...'],
    ['#GR 0,0,2,2', 'www. w.w. www. ....'],
    ['#FP 20,0,0,255 / #FG 20,NOCHANGE / #GP 0,0', 'b.'],
    ['#GS 0,0 / #GX 1, 1,0', 'w.w. .w..'],
  ]));

describe('areas', () =>
  draws([
    ['#DF BLUE / #RF 1,0,2,0,GREEN', 'bggb bbbb'],
    ['#FD RED,BLUE / #DS / #RL 1,0,1,0', 'rbr'],
    ['#RS 0,0,1,0 / #RI 1,0,2,0', 'w.w.'],
    ['#DF GREEN / #DI', 'mm'],
    ['#RF 0,0,0,1,RED / #RC 0,0,1,1,2,1', 'r... r.r. ..r.'],
    ['#RM 0,0,9,0,1', 'rgbrrgbrrg.'],
    ['#RE 1,W0 / #RR 0,0,29,29', 'rrr rgg rgg'],
  ]));

describe('text', () =>
  draws([
    ['#ZF 1 / #ZL 1,0,"LI"', '.w.w. .w.w. .www. .....'],
    ['#ZF 1 / #ZR 3,0,"L"', '..w.. ..w.. ..ww.'],
    ['#ZF 1 / #ZC 1,0,"LI"', '.w.w. .w.w. .www.'],
    ['#ZF 1 / #FZ RED,BLUE / #ZZ 2,1 / #ZL 0,0,"L"', 'rrbb. rrbb. rrrr. .....'],
    ['#ZF 1 / #DF GREEN / #FZ RED,TRANSPARENT / #ZL 0,0,"L"', 'rg rg rr'],
    ['#ZF 1 / #ZL 0,0,"I|L"', 'w. w. w. w. w. ww ..'],
    ['#ZF 1 / #ZY 1,0 / #ZL 0,0,"II"', '.w..w.'],
    ['#ZF 1 / #ZW W90 / #ZB 0,0,2,1,5,"L"', '..w www'],
    ['#ZF 1 / #ZB 0,0,3,3,9,"L"', '.... ..w. ..w. ..ww'],
    ['#ZF 1 / #ST 1 / #ZL 0,0,1,1', 'w.. w.. ww.'],
    ['#ZF 1 / #ST 1 / #MK 1 / #ZL 0,0,1,1,2', 'www. www. www.'],
  ]));

describe('pictures', () =>
  draws([
    ['#DF WHITE / #UI 1,0,1', 'wrg wbw'],
    ['#UZ 2,1 / #UI 0,0,1', 'rrgg bb..'],
    ['#UX 1 / #UI 0,0,1', 'gr .b'],
    ['#DF WHITE / #UT 1 / #WT 1 / #WI 0,0,1,2', 'wm mm'],
    ['#IP 1,0,0,1,W0,0,100 / #IA 1,50', 'grg.'],
    ['#IP 1,0,0,1,W0,0,100 / #IA 1,50 / #IA 1,100', 'ggr.'],
  ]));

test('the terminal has cells of 8x16, wraps and scrolls', async () => {
  const display = await run('#FT RED,BLUE / #TW 2,2,1,2,2 / #ZT "   " / #FT RED,GREEN / #ZT "  "');
  const cell = (column, line) => display.area(1, 1, column * 8, line * 16);
  expect([cell(0, 0), cell(1, 0), cell(2, 0), cell(1, 1), cell(3, 0)]).toEqual(['.', 'b', 'g', 'g', '.']);
});

test('a screen that is turned half way draws from the other corner', async () => {
  expect((await run('#DO 2 / #GP 0,0')).area(2, 1, 478, 271)).toBe('.w');
});

test.each([
  ['CYCLIC', 'rgbrg'],
  ['ONCE', 'rgbbb'],
  ['PINGPONG', 'rgbgr'],
  ['CYCLICBACK', 'bgrbg'],
])('an animation plays %s', async (type, frames) => {
  const display = await run(`#WD 1,0,0,1,${type},5`);
  const seen = [...frames].map(() => [display.area(1, 1), display.advance(500)][0]);
  expect(seen.join('')).toBe(frames);
});

test('a bar fills in proportion, shows its scaled value, and follows the finger', async () => {
  const display = await run('#FB RED,BLUE,BLUE / #BR 1,0,0,9,0,0,100,0 / #BA 1,30 / #AB 1 / #AQ 1');
  expect(display.area(11, 1)).toBe('rrrbbbbbbb.');
  display.tap(9, 0);
  expect([display.area(11, 1), display.said()]).toEqual(['rrrrrrrrrr.', '1B 42 02 01 64']);

  const assets = 'Font: 2 <6x8.fxt>';
  const scaled = await switchedOn('#BF 2 / #BR 1,0,50,9,59,0,100,0 / #BX 1,29,0,"0=0.0;100=5.0" / #BA 1,50', {
    assets,
  });
  expect(scaled.area(30, 8)).toBe((await switchedOn('#ZF 2 / #ZR 29,0,"2.5"', { assets })).area(30, 8));
});

test('a key shows its pressed picture, and sends its codes or runs their macros', async () => {
  const display = await run('#AC 1,W0,1,1 / #AU 0,0,7,8,"" / TouchMacro: 8 / #SB "up"');
  expect(display.area(1, 1)).toBe('r');
  display.touch('down', 1, 1);
  expect([display.area(1, 1), display.said()]).toEqual(['g', '1B 41 01 07']);
  display.touch('up', 1, 1);
  expect([display.area(1, 1), display.said()]).toEqual(['r', '75 70']);
});

test('switches toggle, and in a radio group only one is on', async () => {
  const display = await run(
    '#AC 1,W0,1,1 / #AR 1 / #AJ 0,0,1,0,"" / #AJ 2,0,2,0,"" / #AR 0 / #AJ 4,0,3,4,"" / #AP 1,1',
  );
  expect(display.area(6, 1)).toBe('gmrmrm');
  for (const x of [2, 4]) display.tap(x, 0);
  expect(display.area(6, 1)).toBe('rmgmgm');
  display.tap(4, 0);
  expect([display.area(6, 1), display.said()]).toEqual(['rmgmrm', '1B 41 01 02 1B 41 01 03 1B 41 01 04']);
});

test('a free touch area reports where, until it is removed', async () => {
  const display = await run('#AH 0,0,400,99 / Macro: 1 / #AL 0,0');
  display.touch('down', 300, 20);
  expect(display.said()).toBe('1B 48 05 01 2C 01 14 00');
  display.touch('up', 300, 20);
  display.runMacro('macro', 1);
  display.said();
  display.tap(300, 20);
  expect(display.said()).toBe('');
});

test('an analogue input is read, scaled, and runs the macro of a limit', async () => {
  const display = await run('#VK 1,50,100,0 / #VE 1,"0=0;5000=50" / #VA 1 / AnalogMacro: AIN1_HIGHER2 / #VD 1 / #VS 1');
  display.setVoltage(1, 1500);
  expect(display.said()).toBe('');
  display.setVoltage(1, 3000);
  expect(display.said()).toBe('1B 44 03 01 B8 0B 1B 57 03 01 33 30');
});

test('a hard copy is a G16 of the area', async () => {
  const display = await run('#UI 5,5,1 / #UH 5,5,6,6');
  const [copy] = decodeAnswers(display.target, display.takeSent());
  expect([copy.x, wordsOf(copy.picture)]).toEqual([5, [[WORDS.r, WORDS.g, WORDS.b, WORDS.k]]]);
});
