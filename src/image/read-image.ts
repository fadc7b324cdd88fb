// Gets the program back from an image file: it follows the pointers in the memory's tables, cuts out the bytes that
// each one leads to, and checks that they are of the expected kind.

import { type Address, type Kind, labelOf, nounOf, STARTUP_MACRO_KINDS } from '../displays/kinds.js';
import type { DataFlashLayout, EepromLayout } from '../displays/layout/layout.js';
import { applyLayoutFile, type LayoutFile } from '../displays/layout/layout-file.js';
import { findTarget } from '../displays/targets/index.js';
import type { Target } from '../displays/targets/target.js';
import { hex } from '../support/bytes.js';
import { InputError, unlessInputError, withErrorSubject } from '../support/errors.js';
import { range } from '../support/numbers.js';
import {
  BLOCK_ENTRIES,
  BLOCKS,
  directoryOffset,
  hasSizedSlots,
  readSlot,
  readTable,
  slotOffset,
  startupOffset,
  TABLES_OFFSET,
  tableEnd,
} from './data-flash.js';
import { closingBytes, eepromSlotOffset, findInEeprom } from './eeprom.js';
import { AGAIN, fileOffsetOf, type ImageFile } from './image-file.js';
import { titleInMemory } from './memory.js';
import type { Entry, Program, Region, Slot } from './program.js';
import { type Shape, shapeOf } from './shape.js';

interface Pointer extends Address, Slot {
  block?: number;
}

/** A named stretch of memory. */
interface Segment {
  address: number;
  bytes: number;
  holds: string;
}

/** What the tables point to, and where the tables and other fixed parts lie. */
interface Directory {
  pointers: Pointer[];
  fixed: Segment[];
}

/** `at` is the address of the slot, and `lowest` is the first address that it may point to. */
function requireInside(file: ImageFile, what: string, at: number, lowest: number, { address, length = 1 }: Slot): void {
  const holdsIt = (region: Region): boolean =>
    address >= region.address && address + length <= region.address + region.data.length;
  if (address >= lowest && file.regions.some(holdsIt)) return;
  throw new InputError(
    `the pointer to ${what} at offset ${fileOffsetOf(file, at)} leads to $${hex(address, 4)}${length > 1 ? ` (${length} bytes)` : ''}, outside the memory's data`,
    AGAIN,
  );
}

/** The pointer in a TFT's slot, or none if the slot is unused. */
function pointersAt(file: ImageFile, at: number, sized: boolean, owner: Omit<Pointer, keyof Slot>): Pointer[] {
  const slot = readSlot(file.memory, at, sized);
  if (slot) requireInside(file, labelOf(owner), at, TABLES_OFFSET, slot);
  return slot ? [{ ...owner, ...slot }] : [];
}

function readBlock(file: ImageFile, layout: DataFlashLayout, block: number, kind: Kind, sized: boolean): Directory {
  const directory: Directory = { pointers: [], fixed: [] };
  for (let entry = 0; entry < BLOCK_ENTRIES; entry++) {
    const table = readTable(file.memory, block, entry);
    if (!table) continue;
    const { address, first, last } = table;
    const length = tableEnd(table, sized) - address;
    requireInside(file, `the table of block ${block}`, directoryOffset(block, entry), TABLES_OFFSET, {
      address,
      length,
    });
    directory.fixed.push({ address, bytes: length, holds: 'tables' });
    const page = layout.pages.findIndex(({ value }) => value === entry);
    for (const number of range(first, last))
      directory.pointers.push(
        ...pointersAt(file, slotOffset(table, number, sized), sized, { kind, number, page, block }),
      );
  }
  return directory;
}

function readDataFlashDirectory(file: ImageFile, layout: DataFlashLayout): Directory {
  requireInside(file, 'the directory', 0, 0, { address: 0, length: TABLES_OFFSET });
  const blocks = range(0, BLOCKS - 1).map((block) => {
    const unknown: Kind = `block${block}`;
    const kind = (Object.keys(layout.blocks) as Kind[]).find((each) => layout.blocks[each]?.value === block) ?? unknown;
    const sized = hasSizedSlots(layout, kind);
    const asAssumed = (): Directory => readBlock(file, layout, block, kind, sized);
    if (layout.blocks[kind]?.standing === 'measured') return asAssumed();
    // An image from KitEditor may show that we guessed the size of these slots wrongly, so the other size is tried too.
    return (
      unlessInputError(asAssumed) ??
      unlessInputError(() => readBlock(file, layout, block, unknown, !sized)) ??
      asAssumed()
    );
  });
  const startup = STARTUP_MACRO_KINDS.flatMap((kind) =>
    pointersAt(file, startupOffset(kind), true, { kind, number: 0, page: 0 }),
  );
  const header = { address: 0, bytes: TABLES_OFFSET, holds: 'header and directory' };
  return {
    pointers: [...startup, ...blocks.flatMap(({ pointers }) => pointers)],
    fixed: [header, ...blocks.flatMap(({ fixed }) => fixed)],
  };
}

function readEepromDirectory(file: ImageFile, layout: EepromLayout): Directory {
  const closing = closingBytes(layout);
  requireInside(file, 'the tables', 0, 0, { address: 0, length: layout.dataOffset + closing });
  const pointers = layout.tables.flatMap(({ kind, first, last }) =>
    range(first, last).flatMap((number) => {
      const slot = findInEeprom(layout, file.memory, { kind, number, page: 0 });
      if (!slot) return [];
      const pointer = { kind, number, page: 0, ...slot };
      requireInside(file, labelOf(pointer), eepromSlotOffset(layout, kind, number) ?? 0, layout.dataOffset, slot);
      return [pointer];
    }),
  );
  const fixed = [
    { address: 0, bytes: layout.dataOffset, holds: 'header and tables' },
    { address: file.memory.length - closing, bytes: closing, holds: 'CRC' },
  ];
  return { pointers, fixed };
}

export interface StoredEntry extends Entry {
  address: number;
  block?: number;
  shape: Shape;
}

/** A program as read back, with its entries in the order in which they are stored. */
export interface StoredProgram extends Program {
  entries: StoredEntry[];
  file: ImageFile;
  map: Segment[];
}

const UNREFERENCED = 'unreferenced bytes';

function targetOfImage(file: ImageFile, layoutFile?: LayoutFile): Target {
  const target = findTarget(file.targetName);
  if (target?.layout.format !== file.format) {
    throw new InputError(
      `this is a .${file.format} for the ${file.targetName}, whose memory edipc cannot read`,
      'edipc flash can still upload the image',
    );
  }
  const applied = layoutFile ? applyLayoutFile(target, layoutFile) : target;
  // An image marked "(unconfirmed layout)" was built with our assumed layout, so a layout file does not apply to it.
  if (file.unconfirmed) return target;
  if (applied.layout.standing !== 'unknown') return applied;
  const learn = 'learn the layout with edipc adopt main.kmc main.EEP, then pass --layout main.adopted/layout.json. ';
  throw new InputError(
    `the image has the vendor's own layout for the ${target.name}, which edipc does not know`,
    `${target.canLearnLayout ? learn : ''}edipc flash can still upload the image`,
  );
}

/**
 * Gives each pointer its bytes. An object has no stored length, so it is taken to run up to whatever is stored next.
 */
function cutEntries(file: ImageFile, { pointers, fixed }: Directory): (Pointer & Entry)[] {
  const ends = file.regions.map(({ address, data }) => address + data.length);
  const starts = [...new Set([...pointers, ...fixed].map(({ address }) => address)), ...ends].sort((a, b) => a - b);
  const next = new Map(starts.map((start, index) => [start, starts[index + 1]]));
  return pointers
    .toSorted((a, b) => a.address - b.address)
    .map((pointer) => {
      const end = pointer.length === undefined ? next.get(pointer.address) : pointer.address + pointer.length;
      return { ...pointer, data: file.memory.subarray(pointer.address, end) };
    });
}

function describeEntries(target: Target, file: ImageFile, entries: (Pointer & Entry)[]): StoredEntry[] {
  // If we only inferred a block's kind, and something in the block is not of that kind, the block counts as unknown.
  const { layout } = target;
  const isInferred = ({ kind }: Entry): boolean =>
    layout.format === 'DF' && layout.blocks[kind]?.standing !== 'measured';
  const misfits = entries.filter((entry) => isInferred(entry) && !unlessInputError(() => shapeOf(target, entry)));
  const misjudged = new Set(misfits.map(({ block }) => block));
  return entries.map((entry) => {
    const { number, page, data, address, block } = entry;
    const kind = block !== undefined && misjudged.has(block) ? (`block${block}` as const) : entry.kind;
    const subject = `${labelOf(entry)}, at offset ${fileOffsetOf(file, address)} (address $${hex(address, 4)})`;
    const shape = withErrorSubject(subject, () => shapeOf(target, { kind, data }));
    return { kind, number, page, data, address, block, shape };
  });
}

function memoryMap(file: ImageFile, fixed: Segment[], entries: StoredEntry[]): Segment[] {
  const parts = [
    ...fixed,
    ...entries.map(({ address, data, kind }) => ({ address, bytes: data.length, holds: `${nounOf(kind)}s` })),
  ];
  parts.sort((a, b) => a.address - b.address);
  const map: Segment[] = [];
  for (const region of file.regions) {
    const regionEnd = region.address + region.data.length;
    let covered = region.address;
    const extend = (end: number, holds: string): void => {
      if (end <= covered) return;
      const last = map.at(-1);
      if (last?.holds === holds && last.address + last.bytes === covered) last.bytes = end - last.address;
      else map.push({ address: covered, bytes: end - covered, holds });
      covered = end;
    };
    for (const { address, bytes, holds } of parts.filter((part) => part.address < regionEnd)) {
      extend(address, UNREFERENCED);
      extend(address + bytes, holds);
    }
    extend(regionEnd, UNREFERENCED);
  }
  return map;
}

export function readProgram(file: ImageFile, layoutFile?: LayoutFile): StoredProgram {
  const target = targetOfImage(file, layoutFile);
  const { layout } = target;
  const directory = layout.format === 'DF' ? readDataFlashDirectory(file, layout) : readEepromDirectory(file, layout);
  const entries = describeEntries(target, file, cutEntries(file, directory));
  const title = titleInMemory(target, file.memory) ?? file.preambleTitle;
  return { target, title, entries, file, map: memoryMap(file, directory.fixed, entries) };
}
