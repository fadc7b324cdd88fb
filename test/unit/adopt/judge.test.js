import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { judge } from '../../../src/adopt/judge.ts';
import { draftProgram } from '../../../src/compiler/index.ts';
import { memoryFileSystem } from '../../../src/support/file-system.ts';
import { painted } from '../../helpers/pictures.js';
import { blockFont, MONO, TFT } from '../../helpers/project.js';

/** Judges the one object of the project `theirs`, which stands for KitEditor's build, against that of `ours`. */
async function verdictOn(ours, theirs, target = TFT) {
  const draft = (files) => draftProgram('main.kmc', { target }, [], { fileSystem: memoryFileSystem(files) });
  const [own, stored] = [await draft(ours), await draft({ ...ours, ...theirs })];
  return judge(own.target, own.entries[0].recipe, own.entries[0], stored.entries[0]);
}

/** A digit of 5x8 pixels on a gradient: an 8, or without its middle bar a 0. */
function label(digit, scale = 1) {
  const isInk = (x, y) =>
    x >= 0 && x < 5 && y >= 0 && y < 8 && (x % 4 === 0 || y % 7 === 0 || (digit === 8 && y === 3));
  const pixel = (x, y) => (isInk(x - 20, y - 10) ? [0, 0, 40] : [255 - x, 250 - y, 220]);
  return painted(48 * scale, 32 * scale, (x, y) => pixel(Math.floor(x / scale), Math.floor(y / scale)));
}

describe('a picture', () => {
  test.each([
    ['black and white', '', 'png', 1, MONO],
    ['colour-reduced', 'MaxColorDepth: 4', 'png', 1, TFT],
    ['resized', 'MaxSize: 48, 32', 'png', 2, TFT],
    ['JPEG', '', 'jpeg', 1, TFT],
  ])('that is %s may be dithered otherwise, but not show another digit', async (pin, option, format, scale, target) => {
    const file = (digit) => label(digit, scale).toFormat(format).toBuffer();
    const ours = { 'main.kmc': `${option}\nPicture: 1 <a.${format}>`, [`a.${format}`]: await file(8) };
    const plain = { 'main.kmc': `Dithering: 0\n${ours['main.kmc']}` };
    expect(await verdictOn(ours, plain, target)).toEqual({ pin, byLikeness: true });
    const edited = { [`a.${format}`]: await file(0) };
    expect(await verdictOn(ours, edited, target)).toEqual({ stale: `it does not look like a.${format}` });
  });

  test.each(['', 'Compress: 1'])('is stale if only its last frame has changed: %j', async (option) => {
    const [eight, zero] = await Promise.all([8, 0].map((digit) => label(digit).jpeg().toBuffer()));
    const ours = { 'main.kmc': `${option}\nAnimation: 1 <a?.jpg>`, 'a1.jpg': eight, 'a2.jpg': eight };
    expect(await verdictOn(ours, { 'a2.jpg': zero })).toEqual({ stale: 'it does not look like a2.jpg' });
  });

  test('is stale if it is deeper than MaxColorDepth', async () => {
    const ours = { 'main.kmc': 'MaxColorDepth: 4\nPicture: 1 <a.png>', 'a.png': await label(8).png().toBuffer() };
    expect(await verdictOn(ours, { 'main.kmc': 'MaxColorDepth: 8\nPicture: 1 <a.png>' })).toEqual({
      stale: 'it has 8 bits for each pixel, but MaxColorDepth allows 4',
    });
  });
});

describe('a WinFont', () => {
  const line = (operands) => ({ 'main.kmc': `WinFont: 1, ${operands}` });
  const ours = line('"DejaVu Sans", 0, 0, 65-90, 24');

  test('may have other pixels', async () => {
    expect(await verdictOn(ours, line('"DejaVu Sans", 0, 0, 65-90, 23'))).toEqual({ pin: 'WinFont', byLikeness: true });
  });

  test.each([
    ['0, 1, 65-90', 'bolder'],
    ['0, 2, 65-90', 'italic'],
    ['-65, 0, 1040-1065', 'do not look like the font'],
    ['0, 0, 65-91', 'different characters'],
  ])('is stale if it was built with %s', async (operands, words) => {
    expect((await verdictOn(ours, line(`"DejaVu Sans", ${operands}, 24`))).stale).toContain(words);
  });

  test.each(['204, 0, 192-200', '-192, 0, 1040-1048'])('is stale if it lacks a code of %s', async (operands) => {
    const verdict = await verdictOn(line(`"DejaVu Sans", ${operands}, 16`), line('"DejaVu Sans", 204, 0, 192-199, 16'));
    expect(verdict.stale).toContain('different characters');
  });

  test('whose face is not installed may have any weight, but is recognised if edipc drew it', async () => {
    const unknown = line('"No Such Face", 0, 0, 65-90, 24');
    expect(await verdictOn(unknown, line('"DejaVu Serif", 0, 1, 65-90, 24'))).toMatchObject({ pin: 'WinFont' });
    expect(await verdictOn(unknown, {})).toEqual({ pin: "edipc's fallback font", byLikeness: false, isOwn: true });
  });
});

test("a default font is the vendor's only if it is not our stand-in", async () => {
  const ours = { 'main.kmc': 'Font: 1 <C:\\Vendor\\Fonts\\6x8.FXT>' };
  expect(await verdictOn(ours, {})).toEqual({ pin: "edipc's stand-in", byLikeness: false, isOwn: true });
  const theirs = { 'main.kmc': 'Font: 1 <f.fxt>', 'f.fxt': blockFont('AB', 6, 8) };
  expect(await verdictOn(ours, theirs)).toEqual({ pin: "the vendor's default", byLikeness: false });
});

test("a pattern with our bytes is no sign that edipc built the image, since the vendor's may be the same", async () => {
  const verdict = await verdictOn({ 'main.kmc': 'Pattern: 1 <C:\\Vendor\\Pattern\\pattern01.bmp>' }, {});
  expect(verdict).toEqual({ pin: "same as edipc's stand-in", byLikeness: false });
});

test.each([TFT, MONO])('a stand-in font of the first release is recognised on the %s', async (target) => {
  const ours = { 'main.kmc': 'Font: 1 <C:\\Vendor\\Fonts\\4x6.FXT>' };
  const theirs = {
    'main.kmc': 'Font: 1 <f.fxt>',
    'f.fxt': readFileSync(new URL('first-release-4x6.fxt', import.meta.url)),
  };
  expect(await verdictOn(ours, theirs, target)).toMatchObject({ isOwn: true });
});

test.each([TFT, MONO])(
  'a stand-in font with fewer characters, as in the second release, is recognised on the %s',
  async (target) => {
    const ours = { 'main.kmc': 'Font: 1 <4x6.FXT>' };
    expect(await verdictOn(ours, { 'main.kmc': 'Font: 1, 32, 176, <4x6.FXT>' }, target)).toMatchObject({ isOwn: true });
    const vendors = { 'main.kmc': 'Font: 1 <f.fxt>', 'f.fxt': blockFont('abc', 4, 6) };
    expect(await verdictOn(ours, vendors, target)).toEqual({ pin: "the vendor's default", byLikeness: false });
  },
);
