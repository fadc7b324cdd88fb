import { isMacroKind } from '../displays/kinds.js';
import type { Entry } from '../image/program.js';
import { range } from '../support/numbers.js';

/** How well something stored fits an entry: not at all, in its form alone, or in its bytes. */
export const FIT = { none: 0, form: 1, bytes: 2 } as const;

export interface Pair<T> {
  entry: Entry;
  stored: T;
  exact: boolean;
}

export const isObject = ({ kind }: Entry): boolean => kind !== 'string' && !isMacroKind(kind);

/**
 * Aligns rows with columns, keeping the order of both. `[i][j]` is the best total fit of the first i rows and j
 * columns.
 */
function bestTotals(fits: readonly Uint8Array[], columns: number): Uint16Array[] {
  const totals = [new Uint16Array(columns + 1)];
  for (const [i, row] of fits.entries()) {
    const [above, next] = [totals[i], new Uint16Array(columns + 1)];
    for (let j = 0; j < columns; j++) next[j + 1] = Math.max(above[j + 1], next[j], above[j] + row[j]);
    totals.push(next);
  }
  return totals;
}

/** The column that a row has in every best alignment, if there is one. */
function forcedColumns(fits: readonly Uint8Array[], columns: number): (number | undefined)[] {
  const before = bestTotals(fits, columns);
  const after = bestTotals(fits.map((row) => row.toReversed()).reverse(), columns);
  const best = before[fits.length][columns];
  const cuts = range(0, columns);
  return fits.map((row, i) => {
    const rest = after[fits.length - i - 1];
    if (cuts.some((j) => before[i][j] + rest[columns - j] === best)) return undefined;
    const choices = cuts.filter((j) => row[j] > 0 && before[i][j] + row[j] + rest[columns - j - 1] === best);
    return choices.length === 1 ? choices[0] : undefined;
  });
}

/**
 * Pairs our entries with what the image stores, which is given in the order of its addresses. Bytes that occur only
 * once on each side make a pair. KitEditor stores entries in source order, so the order makes a pair too, if it allows
 * only one.
 */
export function pairUp<T>(
  entries: readonly Entry[],
  stored: readonly T[],
  fit: (entry: Entry, stored: T) => number,
): Pair<T>[] {
  const fits = entries.map((entry) => Uint8Array.from(stored, (each) => fit(entry, each)));
  const unique = fits.map((row) => {
    const j = row.indexOf(FIT.bytes);
    const isSole = j >= 0 && j === row.lastIndexOf(FIT.bytes);
    return isSole && fits.every((other) => other === row || other[j] !== FIT.bytes) ? j : undefined;
  });
  const taken = new Set(unique);
  return forcedColumns(fits, stored.length).flatMap((forced, i) => {
    const j = unique[i] ?? (taken.has(forced) ? undefined : forced);
    return j === undefined ? [] : [{ entry: entries[i], stored: stored[j], exact: fits[i][j] === FIT.bytes }];
  });
}

/**
 * The pairs that count as evidence for the layout. Equal bytes always count. A pair that fits only in its form counts
 * if every entry has a partner and some object differs, whose size a macro may use. Otherwise the image is stale.
 */
export function evidenceIn<T>(pairs: readonly Pair<T>[], entries: number, stored: number): Pair<T>[] {
  const isComplete = pairs.length === entries && pairs.length === stored;
  const anObjectDiffers = pairs.some(({ entry, exact }) => !exact && isObject(entry));
  return pairs.filter(({ exact }) => exact || (isComplete && anObjectDiffers));
}
