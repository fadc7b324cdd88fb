import { asBuffer, concat, latin1Bytes, NO_BYTES } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { type Transport, wireTimeMs } from '../transport/transport.js';
import { stillAnswersError } from './bus.js';

/** The display did not take a packet, though the line is up. */
export class NoAnswer extends InputError {}

/** Advice for lost answers: a program that reads the port without locking it takes the display's answers away. */
export const CLOSE_MONITOR = 'close any serial monitor that has the port open';

/** Carries commands to a display and its answers back, with or without the small protocol. */
export interface Channel {
  readonly line: Transport;
  /** The largest number of bytes that one `send` takes. */
  readonly packetBytes: number;
  /** How many packets went unanswered. The display may or may not have taken them. */
  readonly doubtfulPackets: number;
  /** Repeats an unanswered packet, so the display may take it twice. */
  send(bytes: Uint8Array): Promise<void>;
  /** Never repeats an unanswered packet, and gives false for it. */
  sendOnce(bytes: Uint8Array): Promise<boolean>;
  /** Fetches the bytes that are waiting in the display's send buffer. Often there are none. */
  poll(): Promise<Uint8Array>;
  /** Gives the display time to store a record, if neither ACKs nor a handshake slow the host down. */
  pause(): Promise<void>;
  /** Announces addresses that the display may take, so that `resume` can find it there and report the move. */
  expectMove?(addresses: readonly number[], onStatus?: (message: string) => void): Promise<void>;
  /** Addresses the display again after it has restarted, or has taken a new address. */
  resume(): Promise<void>;
  /** Leaves the bus as it is after power-on. */
  release(): Promise<void>;
}

const TAKE_ADDRESS = '\x1bKA';

/**
 * The addresses of every #KA in commands or in a memory. Searching the bytes works for any model and any macro. A
 * picture that happens to hold the same bytes does no harm: it only adds an address at which no display answers.
 */
export function addressesSetIn(bytes: Uint8Array): number[] {
  const buffer = asBuffer(bytes);
  const addresses = new Set<number>();
  for (let at = buffer.indexOf(TAKE_ADDRESS); at >= 0; at = buffer.indexOf(TAKE_ADDRESS, at + 1))
    if (at + TAKE_ADDRESS.length < buffer.length) addresses.add(buffer[at + TAKE_ADDRESS.length]);
  return [...addresses];
}

export async function sendAll(channel: Channel, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length; at += channel.packetBytes)
    await channel.send(bytes.subarray(at, at + channel.packetBytes));
}

const POLL_INTERVAL_MS = 20;
/** Limits the time spent on a display that never stops sending. */
const MAX_POLLS = 4000;

/** Empties the display's send buffer, so that an old answer is not taken for a new one. */
export async function discardAnswers(channel: Channel): Promise<void> {
  for (let polls = 0; polls < MAX_POLLS; polls++) if ((await channel.poll()).length === 0) return;
}

/** Gathers what the display sends until `isComplete` or the timeout, and adds it to `earlier`. */
export async function collect(
  channel: Channel,
  isComplete: (bytes: Uint8Array) => boolean,
  timeoutMs: number,
  earlier = NO_BYTES,
): Promise<Uint8Array> {
  const { line } = channel;
  const deadline = line.now() + timeoutMs;
  let bytes = concat([earlier, await channel.poll()]);
  while (!isComplete(bytes) && line.now() < deadline) {
    const more = await channel.poll();
    if (more.length === 0) await line.sleep(POLL_INTERVAL_MS);
    else bytes = concat([bytes, more]);
  }
  return bytes;
}

/** A guess: how long a display takes to store a record is not documented. */
const RECORD_PAUSE_MS = 50;

/** Plain bytes: for the KIT240, and for an eDIP whose protocol is switched off. */
export class PlainChannel implements Channel {
  readonly packetBytes = 64;
  readonly doubtfulPackets = 0;
  private freeAt = 0;

  constructor(
    readonly line: Transport,
    private readonly hasHandshake: boolean,
  ) {}

  /** Sends no faster than the baud rate, since the driver would otherwise queue far more bytes than it has sent. */
  async send(bytes: Uint8Array): Promise<void> {
    const { line } = this;
    if (this.freeAt > line.now()) await line.sleep(this.freeAt - line.now());
    await line.write(bytes);
    if (line.baud && !this.hasHandshake)
      this.freeAt = Math.max(this.freeAt, line.now() - 2) + wireTimeMs(line, bytes.length);
  }

  async sendOnce(bytes: Uint8Array): Promise<boolean> {
    await this.send(bytes);
    return true;
  }

  async poll(): Promise<Uint8Array> {
    return this.line.drain();
  }

  async pause(): Promise<void> {
    if (!this.hasHandshake) await this.line.sleep(RECORD_PAUSE_MS);
  }

  async resume(): Promise<void> {}

  async release(): Promise<void> {
    await this.line.sleep(Math.max(0, this.freeAt - this.line.now()));
  }
}

const EVERY_KIT = 255;
const ECHO = 'ok';
const DESELECT_TRIES = 3;
const SILENCE_MS = 300;

/** Every KIT240 on a line is selected after power-on. */
export class KitChannel extends PlainChannel {
  constructor(
    line: Transport,
    private readonly address?: number,
  ) {
    super(line, true);
  }

  private command(letters: 'KS' | 'KD', address: number): Promise<void> {
    return this.send(Uint8Array.of(...latin1Bytes(`\x1b${letters}`), address));
  }

  /** The KIT240 has no version to send, but it echoes. */
  private async echoes(timeoutMs: number): Promise<Uint8Array> {
    this.line.drain();
    await this.send(latin1Bytes(`\x1bS${String.fromCharCode(ECHO.length)}${ECHO}`));
    return this.line.read(ECHO.length, timeoutMs);
  }

  /** One try at the line's present rate. It selects the display each time, since bytes at another rate were not heard. */
  async answers(timeoutMs = 1000): Promise<boolean> {
    if (this.address !== undefined) {
      await this.command('KD', EVERY_KIT);
      await this.command('KS', this.address);
    }
    if (asBuffer(await this.echoes(timeoutMs)).includes(ECHO)) return true;
    // The rate may be right and the address wrong, and the closing release would go out at another rate.
    await this.release();
    return false;
  }

  /** Makes ours the only display that listens. A KIT sends no ACK, so only silence shows that all are deselected. */
  async start(): Promise<void> {
    if (this.address === undefined) return;
    for (let tries = 0; tries < DESELECT_TRIES; tries++) {
      await this.command('KD', EVERY_KIT);
      if (!asBuffer(await this.echoes(SILENCE_MS)).includes(ECHO)) return this.command('KS', this.address);
    }
    throw stillAnswersError(this.address);
  }

  override async release(): Promise<void> {
    if (this.address !== undefined) await this.command('KS', EVERY_KIT);
  }
}
