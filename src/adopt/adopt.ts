// `edipc adopt` compares a project with the image that KitEditor built from it, so that edipc can build the same bytes.
// It learns where the display keeps each kind of entry (learn-layout.ts). It also pins, that is, keeps a copy of, each
// font or picture that edipc cannot convert exactly as KitEditor does (judge.ts).

import { AssetCache } from '../assets/jobs/cache.js';
import {
  type CompileOptions,
  type Definition,
  type Diagnostic,
  digestInCopy,
  digestOfPaths,
  digestOfRecipe,
  draftProgram,
  findPin,
  type HistoryRow,
  type ListedPin,
  type Recipe,
} from '../compiler/index.js';
import { fileStemOf, keyOf, labelOf } from '../displays/kinds.js';
import type { LayoutFile } from '../displays/layout/layout-file.js';
import type { Target } from '../displays/targets/target.js';
import { isG16 } from '../formats/g16.js';
import type { ImageFile } from '../image/image-file.js';
import type { Entry } from '../image/program.js';
import { readProgram, type StoredProgram } from '../image/read-image.js';
import { sameBytes } from '../support/bytes.js';
import type { FileSystem } from '../support/file-system.js';
import { historyRowOf, wasMadeOtherwise, withoutRepeats } from './history.js';
import { judge, type Verdict } from './judge.js';
import { learnLayout } from './learn-layout.js';

/** What is saved in the .adopted folder. */
export interface Learned {
  layout: LayoutFile;
  pins: ListedPin[];
  history: HistoryRow[];
}

/** A pin that was accepted because it looks like the object that edipc makes. */
export interface Lookalike {
  pin: ListedPin;
  ours: Uint8Array;
}

export interface Adoption extends Learned {
  notes: string[];
  /** One line for each object that was built from another version of its files than the project has. */
  stale: string[];
  /** Some of those objects are stale because the project was edited after an earlier adoption. */
  wasEdited: boolean;
  /** The objects that edipc made itself, although KitEditor should have built the image. */
  ownObjects: string[];
  lookalikes: Lookalike[];
  stored: StoredProgram;
}

/** What the image shows about one object of the project. */
interface Finding {
  definition: Definition;
  pin?: ListedPin;
  /** Why the image's object is stale. */
  stale?: string;
  wasEdited?: boolean;
  /** Set if the image's object is accepted as made from the present files and options. */
  accepted?: HistoryRow;
  isLookalike?: boolean;
  isOwn?: boolean;
}

const EDITED = 'its files or options have changed since it was adopted, but the image still has the old object';

function pinOf(
  { kind, number, page }: Definition,
  recipe: Recipe,
  data: Uint8Array,
  why: string,
  byLikeness?: boolean,
): ListedPin {
  const monochrome = kind === 'font' ? 'fh7' : kind === 'picture' ? 'blh' : 'bin';
  const extension = isG16(data) ? 'g16' : isG16(data, 'I16') ? 'i16' : monochrome;
  const [first, ...more] = recipe.files.map(({ written }) => written);
  return {
    kind,
    number,
    page,
    from: first ? `${first}${more.length > 0 ? ` and ${more.length} more` : ''}` : String(recipe.operands.family),
    why,
    byLikeness: byLikeness || undefined,
    file: `${fileStemOf({ kind, number, page })}.${extension}`,
    digest: digestOfRecipe(recipe),
    digestInCopy: digestInCopy(kind, recipe),
    paths: digestOfPaths(recipe),
    data,
  };
}

/**
 * Whether another machine or a later edipc might build other bytes: for a WinFont, a picture of two files, or a
 * stand-in for a vendor's file. Such an object is pinned even if our bytes equal the image's today.
 */
function mayVary({ kind }: Definition, { files, operands }: Recipe): boolean {
  return operands.script !== undefined || (kind === 'picture' && files.length > 1) || files.some(({ path }) => !path);
}

/** Undefined if edipc makes the image's bytes on every machine, so that no pin is needed. */
async function verdictOn(
  target: Target,
  definition: Definition,
  recipe: Recipe,
  entry: Entry,
  history: readonly HistoryRow[],
): Promise<Verdict | undefined> {
  const isSame = sameBytes(entry.data, definition.data);
  if (isSame && !mayVary(definition, recipe))
    return recipe.files.some(({ isOutside }) => isOutside)
      ? { pin: 'outside the project', byLikeness: false }
      : undefined;
  if (!isSame && wasMadeOtherwise(history, recipe, entry.data)) return { stale: EDITED, wasEdited: true };
  return judge(target, recipe, definition, entry);
}

/** If the image lacks the object or has a stale one, an earlier pin is kept, provided that its recipe is unchanged. */
async function examine(
  target: Target,
  definition: Definition,
  recipe: Recipe,
  entry: Entry | undefined,
  earlier: Partial<Learned>,
): Promise<Finding> {
  const old = findPin(earlier.pins ?? [], definition, recipe);
  const pinFor = (data: Uint8Array, why: string, byLikeness?: boolean): ListedPin => {
    const pin = pinOf(definition, recipe, data, why, byLikeness);
    // In a copy of the project that lacks the outside files, the pin must go on knowing them.
    const isInCopy = old?.digestInCopy === pin.digest && sameBytes(old.data, data);
    return isInCopy ? { ...pin, digest: old.digest, digestInCopy: old.digestInCopy } : pin;
  };
  const isPinnedAlready = old && entry && sameBytes(old.data, entry.data);
  const kept = old && !isPinnedAlready ? pinFor(old.data, old.why, old.byLikeness) : undefined;
  if (!entry) return { definition, pin: kept };

  const verdict = await verdictOn(target, definition, recipe, entry, isPinnedAlready ? [] : (earlier.history ?? []));
  const accepted = historyRowOf(recipe, entry.data);
  if (!verdict) return { definition, accepted };
  if ('stale' in verdict) {
    const warning = isPinnedAlready
      ? `. An earlier run of edipc adopt pinned it. To remove that pin, use --drop ${fileStemOf(old)}`
      : '';
    return { definition, pin: kept, stale: verdict.stale + warning, wasEdited: verdict.wasEdited };
  }
  const pin = pinFor(entry.data, verdict.pin, verdict.byLikeness);
  // A pin would hide the notes which say that a stand-in is used, so it is made only if the bytes need it.
  if ('isOwn' in verdict && verdict.isOwn)
    return {
      definition,
      accepted,
      isOwn: true,
      pin: kept ?? (sameBytes(entry.data, definition.data) ? undefined : pin),
    };
  return { definition, pin, accepted, isLookalike: verdict.byLikeness };
}

const pinsIn = (findings: Iterable<Finding>): ListedPin[] => [...findings].flatMap(({ pin }) => pin ?? []);

function sumUp(findings: readonly Finding[], earlier: Partial<Learned>): Omit<Adoption, 'layout' | 'notes' | 'stored'> {
  return {
    pins: pinsIn(findings),
    history: withoutRepeats([...(earlier.history ?? []), ...findings.flatMap(({ accepted }) => accepted ?? [])]),
    stale: findings.flatMap(({ definition, stale }) => (stale ? `${labelOf(definition)}: ${stale}` : [])),
    wasEdited: findings.some(({ wasEdited }) => wasEdited),
    ownObjects: findings.filter(({ isOwn }) => isOwn).map(({ definition }) => labelOf(definition)),
    lookalikes: findings.flatMap(({ definition, pin, isLookalike }) =>
      pin && isLookalike ? { pin, ours: definition.data } : [],
    ),
  };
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
  const findings = new Map<string, Finding>();
  // A macro may use the size of a pinned object, as with PICTURE_W. So compile again until no new pin is found.
  for (;;) {
    const pins = pinsIn(findings.values());
    const draft = await draftProgram(source, options, pins, { cache, fileSystem });
    if (Array.isArray(draft)) return draft;
    const { layout, notes } = learnLayout(draft, file, earlier.layout);
    const stored = readProgram(file, layout);
    const entries = new Map(stored.entries.map((entry) => [keyOf(entry), entry]));
    for (const definition of draft.entries) {
      const key = keyOf(definition);
      if (definition.recipe && !findings.get(key)?.pin)
        findings.set(key, await examine(stored.target, definition, definition.recipe, entries.get(key), earlier));
    }
    if (pinsIn(findings.values()).length === pins.length)
      return { layout, notes, stored, ...sumUp([...findings.values()], earlier) };
  }
}
