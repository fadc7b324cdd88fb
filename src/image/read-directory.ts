import { type Address, type Kind, labelOf, STARTUP_MACRO_KINDS } from '../displays/kinds.js';
import type { DataFlashLayout, EepromLayout } from '../displays/layout/layout.js';
import { hex } from '../support/bytes.js';
import { InputError, unlessInputError } from '../support/errors.js';
import { range } from '../support/numbers.js';
import {
  BLOCK_ENTRIES,
  BLOCKS,
  directoryOffset,
  hasSizedSlots,
  readSlot,
  readTable,
  slotBytes,
  startupOffset,
  TABLES_OFFSET,
} from './data-flash.js';
import { closingBytes, eepromSlotOffset, findInEeprom } from './eeprom.js';
import { AGAIN, fileOffsetOf, type ImageFile } from './image-file.js';
import type { Slot } from './program.js';

export interface Pointer extends Address, Slot {
  block?: number;
  /** False if we have only inferred which kind this block holds. */
  certain: boolean;
}

/** A named stretch of memory. */
export interface Segment {
  address: number;
  bytes: number;
  holds: string;
}

/** What the tables point to, and where the tables and other fixed parts lie. */
export interface Directory {
  pointers: Pointer[];
  fixed: Segment[];
}

function requireInside(
  file: ImageFile,
  what: string,
  slotAddress: number,
  lowest: number,
  { address, length = 1 }: Slot,
): void {
  if (
    address >= lowest &&
    file.regions.some((region) => address >= region.address && address + length <= region.address + region.data.length)
  )
    return;
  throw new InputError(
    `the pointer to ${what} at offset ${fileOffsetOf(file, slotAddress)} leads to $${hex(address, 4)}${length > 1 ? ` (${length} bytes)` : ''}, outside the memory's data`,
    AGAIN,
  );
}

function readBlock(file: ImageFile, layout: DataFlashLayout, block: number, kind: Kind, sized: boolean): Directory {
  const directory: Directory = { pointers: [], fixed: [] };
  for (let entry = 0; entry < BLOCK_ENTRIES; entry++) {
    const table = readTable(file.memory, block, entry);
    if (!table) continue;
    const length = (table.last - table.first + 1) * slotBytes(sized);
    const entryAddress = directoryOffset(block, entry);
    requireInside(file, `the table of block ${block}`, entryAddress, TABLES_OFFSET, { address: table.address, length });
    directory.fixed.push({ address: table.address, bytes: length, holds: 'tables' });
    for (let number = table.first; number <= table.last; number++) {
      const at = table.address + (number - table.first) * slotBytes(sized);
      const slot = readSlot(file.memory, at, sized);
      if (!slot) continue;
      const certain = layout.blocks[kind]?.standing === 'measured';
      const page = layout.pages.findIndex(({ value }) => value === entry);
      const pointer = { kind, number, page, block, certain, ...slot };
      requireInside(file, labelOf(pointer), at, TABLES_OFFSET, slot);
      directory.pointers.push(pointer);
    }
  }
  return directory;
}

export function readDataFlashDirectory(file: ImageFile, layout: DataFlashLayout): Directory {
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
  const startup = STARTUP_MACRO_KINDS.flatMap((kind) => {
    const slot = readSlot(file.memory, startupOffset(kind), true);
    if (!slot) return [];
    const pointer = { kind, number: 0, page: 0, certain: true, ...slot };
    requireInside(file, labelOf(pointer), startupOffset(kind), TABLES_OFFSET, slot);
    return [pointer];
  });
  return {
    pointers: [...startup, ...blocks.flatMap(({ pointers }) => pointers)],
    fixed: [
      { address: 0, bytes: TABLES_OFFSET, holds: 'header and directory' },
      ...blocks.flatMap(({ fixed }) => fixed),
    ],
  };
}

export function readEepromDirectory(file: ImageFile, layout: EepromLayout): Directory {
  const closing = closingBytes(layout);
  requireInside(file, 'the tables', 0, 0, { address: 0, length: layout.dataOffset + closing });
  const pointers = layout.tables.flatMap(({ kind, first, last }) =>
    range(first, last).flatMap((number) => {
      const slot = findInEeprom(layout, file.memory, { kind, number, page: 0 });
      if (!slot) return [];
      const pointer = { kind, number, page: 0, certain: true, ...slot };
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
