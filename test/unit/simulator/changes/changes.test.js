import { expect, test } from 'vitest';
import { encodeG16 } from '../../../../src/formats/g16.ts';
import { bitPicture, colorAt, rasterOf } from '../../../../src/formats/picture.ts';
import { comparePrograms } from '../../../../src/image/inspect/compare.ts';
import { changeSheets } from '../../../../src/simulator/changes/change-sheets.ts';
import { findChanges } from '../../../../src/simulator/changes/find-changes.ts';
import { objectChange } from '../../../../src/simulator/changes/object-change.ts';
import { blockFont, compileInMemory, count, MONO, programOf } from '../../../helpers/project.js';

const FILES = { 'abc.fxt': blockFont('abc', 4, 4), 'abd.fxt': blockFont('abd', 4, 4) };
const START = 'PowerOnMacro:\n#TA\n';
const screen = (number, x) => `Macro: ${number}\n#DL\n#GP ${x},5\n`;

async function build(source, target = MONO) {
  const { output, errors } = await compileInMemory(START + source, { target, files: FILES });
  expect(errors).toEqual([]);
  return programOf(output.image);
}

async function captions(before, after, target) {
  return findChanges(await build(before, target), await build(after, target), () => {}).map(({ caption }) => caption);
}

function redPixels(sheet) {
  const { rgba } = sheet.draw();
  let red = 0;
  for (let pixel = 0; pixel < rgba.length / 4; pixel++) if (colorAt(rgba, pixel) === 0xff0000) red++;
  return red;
}

test('changed, removed and added screens are found, and unchanged ones are not', async () => {
  expect(
    await captions(screen(1, 1) + screen(2, 2) + screen(3, 3), screen(1, 1) + screen(2, 9) + screen(4, 4)),
  ).toEqual(['screen after macro 2: changed', 'screen after macro 3: removed', 'screen after macro 4: added']);
});

test('a macro that repeats one screen before and another afterwards has changed', async () => {
  const known = screen(1, 1) + screen(2, 2);
  expect(await captions(known + screen(3, 1), known + screen(3, 2))).toEqual(['screen after macro 3: changed']);
});

test('an edited macro that draws only a part is shown, and a new one that draws nothing is not', async () => {
  const known = `${screen(1, 1)}Macro: 2\n`;
  expect(await captions(`${known}#GP 7,7`, `${known}#GP 8,8\nMacro: 3\n#SB 1`)).toEqual([
    'screen after macro 2: changed',
  ]);
});

test('every page is compared, and pages with the same change share a row', async () => {
  const pages = (x) => `${screen(1, x)}${screen('1[2]', x + 1)}String: 1[1] "a"`;
  expect(await captions(pages(1), pages(5), 'eDIPTFT32-A')).toEqual([
    'screen after macro 1 in pages 0, 1: changed',
    'screen after macro 1 in page 2: changed',
  ]);
});

test('a font names the characters that differ', async () => {
  const font = (number, name) => `Font: ${number} <${name}.fxt>\n`;
  expect(await captions(font(1, 'abc') + font(2, 'abc'), font(1, 'abd') + font(3, 'abc'), 'eDIPTFT32-A')).toEqual([
    'font 1: changed, 2 of 4 characters differ (codes 99, 100)',
    'font 2: removed',
    'font 3: added',
  ]);
});

test('transparency is a visible change, and compression is not', () => {
  const black = rasterOf(8, 8, () => 0);
  const picture = (transparent, rle) => ({
    target: { pictureFormat: 'G16' },
    kind: 'picture',
    data: encodeG16({ bits: 8, palette: [0], first: 1, transparent }, [black], rle),
  });
  expect(objectChange('', picture(undefined, 0), picture(undefined, 1)).isVisible).toBe(false);
  expect(objectChange('', picture(undefined, 0), picture(0, 0)).isVisible).toBe(true);
});

const onePixel = (width, height) => ({
  caption: 'dot',
  before: () => bitPicture(rasterOf(width, height, () => 0)),
  after: () => bitPicture(rasterOf(width, height, (x, y) => Number(x === width - 1 && y === height - 1))),
});

test.each([
  ['a small object is enlarged', 8, 8, 64],
  ['a screen gets a close-up', 480, 272, 1 + 64],
  ['a picture that is cut off gets a close-up', 2000, 10, 64],
])('one changed pixel is easy to see: %s', (_, width, height, red) => {
  expect(changeSheets([onePixel(width, height)]).map(redPixels)).toEqual([red]);
});

test('many changes go on several sheets, and none is lost', () => {
  const [{ height }] = changeSheets([onePixel(40, 40)]);
  const sheets = changeSheets(count(40).map(() => onePixel(40, 40)));
  expect(sheets).toHaveLength(2);
  expect(sheets[0].height + sheets[1].height).toBe(40 * height);
});

test('an empty entry that only one image has is reported', async () => {
  const [a, b] = [await build(''), await build('#DL')];
  b.entries = [...a.entries, { kind: 'macro', number: 7, page: 0, data: Uint8Array.of(), shape: {} }];
  expect(comparePrograms(a, b, ['a', 'b']).map(({ text }) => text)).toEqual(['+ macro 7: only in b, 0 bytes']);
});
