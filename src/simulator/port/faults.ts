import { InputError } from '../../support/errors.js';
import { didYouMean, listOf } from '../../support/words.js';

/** What may go wrong on the line. The first six are chances for each packet, from 0 to 1. */
export interface Faults {
  nak?: number;
  lostPacket?: number;
  lostAck?: number;
  /** One byte changes on its way, in either direction. */
  spoiledByte?: number;
  /** Two bytes change so that the packet's checksum still holds. */
  unseenDamage?: number;
  /** The receive buffer stays full for a while. */
  slowBuffer?: number;
  writeProtect?: number;
  /** The cable is pulled after this many packets. */
  disconnect?: number;
}

const KEYS: (keyof Faults)[] = [
  'nak',
  'lostPacket',
  'lostAck',
  'spoiledByte',
  'unseenDamage',
  'slowBuffer',
  'writeProtect',
  'disconnect',
];
export const FAULT_NAMES = KEYS.map((key) => key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`));

/** Reads `nak=0.1,write-protect`. */
export function parseFaults(text: string): Faults {
  const faults: Faults = {};
  for (const part of text.split(',')) {
    const [name, value = '1'] = part.trim().split('=');
    const key = KEYS[FAULT_NAMES.indexOf(name)];
    if (!key)
      throw new InputError(
        `unknown fault "${name}"`,
        didYouMean(name, FAULT_NAMES) ?? `use ${listOf(FAULT_NAMES, 'or')}`,
      );
    const number = Number(value);
    if (!(number >= 0 && (key === 'disconnect' || number <= 1))) {
      throw new InputError(
        `${name} cannot be ${value}`,
        key === 'disconnect' ? 'give a count of packets' : 'give a chance from 0 to 1',
      );
    }
    faults[key] = number;
  }
  return faults;
}
