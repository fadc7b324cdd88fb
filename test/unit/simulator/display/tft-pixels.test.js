import { describe, expect, test } from 'vitest';
import { png } from '../../../helpers/pictures.js';
import { compileText } from '../../../helpers/project.js';
import { switchedOn } from '../../../helpers/screen.js';

const TFT32 = 'eDIPTFT32-A';
/** A font whose "H" is a solid cell, so that a text shows just where it lies. */
const solid = (width, height) => `72\n${`${'#'.repeat(width)}\n`.repeat(height)}`;
const files = {
  'even.fxt': solid(6, 8),
  'odd.fxt': solid(5, 7),
  'corner.png': await png('rggggggg', ...Array(7).fill('gggggggg')),
  'ring.png': await png('b'.repeat(24), ...Array(22).fill(`b${'g'.repeat(22)}b`), 'b'.repeat(24)),
  ...Object.fromEntries(
    await Promise.all(['ggg.', 'r..r', '.r..', '..r.'].map(async (row, n) => [`d${n}.png`, await png(row)])),
  ),
};
const assets = `Font: 3 <odd.fxt>\nFont: 5 <even.fxt>\nPattern: 1 <corner.png>\nBorder: 1 <ring.png>
Instrument: 1 <d?.png>`;
const run = (commands, target = TFT32) => switchedOn(commands, { target, files, assets });

/** The corners of all that is red, as x1, y1, x2, y2. */
async function redOf(commands, target) {
  const rows = (await run(commands, target)).area(320, 240).split(' ');
  const red = rows.filter((row) => row.includes('r'));
  return [
    Math.min(...red.map((row) => row.indexOf('r'))),
    rows.indexOf(red[0]),
    Math.max(...red.map((row) => row.lastIndexOf('r'))),
    rows.lastIndexOf(red.at(-1)),
  ];
}
const LABEL = '#AE 0,0 / #FA RED,RED';

test.each([
  ['centred text', '#FZ RED,RED / #ZC 100,20,"HH"', [95, 20, 106, 27]],
  ['centred text of an odd width', '#FZ RED,RED / #ZF 3 / #ZC 100,20,"H"', [99, 20, 103, 26]],
  ['centred text that is turned', '#FZ RED,RED / #ZW W90 / #ZC 100,20,"HH"', [100, 14, 107, 25]],
  ['a label in an odd key', `${LABEL} / #AT 20,20,80,40,1,0,"CHH"`, [45, 27, 56, 34]],
  ['a label in an even key', `${LABEL} / #AT 20,20,79,39,1,0,"CHH"`, [44, 26, 55, 33]],
  ['an odd label in an odd key', `${LABEL} / #AF 3 / #AT 20,20,80,40,1,0,"CH"`, [49, 28, 53, 34]],
  ['a left label', `${LABEL} / #AT 20,20,119,39,1,0,"LHH"`, [20, 26, 31, 33]],
  ['a right label', `${LABEL} / #AT 20,20,119,39,1,0,"RHH"`, [108, 26, 119, 33]],
  ['a label in a key that ends past the screen', `${LABEL} / #AT 280,220,320,240,1,0,"CHH"`, [294, 226, 305, 233]],
  ['a text that just fits its area', '#FZ RED,0 / #ZF 3 / #ZB 10,10,14,16,5,"H"', [10, 10, 14, 16]],
  ['a bar of 29.7 dots', '#FB RED,BLACK,WHITE / #BR 1,0,0,100,20,0,100,1 / #BA 1,30', [1, 1, 29, 19]],
  ['a bar of just 29 dots', '#FB RED,BLACK,WHITE / #BR 1,0,0,99,20,0,100,0 / #BA 1,29', [0, 0, 28, 20]],
  ["the terminal's window", '#FT WHITE,RED / #TW 2,2,2,10,3', [8, 16, 87, 63]],
  ["a pattern's first dot in a box", '#RO 3,5,12,14,1', [4, 6, 4, 6]],
  ["a pattern's first dot in an area", '#RM 3,5,10,12,1', [3, 5, 3, 5]],
])('the place of %s', async (_, commands, corners) => expect(await redOf(commands)).toEqual(corners));

test('a key that ends past the screen has its whole frame', async () => {
  expect((await run('#AT 280,220,320,240,1,0,""')).area(2, 2, 318, 238)).toBe('gb bb');
});

test('a terminal that is off leaves its new window as it is', async () => {
  expect((await run('#TA / #FT WHITE,RED / #TW 2,1,1,10,3')).area(1, 1)).toBe('.');
});

test.each([
  ['a new value moves the needle, and gives back what it covered', '#IA 1,50', 'grgb'],
  ['a new value leaves what was drawn over the dial', '#RF 2,0,2,0,WHITE / #IA 1,50', 'grwb'],
  ['the same value draws nothing', '#DF WHITE / #IA 1,0', 'wwww'],
  ['#IN paints the dial', '#IA 1,50 / #DF WHITE / #IN 1 / #IA 1,100', 'ggrw'],
])('on an instrument, %s', async (_, commands, expected) => {
  expect((await run(`#DF BLUE / #IP 1,0,0,1,W0,0,100 / ${commands}`)).like(expected)).toBe(expected);
});

const warningsOf = async (commands, target = TFT32) => {
  const source = `${assets}\nPowerOnMacro:\n${commands.replaceAll(' / ', '\n')}`;
  const { errors, warnings } = await compileText(source, { target, files });
  return [...errors, ...warnings].map(({ message }) => message);
};

describe.each([
  [TFT32, 5, 6, 40],
  ['eDIPTFT43-A', 3, 5, 60],
])('the %s', (target, font, width, areas) => {
  test(`starts with font ${font}`, async () => {
    expect((await redOf('#FZ RED,RED / #ZL 0,0,"H"', target))[2]).toBe(width - 1);
    expect(await warningsOf('#ZB 0,0,3,20,1,"H"', target)).toEqual([expect.stringContaining(`in font ${font} `)]);
  });

  test.each([
    [areas, []],
    [areas + 1, [expect.stringContaining(`${areas}`)]],
  ])('is given %i keys', async (count, messages) => {
    const keys = Array.from({ length: count }, (_, n) => `#AT ${4 * n},0,${4 * n + 3},9,${n + 1},0,""`).join(' / ');
    expect((await run(keys, target)).warnings).toEqual(messages);
  });
});

describe('the compiler finds an overflow where the display draws one', () => {
  test.each([
    ['10,10,14,17', 'CH', [10, 10, 14, 17], true],
    ['10,10,15,17', 'CH', [10, 10, 15, 17], false],
    ['10,10,14,17', 'LH', [10, 10, 14, 17], false],
    ['10,10,15,16', 'LH', [10, 10, 15, 16], true],
    ['10,234,15,240', 'CH', [10, 234, 15, 239], true],
  ])('in the key %s with "%s"', async (key, label, [x1, y1, x2, y2], overflows) => {
    const commands = `#AE 0,0 / #FA 3,3 / #AF 3 / #AT ${key},1,0,"${label}"`;
    const [left, top, right, bottom] = await redOf(commands);
    expect(left < x1 || top < y1 || right > x2 || bottom > y2 || bottom - top < 6).toBe(overflows);
    expect(await warningsOf(commands)).toEqual(overflows ? [expect.stringContaining('overflows its key')] : []);
  });

  // One dot of the text's start may lie off the screen.
  test.each([
    ['#ZC 4,0', '#ZC 3,0'],
    ['#ZC 313,0', '#ZC 314,0'],
    ['#ZW 1 / #ZC 0,6', '#ZW 1 / #ZC 0,5'],
  ])('at %s', async (fitting, beyond) => {
    expect(await warningsOf(`${fitting},"HH"`)).toEqual([]);
    expect(await warningsOf(`${beyond},"HH"`)).toEqual([expect.stringContaining('overflows the screen')]);
  });
});
