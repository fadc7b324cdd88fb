import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeFont } from '../../../src/assets/fonts/font-file.ts';
import { decodeFxt, encodeFxt } from '../../../src/assets/fonts/fxt.ts';
import { picturesToG16 } from '../../../src/assets/pictures/encode.ts';
import { decodeBmp, encodeBmp } from '../../../src/assets/pictures/files/bmp.ts';
import { defaultOptions } from '../../../src/assets/pictures/options.ts';
import { decodeBlh, encodeBlh } from '../../../src/formats/blh.ts';
import { decodeFh7, encodeFh7 } from '../../../src/formats/fh7.ts';
import { decodeFrame, encodeG16, measureG16, parseG16 } from '../../../src/formats/g16.ts';
import { fromRgb565, putColor } from '../../../src/formats/picture.ts';
import { encodeFont } from '../../../src/formats/stored-font.ts';
import { decodeTiled, encodeTiled, TILED_SIZE } from '../../../src/formats/tiles.ts';
import { wordsOf } from '../../helpers/pictures.js';
import { count } from '../../helpers/project.js';

const holds = (...parts) =>
  fc.assert(
    fc.property(...parts.slice(0, -1), (...values) => void parts.at(-1)(...values)),
    { seed: 20_26, numRuns: 200 },
  );
const between = (min, max) => fc.integer({ min, max });
// Pixels are compared as text, because toEqual is slow on long arrays.
const plain = ({ width, height, pixels }) => ({ width, height, pixels: pixels.join() });

/** Pixels in runs, short and long, which is what RLE has to get right. */
function raster(bits, widths = between(1, 300), heights = between(1, 4)) {
  const runs = fc.array(fc.tuple(between(0, 2 ** bits - 1), fc.oneof(between(1, 3), between(1, 300))), {
    minLength: 1,
    size: 'medium',
  });
  return fc.tuple(widths, heights, runs).map(([width, height, list]) => {
    const values = [].concat(...list.map(([value, length]) => Array(length).fill(value)));
    const blank = new (bits === 16 ? Uint16Array : Uint8Array)(width * height);
    return { width, height, pixels: blank.map((_, i) => values[i % values.length]) };
  });
}

const fonts = between(1, 20).chain((height) =>
  fc
    .uniqueArray(fc.tuple(between(1, 255), raster(1, between(1, 30), fc.constant(height))), {
      minLength: 1,
      selector: ([code]) => code,
    })
    .map((glyphs) => new Map(glyphs.sort(([a], [b]) => a - b))),
);

test.each([1, 4, 8, 16])('G16 frames of %i bits', (bits) => {
  const palette = bits === 4 || bits === 8 ? count(2 ** bits) : [];
  holds(fc.array(raster(bits), { minLength: 1, maxLength: 3 }), between(0, 2), (frames, rle) => {
    const bytes = encodeG16({ bits, palette, first: 1 }, frames, rle);
    const g16 = parseG16(bytes);
    expect(g16.entries.map((entry) => plain(decodeFrame(g16, entry)))).toEqual(frames.map(plain));
    expect([g16.palette, measureG16(g16)]).toEqual([palette, bytes.length]);
  });
});

test.each([1, 16])('at %i bits, RLE is chosen exactly where it saves more than a tenth', (bits) => {
  const stored = (frame, rle) => {
    const g16 = parseG16(encodeG16({ bits, palette: [], first: 1 }, [frame], rle));
    return { length: g16.bytes.length - g16.tableEnd, compressed: g16.entries[0].compressed };
  };
  holds(raster(bits, between(1, bits === 1 ? 40 : 6)), (frame) => {
    expect(stored(frame, 2).compressed).toBe(stored(frame, 1).length * 10 < stored(frame, 0).length * 9);
  });
});

test('I16 frames keep their places', () => {
  const frame = fc.tuple(raster(16), between(0, 479), between(0, 271)).map(([each, x, y]) => ({ ...each, x, y }));
  holds(fc.array(frame, { minLength: 1, maxLength: 3 }), (frames) => {
    const g16 = parseG16(encodeG16({ bits: 16, palette: [], first: 0, dial: count(6) }, frames, 2));
    const placed = (each) => [plain(each), each.x, each.y];
    expect(g16.entries.map((entry) => placed(decodeFrame(g16, entry)))).toEqual(frames.map(placed));
  });
});

function pictureOf({ width, height, pixels }, clear) {
  const rgba = new Uint8Array(pixels.length * 4);
  for (const [i, word] of pixels.entries()) putColor(rgba, i, fromRgb565(word), word === clear ? 0 : 255);
  return { width, height, rgba };
}

test('a picture keeps every colour and hole, at whatever depth is chosen for it', () => {
  holds(raster(16), fc.boolean(), (words, hasHoles) => {
    const clear = hasHoles ? words.pixels[0] : undefined;
    const options = { ...defaultOptions({ width: 480, height: 272 }), dithering: 0 };
    const expected = [[...words.pixels].map((word) => (word === clear ? null : word))];
    expect(JSON.stringify(wordsOf(picturesToG16([pictureOf(words, clear)], options)))).toBe(JSON.stringify(expected));
  });
});

test('BMP', () =>
  holds(raster(16), (words) =>
    expect(decodeBmp(encodeBmp(pictureOf(words))).rgba.join()).toBe(pictureOf(words).rgba.join()),
  ));

test('BLH', () =>
  holds(raster(1, between(1, 255)), (bits) => expect(plain(decodeBlh(encodeBlh(bits)))).toEqual(plain(bits))));

test.each([
  ['FXT', (font) => decodeFxt(encodeFxt(font, 'a font'))],
  ['FH7', (font) => decodeFh7(encodeFh7(font))],
  ['G16', (font) => decodeFont(encodeFont(font, 'G16'))],
])('%s fonts', (_, roundTrip) => {
  const glyphs = (font) => [...font].map(([code, glyph]) => [code, plain(glyph)]);
  holds(fonts, (font) => expect(glyphs(roundTrip(font))).toEqual(glyphs(font)));
});

test.each(['pattern', 'border'])('%ss', (kind) => {
  const size = fc.constant(TILED_SIZE[kind]);
  const tiles = fc
    .constantFrom(2, 4, 8)
    .chain((bits) => fc.tuple(fc.constant(count(2 ** bits)), raster(bits, size, size)));
  holds(tiles, ([palette, state]) => {
    const decoded = decodeTiled(kind, encodeTiled(kind, { palette, states: [state] }));
    expect([decoded.palette, decoded.states.map(plain)]).toEqual([palette, [plain(state)]]);
  });
});
