import { type Address, type Kind, STARTUP_MACRO_KINDS } from '../displays/kinds.js';
import type { DataFlashLayout } from '../displays/layout/layout.js';
import type { Target } from '../displays/targets/target.js';
import { getInteger, putInteger } from '../support/bytes.js';
import { groupBy } from '../support/numbers.js';
import { crc16 } from './crc.js';
import { checkRoom, type Entry, type Program, type Region, type Slot, totalBytes } from './program.js';

export const X_ADDRESS = 0x8000;
export const TITLE_OFFSET = 0x10;
const STARTUP_OFFSET = 0x50;
const DIRECTORY_OFFSET = 0x80;
export const TABLES_OFFSET = 0x600;
export const BLOCKS = 16;
export const BLOCK_ENTRIES = 16;
const DIRECTORY_ENTRY_BYTES = 5;
const UNUSED = 0xffffff;

/** The table that a directory entry points to. It has one slot for each number from `first` to `last`. */
export interface Table {
  first: number;
  last: number;
  address: number;
}

/** An entry with its place in the directory. Start-up macros have no block, since their slots are in the header. */
export interface Placement extends Entry {
  block?: number;
  directoryEntry: number;
  sized: boolean;
  region: 'D' | 'X';
}

function blockOf(layout: DataFlashLayout, kind: Kind): number | undefined {
  return kind.startsWith('block') ? Number(kind.slice('block'.length)) : layout.blocks[kind]?.value;
}

/** Whether a slot holds a length after its address. */
export function hasSizedSlots(layout: DataFlashLayout, kind: Kind): boolean {
  return kind === 'string' ? layout.stringSlot.value === 'sized' : (blockOf(layout, kind) ?? BLOCKS) >= 8;
}

/** Where a table has the slot of a number. A slot holds an address of three bytes, and perhaps a length of three. */
export const slotOffset = ({ address, first }: Table, number: number, sized: boolean): number =>
  address + (number - first) * (sized ? 6 : 3);
export const tableEnd = (table: Table, sized: boolean): number => slotOffset(table, table.last + 1, sized);
export const directoryOffset = (block: number, entry: number): number =>
  DIRECTORY_OFFSET + (block * BLOCK_ENTRIES + entry) * DIRECTORY_ENTRY_BYTES;
export const startupOffset = (kind: Kind): number =>
  STARTUP_OFFSET + 6 * (STARTUP_MACRO_KINDS as readonly Kind[]).indexOf(kind);

export function readTable(memory: Uint8Array, block: number, entry: number): Table | undefined {
  const at = directoryOffset(block, entry);
  const table = { first: memory[at], last: memory[at + 1], address: getInteger(memory, at + 2, 3) };
  return table.first > table.last || table.address === UNUSED ? undefined : table;
}

export function readSlot(memory: Uint8Array, offset: number, sized: boolean): Slot | undefined {
  const address = getInteger(memory, offset, 3);
  return address === UNUSED ? undefined : { address, length: sized ? getInteger(memory, offset + 3, 3) : undefined };
}

/** Looks an entry up as a display would. */
export function findInDataFlash(
  layout: DataFlashLayout,
  memory: Uint8Array,
  { kind, number, page }: Address,
): Slot | undefined {
  const block = blockOf(layout, kind);
  if (block === undefined)
    return startupOffset(kind) >= STARTUP_OFFSET ? readSlot(memory, startupOffset(kind), true) : undefined;
  const table = readTable(memory, block, layout.pages[page].value);
  if (!table || number < table.first || number > table.last) return undefined;
  const sized = hasSizedSlots(layout, kind);
  return readSlot(memory, slotOffset(table, number, sized), sized);
}

/** Lays the tables out one after the other, in directory order. The key of each is the offset of its directory entry. */
function planTables(placements: readonly Placement[]): { tables: Map<number, Table>; end: number } {
  const numbered = placements.filter(({ block }) => block !== undefined);
  const groups = groupBy(numbered, ({ block = 0, directoryEntry }) => directoryOffset(block, directoryEntry));
  const tables = new Map<number, Table>();
  let end = TABLES_OFFSET;
  for (const [offset, group] of [...groups].sort(([a], [b]) => a - b)) {
    const numbers = group.map(({ number }) => number);
    const table = { first: Math.min(...numbers), last: Math.max(...numbers), address: end };
    tables.set(offset, table);
    end = tableEnd(table, group[0].sized);
  }
  return { tables, end };
}

export function assembleDataFlash(target: Target, title: Uint8Array, placements: readonly Placement[]): Region[] {
  const { tables, end } = planTables(placements);
  const [inD, inX] = ['D', 'X'].map((name) => placements.filter(({ region }) => region === name));
  const [lengthD, lengthX] = [inD, inX].map(totalBytes);
  checkRoom('the macros and tables (whose size limit is inferred)', end + lengthD, X_ADDRESS, inD);
  checkRoom('the fonts and pictures', lengthX, target.memoryBytes - X_ADDRESS, inX);
  const d = new Uint8Array(end + lengthD).fill(0xff);
  const x = new Uint8Array(lengthX);

  putInteger(d, 2, 3, d.length);
  putInteger(d, 5, 3, x.length);
  d.fill(0, TITLE_OFFSET, TITLE_OFFSET + target.titleLength).set(title, TITLE_OFFSET);
  for (let at = DIRECTORY_OFFSET; at < directoryOffset(BLOCKS, 0); at += DIRECTORY_ENTRY_BYTES) {
    const { first, last, address } = tables.get(at) ?? { first: 0xff, last: 0, address: UNUSED };
    d.set([first, last], at);
    putInteger(d, at + 2, 3, address);
  }
  const next = { D: end, X: 0 };
  for (const { kind, number, block, directoryEntry, region, data, sized } of placements) {
    const table = block === undefined ? undefined : tables.get(directoryOffset(block, directoryEntry));
    const slot = table ? slotOffset(table, number, sized) : startupOffset(kind);
    (region === 'D' ? d : x).set(data, next[region]);
    putInteger(d, slot, 3, next[region] + (region === 'D' ? 0 : X_ADDRESS));
    if (sized) putInteger(d, slot + 3, 3, data.length);
    next[region] += data.length;
  }
  putInteger(d, 0, 2, crc16(d.subarray(2), x));
  return [
    { name: 'D', address: 0, data: d },
    { name: 'X', address: X_ADDRESS, data: x },
  ];
}

export function layOutDataFlash({ target, title, entries }: Program, layout: DataFlashLayout): Region[] {
  const placements = entries.map((entry): Placement => {
    const sized = hasSizedSlots(layout, entry.kind);
    const region = (entry.kind === 'string' && layout.stringRegion) || (sized ? 'D' : 'X');
    return {
      ...entry,
      block: blockOf(layout, entry.kind),
      directoryEntry: layout.pages[entry.page].value,
      sized,
      region,
    };
  });
  return assembleDataFlash(target, title, placements);
}
