// A program is what a display stores: a title, and numbered fonts, pictures, strings and macros. write-image.ts lays a
// program out in a display's memory and wraps that memory in an image file (.DF or .EEP). read-image.ts takes an image
// file apart and gives the program back.

import { type Address, labelOf } from '../displays/kinds.js';
import type { Target } from '../displays/targets/target.js';
import { InputError } from '../support/errors.js';
import { sum } from '../support/numbers.js';
import { grouped, plural } from '../support/words.js';

/** A stored object, string or macro. */
export interface Entry extends Address {
  data: Uint8Array;
}

/** What the compiler makes and an image holds. The entries are stored in the order given. */
export interface Program {
  target: Target;
  title: Uint8Array;
  entries: readonly Entry[];
}

/** A part of a display's memory. Its name is the letter in its records: D or X on a TFT, and E for an EEPROM. */
export interface Region {
  name: string;
  address: number;
  data: Uint8Array;
}

/** A pointer in a table. Only a macro's has a length. */
export interface Slot {
  address: number;
  length?: number;
}

/** The bytes that a slot points to. If the slot has no length, they run to the end of the memory. */
export function dataAt(memory: Uint8Array, { address, length }: Slot): Uint8Array {
  return memory.subarray(address, length === undefined ? undefined : address + length);
}

export const totalBytes = (parts: readonly { data: Uint8Array }[]): number => sum(parts.map(({ data }) => data.length));

/** The `entries` share a part of the memory, and need `excessBytes` more than it has. */
export class MemoryOverflow extends InputError {
  constructor(
    message: string,
    fix: string,
    readonly excessBytes: number,
    readonly entries: readonly Entry[],
  ) {
    super(message, fix);
  }
}

/** Throws if `needed` bytes do not fit, and names the largest entries so that the user knows what to shrink. */
export function checkRoom(what: string, needed: number, room: number, entries: readonly Entry[]): void {
  if (needed <= room) return;
  const largest = entries.toSorted((a, b) => b.data.length - a.data.length).slice(0, 5);
  const list = largest.map((entry) => `${labelOf(entry)} (${grouped(entry.data.length)} bytes)`).join(', ');
  throw new MemoryOverflow(
    `memory overflow: ${what} need ${grouped(needed)} bytes, but there is room for ${grouped(room)}`,
    `shrink the project by ${plural(needed - room, 'byte')}. The largest objects are ${list}`,
    needed - room,
    entries,
  );
}
