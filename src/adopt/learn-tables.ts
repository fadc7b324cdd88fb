import type { KnownKind } from '../displays/kinds.js';
import { eepromSlotBytes } from '../displays/layout/layout.js';
import type { EepromFields, TableField } from '../displays/layout/layout-fields.js';
import { numbersOf } from '../displays/targets/target.js';
import type { Program } from '../image/program.js';
import { range } from '../support/numbers.js';
import { type Body, fitOfBody, slotsOf } from './learn-bodies.js';
import { evidenceIn, grouping, type Pair, pairUp } from './learn-pairs.js';

/** `origin` is where the slot of number 0 is, or would be. */
export interface Table {
  kind: KnownKind;
  origin: number;
  first: number;
  last: number;
}

const slotOffset = ({ kind, origin }: Table, number: number): number => origin + number * eepromSlotBytes(kind);
export const offsetsOf = (table: Table): number[] =>
  range(slotOffset(table, table.first), slotOffset(table, table.last + 1) - 1);
const overlap = (a: Table, b: Table): boolean =>
  a.first <= a.last &&
  b.first <= b.last &&
  slotOffset(a, a.first) < slotOffset(b, b.last + 1) &&
  slotOffset(b, b.first) < slotOffset(a, a.last + 1);

export const fieldOf = (table: Table): TableField => ({
  offset: slotOffset(table, table.first),
  first: table.first,
  last: table.last,
});

export function tablesIn({ tables }: EepromFields): Table[] {
  return (Object.entries(tables) as [KnownKind, TableField][]).map(([kind, { offset, first, last }]) => ({
    kind,
    origin: offset - first * eepromSlotBytes(kind),
    first,
    last,
  }));
}

/** Locates a kind's table by majority, since a few entries may have been renumbered after the image was built. */
function tableOf(kind: KnownKind, pairs: readonly Pair<Body>[]): Table[] {
  const votes = pairs.flatMap(({ entry, stored }) =>
    slotsOf(entry, stored).map((offset) => ({
      number: entry.number,
      origin: offset - entry.number * eepromSlotBytes(kind),
    })),
  );
  const [best = [], second = []] = [...grouping(votes, ({ origin }) => origin).values()].sort(
    (a, b) => b.length - a.length,
  );
  if (best.length === second.length || best.length * 2 <= pairs.length) return [];
  const numbers = best.map(({ number }) => number);
  return [{ kind, origin: best[0].origin, first: Math.min(...numbers), last: Math.max(...numbers) }];
}

/** Finds the tables. Each reaches from the lowest to the highest number that the image has of its kind. */
export function findTables({ entries }: Program, bodies: readonly Body[]): Table[] {
  const evidence = evidenceIn(pairUp(entries, bodies, fitOfBody), entries.length, bodies.length);
  const tables = [...grouping(evidence, ({ entry }) => entry.kind as KnownKind)].flatMap(([kind, pairs]) =>
    tableOf(kind, pairs),
  );
  return tables.filter((table) => !tables.some((other) => other !== table && overlap(table, other)));
}

/** Whether a slot of this kind could be at an offset: it is unused, or a pointer of that form. */
export type SlotTest = (kind: KnownKind, offset: number) => boolean;

export const isPossible = (table: Table, canBeSlot: SlotTest): boolean =>
  range(table.first, table.last).every((number) => canBeSlot(table.kind, slotOffset(table, number)));

/**
 * Adds the tables of an earlier adoption where they fit. If one of them has moved, the layout has changed, and none is
 * kept.
 */
export function withEarlierTables(shown: readonly Table[], earlier: readonly Table[], canBeSlot: SlotTest): Table[] {
  if (earlier.some((old) => shown.some(({ kind, origin }) => kind === old.kind && origin !== old.origin)))
    return [...shown];
  const tables = new Map(shown.map((table) => [table.kind, table]));
  for (const old of earlier) {
    const { first, last } = tables.get(old.kind) ?? old;
    const joined = { ...old, first: Math.min(first, old.first), last: Math.max(last, old.last) };
    const isFree = ![...tables.values()].some((other) => other.kind !== old.kind && overlap(joined, other));
    if (isFree && isPossible(joined, canBeSlot)) tables.set(old.kind, joined);
  }
  return [...tables.values()];
}

/**
 * Widens each table to the numbers that the datasheet allows for its kind. An end is not widened if it would run into
 * anything else, since we then cannot tell how far the table goes.
 */
export function widenTables({ target }: Program, tables: readonly Table[], canBeSlot: SlotTest): Table[] {
  const ends = tables
    .flatMap((table) => {
      const [first, last] = numbersOf(target, table.kind);
      return [
        { ...table, first, last: table.first - 1 },
        { ...table, first: table.last + 1, last },
      ];
    })
    .filter(
      (end) => end.first <= end.last && isPossible(end, canBeSlot) && !tables.some((table) => overlap(end, table)),
    );
  const undisputed = ends.filter((end) => !ends.some((other) => other !== end && overlap(end, other)));
  return tables
    .map((table) => {
      const parts = [table, ...undisputed.filter(({ kind }) => kind === table.kind)];
      return {
        ...table,
        first: Math.min(...parts.map(({ first }) => first)),
        last: Math.max(...parts.map(({ last }) => last)),
      };
    })
    .sort((a, b) => slotOffset(a, a.first) - slotOffset(b, b.first));
}
