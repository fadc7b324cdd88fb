// The names of the files for a picture that may need several sheets: all.png, all.sheet2.png and so on.
import path from 'node:path';
import { listFolder } from '../../support/disk.js';
import { InputError } from '../../support/errors.js';
import { listOf, plural } from '../../support/words.js';
import { printMessage } from '../terminal/output.js';
import { PNG } from './kinds.js';
import { type Destination, isStream } from './write.js';

/** `all.png` with the tag `diff` is `all.diff.png`. */
export function taggedPng(file: string, tag: string): string {
  return file.replace(/(\.png)?$/i, `.${tag}.png`);
}

/** The first sheet has exactly the name that was given, so the file that a make rule names is always written. */
export function sheetFile(first: string, index: number): string {
  return index === 0 ? first : taggedPng(first, `sheet${index + 1}`);
}

/** Sheet files that an earlier run left beside `first`, with numbers above `count`. */
export function surplusSheets(first: string, count: number): string[] {
  return listFolder(path.dirname(first))
    .map((name) => ({ name, index: Number(/\.sheet(\d+)\.png$/.exec(name)?.[1]) - 1 }))
    .filter(({ name, index }) => index >= Math.max(1, count) && name === path.basename(sheetFile(first, index)))
    .sort((a, b) => a.index - b.index)
    .map(({ index }) => sheetFile(first, index));
}

/** The user named only the first sheet, so the others may overwrite nothing but a PNG. */
export function sheetDestinations(output: string, count: number): Destination[] {
  if (count > 1 && isStream(output))
    throw new InputError(`${output} is not a regular file, and there are ${count} sheets to write`, 'name a PNG file');
  return Array.from({ length: count }, (_, index) => ({
    file: sheetFile(output, index),
    replaces: index > 0 ? PNG : undefined,
  }));
}

export function warnOfSurplusSheets(first: string, count: number): void {
  const stale = surplusSheets(first, count);
  if (stale.length === 0) return;
  const message = `this run makes ${plural(count, 'sheet')}, so it did not update ${listOf(stale)}`;
  printMessage('warning', message, 'delete the files that are left over from an earlier run');
}
