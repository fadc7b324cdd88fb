import { expect, test } from 'vitest';
import { rowsOfRaster } from '../../../src/assets/fonts/fxt.ts';
import { decodeBlh } from '../../../src/formats/blh.ts';
import { parseG16 } from '../../../src/formats/g16.ts';
import { decodeTiled } from '../../../src/formats/tiles.ts';
import { bmp, drawn, gif, painted, png, solid, WORDS, wordsOf } from '../../helpers/pictures.js';
import { compileText, count, entryOf, hex, MONO } from '../../helpers/project.js';

const { r, g, b, w, m } = WORDS;
const stored = async (options, file) =>
  entryOf('picture', `${options}\nPicture: 1 <p.bmp>`, { files: { 'p.bmp': await file } });
const sizeOf = (bytes) => [parseG16(bytes).width, parseG16(bytes).height];
const gradient = () =>
  painted(64, 64, (x, y) => [x * 4, y * 4, 128])
    .png()
    .toBuffer();

test('the format is told by content, whatever the name', async () => {
  expect(wordsOf(await stored('', png('rg', 'bw')))).toEqual([[r, g, b, w]]);
});

test.each([
  ['', [960, 100], [480, 50]],
  ['MaxSize: 20, 20, 1', [40, 10], [20, 5]],
  ['MaxSize: 20, 8, 0', [40, 10], [20, 8]],
  ['MaxSize: 200, 200, 1', [40, 10], [40, 10]],
])('"%s" takes %j to %j', async (option, from, to) => {
  expect(sizeOf(await stored(option, solid('r', ...from)))).toEqual(to);
});

test.each([
  [4, 24],
  [8, 7],
  [16, 5],
])('MaxColorDepth %i keeps a gradient within %i on average', async (bits, tolerance) => {
  const bytes = await stored(`MaxColorDepth: ${bits}\nDithering: 0`, gradient());
  const errors = wordsOf(bytes)[0].map((word, i) => Math.abs((word >> 11) * 8 - (i % 64) * 4));
  expect(parseG16(bytes).bits).toBe(bits);
  expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(tolerance);
});

test('Dithering mixes neighbouring colours, and 0 does not', async () => {
  const file = () =>
    painted(16, 16, () => [103, 103, 103])
      .png()
      .toBuffer();
  expect(new Set(wordsOf(await stored('Dithering: 0', file()))[0]).size).toBe(1);
  expect(new Set(wordsOf(await stored('', file()))[0]).size).toBeGreaterThan(1);
});

test.each([
  ['MakeTransparent: 1', ['rg', 'gb'], [null, g, g, b]],
  ['MakeTransparent: 9', ['rg', 'gb'], [r, g, g, null]],
  ['MakeTransparent: 1', ['rg', 'g.'], [r, g, g, null]],
  ['', ['hgb'], [null, g, b]],
  ['AlphaThreshold: 100', ['hgb'], [r, g, b]],
  ['RemoveBorder: 1', ['wwww', 'wrgw', 'wwww'], [r, g]],
  ['RemoveBorder: 3', ['....', '.rg.', '....'], [r, g]],
  ['', ['.rg.'], [null, r, g, null]],
])('"%s" on %j', async (option, rows, words) => expect(wordsOf(await stored(option, png(...rows)))).toEqual([words]));

test('DoGamma corrects by the gamma in the file', async () => {
  const plain = await painted(2, 1, (x) => (x ? [255, 0, 0] : [64, 64, 64]))
    .png()
    .toBuffer();
  const linear = Buffer.from('0000000467414d41000186a031e8965f', 'hex');
  const file = Buffer.concat([plain.subarray(0, 33), linear, plain.subarray(33)]);
  const red = async (option) => wordsOf(await stored(`Dithering: 0\n${option}`, file))[0][0] >> 11;
  expect([await red(''), await red('DoGamma: 1')]).toEqual([8, 17]);
});

test('DoRLE forces or forbids compression, and otherwise uses it where it pays', async () => {
  const compressed = async (option, file) => parseG16(await stored(option, file)).entries[0].compressed;
  expect(await compressed('', solid('r', 64, 64))).toBe(true);
  expect(await compressed('DoRLE: 0', solid('r', 64, 64))).toBe(false);
  expect(await compressed('', png('rgbw'))).toBe(false);
  expect(await compressed('DoRLE: 1', png('rgbw'))).toBe(true);
});

test('the key colour hides no visible pixel, even when every colour is in use', async () => {
  const color = (word) => [(word >> 11) << 3, ((word >> 5) & 63) << 2, (word & 31) << 3, 255];
  const file = painted(256, 257, (x, y) => (y < 256 ? color(y * 256 + x) : [0, 0, 0, 0]))
    .png()
    .toBuffer();
  const [words] = wordsOf(await stored('Dithering: 0', file));
  expect([words.indexOf(null), words.filter((word) => word === null).length]).toEqual([65536, 256]);
});

test('buttons and animations hold their frames in order', async () => {
  const files = {
    'a.png': await png('rm'),
    'b.png': await png('gb'),
    'a.gif': gif(2, 1, [
      { rows: ['r.'], delay: 30 },
      { rows: ['.b'], delay: 70 },
    ]),
  };
  expect(wordsOf(await entryOf('button', 'Button: 1 <a.png>,<b.png>', { files }))).toEqual([
    [r, m],
    [g, b],
  ]);
  expect(wordsOf(await entryOf('animation', 'Animation: 1 <b.png>,<a.png>', { files }))).toEqual([
    [g, b],
    [r, m],
  ]);
  const animation = await entryOf('animation', 'Animation: 1 <a.gif>', { files });
  expect(wordsOf(animation)).toEqual([
    [r, null],
    [r, b],
  ]);
  expect(parseG16(animation).entries.map(({ delay }) => delay)).toEqual([3, 7]);
  expect(hex(await entryOf('animation', 'Animation: 1 <a.g16>', { files: { 'a.g16': animation } }))).toBe(
    hex(animation),
  );
});

test("a pattern keeps a palette PNG's transparency", async () => {
  const files = {
    'a.png': await drawn(...Array(8).fill('r.rbrbrb'))
      .png({ palette: true })
      .toBuffer(),
  };
  const { palette, transparent, states } = decodeTiled(
    'pattern',
    await entryOf('pattern', 'Pattern: 1 <a.png>', { files }),
  );
  const [first, hole, , last] = states[0].pixels;
  expect([palette[first], hole, palette[last]]).toEqual([r, transparent, b]);
});

test('an instrument comes from a numbered series', async () => {
  const frames = await Promise.all(['www', 'r..', '.r.', '..r'].map((row) => png(row)));
  const files = Object.fromEntries(count(4).map((n) => [`dial00${n}.png`, frames[n]]));
  const bytes = await entryOf('instrument', 'Instrument: 1 <dial???.png>', { files });
  expect(parseG16(bytes).entries.map(({ x, width }) => [x, width])).toEqual([
    [0, 3],
    [0, 1],
    [1, 1],
    [2, 1],
  ]);
});

test('on a monochrome display a picture becomes BLH, with a note if it had colours', async () => {
  const files = { 'a.png': await png('kw.', 'wbk') };
  const { output, notes } = await compileText('Dithering: 0\nPicture: 1 <a.png>', { files, target: MONO });
  expect(rowsOfRaster(decodeBlh(output.program.entries[0].data))).toEqual(['#..', '.##']);
  expect(notes).toMatchObject([{ name: 'made-monochrome' }]);
});

test.each([
  ['Border: 1 <a.png>', /a\.png.*24x24/],
  ['Pattern: 1 <a.png>', /a\.png.*8x8/],
  ['Button: 1 <a.png>,<b.png>', /b\.png.*3x2/],
  ['Picture: 1 <cut.png>', /cut\.png/],
  ['Picture: 1 <cut.bmp>', /cut\.bmp/],
  ['Picture: 1 <cut.gif>', /cut\.gif/],
  ['Picture: 1 <huge.bmp>', /huge\.bmp.*64 megapixels/],
  ['Picture: 1 <text.bmp>', /text\.bmp/],
])('%s is an error that names the file', async (line, message) => {
  const files = {
    'a.png': await solid('r', 2, 2),
    'b.png': await solid('r', 3, 2),
    'cut.png': (await gradient()).subarray(0, 120),
    'cut.bmp': bmp({ width: 9, height: 9, bits: 24, data: [1, 2, 3] }),
    'cut.gif': gif(3, 3, [{ rows: ['rgb', 'rgb', 'rgb'] }]).subarray(0, -6),
    'huge.bmp': bmp({ width: 30000, height: 30000, bits: 24, data: [] }),
    'text.bmp': 'This is no picture at all.',
  };
  expect((await compileText(`\n${line}`, { files })).errors).toMatchObject([
    { line: 2, message: expect.stringMatching(message) },
  ]);
});
