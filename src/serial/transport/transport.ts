import { hexBytes } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';

/** A line to a display. It owns the clock too, so that tests can run on virtual time. */
export interface Transport {
  /** Undefined if edipc cannot set the rate, as behind a serial server. */
  readonly baud?: number;
  setBaud?(baud: number): Promise<void>;
  write(bytes: Uint8Array): Promise<void>;
  /** Waits for `count` bytes, and gives fewer if the time runs out. */
  read(count: number, timeoutMs: number): Promise<Uint8Array>;
  /** Gives what has come so far, without waiting. */
  drain(): Uint8Array;
  sleep(ms: number): Promise<void>;
  now(): number;
  /** Makes the line usable again after Ctrl-C, so that the bus can still be released. */
  ignoreInterruption?(): void;
  close(): Promise<void>;
}

/** The line itself has failed, or the user has stopped us: trying again is of no use. */
export class LineDown extends InputError {}

const BITS_PER_BYTE = 10;
const SLOWEST_LIKELY_BAUD = 9600;

export function wireTimeMs({ baud = SLOWEST_LIKELY_BAUD }: Pick<Transport, 'baud'>, bytes: number): number {
  return (bytes * BITS_PER_BYTE * 1000) / baud;
}

/** Shows every byte that passes: `>` to the display, `<` from it. */
export function traced(line: Transport, print: (text: string) => void): Transport {
  const show = (arrow: string, bytes: Uint8Array): Uint8Array => {
    if (bytes.length > 0) print(`${arrow} ${hexBytes(bytes)}`);
    return bytes;
  };
  return {
    get baud(): number | undefined {
      return line.baud;
    },
    setBaud: line.setBaud?.bind(line),
    write: (bytes): Promise<void> => line.write(show('>', bytes)),
    read: async (count, timeoutMs): Promise<Uint8Array> => show('<', await line.read(count, timeoutMs)),
    drain: (): Uint8Array => show('<', line.drain()),
    sleep: (ms): Promise<void> => line.sleep(ms),
    now: (): number => line.now(),
    ignoreInterruption: line.ignoreInterruption?.bind(line),
    close: (): Promise<void> => line.close(),
  };
}
