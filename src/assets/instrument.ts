import { ByteReader, ByteWriter } from '../support/bytes.js';
import { encodeG16, type Frame, isG16, measureG16, parseG16 } from './formats/g16.js';
import type { PictureOptions } from './options.js';
import { colorAt, type Picture, toRgb565 } from './picture.js';
import { CLEAR, toWords } from './pixels/dither.js';
import { boundsOf } from './pixels/geometry.js';
import { keyed, keyedRaster, type WordFrame } from './pixels/palette.js';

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
export class InstrumentEncoder {
  private readonly background: WordFrame;
  private readonly positions: Frame[] = [];

  constructor(
    background: Picture,
    private readonly options: PictureOptions,
  ) {
    const { width, height } = background;
    this.background = { width, height, words: toWords(background, false, options.alphaThreshold) };
  }

  get hasPositions(): boolean {
    return this.positions.length > 0;
  }

  add(picture: Picture): void {
    const { alphaThreshold } = this.options;
    const { rgba } = picture;
    const isVisible = (pixel: number): boolean => rgba[pixel * 4 + 3] >= alphaThreshold;
    const box = boundsOf(picture, isVisible) ?? { x: 0, y: 0, width: 1, height: 1 };
    const pixels = new Uint16Array(box.width * box.height);
    const behind = this.background.words;
    for (let y = 0, i = 0; y < box.height; y++) {
      for (let x = 0, pixel = (box.y + y) * picture.width + box.x; x < box.width; x++, pixel++) {
        const word = isVisible(pixel) ? toRgb565(colorAt(rgba, pixel)) : CLEAR;
        pixels[i++] = keyed(word === behind[pixel] ? CLEAR : word, KEY_COLOR);
      }
    }
    this.positions.push({ ...box, pixels });
  }

  finish(centreX = this.background.width >> 1, centreY = this.background.height >> 1): Uint8Array {
    const { background, positions, options } = this;
    const dial = [centreX, centreY, 270, 270, 0, 0];
    const frames = [keyedRaster(background, KEY_COLOR), ...positions];
    return encodeG16({ bits: 16, palette: [], transparent: KEY_COLOR, first: 0, dial }, frames, options.rle);
  }
}
