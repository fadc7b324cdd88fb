import { type Address, isMacroKind, type Kind } from '../displays/kinds.js';
import { type EepromFrame, type EepromLayout, eepromSlotBytes, type TitleField } from '../displays/layout/layout.js';
import { getInteger, putInteger } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { crc16 } from './crc.js';
import { checkRoom, type Program, type Region, type Slot, totalBytes } from './program.js';

export const CRC_BYTES = 2;
const UNUSED = 0xffff;

export const closingBytes = ({ crc }: EepromFrame): number => (crc === 'last' ? CRC_BYTES : 0);
/** How many bytes at the end are not counted in the length that the memory states. */
export const uncountedBytes = ({ crc, length }: EepromFrame): number => (crc && !length?.countsCrc ? CRC_BYTES : 0);

/** `used` is the used part of the memory. If the layout stores no CRC, both results are the CRC of all these bytes. */
export function eepromCrcs({ crc }: EepromFrame, used: Uint8Array): { computedCrc: number; storedCrc: number } {
  const computedCrc = crc16(used.subarray(crc === 'first' ? CRC_BYTES : 0, used.length - closingBytes({ crc })));
  const storedCrc = crc ? getInteger(used, crc === 'first' ? 0 : used.length - CRC_BYTES, CRC_BYTES) : computedCrc;
  return { computedCrc, storedCrc };
}

/** Finds out whether the first or the last word of a memory of unknown layout is its CRC. */
export function findCrc(used: Uint8Array): EepromFrame['crc'] {
  return (['last', 'first'] as const).find((crc) => {
    const { computedCrc, storedCrc } = eepromCrcs({ crc }, used);
    return computedCrc === storedCrc;
  });
}

function titleField({ bytes, ending }: TitleField, title: Uint8Array): Uint8Array {
  if (title.length > bytes)
    throw new InputError(
      `the title has ${title.length} characters, but the layout file shows room for ${bytes}`,
      'shorten the title, or build with this title in KitEditor and adopt again',
    );
  const field = new Uint8Array(bytes).fill({ zeros: 0, spaces: 0x20, nul: 0xff, none: 0xff }[ending]);
  field.set(title);
  return ending === 'nul' ? field.fill(0, title.length, title.length + 1) : field;
}

export function eepromSlotOffset(layout: EepromLayout, kind: Kind, number: number): number | undefined {
  const table = layout.tables.find((each) => each.kind === kind && number >= each.first && number <= each.last);
  return table && table.offset + (number - table.first) * eepromSlotBytes(kind);
}

/** Looks an entry up as a display would. */
export function findInEeprom(layout: EepromLayout, memory: Uint8Array, entry: Address): Slot | undefined {
  const offset = eepromSlotOffset(layout, entry.kind, entry.number);
  if (offset === undefined || entry.page !== 0) return undefined;
  const address = getInteger(memory, offset, 2);
  if (address === (layout.blank ?? UNUSED)) return undefined;
  return { address, length: isMacroKind(entry.kind) ? getInteger(memory, offset + 2, 2) : undefined };
}

export function layOutEeprom({ target, title, entries }: Program, layout: EepromLayout): Region[] {
  const end = layout.dataOffset + totalBytes(entries);
  const length = end + closingBytes(layout);
  // A length of 65,536 would not fit the word that holds it.
  const room = Math.min(target.expandedMemoryBytes ?? target.memoryBytes, 0xffff);
  checkRoom('the fonts, pictures and macros', length, room, entries);
  const memory = new Uint8Array(length).fill(layout.blank ?? 0xff);
  for (const { offset, data } of layout.unexplained ?? []) memory.set(data, offset);
  if (layout.length) putInteger(memory, layout.length.offset, 2, length - uncountedBytes(layout));
  if (layout.title) memory.set(titleField(layout.title, title), layout.title.offset);
  let next = layout.dataOffset;
  for (const { kind, number, data } of entries) {
    const slot = eepromSlotOffset(layout, kind, number);
    if (slot === undefined) throw new Error(`the ${target.name} has no slot for ${kind} ${number}`);
    putInteger(memory, slot, 2, next);
    if (isMacroKind(kind)) putInteger(memory, slot + 2, 2, data.length);
    memory.set(data, next);
    next += data.length;
  }
  if (layout.crc)
    putInteger(memory, layout.crc === 'first' ? 0 : end, CRC_BYTES, eepromCrcs(layout, memory).computedCrc);
  return [{ name: 'E', address: 0, data: memory }];
}
