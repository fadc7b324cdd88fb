import path from 'node:path';
import { looksLikeImage } from '../image/upload-file.js';
import { sameBytes } from '../support/bytes.js';
import { listFolder, readInput, statOf } from '../support/files.js';
import { writeOutputs } from './write-outputs.js';

/** When KitEditor last wrote its log for this image, which it names after the source. */
function logTime(image: string, source: string): number | undefined {
  const folder = path.dirname(image);
  const names = [image, source].map((file) => `${path.parse(file).name}.log`.toLowerCase());
  const log = listFolder(folder).find((name) => names.includes(name.toLowerCase()));
  return log === undefined ? undefined : statOf(path.join(folder, log))?.mtimeMs;
}

/**
 * Copies an image that KitEditor built before it is replaced, and gives the copy's name. There is one copy for each
 * of KitEditor's runs: a copy that is newer than the log shows that the image is ours by now.
 */
export function keepVendorImage(image: string, source: string): string | undefined {
  const built = logTime(image, source);
  if (built === undefined || !statOf(image)?.isFile()) return undefined;
  const bytes = readInput(image);
  const { dir, name, ext } = path.parse(image);
  if (!looksLikeImage(bytes)) return undefined;
  for (let count = 1; ; count++) {
    const copy = path.join(dir, `${name}.kiteditor${count > 1 ? count : ''}${ext}`);
    const copied = statOf(copy)?.mtimeMs;
    if (copied === undefined) {
      writeOutputs([{ file: copy, content: bytes }], {});
      return copy;
    }
    // A log from the future would call for a copy on every build.
    if (copied >= built || built > Date.now() || sameBytes(readInput(copy), bytes)) return undefined;
  }
}
