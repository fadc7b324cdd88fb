import { concat, latin1Bytes, NO_BYTES } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { type Transport, wireTimeMs } from '../transport/transport.js';

/** The display did not take a packet, though the line is up. */
export class NoAnswer extends InputError {}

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
  /** Addresses the display again after it has restarted. */
  resume(): Promise<void>;
  /** Leaves the bus as it is after power-on. */
  release(): Promise<void>;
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

  async select(): Promise<void> {
    if (this.address === undefined) return;
    await this.command('KD', EVERY_KIT);
    await this.command('KS', this.address);
  }

  override async release(): Promise<void> {
    if (this.address !== undefined) await this.command('KS', EVERY_KIT);
  }
}
