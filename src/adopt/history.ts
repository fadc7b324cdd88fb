// Remembers what each object of an adopted image was made from. A small edit can pass the comparison in judge.ts, but
// it cannot pass this: if the source has changed and the image still has the old bytes, the image is stale.

import {
  digest,
  digestOfContents,
  digestOfPaths,
  digestOfRecipe,
  type HistoryRow,
  type PinList,
  type Recipe,
} from '../compiler/index.js';

/** Why an object is pinned if there was no file to compare it with. */
const WITHOUT_FILES = ['file missing', "the vendor's default"];

export function historyRowOf(recipe: Recipe, data: Uint8Array): HistoryRow {
  return {
    check: digest(data),
    operands: digestOfRecipe({ ...recipe, files: [] }),
    paths: digestOfPaths(recipe),
    contents: digestOfContents(recipe),
  };
}

/** The first release kept no history, so for its folders the pins have to serve as one. */
export function historyOf({ pins, history }: PinList): HistoryRow[] {
  const oldPins = pins.filter(({ paths }) => !paths);
  const rows = oldPins.map(({ check, recipe, why }) => ({
    check,
    recipe,
    hadNoFiles: WITHOUT_FILES.includes(why) || undefined,
  }));
  return withoutRepeats([...history, ...rows]);
}

export function withoutRepeats(rows: readonly HistoryRow[]): HistoryRow[] {
  return [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
}

/** True if these bytes were adopted before, but only ever for other files or options than the recipe has. */
export function wasMadeOtherwise(history: readonly HistoryRow[], recipe: Recipe, data: Uint8Array): boolean {
  const now = historyRowOf(recipe, data);
  // A file that was only renamed is no edit. Neither is one that has gone missing, or has turned up.
  const agrees = (row: HistoryRow): boolean => {
    if (row.recipe) return row.recipe === digestOfRecipe(recipe) || Boolean(row.hadNoFiles && now.contents);
    const hasSameFiles = row.contents && now.contents ? row.contents === now.contents : row.paths === now.paths;
    return hasSameFiles && row.operands === now.operands;
  };
  const rows = history.filter(({ check }) => check === now.check);
  // Once an object has been adopted with its files, an older row without them must not excuse an edit.
  const hasHadFiles = rows.some(({ contents, paths }) => contents && paths === now.paths);
  return rows.length > 0 && !rows.some((row) => (row.contents || !hasHadFiles) && agrees(row));
}
