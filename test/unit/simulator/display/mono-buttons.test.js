import { describe, expect, test } from 'vitest';
import { decompile, MAIN_SOURCE } from '../../../../src/image/inspect/decompile.ts';
import { readImage } from '../../../../src/index.ts';
import { inlineMacro } from '../../../../src/serial/inline-macro.ts';
import { png } from '../../../helpers/pictures.js';
import { bytesOf, compileText, hex, MONO, outputOf, programOf } from '../../../helpers/project.js';
import { switchedOn } from '../../../helpers/screen.js';

const files = { 'up.png': await png('kw', 'kk'), 'down.png': await png('kk', 'wk'), 'wide.png': await png('kkk') };
const [UP, DOWN, INVERTED] = ['#. ##', '## .#', '.# ..'];
const PAIR = 'Picture: 1 <up.png>, <down.png>';
const DEFAULTS = 'Include <default_pictures.kmi>';
const build = (source) => outputOf(source, { target: MONO, files });
const pictureStates = (image) =>
  readImage(image).objects.flatMap(({ kind, images }) => (kind === 'picture' ? images : []));

describe.each([MONO, 'eDIP160-7', 'eDIP128-6'])('on the %s', (target) => {
  const KEY = '#UI 9,9,1 / #AU 0,0,1,65,0,""';

  test.each([
    ['the second of a pair', PAIR, KEY, DOWN],
    ['the second of a pair that is stored last', '', `${KEY} / ${PAIR}`, DOWN],
    ['a single picture inverted, not the next one', 'Picture: 1 <up.png>\nPicture: 2 <down.png>', KEY, INVERTED],
    ['no macro that looks like a picture', 'Picture: 1 <up.png>\nMacro: 9\nBytes: 2,2,$C0,$40', KEY, INVERTED],
  ])('a pressed key shows %s', async (_, assets, commands, pressed) => {
    const display = await switchedOn(commands, { target, files, assets });
    const seen = ['down', 'up'].map((action) => [display.touch(action, 0, 0), display.area(2, 2)][1]);
    expect([display.area(2, 2, 9, 9), ...seen]).toEqual([UP, pressed, UP]);
  });

  test('a switch shows the second picture while it is on', async () => {
    const display = await switchedOn('#AJ 0,0,1,65,0,"" / #AP 65,1', { target, files, assets: PAIR });
    expect(display.area(2, 2)).toBe(DOWN);
    display.tap(0, 0);
    expect(display.area(2, 2)).toBe(UP);
  });
});

test('a pair is stored back to back, and measured and sent as its first picture', async () => {
  const { program, image } = await build(`${PAIR}\nMacro: 1\n#UI PICTURE_W(1),0,1`);
  expect(hex(program.entries[0].data)).toBe('02 02 80 C0 02 02 C0 40');
  expect(pictureStates(image)).toEqual([2]);
  expect(hex(inlineMacro(program, 'macro', 1).bytes)).toBe('1B 55 4C 02 00 02 02 80 C0');
});

test.each(['02 02 C0 40 00', '03 02 C0 40', '02 02 C0'])('%s after a picture is no second state', async (rest) => {
  const raw = { 'p.bin': bytesOf(`02 02 80 C0 ${rest}`) };
  expect(pictureStates((await outputOf('Raw: "picture", 1 <p.bin>', { target: MONO, files: raw })).image)).toEqual([1]);
});

test.each([
  ['Picture: 1 <up.png>, <wide.png>', MONO, /wide.png is 3x1 pixels, but .*up.png is 2x2/],
  [`${PAIR}, <up.png>`, MONO, /too many/],
  [PAIR, 'eDIPTFT43-A', /too many/],
  [DEFAULTS, 'eDIPTFT43-A', /no default pictures/],
])('%s is refused on the %s', async (source, target, message) => {
  expect((await compileText(source, { target, files })).errors).toMatchObject([
    { message: expect.stringMatching(message) },
  ]);
});

test('the default pictures are five pairs, which decompile to two files each and build back', async () => {
  const { image } = await build(DEFAULTS);
  expect(readImage(image).objects.map(({ number, width, height, images }) => [number, width, height, images])).toEqual([
    [1, 60, 12, 2],
    [2, 60, 12, 2],
    [3, 60, 13, 2],
    [4, 42, 15, 2],
    [5, 36, 15, 2],
  ]);
  const project = Object.fromEntries(await decompile(programOf(image)));
  expect(Object.keys(project).filter((name) => name.endsWith('.bmp'))).toHaveLength(10);
  expect(hex((await outputOf(project[MAIN_SOURCE], { files: project, target: null })).image)).toBe(hex(image));
});

test('a label stays readable on a filled picture', async () => {
  const tabs = '#AF 1 / #AJ 0,0,5,1,0,"CI" / #AJ 0,20,5,2,0,"CI" / #AP 2,1';
  const display = await switchedOn(tabs, { target: MONO, assets: DEFAULTS });
  const middleOf = (top) => display.area(10, 1, 13, top + 7);
  expect([middleOf(0), middleOf(20)]).toEqual([expect.stringMatching(/^\.+#\.+$/), expect.stringMatching(/^#+\.#+$/)]);
});

test('a label that is wider than its picture stays when the switch is set', async () => {
  const display = await switchedOn(`#AF 1 / #AJ 0,0,1,1,0,"L${'I'.repeat(70)}"`, { target: MONO, assets: DEFAULTS });
  const before = display.area(8, 12, 60, 0);
  display.tap(1, 1);
  expect([before.includes('#'), display.area(8, 12, 60, 0)]).toEqual([true, before]);
});
