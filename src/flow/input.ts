import { looksLikeImage } from '../image/upload-file.js';
import { attempt } from '../support/errors.js';
import { readInput } from '../support/files.js';
import { LIMITS } from '../support/limits.js';

/** What only matters to a display that stores the image. */
export const LAYOUT_DIAGNOSTICS = ['inferred-layout', 'unconfirmed-layout'];

export function isImage(name: string): boolean {
  return /\.(df|eep)$/i.test(name) || attempt(() => looksLikeImage(readInput(name, LIMITS.imageBytes))) === true;
}
