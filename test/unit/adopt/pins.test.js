import { describe, expect, test } from 'vitest';
import { adoptImage } from '../../../src/adopt/adopt.ts';
import { parseIntactFile } from '../../../src/image/image-file.ts';
import { memoryFileSystem } from '../../../src/support/file-system.ts';
import { bmp, painted, png } from '../../helpers/pictures.js';
import { blockFont, MONO, outputOf, TFT } from '../../helpers/project.js';

/** Adopts the image of the project `theirs`, which stands for KitEditor's build, for the project `ours`. */
async function adopt(ours, theirs, { target = TFT, earlier } = {}) {
  const { 'main.kmc': theirSource, ...files } = { ...ours, ...theirs };
  const { image } = await outputOf(theirSource, { files, target });
  return adoptImage('main.kmc', { target }, parseIntactFile(image), earlier, memoryFileSystem(ours));
}

/** One line for each pinned object and each stale one. */
async function verdicts(...args) {
  const { pins, stale } = await adopt(...args);
  return [...pins.map(({ file, why }) => `${file}: ${why}`), ...stale];
}

const dot = (red) => bmp({ width: 1, height: 1, bits: 24, data: [0, 0, red, 0] });
const flat = (color, size = 8) => painted(size, size, () => color);
const flatPng = (color, size) => flat(color, size).png().toBuffer();

describe('a WinFont', () => {
  const ours = { 'main.kmc': 'WinFont: 2, "DejaVu Sans", 0, 0, 65-67, 16' };
  const theirs = (characters, height) => ({ 'main.kmc': 'Font: 2 <f.fxt>', 'f.fxt': blockFont(characters, 9, height) });

  test.each([
    [13, 'font 2: it is 13 pixels high, but the source asks for 16'],
    [14, 'font-2.g16: WinFont'],
    [18, 'font-2.g16: WinFont'],
    [19, 'font 2: it is 19 pixels high, but the source asks for 16'],
  ])('may differ in height by an eighth: %i for 16', async (height, verdict) => {
    expect(await verdicts(ours, theirs('ABC', height))).toEqual([verdict]);
  });

  test.each([
    ['AB', 'font 2: it has different characters than the source asks for'],
    ['ABCD', 'font 2: it has different characters than the source asks for'],
    ['ABC?', 'font 2: it has different characters than the source asks for'],
  ])('must have the characters that its line asks for: %s', async (characters, verdict) => {
    expect(await verdicts(ours, theirs(characters, 16))).toEqual([verdict]);
  });

  test("is pinned even if it has our bytes, in the target's own format", async () => {
    const { pins } = await adopt(ours, {}, { target: MONO });
    expect(pins).toMatchObject([{ file: 'font-2.fh7', from: 'dejavu sans', why: 'WinFont' }]);
  });
});

describe('a font file', () => {
  const ours = { 'main.kmc': 'DoRLE: 0\nFont: 1 <f.fxt>', 'f.fxt': blockFont('AB', 40, 40) };

  test.each([
    ['the same bytes', {}, []],
    ['other compression', { 'main.kmc': 'DoRLE: 1\nFont: 1 <f.fxt>' }, ['font-1.g16: stored otherwise']],
    ['other codes', { 'f.fxt': blockFont('BC', 40, 40) }, ['font 1: its characters differ from those in f.fxt']],
    [
      'one other pixel',
      { 'f.fxt': ours['f.fxt'].replace('##', '#.') },
      ['font 1: its characters differ from those in f.fxt'],
    ],
  ])('with %s', async (_, theirs, expected) => expect(await verdicts(ours, theirs)).toEqual(expected));
});

describe('a picture', () => {
  const line = 'Dithering: 0\nPicture: 1 <a.png>';
  const stale = 'picture 1: it does not look like a.png';

  test('from a JPEG, or resized, may differ a little', async () => {
    const theirs = { 'main.kmc': line, 'a.png': await flatPng([132, 130, 140]) };
    const jpeg = { 'main.kmc': line.replace('png', 'jpg'), 'a.jpg': await flat([132, 130, 132]).jpeg().toBuffer() };
    const large = { 'main.kmc': `MaxSize: 8, 8\n${line}`, 'a.png': await flatPng([132, 130, 132], 32) };
    expect(await verdicts(jpeg, theirs)).toEqual(['picture-1.g16: JPEG']);
    expect(await verdicts(large, theirs)).toEqual(['picture-1.g16: resized']);
  });

  test.each([
    ['', [132, 130, 140], 'picture-1.g16: rounded otherwise'],
    ['', [132, 130, 165], stale],
    ['MaxColorDepth: 4\n', [132, 130, 165], 'picture-1.g16: colour-reduced'],
    ['MaxColorDepth: 4\n', [255, 0, 0], stale],
  ])('from a PNG, with %j, may become %j: %s', async (option, color, verdict) => {
    const ours = { 'main.kmc': option + line, 'a.png': await flatPng([132, 130, 132]) };
    expect(await verdicts(ours, { 'main.kmc': line, 'a.png': await flatPng(color) })).toEqual([verdict]);
  });

  test('from a true-colour BMP must have the same pixels', async () => {
    const ours = { 'main.kmc': 'Picture: 1 <a.bmp>', 'a.bmp': dot(255) };
    expect(await verdicts(ours, { 'a.bmp': dot(247) })).toEqual(['picture 1: it does not look like a.bmp']);
  });

  test.each([
    ['r', 'picture-1.blh: black and white'],
    ['k', stale],
  ])('on a monochrome display may differ in a pixel only if its file has colours: %s', async (letter, verdict) => {
    const rows = (first) => png(`${first}kwwwwww`, ...Array(7).fill('kkwwwwww'));
    const ours = { 'main.kmc': line, 'a.png': await rows(letter) };
    expect(await verdicts(ours, { 'a.png': await rows('w') }, { target: MONO })).toEqual([verdict]);
  });

  test('that is white on a clear ground may be blank in the image', async () => {
    const ours = { 'main.kmc': line, 'a.png': await png('ww..', 'ww..') };
    const theirs = { 'a.png': await png('wwww', 'wwww') };
    expect(await verdicts(ours, theirs, { target: MONO })).toEqual(['picture-1.blh: black and white']);
  });

  test('whose file is missing is taken from the image', async () => {
    const { pins } = await adopt({ 'main.kmc': line }, { 'a.png': await png('rg') });
    expect(pins).toMatchObject([{ from: 'a.png', why: 'file missing' }]);
  });

  test('with another number of frames is stale', async () => {
    const ours = { 'main.kmc': 'Button: 1 <a.bmp>, <b.bmp>', 'a.bmp': dot(255), 'b.bmp': dot(0) };
    expect(await verdicts(ours, { 'main.kmc': 'Button: 1 <a.bmp>' })).toEqual([
      'button 1: it has 1 frames, but its files have 2',
    ]);
  });

  test('of two files on a monochrome display is pinned as a button, unless its second state differs', async () => {
    const ours = { 'main.kmc': `${line}, <b.png>`, 'a.png': await png('kw', 'ww'), 'b.png': await png('wk', 'kk') };
    const { pins } = await adopt(ours, {}, { target: MONO });
    expect(pins).toMatchObject([{ from: 'a.png and 1 more', why: 'button' }]);
    expect(await verdicts(ours, { 'b.png': await png('kk', 'kk') }, { target: MONO })).toEqual([
      stale.replace('a.png', 'b.png'),
    ]);
  });
});

test("a default font is pinned if it is the vendor's, and not if it is our stand-in", async () => {
  const ours = { 'main.kmc': 'Font: 1 <6x8.FXT>' };
  expect(await verdicts(ours, { '6x8.FXT': blockFont('AB', 6, 8) })).toEqual(["font-1.g16: the vendor's default"]);
  expect(await adopt(ours, {})).toMatchObject({ pins: [], ownObjects: ['font 1'] });
});

describe('an earlier pin, where the new image is stale or lacks the object,', async () => {
  const source = 'Dithering: 0\nPicture: 1 <a.png>\nPicture: 2 <a.png>';
  const ours = { 'main.kmc': source, 'a.png': await flatPng([132, 130, 132]) };
  const [close, far] = await Promise.all(
    [140, 255].map(async (blue) => ({ 'a.png': await flatPng([132, 130, blue]) })),
  );

  test.each([
    ['stale', far],
    ['lacking', { 'main.kmc': 'Macro: 0\n#DL' }],
  ])('is kept while its files and options are the same: %s', async (_, theirs) => {
    const earlier = await adopt(ours, close);
    expect(earlier.pins).toHaveLength(2);
    expect((await adopt(ours, theirs, { earlier })).pins).toEqual(earlier.pins);
  });

  test('is dropped once its file has changed', async () => {
    const earlier = await adopt(ours, close);
    const edited = { ...ours, 'a.png': await flatPng([0, 0, 0]) };
    expect((await adopt(edited, far, { earlier })).pins).toEqual([]);
  });
});

test('a source with errors gives only those, and one that names no display is refused', async () => {
  const theirs = { 'main.kmc': 'Macro: 0\n#DL' };
  expect(await adopt({ 'main.kmc': 'Macro: 0\n#ZF nothing' }, theirs)).toMatchObject([
    { severity: 'error', message: 'unknown name nothing' },
  ]);
  const file = parseIntactFile((await outputOf(theirs['main.kmc'])).image);
  const files = memoryFileSystem({ 'main.kmc': '; empty' });
  await expect(adoptImage('main.kmc', {}, file, {}, files)).rejects.toThrow(
    'the source does not say which display it is for',
  );
});
