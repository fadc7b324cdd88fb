import { InputError } from '../../support/errors.js';
import { didYouMean, listOf } from '../../support/words.js';

const CHANCE = 'a probability from 0 to 1';
/** What may go wrong on the line, and what each fault's value is. The first six are chances for each packet. */
const VALUES = {
  nak: CHANCE,
  lostPacket: CHANCE,
  lostAck: CHANCE,
  /** One byte changes on its way, in either direction. */
  spoiledByte: CHANCE,
  /** Two bytes change so that the packet's checksum is still right. */
  unseenDamage: CHANCE,
  /** The receive buffer stays full for a while. */
  slowBuffer: CHANCE,
  writeProtect: CHANCE,
  /** The cable is pulled after this many packets. */
  disconnect: 'a count of packets',
  /** The adapter hands the host's own bytes back, as some for RS-485 do. */
  echo: CHANCE,
  /** ESC S I takes this many seconds. */
  slowInfo: 'a time in seconds',
  /** ESC S I reports this many bytes more than the image has. */
  extraLength: 'a count of bytes',
};
export type Faults = Partial<Record<keyof typeof VALUES, number>>;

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
