import { readdirSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, onTestFinished, test } from 'vitest';
import { decodeFrames, decodePicture } from '../../../src/assets/pictures/files/decode.ts';
import { pngChunk, pngChunks } from '../../../src/assets/pictures/files/png.ts';
import { loadSharp } from '../../../src/assets/pictures/files/sharp.ts';
import { changedOptions } from '../../../src/assets/pictures/options.ts';
import { decodeBlh } from '../../../src/formats/blh.ts';
import { g16Pictures, parseG16 } from '../../../src/formats/g16.ts';
import { gif, lettersOf, png } from '../../helpers/pictures.js';
import { compileText, count, fixture, MONO } from '../../helpers/project.js';

const FILES = Object.fromEntries(
  readdirSync(fixture('pictures')).map((name) => [name, readFileSync(fixture(`pictures/${name}`))]),
);
const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" width="2" height="1">${body}</svg>`;
const shown = (frames) => frames.map((frame) => [lettersOf(frame).join('/'), frame.delay]);

/** The one object of a source, and the names of the messages about it. */
async function built(source, files = {}, target = undefined) {
  const warnings = ['no-no-fonts', 'no-inferred-layout'];
  const { output, errors, diagnostics } = await compileText(source, {
    files: { ...FILES, ...files },
    target,
    warnings,
  });
  expect(errors).toEqual([]);
  const [{ data }] = output.program.entries;
  const frames = target ? [] : g16Pictures(parseG16(data), 255);
  return { data, frames, names: diagnostics.map(({ name }) => name), message: diagnostics[0]?.message };
}

describe('black and white', () => {
  test('a white icon sets its opaque dots', async () => {
    const { data, names } = await built('Picture: 1 <white-ring.png>', {}, MONO);
    expect([decodeBlh(data).pixels.filter(Boolean).length, names]).toEqual([360, ['alpha-as-ink']]);
  });

  test('white beside black stays clear', async () => {
    const { data, names } = await built('Picture: 1 <a.png>', { 'a.png': await png('wk.') }, MONO);
    expect([[...decodeBlh(data).pixels], names]).toEqual([[0, 1, 0], []]);
  });
});

describe('animations', () => {
  test.each(['webp', 'png'])('%s has its frames and delays', async (type) => {
    const { frames, names } = await built(`Animation: 1 <four-frames.${type}>`);
    const asGif = await decodeFrames(FILES['20ms.gif']);
    expect(frames.map((frame) => lettersOf(frame))).toEqual(asGif.map((frame) => lettersOf(frame)));
    expect([frames.map(({ delay }) => delay), names]).toEqual([[2, 2, 2, 2], []]);
  });

  async function apng(still, patches) {
    const chunksOf = async (row) => pngChunks(await png(row));
    const first = await chunksOf(still);
    const parts = [FILES['red.png'].subarray(0, 8), pngChunk('IHDR', first.get('IHDR'))];
    parts.push(
      pngChunk('acTL', Buffer.from([0, 0, 0, patches.length, 0, 0, 0, 0])),
      pngChunk('IDAT', first.get('IDAT')),
    );
    for (const { row, x = 0, disposal = 0, blend = 0 } of patches) {
      const control = Buffer.from([...Array(20).fill(0), 0, 3, 0, 10, disposal, blend]);
      for (const [i, value] of [row.length, 1, x].entries()) control.writeUInt32BE(value, 4 + 4 * i);
      const data = Buffer.concat([Buffer.alloc(4), (await chunksOf(row)).get('IDAT')]);
      parts.push(pngChunk('fcTL', control), pngChunk('fdAT', data));
    }
    return Buffer.concat([...parts, pngChunk('IEND', Buffer.alloc(0))]);
  }

  test("a PNG's frames follow its disposal and blending, and leave out its still picture", async () => {
    const file = await apng('www', [
      { row: 'rrr' },
      { row: '.g', blend: 1, disposal: 2 },
      { row: 'b', disposal: 1 },
      { row: '.', x: 2 },
    ]);
    expect(shown(await decodeFrames(file))).toEqual(['rrr', 'rgr', 'brr', '.r.'].map((row) => [row, 3]));
    expect(lettersOf(await decodePicture(file))).toEqual(['www']);
  });

  test('a PNG of too many frames stands still, with a warning', async () => {
    const files = { 'a.png': await apng('w', Array(256).fill({ row: 'r' })) };
    const { frames, names } = await built('Animation: 1 <a.png>', files);
    expect([frames.length, names]).toEqual([1, ['frame-delay']]);
  });

  test.each([
    [2, ['frame-delay']],
    [15, ['frame-delay']],
    [3000, ['frame-delay']],
    [0, []],
    [9, []],
    [33, []],
  ])('a delay of %i hundredths gives %j', async (delay, names) => {
    const frames = ['r', 'g'].map((row) => ({ rows: [row], delay }));
    const files = { 'a.gif': gif(1, 1, frames) };
    expect((await built('Animation: 1 <a.gif>', files)).names).toEqual(names);
    expect((await built('Button: 1 <a.gif>', files)).names).toEqual([]);
  });

  test.each([
    ['two-comments.gif', ['.']],
    ['unknown-block.gif', ['m', 'b']],
    ['no-trailer.gif', ['b']],
  ])('%s', async (name, rows) => expect(shown(await decodeFrames(FILES[name]))).toEqual(rows.map((row) => [row, 5])));

  test("a GIF's parts with no delay make one frame", async () => {
    const parts = [
      { rows: ['r'] },
      { rows: ['g'], x: 1, delay: 20 },
      { rows: ['b'] },
      { rows: ['r'], x: 1, delay: 20 },
    ];
    expect(shown(await decodeFrames(gif(2, 1, parts)))).toEqual(['rg', 'br'].map((row) => [row, 2]));
    expect(lettersOf(await decodePicture(gif(2, 1, parts)))).toEqual(['rg']);
  });
});

describe('dithering', () => {
  async function blurred({ width, height, rgba }) {
    const image = sharp(rgba, { raw: { width, height, channels: 4 } });
    return image.removeAlpha().blur(2).raw().toBuffer();
  }

  test.each([4, 8])('a ramp of %i bits is nearer its source when blurred', async (bits) => {
    const source = await blurred(await decodePicture(FILES['ramp.png']));
    const errorWith = async (dithering) => {
      const { frames } = await built(`MaxColorDepth: ${bits}\nDithering: ${dithering}\nPicture: 1 <ramp.png>`);
      return (await blurred(frames[0])).reduce((all, value, i) => all + (value - source[i]) ** 2, 0);
    };
    expect(await errorWith(1)).toBeLessThan((await errorWith(0)) / 3);
  });

  test('a speckled flat colour gets a note, whose advice works', async () => {
    const speckled = await built('Picture: 1 <flat.png>');
    expect([speckled.names, speckled.message]).toEqual([['flat-dithered'], expect.stringContaining('Dithering: 0')]);
    const { frames, names } = await built('Dithering: 0\nPicture: 1 <flat.png>');
    expect([new Set(frames[0].indexed.indexes).size, names]).toEqual([1, []]);
    expect((await built('Picture: 1 <red.png>')).names).toEqual([]);
  });
});

describe('SVG', () => {
  test.each([
    ['', 'one-em', 12],
    ['', 'one-inch', 72],
    ['', 'large-viewbox', 272],
    ['SvgSize: 96, 200', 'one-em', 96],
    ['SvgSize: 0, 100', 'one-inch', 100],
    ['SvgSize: 20, 0', 'large-viewbox', 20],
    ['SvgSize: 20, 0\nSvgSize: 0, 0', 'one-em', 12],
  ])('%j draws %s at %i', async (option, name, side) => {
    expect((await built(`${option}\nPicture: 1 <${name}.svg>`)).frames).toMatchObject([{ width: side, height: side }]);
  });

  test('is enlarged with sharp edges, in the colour asked for', async () => {
    const files = { 'a.svg': svg('<path d="M0 0h1.25v1H0z" fill="currentColor"/>') };
    const { frames } = await built('SvgSize: 8, 8\nSvgColor: 255, 0, 0\nPicture: 1 <a.svg>', files);
    expect(lettersOf(frames[0])).toEqual(count(4).map(() => 'rrrrr...'));
  });

  test('its options drop no pin', () => {
    expect(changedOptions({ svgSize: { width: 1, height: 1 }, svgColor: 1, rle: 0 })).toEqual({ rle: 0 });
  });

  test('text is a warning where sharp draws with resvg, and only there', async () => {
    // A build may hand the picture to a worker thread, whose sharp this test cannot change.
    const namesFor = async (body) => (await decodePicture(Buffer.from(svg(body)))).findings.map((each) => each.warning);
    expect(await namesFor('<text>A</text>')).toEqual([]);
    const { versions } = loadSharp();
    versions.resvg = 'any';
    onTestFinished(() => void delete versions.resvg);
    expect(await namesFor('<text>A</text>')).toEqual(['svg-text']);
    expect(await namesFor('<!-- <text>A</text> -->')).toEqual([]);
  });

  test('embedded pictures, hyperlinks, comments and its own parts are no links', async () => {
    const image = `<image id="i" href="data:image/png;base64,${FILES['red.png'].toString('base64')}" width="1" height="1"/>`;
    const files = { 'a.svg': svg(`<a href="b.html">${image}</a><use href="#i" x="1"/><!-- <image href="c.png"/> -->`) };
    const { frames, names } = await built('Picture: 1 <a.svg>', files);
    expect([lettersOf(frames[0]), names]).toEqual([['rr'], []]);
  });
});
