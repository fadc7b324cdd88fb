import { ByteReader, ByteWriter } from '../support/bytes.js';
import { encodeG16, type Frame, isG16, measureG16, parseG16 } from './formats/g16.js';
import type { PictureOptions } from './options.js';
import type { Picture } from './picture.js';
import { CLEAR, toWords } from './pixels/dither.js';
import { boundsOf, crop } from './pixels/geometry.js';
import { keyedRaster } from './pixels/palette.js';

const KEY_COLOR = 0xafcb;
const LENGTH_BYTES = 4;

export function isI16File(bytes: Uint8Array): boolean {
  return isG16(bytes.subarray(LENGTH_BYTES), 'I16');
}

/** What the display stores of an .I16 file, checked. The rest is the vendor editor's settings. */
export function i16Payload(file: Uint8Array): Uint8Array {
  const reader = new ByteReader(file);
  const payload = reader.take(reader.integer(LENGTH_BYTES));
  measureG16(parseG16(payload));
  return payload;
}

export function i16File(payload: Uint8Array): Uint8Array {
  return new ByteWriter().integer(LENGTH_BYTES, payload.length).bytes(payload).finish();
}

/** The first picture is the background, and each further one keeps only what it changes. The vendor dithers none. */
export function picturesToI16([background, ...positions]: readonly Picture[], options: PictureOptions): Uint8Array {
  const { width, height } = background;
  const { alphaThreshold } = options;
  const behind = toWords(background, false, alphaThreshold);
  const frames = positions.map((picture): Frame => {
    const isVisible = (pixel: number): boolean => picture.rgba[pixel * 4 + 3] >= alphaThreshold;
    const box = boundsOf(picture, isVisible) ?? { x: 0, y: 0, width: 1, height: 1 };
    const words = toWords(crop(picture, box), false, alphaThreshold);
    words.forEach((word, i) => {
      if (word === behind[(box.y + Math.floor(i / box.width)) * width + box.x + (i % box.width)]) words[i] = CLEAR;
    });
    return { ...keyedRaster({ ...box, words }, KEY_COLOR), x: box.x, y: box.y };
  });
  const dial = [width >> 1, height >> 1, 270, 270, 0, 0];
  const whole = keyedRaster({ width, height, words: behind }, KEY_COLOR);
  return encodeG16({ bits: 16, palette: [], transparent: KEY_COLOR, first: 0, dial }, [whole, ...frames], options.rle);
}
