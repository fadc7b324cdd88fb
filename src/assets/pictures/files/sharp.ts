import type { Metadata, Sharp, SharpOptions, default as sharpType } from 'sharp';
import { isBlh } from '../../../formats/blh.js';
import type { Picture, Size } from '../../../formats/picture.js';
import { requirePackage } from '../../../package.js';
import { hasText, latin1Text } from '../../../support/bytes.js';
import { InputError, messageOf } from '../../../support/errors.js';
import { checkPixels } from '../../../support/limits.js';
import { clamp } from '../../../support/numbers.js';
import { unpackedStart } from '../../inflate.js';
import { fitsLimits, frameDelay, standingStill } from './animation.js';

type Format = 'PNG' | 'JPEG' | 'WebP' | 'TIFF' | 'SVG';

let loaded: typeof sharpType | undefined;

export function loadSharp(): typeof sharpType {
  if (loaded) return loaded;
  try {
    loaded = requirePackage<typeof sharpType>('sharp');
    // No file is decoded twice, so the cache would only hold memory.
    loaded.cache(false);
    return loaded;
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    throw new InputError(
      `the sharp package does not load here: ${cause}`,
      'run npm install on this machine, or use BMP or GIF',
    );
  }
}

export function sharpFormat(bytes: Uint8Array): Format | undefined {
  if (hasText(bytes, 0, '\x89PNG')) return 'PNG';
  if (hasText(bytes, 0, '\xff\xd8\xff')) return 'JPEG';
  if (hasText(bytes, 0, 'RIFF') && hasText(bytes, 8, 'WEBP')) return 'WebP';
  // A BLH of 73x73 or 77x77 can start as a TIFF does.
  if ((hasText(bytes, 0, 'II*\0') || hasText(bytes, 0, 'MM\0*')) && !isBlh(bytes)) return 'TIFF';
  const start = latin1Text(unpackedStart(bytes), 0, 8192);
  return /^(?:\xef\xbb\xbf)?\s*</.test(start) && /<svg[\s>]/.test(start) ? 'SVG' : undefined;
}

export async function rgbaPixels(image: Sharp): Promise<Picture> {
  const pipeline = image.toColourspace('srgb').ensureAlpha().raw({ depth: 'uchar' });
  const { data, info } = await pipeline.toBuffer({ resolveWithObject: true });
  const { width, height, channels } = info;
  if (channels === 4) return { width, height, rgba: data };
  if (channels !== 3) throw new Error(`it gave ${channels} channels`);
  // For 8-bit Lab, sharp believes that there is an alpha channel already, and adds none.
  const rgba = new Uint8Array(width * height * 4).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) rgba.set(data.subarray(pixel * 3, pixel * 3 + 3), pixel * 4);
  return { width, height, rgba };
}

/** The value of a full sample in each of sharp's number formats. */
const FULL_SCALE: Partial<Record<Metadata['depth'], number>> = {
  uchar: 0xff,
  ushort: 0xffff,
  uint: 0xffffffff,
  float: 1,
  double: 1,
};

/** The numbers in the file, with no conversion of the colours. */
async function samplesOf(image: Sharp, space: string): Promise<Size & { channels: number; samples: Float32Array }> {
  const pipeline = image.pipelineColourspace(space).toColourspace(space).raw({ depth: 'float' });
  const { data, info } = await pipeline.toBuffer({ resolveWithObject: true });
  return { ...info, samples: new Float32Array(data.buffer, data.byteOffset, data.length / 4) };
}

/**
 * Converts grey, RGB or CMYK where sharp's own conversion is wrong. sharp does not scale 32-bit samples, and its
 * printing profile would turn full black into 18,4,23, so CMYK uses the simple formula.
 */
async function scaledPixels(image: Sharp, space: string, fullScale: number): Promise<Picture> {
  const { width, height, channels, samples } = await samplesOf(image, space);
  const colorChannels = space === 'cmyk' ? 4 : channels < 3 ? 1 : 3;
  const share = (at: number): number => clamp(samples[at] / fullScale, 0, 1);
  const rgba = new Uint8Array(width * height * 4);
  for (let at = 0, out = 0; out < rgba.length; at += channels, out += 4) {
    for (let channel = 0; channel < 3; channel++) {
      const value = share(at + (channel % colorChannels));
      rgba[out + channel] = Math.round(255 * (space === 'cmyk' ? (1 - value) * (1 - share(at + 3)) : value));
    }
    rgba[out + 3] = channels > colorChannels ? Math.round(255 * share(at + colorChannels)) : 255;
  }
  return { width, height, rgba };
}

/** sharp reads the 16-bit alpha of a Lab file as a signed number, which would make its opaque parts transparent. */
async function labWithAlpha(open: () => Sharp): Promise<Picture> {
  const picture = await rgbaPixels(open());
  const { channels, samples } = await samplesOf(open(), 'labs');
  for (let pixel = 0; pixel < picture.width * picture.height; pixel++)
    picture.rgba[pixel * 4 + 3] = (samples[pixel * channels + 3] & 0xffff) >> 8;
  return picture;
}

/** Gives `read` a function that opens the file with sharp. Errors from sharp are reported as errors in the file. */
export async function withSharp<Result>(
  bytes: Uint8Array,
  format: Format,
  read: (open: (options?: SharpOptions) => Sharp) => Promise<Result>,
): Promise<Result> {
  const sharp = loadSharp();
  try {
    // The display knows no colour profiles: it shows the numbers in the file.
    return await read((options) =>
      sharp(bytes, { ignoreIcc: true, limitInputPixels: false, autoOrient: true, failOn: 'error', ...options }),
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `cannot be read as ${format}: ${messageOf(error).split('\n')[0]}`,
      'copy or export the file again',
    );
  }
}

export function decodeWithSharp(bytes: Uint8Array, format: Format): Promise<Picture> {
  return withSharp(bytes, format, async (open) => {
    const image = open();
    const { width, height, space, depth, hasAlpha, hasProfile } = await image.metadata();
    checkPixels(width, height);
    const colorSpace: string = space;
    if (colorSpace === 'labs' && hasAlpha) return labWithAlpha(open);
    const fullScale = FULL_SCALE[depth];
    // Photo editors store floating-point RGB as linear light, and add a profile. sharp converts that correctly.
    const isLinear = colorSpace === 'scrgb' && hasProfile;
    const isDeep = ['uint', 'float', 'double'].includes(depth) && !colorSpace.startsWith('lab') && !isLinear;
    if (fullScale && (colorSpace === 'cmyk' || isDeep)) return scaledPixels(image, colorSpace, fullScale);
    return rgbaPixels(image);
  });
}

export async function encodePng({ width, height, rgba }: Picture, keepAlpha = false): Promise<Uint8Array> {
  const image = loadSharp()(rgba, { raw: { width, height, channels: 4 }, limitInputPixels: false });
  return (keepAlpha ? image : image.removeAlpha()).png().toBuffer();
}

export function decodeWebpFrames(bytes: Uint8Array, wanted: number): Promise<Picture[]> {
  return withSharp(bytes, 'WebP', async (open) => {
    const { width, height, pages = 1, delay = [] } = await open().metadata();
    const count = Math.min(pages, wanted);
    if (count === 1) return [await decodeWithSharp(bytes, 'WebP')];
    if (!fitsLimits({ width, height }, count)) return [standingStill(await decodeWithSharp(bytes, 'WebP'), count)];
    // sharp gives whole frames, one below the other.
    const { rgba } = await rgbaPixels(open({ pages: count, autoOrient: false }));
    const length = width * height * 4;
    return Array.from({ length: count }, (_, index) => ({
      width,
      height,
      rgba: new Uint8Array(rgba.subarray(index * length, (index + 1) * length)),
      ...frameDelay(delay[index] ?? 0),
    }));
  });
}
