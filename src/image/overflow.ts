import { InputError } from '../support/errors.js';
import { grouped, plural } from '../support/words.js';
import { labelOf } from '../targets/kinds.js';
import type { Entry } from './program.js';

export function checkRoom(what: string, needed: number, room: number, entries: readonly Entry[]): void {
  if (needed <= room) return;
  const largest = entries.toSorted((a, b) => b.data.length - a.data.length).slice(0, 5);
  const list = largest.map((entry) => `${labelOf(entry)} (${grouped(entry.data.length)} bytes)`).join(', ');
  throw new InputError(
    `memory overflow: ${what} need ${grouped(needed)} bytes, but there is room for ${grouped(room)}`,
    `free ${plural(needed - room, 'byte')}; the largest are ${list}`,
  );
}
