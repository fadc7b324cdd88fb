import { concat, NO_BYTES } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import type { Channel } from './channel.js';
import { ACK, DC1, DC2, NAK, packet, payloadOf, request } from './packets.js';
import { type Transport, wireTimeMs } from './transport.js';

/** Tries for one packet. */
const TRIES = 10;
/** Of these, how many may go unanswered: each costs the display's whole timeout. */
const SILENT_TRIES = 4;
/** A display drops half a packet after this time, unless it was set otherwise. */
const DEFAULT_TIMEOUT_MS = 2000;
const TIMEOUT_MARGIN_MS = 200;
/** Lets the rest of a spoiled exchange pass before the next begins. */
const QUIET_MS = 10;
/** A macro can wait 25.5 s in one command, and takes nothing in meanwhile. */
const FULL_BUFFER_TIMEOUT_MS = 60_000;
const FULL_BUFFER_POLL_MS = 20;
/** The eDIP240's, whose early firmware cannot be asked. */
const SMALLEST_PACKET = 64;
/** The display with this RS-485 address is selected after power-on. */
const DEFAULT_ADDRESS = 7;

/** The display did not take a packet, though the line is up. */
export class NoAnswer extends InputError {}

type Reply = 'ack' | 'nak' | 'silence';

export interface ProtocolSettings {
  packetBytes: number;
  sendPacketBytes: number;
  timeoutMs: number;
}

/** The host's side of the small protocol. */
export class SmallProtocol implements Channel {
  packetBytes = SMALLEST_PACKET;
  doubtfulPackets = 0;
  private timeoutMs = DEFAULT_TIMEOUT_MS;

  constructor(
    readonly line: Transport,
    private readonly address?: number,
  ) {}

  private async offer(bytes: Uint8Array, timeoutMs = this.timeoutMs + TIMEOUT_MARGIN_MS): Promise<Reply> {
    const { line } = this;
    line.drain();
    await line.write(bytes);
    const [answer] = await line.read(1, timeoutMs + wireTimeMs(line, bytes.length));
    if (answer === ACK) return 'ack';
    if (answer !== undefined) await line.sleep(answer === NAK ? QUIET_MS : timeoutMs);
    return answer === NAK ? 'nak' : 'silence';
  }

  private async readPacket(start: number, timeoutMs: number): Promise<Uint8Array | undefined> {
    const { line } = this;
    const head = await line.read(2, timeoutMs);
    const body = head.length === 2 ? await line.read(head[1] + 1, timeoutMs + wireTimeMs(line, head[1])) : NO_BYTES;
    const payload = head[0] === start ? payloadOf(concat([head, body])) : undefined;
    if (!payload) await line.sleep(QUIET_MS + wireTimeMs(line, 128));
    return payload;
  }

  private failure(reply: Reply): NoAnswer {
    if (reply === 'silence') return new NoAnswer('the display has stopped answering', 'check the cable and the power');
    return new NoAnswer(
      `the display refused a packet ${TRIES} times`,
      'the line is noisy; shorten the cable or lower the baud rate',
    );
  }

  /** Sends a request until it is taken, and reads the packet that answers it, if `start` says that one does. */
  private async ask(bytes: Uint8Array, start?: number, tries = TRIES): Promise<Uint8Array> {
    let next = bytes;
    let reply: Reply = 'silence';
    for (let tried = 0, silent = 0; tried < tries && silent < SILENT_TRIES; tried++) {
      reply = await this.offer(next);
      if (reply === 'silence') silent++;
      if (reply !== 'ack') continue;
      const payload = start === undefined ? NO_BYTES : await this.readPacket(start, this.timeoutMs);
      if (payload) return payload;
      // Only now is it certain that the display's last packet is the one that we want.
      next = request('R');
    }
    throw this.failure(reply);
  }

  poll(): Promise<Uint8Array> {
    return this.ask(request('S'), DC1);
  }

  async buffers(): Promise<{ ready: number; free: number }> {
    const [ready, free] = await this.ask(request('I'), DC2);
    return { ready, free };
  }

  async settings(): Promise<ProtocolSettings> {
    const [packetBytes, sendPacketBytes, hundredths] = await this.ask(request('P'), DC2, 2);
    return { packetBytes, sendPacketBytes, timeoutMs: hundredths * 10 };
  }

  async configure(sendPacketBytes: number, timeoutMs: number): Promise<void> {
    await this.ask(request('D', sendPacketBytes, timeoutMs / 10));
    this.timeoutMs = timeoutMs;
  }

  /** One short try, for finding the baud rate. */
  async answers(timeoutMs?: number): Promise<boolean> {
    if (this.address !== undefined) return (await this.offer(request('AS', this.address), timeoutMs)) === 'ack';
    if ((await this.offer(request('S'), timeoutMs)) !== 'ack') return false;
    return (await this.readPacket(DC1, timeoutMs ?? this.timeoutMs)) !== undefined;
  }

  /** Learns the packet size, and undoes settings with which a product's own firmware would hinder us. */
  async start(): Promise<void> {
    if (this.address !== undefined && this.address !== DEFAULT_ADDRESS)
      await this.offer(request('AD', DEFAULT_ADDRESS), TIMEOUT_MARGIN_MS);
    let settings: ProtocolSettings;
    try {
      settings = await this.settings();
    } catch (error) {
      if (error instanceof NoAnswer) return;
      throw error;
    }
    this.packetBytes = settings.packetBytes || SMALLEST_PACKET;
    this.timeoutMs = Math.max(settings.timeoutMs, DEFAULT_TIMEOUT_MS);
    if (settings.sendPacketBytes < SMALLEST_PACKET || settings.timeoutMs < TIMEOUT_MARGIN_MS)
      await this.configure(SMALLEST_PACKET, DEFAULT_TIMEOUT_MS);
  }

  /** Whether the buffer was too full for `count` bytes. It has room when this returns. */
  private async waitForRoom(count: number, deadline: number): Promise<boolean> {
    let waited = false;
    while ((await this.buffers()).free < count) {
      if (this.line.now() > deadline) {
        throw new NoAnswer(
          `the display's receive buffer stayed full for ${FULL_BUFFER_TIMEOUT_MS / 1000} s`,
          'a macro may be running without end; restart the display with its DPOM pin low',
        );
      }
      waited = true;
      await this.line.sleep(FULL_BUFFER_POLL_MS);
    }
    return waited;
  }

  async send(bytes: Uint8Array): Promise<void> {
    const framed = packet(DC1, bytes);
    const deadline = this.line.now() + FULL_BUFFER_TIMEOUT_MS;
    for (let refused = 0, silent = 0; ; ) {
      const reply = await this.offer(framed);
      if (reply === 'ack') return;
      if (reply === 'silence') {
        this.doubtfulPackets++;
        silent++;
      } else if (!(await this.waitForRoom(bytes.length, deadline))) refused++;
      if (refused >= TRIES || silent >= SILENT_TRIES) throw this.failure(reply);
    }
  }

  async pause(): Promise<void> {}

  async resume(): Promise<void> {
    if (this.address !== undefined) await this.ask(request('AS', this.address));
  }

  async release(): Promise<void> {
    if (this.address === undefined || this.address === DEFAULT_ADDRESS) return;
    await this.offer(request('AD', this.address), TIMEOUT_MARGIN_MS);
    await this.offer(request('AS', DEFAULT_ADDRESS), TIMEOUT_MARGIN_MS);
  }
}
