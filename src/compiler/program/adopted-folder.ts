// The folder NAME.adopted, which `edipc adopt` writes beside a source. It holds the memory layout, and the objects
// that KitEditor made (pins), so that later builds give the same bytes as KitEditor did.

import path from 'node:path';
import { type Address, keyOf, labelOf, OBJECT_KINDS } from '../../displays/kinds.js';
import { requirePackage } from '../../package.js';
import { latin1Bytes, latin1Text } from '../../support/bytes.js';
import { displayPath } from '../../support/disk.js';
import { decodeText, parseJson, plainLineEnds } from '../../support/encodings.js';
import { InputError, withErrorSubject } from '../../support/errors.js';
import { DISK, type FileSystem } from '../../support/file-system.js';
import { LIMITS } from '../../support/limits.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { NamedFile } from '../source/project-files.js';
import type { Definition, Definitions } from './definitions.js';

const PINS_VERSION = 1;
export const PINS_FILE = 'pins.json';
export const LAYOUT_FILE = 'layout.json';
const AGAIN = 'restore the folder, or run edipc adopt again; --no-adopted builds without it';

/** A pin as pins.json lists it. `from` and `why` only inform the reader of that file. */
export interface ListedPin extends Pin {
  file: string;
  from: string;
  why: string;
}

interface AdoptedFolder {
  layout: string;
  pins: ListedPin[];
  files: string[];
}

export function adoptedFolderOf(source: string): string {
  const { dir, name } = path.parse(path.resolve(source));
  return path.join(dir, `${name}.adopted`);
}

function digest(data: Uint8Array | string): string {
  // Most builds need no digest, so they should not wait for this module to load.
  const { createHash } = requirePackage<typeof import('node:crypto')>('node:crypto');
  return createHash('sha256').update(data).digest('hex').slice(0, 24);
}

/**
 * Built-in files count by name only, since a later version may draw them differently. Text files are hashed with plain
 * line ends, since Git may change those.
 */
function contentOf({ isMissing, path: file, read }: NamedFile): string {
  if (isMissing || !file) return 'absent';
  const bytes = read();
  return digest(/\.(fxt|bdf|svg)$/i.test(file) ? latin1Bytes(plainLineEnds(latin1Text(bytes))) : bytes);
}

/** Users commit these digests, so every later version must compute the same ones. */
export function digestOfRecipe({ operands, files }: Recipe): string {
  const given = Object.entries(operands).filter(([, value]) => value !== undefined);
  const named = files.map((file) => [file.written.toLowerCase(), contentOf(file)]);
  return digest(JSON.stringify([given.sort(([a], [b]) => (a < b ? -1 : 1)), named]));
}

export function pinsFileText(pins: readonly ListedPin[]): string {
  const rows = pins.map(({ kind, number, page, from, why, file, digest: recipe, data }) =>
    JSON.stringify({ kind, number, page, from, why, file, recipe, check: digest(data) }),
  );
  return `{\n  "version": ${PINS_VERSION},\n  "pins": [${rows.map((row) => `\n    ${row}`).join(',')}\n  ]\n}\n`;
}

type Row = Omit<ListedPin, 'digest' | 'data'> & { recipe: string; check: string };

function isRow(row: Row): boolean {
  const isObject = (OBJECT_KINDS as readonly string[]).includes(row?.kind);
  // Only a plain file name is allowed, so that the list cannot name a file outside its folder.
  const isPlainName = typeof row?.file === 'string' && /^\w[\w.-]*$/.test(row.file);
  return isObject && isPlainName && [row.number, row.page].every(Number.isInteger);
}

function parseRows(text: string): Row[] {
  const list = parseJson<{ version: number; pins: Row[] }>(text, AGAIN);
  if (list?.version > PINS_VERSION) throw new InputError(`this list has version ${list.version}`, 'update edipc');
  if (list?.version === PINS_VERSION && Array.isArray(list.pins) && list.pins.every(isRow)) return list.pins;
  throw new InputError('this is no list of pinned objects', AGAIN);
}

function readPin(fileSystem: FileSystem, folder: string, { recipe, check, ...row }: Row): ListedPin {
  const file = path.join(folder, row.file);
  const data = fileSystem.kindOf(file) && fileSystem.read(file, LIMITS.imageBytes);
  if (data && digest(data) === check) return { ...row, digest: recipe, data };
  throw new InputError(`${displayPath(file)} ${data ? 'is not as it was adopted' : 'is missing'}`, AGAIN);
}

export function readAdoptedFolder(folder: string, fileSystem: FileSystem = DISK): AdoptedFolder {
  const [list, layout] = [PINS_FILE, LAYOUT_FILE].map((name) => path.join(folder, name));
  const lacking = [list, layout].find((file) => !fileSystem.kindOf(file));
  if (lacking) throw new InputError(`${displayPath(lacking)} is missing`, AGAIN);
  const rows = withErrorSubject(displayPath(list), () =>
    parseRows(decodeText(fileSystem.read(list, LIMITS.textBytes))),
  );
  const pins = rows.map((row) => readPin(fileSystem, folder, row));
  return { layout, pins, files: [layout, list, ...pins.map(({ file }) => path.join(folder, file))] };
}

/** Everything that an object is made from. */
export interface Recipe {
  /** The operands, and the options that are not at their defaults. */
  operands: Record<string, unknown>;
  files: NamedFile[];
}

/** An object as KitEditor made it. It is used in place of edipc's own for as long as its recipe stays the same. */
export interface Pin extends Address {
  /** The digest of the recipe. */
  digest: string;
  data: Uint8Array;
}

export interface PinSet {
  pins: readonly Pin[];
  /** Set by `edipc adopt`. A missing file is then not an error, since the image may have the object. */
  isDraft?: boolean;
}

/** Puts pinned objects in place of those that edipc would make. */
export class Pins {
  private readonly byKey: Map<string, Pin>;

  constructor(
    private readonly definitions: Definitions,
    private readonly set?: PinSet,
  ) {
    this.byKey = new Map(set?.pins.map((pin) => [keyOf(pin), pin]));
  }

  get areInUse(): boolean {
    return this.set !== undefined;
  }

  /** Notes the recipe, and stores the pinned data if the recipe matches. Returns true if nothing is left to convert. */
  usePin(definition: Definition, recipe: Recipe): boolean {
    definition.recipe = recipe;
    const pin = this.byKey.get(keyOf(definition));
    definition.isPinned = pin !== undefined && pin.digest === digestOfRecipe(recipe);
    if (pin && definition.isPinned) this.definitions.store(definition, pin.data);
    return definition.isPinned || (this.set?.isDraft === true && recipe.files.some(({ isMissing }) => isMissing));
  }

  /** Call this after the last line, since a later line may still define the object as it was pinned. */
  reportUnused(reporter: Reporter): void {
    for (const definition of this.definitions.all) {
      if (definition.isPinned || !this.byKey.has(keyOf(definition))) continue;
      const message = `${labelOf(definition)} has changed since it was adopted, so it is built afresh, and not as KitEditor would`;
      reporter.note('pin-dropped', definition.place, message);
    }
  }
}
