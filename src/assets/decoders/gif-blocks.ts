import { ByteReader, concat, hasText } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { checkPixels } from '../../support/limits.js';
import type { Size } from '../picture.js';

const [PADDING, EXTENSION, IMAGE, TRAILER] = [0, 0x21, 0x2c, 0x3b];
const [CONTROL, APPLICATION] = [0xf9, 0xff];
const CONTROL_BYTES = 8;

export interface GifImage extends Size {
  milliseconds: number;
  /** Its control block, if it has one, and the image itself. */
  blocks: Uint8Array[];
}

export interface GifBlocks extends Size {
  header: Uint8Array;
  images: GifImage[];
  loops: boolean;
}

/** gifuct-js pads a truncated file without a word, and loses its way at extensions that it does not expect. */
export function gifBlocks(bytes: Uint8Array): GifBlocks {
  const reader = new ByteReader(bytes, 6);
  const damaged = (cause: string): InputError =>
    new InputError(`${cause} at offset ${reader.offset - 1}`, 'export the GIF again');
  const skipPalette = (flags: number): unknown => reader.take(flags & 0x80 ? 6 << (flags & 7) : 0);
  const skipData = (): void => {
    for (let size = reader.u8(); size > 0; size = reader.u8()) reader.take(size);
  };
  const [width, height] = reader.words(2);
  skipPalette(reader.take(3)[0]);
  const gif: GifBlocks = { width, height, header: bytes.subarray(0, reader.offset), images: [], loops: false };
  let control: Uint8Array | undefined;
  while (reader.offset < bytes.length && bytes[reader.offset] !== TRAILER) {
    const start = reader.offset;
    const block = reader.u8();
    if (block === IMAGE) {
      const [, , width, height] = reader.words(4);
      checkPixels(Math.max(gif.width, width), Math.max(gif.height, height));
      skipPalette(reader.u8());
      if (reader.u8() > 11) throw damaged('a bad code size');
      skipData();
      const image = bytes.subarray(start, reader.offset);
      const milliseconds = control ? (control[4] + 256 * control[5]) * 10 : 0;
      gif.images.push({ width, height, milliseconds, blocks: control ? [control, image] : [image] });
      control = undefined;
    } else if (block === EXTENSION) {
      const label = reader.u8();
      skipData();
      if (label === CONTROL && reader.offset - start === CONTROL_BYTES) control = bytes.subarray(start, reader.offset);
      gif.loops ||= label === APPLICATION && hasText(bytes, start + 3, 'NETSCAPE');
    } else if (block !== PADDING) throw damaged('an unknown block');
  }
  checkPixels(width, height);
  if (gif.images.length === 0) throw damaged('the file ends without a picture');
  return gif;
}

/** A GIF of these images and nothing else. */
export function plainGif({ header }: GifBlocks, images: readonly GifImage[]): ArrayBuffer {
  return Uint8Array.from(concat([header, ...images.flatMap(({ blocks }) => blocks), Uint8Array.of(TRAILER)])).buffer;
}
