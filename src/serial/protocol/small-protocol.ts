import { concat, NO_BYTES } from '../../support/bytes.js';
import { clamp } from '../../support/numbers.js';
import { type Transport, wireTimeMs } from '../transport/transport.js';
import { Bus } from './bus.js';
import { type Channel, CLOSE_MONITOR, NoAnswer } from './channel.js';
import { DC1, DC2, offer, packet, payloadOf, QUIET_MS, type Reply, request, SHORT_WAIT_MS } from './packets.js';

/** How often one packet is tried. */
const TRIES = 10;
/** How many of these tries may go unanswered. Each one costs the display's whole timeout. */
const SILENT_TRIES = 5;
/** A display drops a packet that is not whole after this time, unless it was set otherwise. */
const DEFAULT_TIMEOUT_MS = 2000;
/** The share of that time which a packet may spend on the wire; the rest is for the host's own delays. */
const WIRE_SHARE = 0.5;
/** A macro can wait 25.5 s in one command, and takes nothing in meanwhile. */
const FULL_BUFFER_TIMEOUT_MS = 60_000;
const FULL_BUFFER_POLL_MS = 20;
/** The packet size of the eDIP240. It is used for a display that does not report its own, as with early firmware. */
const SMALLEST_PACKET = 64;
/** A record's header and the command to restart must each fit one packet. */
const SHORTEST_USEFUL_PACKET = 16;
const FRAME_BYTES = 3;

/** The host's side of the small protocol. */
export class SmallProtocol implements Channel {
  packetBytes = SMALLEST_PACKET;
  doubtfulPackets = 0;
  private timeoutMs = DEFAULT_TIMEOUT_MS;
  private readonly bus: Bus;
  private onMove?: (message: string) => void;

  /** `remoteBaud` is the rate behind a serial server, if the user has named it. */
  constructor(
    readonly line: Transport,
    address?: number,
    private readonly remoteBaud?: number,
  ) {
    this.bus = new Bus(line, address);
  }

  private offer(bytes: Uint8Array, timeoutMs = this.timeoutMs + SHORT_WAIT_MS): Promise<Reply> {
    return offer(this.line, bytes, timeoutMs);
  }

  private async readPacket(start: number, timeoutMs: number): Promise<Uint8Array | undefined> {
    const { line } = this;
    const head = await line.read(2, timeoutMs);
    const body = head.length === 2 ? await line.read(head[1] + 1, timeoutMs + wireTimeMs(line, head[1])) : NO_BYTES;
    const payload = head[0] === start ? payloadOf(concat([head, body])) : undefined;
    if (!payload) await line.sleep(QUIET_MS + wireTimeMs(line, 128));
    return payload;
  }

  private errorFor(reply: Reply): NoAnswer {
    if (reply !== 'nak')
      return new NoAnswer('the display has stopped answering', `check the cable and the power, and ${CLOSE_MONITOR}`);
    return new NoAnswer(
      `the display refused a packet ${TRIES} times`,
      'shorten the cable or lower the baud rate, because the line seems to be noisy',
    );
  }

  /** Sends a request until it is taken, and reads the packet that answers it, if `start` says that one does. */
  private async ask(bytes: Uint8Array, start?: number, tries = TRIES): Promise<Uint8Array> {
    let next = bytes;
    let reply: Reply = 'silence';
    for (let tried = 0, silent = 0; tried < tries && silent < SILENT_TRIES; tried++) {
      reply = await this.offer(next);
      if (reply === 'silence' || reply === 'noise') silent++;
      if (reply !== 'ack') continue;
      const payload = start === undefined ? NO_BYTES : await this.readPacket(start, this.timeoutMs);
      if (payload) return payload;
      // The answer was damaged, so R asks for it again. R is safe only after an ACK: before that, it would fetch the
      // answer to an earlier request.
      next = request('R');
    }
    throw this.errorFor(reply);
  }

  poll(): Promise<Uint8Array> {
    return this.ask(request('S'), DC1);
  }

  private async freeBytes(): Promise<number> {
    const [_ready, free] = await this.ask(request('I'), DC2);
    return free;
  }

  async settings(): Promise<{ packetBytes: number; sendPacketBytes: number; timeoutMs: number }> {
    const [packetBytes, sendPacketBytes, hundredths] = await this.ask(request('P'), DC2, 3);
    return { packetBytes, sendPacketBytes, timeoutMs: hundredths * 10 };
  }

  async configure(sendPacketBytes: number, timeoutMs: number): Promise<void> {
    await this.ask(request('D', sendPacketBytes, timeoutMs / 10));
    this.timeoutMs = timeoutMs;
  }

  /** One short try, for finding the baud rate. */
  async answers(timeoutMs?: number): Promise<boolean> {
    const { address } = this.bus;
    if (address !== undefined) return (await this.offer(request('AS', address), timeoutMs)) === 'ack';
    if ((await this.offer(request('S'), timeoutMs)) !== 'ack') return false;
    return (await this.readPacket(DC1, timeoutMs ?? this.timeoutMs)) !== undefined;
  }

  /** How many bytes fit a packet that must be whole within `timeoutMs`. */
  private bytesWithin(timeoutMs: number): number {
    const byteMs = wireTimeMs({ baud: this.line.baud ?? this.remoteBaud }, 1);
    return Math.round((timeoutMs * WIRE_SHARE) / byteMs) - FRAME_BYTES;
  }

  /** Makes ours the only display that listens, and learns how large a packet may be. */
  async start(): Promise<void> {
    await this.bus.clear();
    await this.resume();
    const settings = await this.settings().catch((error) => {
      if (!(error instanceof NoAnswer)) throw error;
    });
    const largest = settings?.packetBytes || SMALLEST_PACKET;
    // The user's own firmware may have set small packets or a short timeout, which would hinder an upload.
    if (settings) {
      this.timeoutMs = Math.max(settings.timeoutMs, DEFAULT_TIMEOUT_MS);
      const isHasty = settings.timeoutMs < SHORT_WAIT_MS || this.bytesWithin(settings.timeoutMs) < largest;
      if (settings.sendPacketBytes < SMALLEST_PACKET || (isHasty && settings.timeoutMs < DEFAULT_TIMEOUT_MS))
        await this.configure(SMALLEST_PACKET, DEFAULT_TIMEOUT_MS);
    }
    // The packet must fit the default timeout even if a longer one is set, since a restart brings the default back.
    this.packetBytes = clamp(this.bytesWithin(DEFAULT_TIMEOUT_MS), SHORTEST_USEFUL_PACKET, largest);
  }

  /** Waits until the receive buffer has room for `count` bytes, and gives whether any waiting was needed. */
  private async waitForRoom(count: number, deadline: number): Promise<boolean> {
    let waited = false;
    while ((await this.freeBytes()) < count) {
      if (this.line.now() > deadline) {
        throw new NoAnswer(
          `the display's receive buffer stayed full for ${FULL_BUFFER_TIMEOUT_MS / 1000} s`,
          'restart the display with its DPOM pin low, because a macro may be in an endless loop',
        );
      }
      waited = true;
      await this.line.sleep(FULL_BUFFER_POLL_MS);
    }
    return waited;
  }

  async sendOnce(bytes: Uint8Array): Promise<boolean> {
    const framed = packet(DC1, bytes);
    const deadline = this.line.now() + FULL_BUFFER_TIMEOUT_MS;
    for (let refused = 0; refused < TRIES; ) {
      const reply = await this.offer(framed);
      if (reply === 'ack') return true;
      if (reply !== 'nak') {
        this.doubtfulPackets++;
        return false;
      }
      if (!(await this.waitForRoom(bytes.length, deadline))) refused++;
    }
    throw this.errorFor('nak');
  }

  async send(bytes: Uint8Array): Promise<void> {
    for (let tries = 0; tries < SILENT_TRIES; tries++) if (await this.sendOnce(bytes)) return;
    throw this.errorFor('silence');
  }

  async pause(): Promise<void> {}

  async expectMove(addresses: readonly number[], onStatus?: (message: string) => void): Promise<void> {
    this.onMove = onStatus;
    await this.bus.expectMove(addresses);
    await this.resume();
  }

  async resume(): Promise<void> {
    const { bus } = this;
    const { address, takenAddresses } = bus;
    if (address === undefined) return;
    let reply: Reply = 'silence';
    for (let tried = 0, silent = 0; tried < TRIES && silent < SILENT_TRIES; tried++) {
      reply = await this.offer(request('AS', address));
      if (reply === 'ack') return;
      if (reply === 'nak') continue;
      silent++;
      if (await bus.followMove())
        return this.onMove?.(
          `the display has moved from address ${address} to ${bus.address}. Use --address ${bus.address} from now on`,
        );
    }
    if (reply === 'nak' || takenAddresses.length === 0) throw this.errorFor(reply);
    throw new NoAnswer(
      `the display no longer answers at address ${address}, and may have moved to ${takenAddresses.join(' or ')}, which another display has`,
      'check the cable. If the address has changed, disconnect the other display, and give each display its own address with #KA',
    );
  }

  release(): Promise<void> {
    return this.bus.release();
  }
}
