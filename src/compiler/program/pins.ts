// A pin is a font or picture as KitEditor made it. A build uses the pin in place of edipc's own object for as long as
// the object's recipe stays the same.

import { type Address, fileStemOf, keyOf, labelOf } from '../../displays/kinds.js';
import { listOf } from '../../support/words.js';
import type { SourceLine } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Definition, Definitions } from './definitions.js';
import { digestOfPaths, digestOfRecipe, type Recipe } from './recipe.js';

export interface Pin extends Address {
  /** The digest of the recipe. */
  digest: string;
  /** The digest of the recipe without the files that lie outside the project, if it has any. */
  digestInCopy?: string;
  /** The digest of the paths in the source. The first release did not store it. */
  paths?: string;
  data: Uint8Array;
}

export interface PinSet {
  pins: readonly Pin[];
  /** Set by `edipc adopt`. A missing file is then not an error, since the image may have the object. */
  isDraft?: boolean;
}

/** Finds the pin that was made from this recipe. It may have another number or page, if the object was renumbered. */
export function findPin<P extends Pin>(pins: readonly P[], object: Address, recipe: Recipe): P | undefined {
  const ofKind = pins.filter(({ kind }) => kind === object.kind);
  if (ofKind.length === 0) return undefined;
  const digest = digestOfRecipe(recipe);
  const isOwn = (pin: P): boolean => keyOf(pin) === keyOf(object);
  // Only its path identifies a missing file. If the pin has no paths, the object's number must do that.
  const hasSamePaths = (pin: P): boolean => (pin.paths ? pin.paths === digestOfPaths(recipe) : isOwn(pin));
  const lacksFiles = recipe.files.some(({ isMissing }) => isMissing);
  const fitting = ofKind.filter(
    (pin) => (pin.digest === digest || pin.digestInCopy === digest) && (!lacksFiles || hasSamePaths(pin)),
  );
  return fitting.find(isOwn) ?? fitting[0];
}

/** Puts pinned objects in place of those that edipc would make. */
export class Pins {
  private readonly used = new Map<Definition, Pin>();

  constructor(
    private readonly definitions: Definitions,
    private readonly set?: PinSet,
  ) {}

  get areInUse(): boolean {
    return this.set !== undefined;
  }

  /** Notes the recipe, and stores the pinned data if the recipe matches. Returns true if nothing is left to convert. */
  usePin(definition: Definition, recipe: Recipe): boolean {
    const { pins = [], isDraft = false } = this.set ?? {};
    definition.recipe = recipe;
    // Adoption judges each object by itself, so there an object does not take the pin of another.
    const pin = findPin(isDraft ? pins.filter((each) => keyOf(each) === keyOf(definition)) : pins, definition, recipe);
    definition.isPinned = pin !== undefined;
    if (pin) {
      this.used.set(definition, pin);
      this.definitions.store(definition, pin.data);
    }
    return definition.isPinned || (isDraft && recipe.files.some(({ isMissing }) => isMissing));
  }

  /** Call this after the last line, since a later line may still define an object as it was pinned. */
  report(reporter: Reporter, start: SourceLine): void {
    if (!this.set) return;
    const { all } = this.definitions;
    const used = new Set(all.map((definition) => this.used.get(definition)));
    const unused = new Map(this.set.pins.filter((pin) => !used.has(pin)).map((pin) => [keyOf(pin), pin]));
    for (const definition of all) {
      if (definition.isPinned) noteMissingFiles(reporter, definition);
      else if (unused.delete(keyOf(definition))) {
        const message = `${labelOf(definition)} has changed since it was adopted, so edipc uses its own conversion instead of KitEditor's bytes`;
        const fix = "to get KitEditor's bytes, build the project in KitEditor and run edipc adopt again";
        reporter.note('pin-dropped', definition.place, message, fix);
      }
    }
    for (const pin of unused.values()) {
      const message = `the pin of ${labelOf(pin)} is not used, because no object is made from the same files and options`;
      const fix = `if that is intended, remove the pin with edipc adopt ${start.file} --drop ${fileStemOf(pin)}`;
      reporter.warn('pin-unused', { line: start }, message, fix);
    }
  }
}

function noteMissingFiles(reporter: Reporter, definition: Definition): void {
  const missing = definition.recipe?.files.filter(({ isMissing }) => isMissing) ?? [];
  if (missing.length === 0) return;
  const names = listOf(missing.map(({ name }) => name));
  const message = `cannot find ${names}, so ${labelOf(definition)} is the copy that was adopted from KitEditor's image`;
  reporter.note('pinned-file-missing', { line: definition.place.line, span: missing[0].span }, message);
}
