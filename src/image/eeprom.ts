import { getInteger, putInteger } from '../support/bytes.js';
import { sum } from '../support/numbers.js';
import { type Address, isMacroKind, type Kind } from '../targets/kinds.js';
import type { EepromLayout } from '../targets/target.js';
import { crc16 } from './crc.js';
import { checkRoom } from './overflow.js';
import type { Program, Region, Slot } from './program.js';

export const CRC_BYTES = 2;
const UNUSED = 0xffff;

export function eepromSlotOffset(layout: EepromLayout, kind: Kind, number: number): number | undefined {
  const table = layout.tables.find((each) => each.kind === kind && number >= each.first && number <= each.last);
  return table && table.offset + (number - table.first) * (isMacroKind(kind) ? 4 : 2);
}

/** Looks an entry up as a display would. */
export function findInEeprom(
  layout: EepromLayout,
  memory: Uint8Array,
  { kind, number, page }: Address,
): Slot | undefined {
  const offset = eepromSlotOffset(layout, kind, number);
  if (offset === undefined || page !== 0) return undefined;
  const address = getInteger(memory, offset, 2);
  return address === UNUSED
    ? undefined
    : { address, length: isMacroKind(kind) ? getInteger(memory, offset + 2, 2) : undefined };
}

export function layOutEeprom({ target, title, entries }: Program, layout: EepromLayout): Region[] {
  const length = layout.dataOffset + sum(entries.map(({ data }) => data.length));
  // A length of 65,536 would not fit the word that holds it.
  checkRoom(
    'the fonts, pictures and macros',
    length + CRC_BYTES,
    Math.min(target.expandedMemoryBytes ?? target.memoryBytes, 0xffff),
    entries,
  );
  const memory = new Uint8Array(length + CRC_BYTES).fill(0xff);
  putInteger(memory, 0, 2, length);
  if (layout.titleOffset) memory.fill(0, layout.titleOffset, layout.dataOffset).set(title, layout.titleOffset);
  let next = layout.dataOffset;
  for (const { kind, number, data } of entries) {
    const slot = eepromSlotOffset(layout, kind, number);
    if (slot === undefined) throw new Error(`the ${target.name} has no slot for ${kind} ${number}`);
    putInteger(memory, slot, 2, next);
    if (isMacroKind(kind)) putInteger(memory, slot + 2, 2, data.length);
    memory.set(data, next);
    next += data.length;
  }
  putInteger(memory, length, CRC_BYTES, crc16(memory.subarray(0, length)));
  return [{ name: 'E', address: 0, data: memory }];
}
