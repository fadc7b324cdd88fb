import type { Sharp, SharpOptions, default as sharpType } from 'sharp';
import { isBlh } from '../../../formats/blh.js';
import type { Picture } from '../../../formats/picture.js';
import { requirePackage } from '../../../package.js';
import { hasText, latin1Text } from '../../../support/bytes.js';
import { InputError, messageOf } from '../../../support/errors.js';
import { checkPixels } from '../../../support/limits.js';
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

async function rawPixels(pipeline: Sharp): Promise<Picture> {
  const { data, info } = await pipeline.raw({ depth: 'uchar' }).toBuffer({ resolveWithObject: true });
  if (info.channels !== 4) throw new Error(`it gave ${info.channels} channels`);
  return { width: info.width, height: info.height, rgba: data };
}

/** Uses the simple formula, because sharp's default printing profile would turn full black into 18,4,23. */
function cmykToRgba(picture: Picture): Picture {
  const { rgba } = picture;
  for (let i = 0; i < rgba.length; i += 4) {
    const light = (255 - rgba[i + 3]) / 255;
    for (let channel = i; channel < i + 3; channel++) rgba[channel] = Math.round((255 - rgba[channel]) * light);
    rgba[i + 3] = 255;
  }
  return picture;
}

export function rgbaPixels(image: Sharp): Promise<Picture> {
  return rawPixels(image.toColourspace('srgb').ensureAlpha());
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
    const { width, height, space } = await image.metadata();
    checkPixels(width, height);
    if (space === 'cmyk') return cmykToRgba(await rawPixels(image.pipelineColourspace('cmyk').toColourspace('cmyk')));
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
