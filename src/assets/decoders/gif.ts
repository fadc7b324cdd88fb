import { decompressFrames, type ParsedFrame, parseGIF } from 'gifuct-js';
import { ByteReader, hasText } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { checkPixels, LIMITS } from '../../support/limits.js';
import { clamp } from '../../support/numbers.js';
import { type Picture, putColor } from '../picture.js';

const [EXTENSION, IMAGE, TRAILER] = [0x21, 0x2c, 0x3b];
const [TO_BACKGROUND, TO_PREVIOUS] = [2, 3];

export function isGif(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, 'GIF87a') || hasText(bytes, 0, 'GIF89a');
}

/** gifuct-js pads a truncated file without a word, and allocates whatever a header asks for. */
function checkStructure(bytes: Uint8Array, wanted: number): void {
  const reader = new ByteReader(bytes, 6);
  const damaged = (cause: string): InputError =>
    new InputError(`${cause} at offset ${reader.offset - 1}`, 'export the GIF again');
  const skipPalette = (flags: number): unknown => reader.take(flags & 0x80 ? 6 << (flags & 7) : 0);
  const skipBlocks = (): void => {
    for (let size = reader.u8(); size > 0; size = reader.u8()) reader.take(size);
  };
  const [width, height] = reader.words(2);
  skipPalette(reader.take(3)[0]);
  let frames = 0;
  for (let block = reader.u8(); block !== TRAILER; block = reader.u8()) {
    if (block === IMAGE) {
      const [, , frameWidth, frameHeight] = reader.words(4);
      checkPixels(Math.max(width, frameWidth), Math.max(height, frameHeight), Math.min(++frames, wanted));
      skipPalette(reader.u8());
      if (reader.u8() > 11) throw damaged('a bad code size');
    } else if (block === EXTENSION) reader.u8();
    else throw damaged('an unknown block');
    skipBlocks();
  }
  checkPixels(width, height);
  if (frames === 0) throw damaged('the file ends without a picture');
  if (Math.min(frames, wanted) > LIMITS.frames) {
    throw new InputError(`${frames} frames are past the limit of ${LIMITS.frames}`, 'drop frames from the GIF');
  }
}

function visitPatch(
  frame: Omit<ParsedFrame, 'patch'>,
  canvas: Picture,
  visit: (pixel: number, index: number) => void,
): void {
  const { left, top, width, height } = frame.dims;
  for (let y = 0; y < Math.min(height, canvas.height - top); y++) {
    for (let x = 0; x < Math.min(width, canvas.width - left); x++) {
      visit((top + y) * canvas.width + left + x, frame.pixels[y * width + x]);
    }
  }
}

/** Whole frames, as a browser would show them. */
export function decodeGif(bytes: Uint8Array, wanted: number): Picture[] {
  checkStructure(bytes, wanted);
  const gif = parseGIF(Uint8Array.from(bytes).buffer);
  gif.frames = gif.frames.filter((frame) => 'image' in frame).slice(0, wanted);
  if (gif.frames.length === 0) throw new InputError('no picture can be read from it', 'export the GIF again');
  const { width, height } = gif.lsd;
  let background = new Uint8Array(width * height * 4);
  return decompressFrames(gif, false).map((frame) => {
    if (!frame.colorTable) throw new InputError('a frame has no palette', 'export the GIF again');
    const palette = frame.colorTable.map(([red, green, blue]) => (red << 16) | (green << 8) | blue);
    const { transparentIndex } = frame;
    const indexes = new Uint8Array(width * height).fill(transparentIndex ?? 0);
    const rgba = background.slice();
    const delay = clamp(Math.round((frame.delay ?? 100) / 100), 1, 127);
    const picture: Picture = { width, height, rgba, delay, indexed: { palette, indexes, transparentIndex } };
    visitPatch(frame, picture, (pixel, index) => {
      indexes[pixel] = index;
      if (index !== transparentIndex) putColor(rgba, pixel, palette[index] ?? 0);
    });
    if (frame.disposalType !== TO_PREVIOUS) background = rgba.slice();
    if (frame.disposalType === TO_BACKGROUND) visitPatch(frame, picture, (pixel) => putColor(background, pixel, 0, 0));
    return picture;
  });
}
