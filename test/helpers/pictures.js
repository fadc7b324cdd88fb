import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { decodeFrame, parseG16 } from '../../src/formats/g16.ts';
import { ROOT } from './process.js';
import { count } from './project.js';

export const COLORS = {
  r: [255, 0, 0, 255],
  g: [0, 255, 0, 255],
  b: [0, 0, 255, 255],
  w: [255, 255, 255, 255],
  k: [0, 0, 0, 255],
  m: [255, 0, 255, 255],
  h: [255, 0, 0, 100],
  '.': [0, 0, 0, 0],
};
export const WORDS = { r: 0xf800, g: 0x07e0, b: 0x001f, w: 0xffff, k: 0, m: 0xf81f };

/** A sharp image whose pixels come from a function. */
export function painted(width, height, pixel) {
  const data = Buffer.from(count(width * height).flatMap((i) => pixel(i % width, Math.floor(i / width))));
  return sharp(data, { raw: { width, height, channels: data.length / width / height } });
}

/** A sharp image from rows of the letters in COLORS. */
export const drawn = (...rows) => painted(rows[0].length, rows.length, (x, y) => COLORS[rows[y][x]]);
export const png = (...rows) =>
  drawn(...rows)
    .png()
    .toBuffer();
export const solid = (letter, width, height) => png(...Array(height).fill(letter.repeat(width)));

export const pixelsInFile = (file) => sharp(readFileSync(file)).ensureAlpha().raw().toBuffer();

/**
 * The RGBA bytes of a picture in the manual. With EDIPC_RENEW_PICTURES=1, the picture is first replaced by the screen
 * that `draw` gives. Look at the new pictures before you commit them.
 */
export async function pictureInManual(name, draw) {
  const file = `${ROOT}docs/images/${name}`;
  if (process.env.EDIPC_RENEW_PICTURES) {
    const { width, height, rgba } = await draw();
    await sharp(rgba, { raw: { width, height, channels: 4 } })
      .png({ compressionLevel: 9 })
      .toFile(file);
  }
  return pixelsInFile(file);
}

/** A picture as rows of the letters in COLORS, with ? for any other colour. */
export function lettersOf({ width, height, rgba }, tolerance = 0) {
  const letter = (i) =>
    rgba[i * 4 + 3] === 0
      ? '.'
      : (Object.keys(COLORS).find((key) => COLORS[key].every((v, c) => Math.abs(v - rgba[i * 4 + c]) <= tolerance)) ??
        '?');
  return count(height).map((y) =>
    count(width)
      .map((x) => letter(y * width + x))
      .join(''),
  );
}

/** The RGB565 words of each frame of a G16, with null where it is transparent. */
export function wordsOf(bytes) {
  const g16 = parseG16(bytes);
  const word = (pixel) =>
    pixel === g16.transparent ? null : g16.bits === 16 ? pixel : (g16.palette[pixel] ?? (pixel ? 0 : 0xffff));
  return g16.entries.map((entry) => Array.from(decodeFrame(g16, entry).pixels, word));
}

/** A BMP around pixel data that is given as it is stored. */
export function bmp({ width, height, bits, data, compression = 0, extra = [], headerBytes = 40 }) {
  const head = Buffer.alloc(14 + headerBytes);
  head.write('BM');
  head.writeUInt32LE(head.length + extra.length, 10);
  head.writeUInt32LE(headerBytes, 14);
  if (headerBytes === 12)
    for (const [i, value] of [width, height, 1, bits].entries()) head.writeUInt16LE(value, 18 + 2 * i);
  else
    for (const [i, value] of [width, height, (bits << 16) | 1, compression].entries())
      head.writeInt32LE(value, 18 + 4 * i);
  if (headerBytes > 12 && bits <= 8) head.writeUInt32LE(extra.length / 4, 46);
  return Buffer.concat([head, Buffer.from(extra), Buffer.from(data)]);
}

/** A GIF with the palette red, green, blue, and a transparent fourth colour. */
export function gif(width, height, frames) {
  const word = (value) => [value & 255, value >> 8];
  const frame = ({ rows, x = 0, y = 0, delay = 0, disposal = 1 }) => {
    // A clear code before each pixel keeps all codes at three bits.
    const codes = [...[...rows.join('')].flatMap((letter) => [4, 'rgb.'.indexOf(letter)]), 5];
    const packed = codes.reduceRight((all, code) => (all << 3n) | BigInt(code), 0n);
    const data = count(Math.ceil((codes.length * 3) / 8)).map((i) => Number((packed >> BigInt(8 * i)) & 255n));
    const control = [0x21, 0xf9, 4, (disposal << 2) | 1, ...word(delay), 3, 0];
    return [...control, 0x2c, ...[x, y, rows[0].length, rows.length].flatMap(word), 0, 2, data.length, ...data, 0];
  };
  const palette = [255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0];
  return Buffer.from([
    ...Buffer.from('GIF89a'),
    ...word(width),
    ...word(height),
    0x81,
    0,
    0,
    ...palette,
    ...frames.flatMap(frame),
    0x3b,
  ]);
}
