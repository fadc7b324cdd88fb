import type { Address } from '../displays/kinds.js';
import { EDIP240_FRAME, type EepromFrame, type Layout } from '../displays/layout/layout.js';
import type { Target } from '../displays/targets/target.js';
import { beforeNul, getInteger, NO_BYTES } from '../support/bytes.js';
import { unlessInputError } from '../support/errors.js';
import { crc16 } from './crc.js';
import { findInDataFlash, TITLE_OFFSET, X_ADDRESS } from './data-flash.js';
import { eepromCrcs, findInEeprom, uncountedBytes } from './eeprom.js';
import { dataAt } from './program.js';

/** What a display reports of its memory. */
export interface MemoryCheck {
  computedCrc: number;
  storedCrc: number;
  usedBytes: number;
}

/** Checks a memory as a display does. `memory` starts at address 0, and its header says how much of it is used. */
export function checkMemory(format: Layout['format'], memory: Uint8Array, frame = EDIP240_FRAME): MemoryCheck {
  return format === 'EEP' ? checkEeprom(frame, memory) : checkDataFlash(memory);
}

export function checkEeprom(frame: EepromFrame, memory: Uint8Array): MemoryCheck {
  const length = frame.length
    ? getInteger(memory, frame.length.offset, 2) + uncountedBytes(frame)
    : memory.findLastIndex((byte) => byte !== 0xff) + 1;
  const used = memory.subarray(0, Math.max(length, 2));
  return { ...eepromCrcs(frame, used), usedBytes: used.length };
}

export function checkDataFlash(memory: Uint8Array, xAddress = X_ADDRESS): MemoryCheck {
  const d = memory.subarray(0, Math.min(getInteger(memory, 2, 3), xAddress));
  const x = memory.subarray(xAddress, xAddress + getInteger(memory, 5, 3));
  return { computedCrc: crc16(d.subarray(2), x), storedCrc: getInteger(memory, 0, 2), usedBytes: d.length + x.length };
}

/** An entry's bytes, as `dataAt` gives them. A pointer outside the memory gives undefined. */
export function findInMemory({ layout }: Target, memory: Uint8Array, address: Address): Uint8Array | undefined {
  const slot = unlessInputError(() =>
    layout.format === 'DF' ? findInDataFlash(layout, memory, address) : findInEeprom(layout, memory, address),
  );
  return slot && slot.address < memory.length ? dataAt(memory, slot) : undefined;
}

/** Undefined where the display does not store its title. */
export function titleInMemory({ layout, titleLength }: Target, memory: Uint8Array): Uint8Array | undefined {
  const field = layout.format === 'DF' ? { offset: TITLE_OFFSET, bytes: titleLength, ending: 'zeros' } : layout.title;
  if (!field) return undefined;
  const title = memory.subarray(field.offset, field.offset + field.bytes);
  if (title.every((byte) => byte === 0xff)) return NO_BYTES;
  if (field.ending === 'zeros' || field.ending === 'nul') return beforeNul(title);
  const padding = field.ending === 'spaces' ? 0x20 : 0xff;
  return title.subarray(0, title.findLastIndex((byte) => byte !== padding) + 1);
}
