import { latin1Bytes } from '../../support/bytes.js';
import { type Transport, wireTimeMs } from '../transport/transport.js';
import type { Channel } from './channel.js';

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
