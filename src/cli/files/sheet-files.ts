import path from 'node:path';
import { listFolder } from '../../support/files.js';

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
    .filter(({ name, index }) => index >= count && name === path.basename(sheetFile(first, index)))
    .sort((a, b) => a.index - b.index)
    .map(({ index }) => sheetFile(first, index));
}
