import { InputError } from '../../support/errors.js';
import { didYouMean, listOf } from '../../support/words.js';

/** What may go wrong on the line. The first six are chances for each packet, from 0 to 1. */
export interface Faults {
  nak?: number;
  lostPacket?: number;
  lostAck?: number;
  /** One byte changes on its way, in either direction. */
  spoiledByte?: number;
  /** Two bytes change so that the packet's checksum is still right. */
  unseenDamage?: number;
  /** The receive buffer stays full for a while. */
  slowBuffer?: number;
  writeProtect?: number;
  /** The cable is pulled after this many packets. */
  disconnect?: number;
  /** The adapter hands the host's own bytes back, as some for RS-485 do. */
  echo?: number;
  /** ESC S I takes this many seconds. */
  slowInfo?: number;
  /** ESC S I reports this many bytes more than the image has. */
  extraLength?: number;
}

const CHANCE = 'a chance from 0 to 1';
/** What the value of each fault is, for error messages. */
const VALUES: Record<keyof Faults, string> = {
  nak: CHANCE,
  lostPacket: CHANCE,
  lostAck: CHANCE,
  spoiledByte: CHANCE,
  unseenDamage: CHANCE,
  slowBuffer: CHANCE,
  writeProtect: CHANCE,
  disconnect: 'a count of packets',
  echo: CHANCE,
  slowInfo: 'a time in seconds',
  extraLength: 'a count of bytes',
};
const KEYS = Object.keys(VALUES) as (keyof Faults)[];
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
    if (!(number >= 0 && (VALUES[key] !== CHANCE || number <= 1)))
      throw new InputError(`${name} cannot be ${value}`, `give ${VALUES[key]}`);
    faults[key] = number;
  }
  return faults;
}
