// The folder NAME.adopted, which `edipc adopt` writes beside a source. It holds the memory layout, and the objects
// that KitEditor made (pins), so that later builds give the same bytes as KitEditor did.

import path from 'node:path';
import { isObjectKind } from '../../displays/kinds.js';
import { displayPath } from '../../support/disk.js';
import { decodeText, parseJson } from '../../support/encodings.js';
import { InputError, withErrorSubject } from '../../support/errors.js';
import { DISK, type FileSystem } from '../../support/file-system.js';
import { LIMITS } from '../../support/limits.js';
import type { Pin } from './pins.js';
import { digest } from './recipe.js';

const PINS_VERSION = 1;
const EXTENSION = '.adopted';
export const PINS_FILE = 'pins.json';
export const LAYOUT_FILE = 'layout.json';
const AGAIN = 'restore the folder, or run edipc adopt again. To build without the folder, pass --no-adopted';

/** A pin with what pins.json says about it. `from`, `why` and `byLikeness` only inform the user. */
export interface ListedPin extends Pin {
  file: string;
  from: string;
  why: string;
  /** The object only looks like its files, so a small edit may have gone unnoticed. */
  byLikeness?: boolean;
}

/** A pin's line in pins.json. `check` is the digest of its data. */
export type PinRow = Omit<ListedPin, 'digest' | 'digestInCopy' | 'data'> & {
  recipe: string;
  recipeInCopy?: string;
  check: string;
};

/** Says what an object in an adopted image was made from. The strings are digests. Only `edipc adopt` uses this. */
export interface HistoryRow {
  /** The object's data. */
  check: string;
  operands?: string;
  paths?: string;
  /** Undefined if a file was missing, or if the object has no files. */
  contents?: string;
  /** A row that comes from a pin of the first release has only the whole recipe, in place of the three above. */
  recipe?: string;
  /** That recipe's files were missing, or had stand-ins. */
  hadNoFiles?: boolean;
}

/** The content of pins.json. */
export interface PinList {
  pins: PinRow[];
  history: HistoryRow[];
}

interface AdoptedFolder {
  layout: string;
  pins: ListedPin[];
  files: string[];
}

export function adoptedFolderOf(source: string): string {
  const { dir, name } = path.parse(path.resolve(source));
  return path.join(dir, name + EXTENSION);
}

/** The adopted folders beside a source that belong to no source, as after main.kmc was renamed. */
export function orphanedFolders(source: string, fileSystem: FileSystem): string[] {
  const { dir, ext } = path.parse(path.resolve(source));
  const names = fileSystem.list(dir);
  if (!names.some((name) => name.endsWith(EXTENSION))) return [];
  const entries = names.map((name) => path.join(dir, name));
  const isSource = (file: string): boolean => path.extname(file) === ext || /\.km[ci]$/i.test(file);
  const hasSource = (folder: string): boolean =>
    entries.some(
      (file) => isSource(file) && fileSystem.identityOf(adoptedFolderOf(file)) === fileSystem.identityOf(folder),
    );
  return entries.filter(
    (folder) => folder.endsWith(EXTENSION) && fileSystem.kindOf(path.join(folder, PINS_FILE)) && !hasSource(folder),
  );
}

export function rowOfPin(pin: ListedPin): PinRow {
  const { kind, number, page, from, why, byLikeness, file, digest: recipe, digestInCopy, paths, data } = pin;
  return {
    kind,
    number,
    page,
    from,
    why,
    byLikeness,
    file,
    recipe,
    recipeInCopy: digestInCopy,
    paths,
    check: digest(data),
  };
}

export function pinsFileText({ pins, history }: PinList): string {
  const lines = (rows: readonly object[]): string =>
    `[${rows.map((row) => `\n    ${JSON.stringify(row)}`).join(',')}\n  ]`;
  return `{\n  "version": ${PINS_VERSION},\n  "pins": ${lines(pins)},\n  "history": ${lines(history)}\n}\n`;
}

function isPinRow(row: PinRow): boolean {
  const isObject = isObjectKind(row?.kind);
  // Only a plain file name is allowed, so that the list cannot name a file outside its folder.
  const isPlainName = typeof row?.file === 'string' && /^\w[\w.-]*$/.test(row.file);
  return isObject && isPlainName && [row.number, row.page].every(Number.isInteger);
}

function parsePinList(text: string): PinList {
  const { version = 0, pins, history = [] } = parseJson<Partial<PinList> & { version?: number }>(text, AGAIN) ?? {};
  if (version > PINS_VERSION) throw new InputError(`this list has version ${version}`, 'update edipc');
  const hasHistory = Array.isArray(history) && history.every((row) => typeof row?.check === 'string');
  if (version === PINS_VERSION && Array.isArray(pins) && pins.every(isPinRow) && hasHistory) return { pins, history };
  throw new InputError('this is not a list of pinned objects', AGAIN);
}

export function readPinList(folder: string, fileSystem: FileSystem = DISK): PinList {
  const file = path.join(folder, PINS_FILE);
  return withErrorSubject(displayPath(file), () => parsePinList(decodeText(fileSystem.read(file, LIMITS.textBytes))));
}

export function readPin(folder: string, row: PinRow, fileSystem: FileSystem = DISK): ListedPin {
  const { recipe, recipeInCopy, check, ...listed } = row;
  const file = path.join(folder, row.file);
  const data = fileSystem.kindOf(file) && fileSystem.read(file, LIMITS.imageBytes);
  if (data && digest(data) === check) return { ...listed, digest: recipe, digestInCopy: recipeInCopy, data };
  throw new InputError(`${displayPath(file)} ${data ? 'has changed since it was adopted' : 'is missing'}`, AGAIN);
}

export function readAdoptedFolder(folder: string, fileSystem: FileSystem = DISK): AdoptedFolder {
  const [list, layout] = [PINS_FILE, LAYOUT_FILE].map((name) => path.join(folder, name));
  const lacking = [list, layout].find((file) => !fileSystem.kindOf(file));
  if (lacking) throw new InputError(`${displayPath(lacking)} is missing`, AGAIN);
  const pins = readPinList(folder, fileSystem).pins.map((row) => readPin(folder, row, fileSystem));
  return { layout, pins, files: [layout, list, ...pins.map(({ file }) => path.join(folder, file))] };
}
