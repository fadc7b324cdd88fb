import { decompressFrame, type ParsedFrame, parseGIF } from 'gifuct-js';
import { blankPicture, type Indexed, type Picture, putColor, type Size } from '../../../formats/picture.js';
import { ByteReader, concat, hasText } from '../../../support/bytes.js';
import { InputError } from '../../../support/errors.js';
import { checkPixels, LIMITS } from '../../../support/limits.js';
import { sum } from '../../../support/numbers.js';
import { frameDelay } from './animation.js';

const [PADDING, EXTENSION, IMAGE, TRAILER] = [0, 0x21, 0x2c, 0x3b];
const [CONTROL, APPLICATION] = [0xf9, 0xff];
const CONTROL_BYTES = 8;

/** A decoded image, which may cover only a part of the screen. */
type Patch = Omit<ParsedFrame, 'patch'>;

interface GifImage extends Size {
  milliseconds: number;
  /** Its control block, if it has one, and the image itself. */
  blocks: Uint8Array[];
}

interface GifBlocks extends Size {
  header: Uint8Array;
  images: GifImage[];
  loops: boolean;
}

/**
 * Splits a GIF into its images, and checks it. gifuct-js cannot be given the file directly: it silently pads a file
 * that is cut short, and misreads extensions that it does not know.
 */
function gifBlocks(bytes: Uint8Array): GifBlocks {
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

const [TO_BACKGROUND, TO_PREVIOUS] = [2, 3];

export function isGif(bytes: Uint8Array): boolean {
  return hasText(bytes, 0, 'GIF87a') || hasText(bytes, 0, 'GIF89a');
}

/** Groups the images into frames. An image with no delay that covers part of the screen belongs with the next image. */
function imagesByFrame({ width, height, images, loops }: GifBlocks): GifImage[][] {
  // A looping GIF without any delay is still an animation, so its images stay separate frames.
  const joins = !loops || images.some(({ milliseconds }) => milliseconds > 0);
  const isPart = (image: GifImage): boolean => image.width < width || image.height < height;
  const frames: GifImage[][] = [];
  for (const [index, image] of images.entries()) {
    const before = images[index - 1];
    if (joins && before?.milliseconds === 0 && (isPart(before) || isPart(image))) frames.at(-1)?.push(image);
    else frames.push([image]);
  }
  return frames;
}

/** Checks the sizes first, because gifuct-js allocates whatever a header asks for. */
function checkLimits({ width, height }: GifBlocks, frames: GifImage[][]): void {
  checkPixels(width, height, frames.length);
  if (frames.length > LIMITS.frames)
    throw new InputError(`${frames.length} frames exceed the limit of ${LIMITS.frames}`, 'remove frames from the GIF');
  if (sum(frames.flat().map((image) => image.width * image.height)) > LIMITS.pixels)
    throw new InputError(
      `the frames together exceed the limit of ${LIMITS.pixels / 1e6} megapixels`,
      'scale the GIF down first',
    );
}

function visitPatch(frame: Patch, canvas: Picture, visit: (pixel: number, index: number) => void): void {
  const { left, top, width, height } = frame.dims;
  for (let y = 0; y < Math.min(height, canvas.height - top); y++) {
    for (let x = 0; x < Math.min(width, canvas.width - left); x++) {
      visit((top + y) * canvas.width + left + x, frame.pixels[y * width + x]);
    }
  }
}

/** Draws a patch, and adds its indexes to those of the frame's earlier patches. */
function paint(canvas: Picture, patch: Patch, earlier?: Indexed): Indexed {
  if (!patch.colorTable) throw new InputError('a frame has no palette', 'export the GIF again');
  const palette = patch.colorTable.map(([red, green, blue]) => (red << 16) | (green << 8) | blue);
  const { transparentIndex } = patch;
  const indexes = earlier?.indexes ?? new Uint8Array(canvas.width * canvas.height).fill(transparentIndex ?? 0);
  visitPatch(patch, canvas, (pixel, index) => {
    if (index === transparentIndex) return;
    indexes[pixel] = index;
    putColor(canvas.rgba, pixel, palette[index] ?? 0);
  });
  return { palette, indexes, transparentIndex };
}

/** Whole frames, as a browser would show them. */
export function decodeGif(bytes: Uint8Array, wanted: number): Picture[] {
  const blocks = gifBlocks(bytes);
  const frames = imagesByFrame(blocks).slice(0, wanted);
  checkLimits(blocks, frames);
  const canvas = blankPicture(blocks.width, blocks.height);
  const cells = new Uint32Array(canvas.rgba.buffer);
  return frames.map((images) => {
    const plainGif = concat([blocks.header, ...images.flatMap((image) => image.blocks), Uint8Array.of(TRAILER)]);
    const gif = parseGIF(Uint8Array.from(plainGif).buffer);
    const parts = gif.frames.filter((part) => 'image' in part);
    if (parts.length !== images.length) throw new InputError('a frame cannot be read', 'export the GIF again');
    const picture = { ...canvas, ...frameDelay(images[images.length - 1].milliseconds) };
    for (const [index, part] of parts.entries()) {
      const patch = decompressFrame(part, gif.gct, false);
      const before: number[] = [];
      if (patch.disposalType === TO_PREVIOUS) visitPatch(patch, canvas, (pixel) => before.push(cells[pixel]));
      picture.indexed = paint(canvas, patch, picture.indexed);
      if (index === parts.length - 1) picture.rgba = canvas.rgba.slice();
      let next = 0;
      if (patch.disposalType === TO_PREVIOUS || patch.disposalType === TO_BACKGROUND)
        visitPatch(patch, canvas, (pixel) => {
          cells[pixel] = before[next++] ?? 0;
        });
    }
    // A GIF stores a true-colour picture as several parts, each with its own palette.
    const isTrueColor = parts.length > 1 && parts.some(({ image }) => image.descriptor.lct.exists);
    return isTrueColor ? { ...picture, indexed: undefined } : picture;
  });
}
