import { AssetCache } from '../assets/convert/cache.js';
import { isG16 } from '../assets/formats/g16.js';
import { digestOfRecipe, type ListedPin } from '../compiler/adopted-folder.js';
import type { Definition } from '../compiler/definitions.js';
import type { Diagnostic } from '../compiler/diagnostics.js';
import { NO_TARGET_FIX } from '../compiler/display.js';
import type { CompileOptions } from '../compiler/options.js';
import type { Recipe } from '../compiler/pins.js';
import { readProject } from '../compiler/read-project.js';
import { readProgram, type StoredProgram } from '../image/read-image.js';
import type { UploadFile } from '../image/upload-file.js';
import { sameBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { fileStemOf, keyOf, labelOf } from '../targets/kinds.js';
import type { LayoutFile } from '../targets/layout-file.js';
import { judge } from './judge.js';
import { learnLayout } from './learn-layout.js';

/** What an adoption keeps. */
export interface Learned {
  layout: LayoutFile;
  pins: ListedPin[];
}

export interface Adoption extends Learned {
  remarks: string[];
  /** Objects that the image has in another version than the project. */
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

/** The pins that a draft calls for, and what is stale. An earlier pin stays where this image has nothing better. */
async function examine(
  definitions: readonly Definition[],
  stored: StoredProgram,
  earlier: readonly ListedPin[],
): Promise<{ pins: ListedPin[]; stale: string[] }> {
  const entries = new Map(stored.entries.map((entry) => [keyOf(entry), entry]));
  const [pins, stale]: [ListedPin[], string[]] = [[], []];
  for (const definition of definitions) {
    const { recipe, isPinned, data } = definition;
    const entry = entries.get(keyOf(definition));
    if (!recipe || isPinned || (entry && sameBytes(entry.data, data) && !dependsOnUs(definition, recipe))) continue;
    const verdict = entry && (await judge(stored.target, recipe, definition, entry));
    if (entry && verdict && 'pin' in verdict) pins.push(pinOf(definition, recipe, entry.data, verdict.pin));
    else
      pins.push(...earlier.filter((pin) => keyOf(pin) === keyOf(definition) && pin.digest === digestOfRecipe(recipe)));
    if (verdict && 'stale' in verdict) stale.push(`${labelOf(definition)}: ${verdict.stale}`);
  }
  return { pins, stale };
}

/** Such an object is pinned even where ours is the same, since another machine or a later edipc may make it otherwise. */
function dependsOnUs({ kind }: Definition, { files, operands }: Recipe): boolean {
  return operands.script !== undefined || (kind === 'picture' && files.length > 1) || files.some(({ path }) => !path);
}

/** Matches a project against KitEditor's image of it. Gives the diagnostics instead if the source has errors. */
export async function adoptImage(
  source: string,
  options: CompileOptions,
  file: UploadFile,
  earlier: Partial<Learned> = {},
): Promise<Adoption | Diagnostic[]> {
  const cache = new AssetCache();
  const pins: ListedPin[] = [];
  const stale = new Set<string>();
  // A pinned object gives its size to the lines that ask for it, so each round may know more macros than the last.
  for (;;) {
    const carried = { cache, pins: { pins, digestOf: digestOfRecipe, isDraft: true } };
    const { reporter, display, definitions } = await readProject(source, { ...options, warnings: [] }, carried);
    if (reporter.errors > 0) return reporter.diagnostics.filter(({ severity }) => severity === 'error');
    const { target, title } = display;
    if (!target) throw new InputError('no display has been named', NO_TARGET_FIX);
    definitions.finish();
    const entries = definitions.all.filter(({ data, failed }) => data.length > 0 || failed);
    const { layout, remarks } = learnLayout({ target, title, entries }, file, earlier.layout);
    const stored = readProgram(file, layout);
    const found = await examine(entries, stored, earlier.pins ?? []);
    for (const line of found.stale) stale.add(line);
    const fresh = found.pins.filter((pin) => !pins.some((known) => keyOf(known) === keyOf(pin)));
    if (fresh.length === 0) return { layout, remarks, pins, stale: [...stale], stored };
    pins.push(...fresh);
  }
}
