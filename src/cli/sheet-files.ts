import path from 'node:path';
import { listFolder } from '../support/files.js';

/** `all.png` with the tag `diff` is `all.diff.png`. */
export function taggedPng(file: string, tag: string): string {
  return file.replace(/(\.png)?$/i, `.${tag}.png`);
}

/** The first sheet has the name that was given, so a make rule always gets its target. */
export function sheetFile(first: string, index: number): string {
  return index === 0 ? first : taggedPng(first, `sheet${index + 1}`);
}

/** The files beside `first` that are named as its sheets, past the `count` that there are now. */
export function surplusSheets(first: string, count: number): string[] {
  return listFolder(path.dirname(first))
    .map((name) => ({ name, index: Number(/\.sheet(\d+)\.png$/.exec(name)?.[1]) - 1 }))
    .filter(({ name, index }) => index >= count && name === path.basename(sheetFile(first, index)))
    .sort((a, b) => a.index - b.index)
    .map(({ index }) => sheetFile(first, index));
}
