import { assembleG16, type StoredFrame, storeFrame } from '../../formats/g16.js';
import { type Box, colorAt, type Picture, toRgb565 } from '../../formats/picture.js';
import { toWords } from './dither.js';
import { boundsOf } from './geometry.js';
import type { PictureOptions } from './options.js';
import { keyedPixel, keyedRaster, type WordFrame } from './palette.js';

const KEY_COLOR = 0xafcb;

/** The pixels in `box`, with the key colour where they are transparent or the same as `behind`. */
function changedPixels({ width, rgba }: Picture, box: Box, behind: Uint32Array, alphaThreshold: number): Uint16Array {
  const pixels = new Uint16Array(box.width * box.height).fill(KEY_COLOR);
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let x = 0, pixel = (box.y + y) * width + box.x; x < box.width; x++, pixel++, i++) {
      if (rgba[pixel * 4 + 3] < alphaThreshold) continue;
      const word = toRgb565(colorAt(rgba, pixel));
      if (word !== behind[pixel]) pixels[i] = keyedPixel(word, KEY_COLOR);
    }
  }
  return pixels;
}

/**
 * Builds an I16. The first picture is the background. Each further picture is one position of the needle, and only its
 * pixels that differ from the background are stored. As with the vendor, nothing is dithered.
 */
export class InstrumentEncoder {
  private readonly background: WordFrame;
  private readonly positions: StoredFrame[] = [];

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

  /** Adds a position. It is compressed at once, while other threads decode the next pictures. */
  add(picture: Picture): void {
    const { alphaThreshold, rle } = this.options;
    const box = boundsOf(picture, alphaThreshold) ?? { x: 0, y: 0, width: 1, height: 1 };
    const pixels = changedPixels(picture, box, this.background.words, alphaThreshold);
    this.positions.push(storeFrame({ ...box, pixels }, 16, rle));
  }

  finish(centreX = this.background.width >> 1, centreY = this.background.height >> 1): Uint8Array {
    const dial = [centreX, centreY, 270, 270, 0, 0];
    // The vendor never compresses the background.
    const frames = [storeFrame(keyedRaster(this.background, KEY_COLOR), 16, 0), ...this.positions];
    return assembleG16({ bits: 16, palette: [], transparent: KEY_COLOR, first: 0, dial }, frames);
  }
}
