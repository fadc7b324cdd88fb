import { beforeNul, getInteger, NO_BYTES } from '../support/bytes.js';
import { attempt } from '../support/errors.js';
import type { Address } from '../targets/kinds.js';
import type { Layout, Target } from '../targets/target.js';
import { crc16 } from './crc.js';
import { findInDataFlash, TITLE_OFFSET, X_ADDRESS } from './data-flash.js';
import { CRC_BYTES, findInEeprom } from './eeprom.js';

/** What a display reports of its memory. */
export interface MemoryCheck {
  computedCrc: number;
  storedCrc: number;
  usedBytes: number;
}

/** `memory` is the whole address space, from 0. The lengths are those that its header gives. */
export function checkMemory(format: Layout['format'], memory: Uint8Array, xAddress = X_ADDRESS): MemoryCheck {
  if (format === 'EEP') {
    const length = Math.min(getInteger(memory, 0, 2), memory.length - CRC_BYTES);
    return {
      computedCrc: crc16(memory.subarray(0, length)),
      storedCrc: getInteger(memory, length, 2),
      usedBytes: length + CRC_BYTES,
    };
  }
  const d = memory.subarray(0, Math.min(getInteger(memory, 2, 3), xAddress));
  const x = memory.subarray(xAddress, xAddress + getInteger(memory, 5, 3));
  return { computedCrc: crc16(d.subarray(2), x), storedCrc: getInteger(memory, 0, 2), usedBytes: d.length + x.length };
}

/** An entry's bytes; where its slot has no length, all from its start on. A wild pointer finds nothing. */
export function findInMemory({ layout }: Target, memory: Uint8Array, address: Address): Uint8Array | undefined {
  const slot = attempt(() =>
    layout.format === 'DF' ? findInDataFlash(layout, memory, address) : findInEeprom(layout, memory, address),
  );
  if (!slot || slot.address >= memory.length) return undefined;
  return memory.subarray(slot.address, slot.length === undefined ? undefined : slot.address + slot.length);
}

/** Undefined where the display does not store its title. */
export function titleInMemory({ layout, titleLength }: Target, memory: Uint8Array): Uint8Array | undefined {
  const offset = layout.format === 'DF' ? TITLE_OFFSET : layout.titleOffset;
  if (offset === undefined) return undefined;
  const title = memory.subarray(offset, offset + titleLength);
  return title.every((byte) => byte === 0xff) ? NO_BYTES : beforeNul(title);
}
