import { InputError } from './errors.js';

const MB = 1024 * 1024;

/** Bounds that keep bad input from costing much time or memory. docs/reference/limits.md lists them. */
export const LIMITS = {
  sourceBytes: 8 * MB,
  totalSourceBytes: 32 * MB,
  fileBytes: 128 * MB,
  seriesBytes: 512 * MB,
  imageBytes: 17 * MB,
  textBytes: MB,
  includeDepth: 32,
  includes: 10_000,
  errors: 500,
  pixels: 64_000_000,
  frames: 255,
  fontHeight: 512,
} as const;

export function checkPixels(width: number, height: number, frames = 1): void {
  if (!(width >= 1 && height >= 1)) throw new InputError(`a picture cannot be ${width}x${height} pixels`);
  if (width * height * frames > LIMITS.pixels) {
    const size = `${width}x${height} pixels${frames > 1 ? ` in ${frames} frames` : ''}`;
    throw new InputError(`${size} exceeds the limit of ${LIMITS.pixels / 1e6} megapixels`, 'scale the file down first');
  }
}
