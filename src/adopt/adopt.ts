// `edipc adopt` compares a project with the image that KitEditor built from it, so that edipc can build the same bytes.
// It learns where the display keeps each kind of entry (learn-layout.ts). It also pins, that is, keeps a copy of, each
// font or picture that edipc cannot convert exactly as KitEditor does (judge.ts).

import { AssetCache } from '../assets/jobs/cache.js';
import {
  type CompileOptions,
  type Definition,
  type Diagnostic,
  digestOfRecipe,
  draftProgram,
  type ListedPin,
  type Recipe,
} from '../compiler/index.js';
import { fileStemOf, keyOf, labelOf } from '../displays/kinds.js';
import type { LayoutFile } from '../displays/layout/layout-file.js';
import { isG16 } from '../formats/g16.js';
import type { ImageFile } from '../image/image-file.js';
import { readProgram, type StoredProgram } from '../image/read-image.js';
import { sameBytes } from '../support/bytes.js';
import type { FileSystem } from '../support/file-system.js';
import { judge } from './judge.js';
import { learnLayout } from './learn-layout.js';

/** What is saved in the .adopted folder. */
export interface Learned {
  layout: LayoutFile;
  pins: ListedPin[];
}

export interface Adoption extends Learned {
  notes: string[];
  /** One line for each object that was built from another version of its files than the project has. */
  stale: string[];
  stored: StoredProgram;
}

function pinOf({ kind, number, page }: Definition, recipe: Recipe, data: Uint8Array, why: string): ListedPin {
  const monochrome = kind === 'font' ? 'fh7' : kind === 'picture' ? 'blh' : 'bin';
  const extension = isG16(data) ? 'g16' : isG16(data, 'I16') ? 'i16' : monochrome;
  const [first, ...more] = recipe.files.map(({ written }) => written);
  return {
    kind,
    number,
    page,
    from: first ? `${first}${more.length > 0 ? ` and ${more.length} more` : ''}` : String(recipe.operands.family),
    why,
    file: `${fileStemOf({ kind, number, page })}.${extension}`,
    digest: digestOfRecipe(recipe),
    data,
  };
}

/**
 * Compares our objects with the image's, and gives the pins that are needed and the objects that are stale. If the
 * image lacks an object or has a stale one, an earlier pin is kept, provided that its recipe is unchanged.
 */
async function findPins(
  definitions: readonly Definition[],
  stored: StoredProgram,
  earlier: readonly ListedPin[],
): Promise<{ pins: ListedPin[]; stale: string[] }> {
  const entries = new Map(stored.entries.map((entry) => [keyOf(entry), entry]));
  const [pins, stale]: [ListedPin[], string[]] = [[], []];
  for (const definition of definitions) {
    const { recipe, isPinned, data } = definition;
    const entry = entries.get(keyOf(definition));
    if (!recipe || isPinned || (entry && sameBytes(entry.data, data) && !mayVary(definition, recipe))) continue;
    const verdict = entry && (await judge(stored.target, recipe, definition, entry));
    if (entry && verdict && 'pin' in verdict) pins.push(pinOf(definition, recipe, entry.data, verdict.pin));
    else
      pins.push(...earlier.filter((pin) => keyOf(pin) === keyOf(definition) && pin.digest === digestOfRecipe(recipe)));
    if (verdict && 'stale' in verdict) stale.push(`${labelOf(definition)}: ${verdict.stale}`);
  }
  return { pins, stale };
}

/**
 * Whether another machine or a later edipc might build other bytes: for a WinFont, a picture of two files, or a
 * stand-in for a vendor's file. Such an object is pinned even if our bytes equal the image's today.
 */
function mayVary({ kind }: Definition, { files, operands }: Recipe): boolean {
  return operands.script !== undefined || (kind === 'picture' && files.length > 1) || files.some(({ path }) => !path);
}

/** Matches a project against KitEditor's image of it. Gives the diagnostics instead if the source has errors. */
export async function adoptImage(
  source: string,
  options: CompileOptions,
  file: ImageFile,
  earlier: Partial<Learned> = {},
  fileSystem?: FileSystem,
): Promise<Adoption | Diagnostic[]> {
  const cache = new AssetCache();
  const pins: ListedPin[] = [];
  const stale = new Set<string>();
  // A macro may use the size of a pinned object, as with PICTURE_W. So compile again until no new pin is found.
  for (;;) {
    const draft = await draftProgram(source, options, pins, { cache, fileSystem });
    if (Array.isArray(draft)) return draft;
    const { layout, notes } = learnLayout(draft, file, earlier.layout);
    const stored = readProgram(file, layout);
    const found = await findPins(draft.entries, stored, earlier.pins ?? []);
    for (const line of found.stale) stale.add(line);
    const fresh = found.pins.filter((pin) => !pins.some((known) => keyOf(known) === keyOf(pin)));
    if (fresh.length === 0) return { layout, notes, pins, stale: [...stale], stored };
    pins.push(...fresh);
  }
}
