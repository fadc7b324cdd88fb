import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { decodeFrames, decodePicture } from '../../../src/assets/pictures/files/decode.ts';
import { bmp, drawn, gif, lettersOf, painted } from '../../helpers/pictures.js';
import { bytesOf } from '../../helpers/project.js';

const ROWS = ['rgb', 'bbr'];
const letters = async (file, tolerance) => lettersOf(await decodePicture(await file), tolerance);

describe('BMP', () => {
  const palette = bytesOf('0000FF00 00FF0000 FF000000');
  test.each([
    ['4 bits', { bits: 4, extra: palette }, '22000000 01200000'],
    ['8 bits', { bits: 8, extra: palette }, '02020000 00010200'],
    ['top-down rows', { bits: 8, extra: palette, height: -2 }, '00010200 02020000'],
    ['OS/2', { bits: 8, headerBytes: 12, extra: bytesOf('0000FF 00FF00 FF0000') }, '02020000 00010200'],
    ['RLE8', { bits: 8, compression: 1, extra: palette }, '0202 0100 0000 0003 00010200 0001'],
    ['RLE4', { bits: 4, compression: 2, extra: palette }, '0222 0100 0000 0003 0120 0001'],
    ['16 bits', { bits: 16 }, '1F00 1F00 007C 0000 007C E003 1F00 0000'],
    [
      'bit fields',
      { bits: 16, compression: 3, extra: bytesOf('00F80000 E0070000 1F000000') },
      '1F00 1F00 00F8 0000 00F8 E007 1F00 0000',
    ],
    ['24 bits', { bits: 24 }, 'FF0000 FF0000 0000FF 000000 0000FF 00FF00 FF0000 000000'],
    ['32 bits', { bits: 32 }, 'FF000000 FF000000 0000FF00 0000FF00 00FF0000 FF000000'],
  ])('%s', async (_, header, data) => {
    expect(await letters(bmp({ width: 3, height: 2, data: bytesOf(data), ...header }))).toEqual(ROWS);
  });

  test('1 bit', async () => {
    expect(
      await letters(bmp({ width: 3, height: 1, bits: 1, extra: palette.subarray(0, 8), data: [0x60, 0, 0, 0] })),
    ).toEqual(['rgg']);
  });
});

test.each([
  ['RGB PNG', (image) => image.removeAlpha().png()],
  ['palette PNG', (image) => image.png({ palette: true })],
  ['interlaced PNG', (image) => image.png({ progressive: true })],
  ['16-bit PNG', (image) => image.toColourspace('rgb16').png()],
  ['WebP', (image) => image.webp({ lossless: true })],
  ['GIF', (image) => image.gif()],
])('%s', async (_, save) => expect(await letters(save(drawn(...ROWS)).toBuffer())).toEqual(ROWS));

test('a palette PNG keeps its palette and its transparency', async () => {
  const picture = await decodePicture(await drawn('r.b').png({ palette: true }).toBuffer());
  const { palette, indexes } = picture.indexed;
  expect([palette[indexes[0]], picture.rgba[7], palette[indexes[2]]]).toEqual([0xff0000, 0, 0x0000ff]);
});

test('grey PNG', async () => expect(await letters(drawn('kw').toColourspace('b-w').png().toBuffer())).toEqual(['kw']));

test('SVG', async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="3" height="1"><path d="M0 0h2v1H0z" fill="#00f"/></svg>';
  expect(await letters(Buffer.from(svg))).toEqual(['bb.']);
});

test.each(['jpeg', 'png', 'webp', 'tiff'])('a %s is turned as its EXIF says', async (format) => {
  const halves = painted(32, 16, (x) => (x < 16 ? [255, 255, 255] : [0, 0, 0]));
  const rows = await letters(
    halves
      .withMetadata({ orientation: 6 })
      .toFormat(format, format === 'png' ? {} : { quality: 100 })
      .toBuffer(),
    8,
  );
  expect([rows.length, rows[0], rows[31]]).toEqual([32, 'w'.repeat(16), 'k'.repeat(16)]);
});

test('a CMYK JPEG comes out as RGB', async () => {
  const file = await painted(8, 8, () => [200, 60, 60])
    .toColourspace('cmyk')
    .jpeg()
    .toBuffer();
  const { rgba } = await decodePicture(file);
  expect((await sharp(file).metadata()).space).toBe('cmyk');
  for (const [channel, value] of [200, 60, 60, 255].entries()) expect(Math.abs(rgba[channel] - value)).toBeLessThan(50);
});

test.each([
  ['plain, from the bottom', '000002 0000000000 00000000 03000200 1800 FF0000 FF0000 0000FF 0000FF 00FF00 FF0000'],
  ['RLE, from the top', '00000A 0000000000 00000000 03000200 1820 02 0000FF 00FF00 FF0000 81 FF0000 00 0000FF'],
  ['with a palette', '000101 0000030018 00000000 03000200 0820 0000FF 00FF00 FF0000 000102 020200'],
])('TGA, %s', async (_, bytes) => expect(await letters(bytesOf(bytes))).toEqual(ROWS));

test("a GIF's frames follow its disposal, transparency and delays", async () => {
  const frames = await decodeFrames(
    gif(3, 1, [
      { rows: ['rr.'], delay: 50 },
      { rows: ['.g'], delay: 20, disposal: 3 },
      { rows: ['b'], delay: 100, disposal: 2 },
      { rows: ['g'], x: 2, delay: 10 },
    ]),
  );
  expect(frames.map((frame) => [lettersOf(frame)[0], frame.delay])).toEqual([
    ['rr.', 5],
    ['rg.', 2],
    ['br.', 10],
    ['.rg', 1],
  ]);
});
