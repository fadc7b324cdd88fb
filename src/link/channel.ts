import { concat } from '../support/bytes.js';
import { type Transport, wireTimeMs } from './transport.js';

/** Carries commands to a display and its answers back, with or without the small protocol. */
export interface Channel {
  readonly line: Transport;
  /** The most that one `send` takes. */
  readonly packetBytes: number;
  /** How many packets were sent again after no answer. The display may have taken them twice. */
  readonly doubtfulPackets: number;
  send(bytes: Uint8Array): Promise<void>;
  /** What the display has to say just now; often nothing. */
  poll(): Promise<Uint8Array>;
  /** Gives the display time to store what it has, where nothing else would hold us back. */
  pause(): Promise<void>;
  /** Addresses the display again after it has restarted. */
  resume(): Promise<void>;
  /** Leaves the bus as it was found. */
  release(): Promise<void>;
}

export async function sendAll(channel: Channel, bytes: Uint8Array, sent?: (count: number) => void): Promise<void> {
  for (let at = 0; at < bytes.length; at += channel.packetBytes) {
    const part = bytes.subarray(at, at + channel.packetBytes);
    await channel.send(part);
    sent?.(part.length);
  }
}

const POLL_INTERVAL_MS = 20;
/** A display that talks without end must not hold us forever. */
const MOST_POLLS = 4000;

/** Empties the display's send buffer, so that an old answer is not taken for a new one. */
export async function discardAnswers(channel: Channel): Promise<void> {
  for (let polls = 0; polls < MOST_POLLS; polls++) if ((await channel.poll()).length === 0) return;
}

/** Gathers what the display sends until `isComplete` or the timeout. */
export async function collect(
  channel: Channel,
  isComplete: (bytes: Uint8Array) => boolean,
  timeoutMs: number,
): Promise<Uint8Array> {
  const { line } = channel;
  const deadline = line.now() + timeoutMs;
  let bytes = await channel.poll();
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

  /** Keeps to the line's pace, since the driver would take far more than has left. */
  async send(bytes: Uint8Array): Promise<void> {
    const { line } = this;
    if (this.freeAt > line.now()) await line.sleep(this.freeAt - line.now());
    await line.write(bytes);
    if (line.baud && !this.hasHandshake)
      this.freeAt = Math.max(this.freeAt, line.now() - 2) + wireTimeMs(line, bytes.length);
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
