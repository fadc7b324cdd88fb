import { isSystemMacro, type KnownKind, PAGES, STARTUP_MACRO_KINDS } from '../displays/kinds.js';
import type { DataFlashLayout } from '../displays/layout/layout.js';
import { blocksFor, type DataFlashFields } from '../displays/layout/layout-file.js';
import type { Target } from '../displays/targets/target.js';
import {
  BLOCK_ENTRIES,
  BLOCKS,
  readSlot,
  readTable,
  slotOffset,
  startupOffset,
  tableEnd,
  X_ADDRESS,
} from '../image/data-flash.js';
import type { ImageFile } from '../image/image-file.js';
import { dataAt, type Entry, type Program } from '../image/program.js';
import { shapeOf } from '../image/shape.js';
import { sameBytes } from '../support/bytes.js';
import { unlessInputError } from '../support/errors.js';
import { groupBy, range } from '../support/numbers.js';
import { evidenceIn, FIT, isObject, pairUp } from './learn-pairs.js';

/** The data that one slot points to, with the place of that slot in the directory. */
interface Stored {
  block: number;
  directoryEntry: number;
  number: number;
  sized: boolean;
  address: number;
  /** If the slot has no length, the data runs to the end of the memory. */
  data: Uint8Array;
}

/**
 * Reads every slot of the directory. Tables and data have no gaps, so the room that a table takes shows its slots'
 * size.
 */
function readStored({ memory, regions }: ImageFile): Stored[] {
  const tables = range(0, BLOCKS - 1).flatMap((block) =>
    range(0, BLOCK_ENTRIES - 1).flatMap((directoryEntry) => {
      const table = readTable(memory, block, directoryEntry);
      return table ? [{ ...table, block, directoryEntry }] : [];
    }),
  );
  // Gives nothing if the table makes no sense with slots of this size.
  const read = (table: (typeof tables)[number], sized: boolean): Stored[] => {
    if (tableEnd(table, sized) > memory.length) return [];
    const stored = range(table.first, table.last).flatMap((number) => {
      const slot = readSlot(memory, slotOffset(table, number, sized), sized);
      return slot ? [{ ...table, number, sized, address: slot.address, data: dataAt(memory, slot) }] : [];
    });
    return stored.every(({ address }) => address > table.address && address < memory.length) ? stored : [];
  };
  const startup = STARTUP_MACRO_KINDS.map((kind) => readSlot(memory, startupOffset(kind), true)?.address);
  const bodies = tables.flatMap((table) => [...read(table, false), ...read(table, true)]);
  const others = new Set([...bodies.map(({ address }) => address), ...startup, regions[0].data.length]);
  return tables.flatMap((table) => {
    const next = Math.min(...tables.map(({ address }) => address).filter((address) => address > table.address));
    return read(table, Number.isFinite(next) ? next === tableEnd(table, true) : !others.has(tableEnd(table, false)));
  });
}

function fitOf(target: Target, { blocks }: DataFlashLayout, entry: Entry, stored: Stored): number {
  const { kind, number, page, data } = entry;
  if (number !== stored.number || (page === 0) !== (stored.directoryEntry === 0)) return FIT.none;
  const [owner] =
    Object.entries(blocks).find(([, fact]) => fact?.standing === 'measured' && fact.value === stored.block) ?? [];
  if (owner ? owner !== kind : blocks[kind]?.standing === 'measured' || !blocksFor(kind).includes(stored.block))
    return FIT.none;
  if (kind !== 'string' && stored.sized === isObject(entry)) return FIT.none;
  if (data.length > 0 && sameBytes(data, stored.sized ? stored.data : stored.data.subarray(0, data.length)))
    return FIT.bytes;
  if (isObject(entry))
    return unlessInputError(() => shapeOf(target, { kind, data: stored.data })) ? FIT.form : FIT.none;
  const length = stored.sized ? stored.data.length : stored.data.indexOf(0) + 1;
  return length === data.length ? FIT.form : FIT.none;
}

/**
 * Gives the place of each key (a kind or a page). A place from the image or from an earlier adoption counts only if the
 * image shows no other place for that key, and no other key in that place.
 */
function agreedPlaces<K>(shown: [K, number][], earlier: [K, number][]): Map<K, number> {
  const agrees = ([key, place]: [K, number]): boolean => shown.every(([k, p]) => (k === key) === (p === place));
  return new Map([...earlier, ...shown].filter(agrees));
}

/**
 * Learns which block holds each kind, and which entry each page. Gives undefined if the image has nothing of the
 * program.
 */
export function learnDataFlash(
  { target, entries }: Program,
  assumed: DataFlashLayout,
  file: ImageFile,
  earlier: DataFlashFields = {},
): DataFlashFields | undefined {
  const numbered = entries.filter(({ kind }) => !isSystemMacro(kind) && !kind.startsWith('block'));
  const stored = readStored(file).sort((a, b) => a.address - b.address);
  const pairs = [...groupBy(stored, ({ address }) => address >= X_ADDRESS).values()].flatMap((region) =>
    pairUp(numbered, region, (entry, each) => fitOf(target, assumed, entry, each)),
  );
  const evidence = evidenceIn(pairs, numbered.length, stored.length);
  if (pairs.length === 0 && stored.length > 0 && assumed.standing !== 'measured') return undefined;

  const blocks = agreedPlaces(
    evidence.map(({ entry, stored }) => [entry.kind as KnownKind, stored.block]),
    Object.entries(earlier.blocks ?? {}) as [KnownKind, number][],
  );
  const inKnownBlocks = evidence.filter(({ entry }) => blocks.has(entry.kind as KnownKind));
  const pages = agreedPlaces(
    inKnownBlocks.map(({ entry, stored }) => [entry.page, stored.directoryEntry]),
    (earlier.pages ?? []).flatMap((entry, page): [number, number][] => (entry === null ? [] : [[page, entry]])),
  );
  const fields: DataFlashFields = { blocks: Object.fromEntries([...blocks].sort(([, a], [, b]) => a - b)) };
  if ([...pages.keys()].some((page) => page > 0))
    fields.pages = range(0, PAGES - 1).map((page) => pages.get(page) ?? null);
  const string = inKnownBlocks.find(({ entry }) => entry.kind === 'string')?.stored;
  if (!string)
    return blocks.has('string')
      ? { ...fields, stringSlot: earlier.stringSlot, stringRegion: earlier.stringRegion }
      : fields;
  fields.stringSlot = string.sized ? 'sized' : 'address';
  if (string.sized === string.address >= X_ADDRESS) fields.stringRegion = string.sized ? 'X' : 'D';
  return fields;
}
