// A recipe is everything that a font or picture is made from. The adopted folder stores digests of recipes, to notice
// edits. Users commit those digests, so every later version must compute the same ones.

import path from 'node:path';
import { isDefaultName } from '../../assets/defaults/index.js';
import type { Kind } from '../../displays/kinds.js';
import { requirePackage } from '../../package.js';
import { latin1Bytes, latin1Text } from '../../support/bytes.js';
import { plainLineEnds } from '../../support/encodings.js';
import type { NamedFile } from '../source/project-files.js';

export interface Recipe {
  /** The operands, and the options that are not at their defaults. */
  operands: Record<string, unknown>;
  files: NamedFile[];
}

export function digest(data: Uint8Array | string): string {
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

export function digestOfRecipe({ operands, files }: Recipe): string {
  const given = Object.entries(operands).filter(([, value]) => value !== undefined);
  const named = files.map((file) => [file.written.toLowerCase(), contentOf(file)]);
  return digest(JSON.stringify([given.sort(([a], [b]) => (a < b ? -1 : 1)), named]));
}

/** All files of a `?` series come from one path in the source, and so share their span. */
const isFirstOfPath = ({ span }: NamedFile, index: number, files: readonly NamedFile[]): boolean =>
  span !== files[index - 1]?.span;

/** The paths as the source has them. The vendor's default files count by name, wherever KitEditor is installed. */
export function digestOfPaths({ files }: Recipe): string {
  const paths = files
    .filter(isFirstOfPath)
    .flatMap(({ written, wholePath = [] }) => (isDefaultName(written) ? written.toLowerCase() : wholePath));
  return digest(JSON.stringify(paths));
}

/** The contents of the files, whatever their names. Undefined unless all of them are there. */
export function digestOfContents({ files }: Recipe): string | undefined {
  return files.length > 0 && files.every((file) => file.path) ? digest(files.map(contentOf).join()) : undefined;
}

/**
 * The digest that the recipe will have in a copy of the project's folder, where the files from outside that folder are
 * missing or have stand-ins. Undefined if there are no such files.
 */
export function digestInCopy(kind: Kind, { operands, files }: Recipe): string | undefined {
  if (!files.some(({ isOutside }) => isOutside)) return undefined;
  const inCopy = files.flatMap((file, index) => {
    if (!file.isOutside) return [file];
    const written = path.posix.basename(file.wholePath ?? file.written);
    return isFirstOfPath(file, index, files)
      ? [{ ...file, written, path: undefined, isMissing: !isDefaultName(written) }]
      : [];
  });
  return digestOfRecipe({ operands: kind !== 'font' && areBuiltIn(inCopy) ? {} : operands, files: inCopy });
}

/** Picture options do not affect built-in pictures, so they are left out of the recipe of such a picture. */
export function areBuiltIn(files: readonly NamedFile[]): boolean {
  return files.every((file) => !file.path && !file.isMissing);
}
