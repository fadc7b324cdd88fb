import { type Address, keyOf, labelOf } from '../../displays/kinds.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { NamedFile } from '../source/project-files.js';
import { digestOfRecipe } from './adopted-folder.js';
import type { Definition, Definitions } from './definitions.js';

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
