/**
 * The serial port of a virtual display. It plays the display's side of the small protocol: it checks packets, answers
 * with ACK or NAK, and hands the commands to the display. On request it also simulates the faults in faults.ts.
 */
import { ACK, DC1, DC2, NAK, packet, payloadOf } from '../../serial/protocol/packets.js';
import { concat, latin1Text, NO_BYTES } from '../../support/bytes.js';
import { seededRandom } from '../../support/numbers.js';
import type { VirtualDisplay } from '../display/display.js';
import type { Faults } from './faults.js';

const DEFAULT_ADDRESS = 7;
const DEFAULT_TIMEOUT = 200;
const SLOW_BUFFER_MS = 300;

export interface PortOptions {
  /** False for a display whose protocol is switched off. The KIT240 has no protocol. */
  protocol?: boolean;
  /** The RS-485 address that the display's address pins select. */
  address?: number;
  faults?: Faults;
  seed?: number;
  /** Sees a packet that was still incomplete when its time ran out. */
  onTimeout?: (bytes: Uint8Array, timeoutMs: number) => void;
}

export class ProtocolPort {
  /** The cable has been pulled. */
  disconnected = false;
  private readonly random: () => number;
  private readonly faults: Faults;
  private readonly packetBytes?: number;
  private readonly frame: number[] = [];
  private frameStartedAt = 0;
  private packets = 0;
  private fullUntil = 0;
  private restartsSeen = -1;
  private state = { selected: true, sendBytes: 0, timeout: DEFAULT_TIMEOUT, lastPacket: NO_BYTES };

  constructor(
    private readonly display: VirtualDisplay,
    private readonly options: PortOptions = {},
  ) {
    this.random = seededRandom(options.seed ?? 1);
    this.faults = options.faults ?? {};
    this.packetBytes = options.protocol === false ? undefined : display.target.packetBytes;
    Object.assign(display.infoQuirks, { seconds: this.faults.slowInfo ?? 0, extraBytes: this.faults.extraLength ?? 0 });
  }

  private happens(fault: keyof Faults): boolean {
    return this.random() < (this.faults[fault] ?? 0);
  }

  private maybeSpoil(bytes: Uint8Array): Uint8Array {
    if (bytes.length === 0 || !this.happens('spoiledByte')) return bytes;
    const copy = Uint8Array.from(bytes);
    copy[Math.floor(this.random() * copy.length)] ^= 1 << Math.floor(this.random() * 8);
    return copy;
  }

  /** The address from #KA is used only if the pins select address 0. */
  private get address(): number {
    const { address = DEFAULT_ADDRESS } = this.options;
    return address === 0 ? (this.display.firmware.core.address ?? 0) : address;
  }

  /** The bytes that the display sends without being asked. With the protocol there are none, since the host must poll. */
  pending(): Uint8Array {
    return this.packetBytes || this.disconnected ? NO_BYTES : this.display.takeSent();
  }

  /** Takes the bytes that arrived during the last `wireMs` milliseconds, and returns the reply to the host. */
  receive(bytes: Uint8Array, wireMs = 0): Uint8Array {
    const answer = this.hear(bytes, wireMs);
    return this.faults.echo ? concat([bytes, answer]) : answer;
  }

  /** The timeout limits the time for the whole packet, not the gap between two bytes. */
  dropOverduePacket(time = this.display.now): void {
    const timeoutMs = this.state.timeout * 10;
    if (this.frame.length === 0 || time - this.frameStartedAt < timeoutMs) return;
    const dropped = Uint8Array.from(this.frame.splice(0));
    this.options.onTimeout?.(dropped, timeoutMs);
  }

  private hear(bytes: Uint8Array, wireMs: number): Uint8Array {
    const { display, packetBytes } = this;
    if (this.disconnected || display.now < display.deafUntil) return NO_BYTES;
    if (!packetBytes) {
      display.receive(this.maybeSpoil(bytes));
      return this.pending();
    }
    if (this.restartsSeen !== display.restarts) {
      this.restartsSeen = display.restarts;
      const selected = (this.options.address ?? DEFAULT_ADDRESS) === DEFAULT_ADDRESS;
      const sendBytes = Math.min(packetBytes, 128);
      this.state = { selected, sendBytes, timeout: DEFAULT_TIMEOUT, lastPacket: packet(DC1, []) };
    }
    const answers: Uint8Array[] = [];
    let time = display.now - wireMs;
    for (const byte of this.maybeSpoil(bytes)) {
      time += wireMs / bytes.length;
      this.dropOverduePacket(time);
      if (this.frame.length === 0) this.frameStartedAt = time;
      if (this.frame.length > 0 || byte === DC1 || byte === DC2) this.frame.push(byte);
      if (this.frame.length === this.frame[1] + 3)
        answers.push(this.answerWithFaults(Uint8Array.from(this.frame.splice(0)), packetBytes));
    }
    return this.maybeSpoil(concat(answers));
  }

  private answerWithFaults(frame: Uint8Array, packetBytes: number): Uint8Array {
    this.disconnected = ++this.packets > (this.faults.disconnect ?? Number.POSITIVE_INFINITY);
    if (this.disconnected || this.happens('lostPacket')) return NO_BYTES;
    if (frame[0] === DC1 && frame[1] >= 2 && this.happens('unseenDamage')) {
      const at = 2 + Math.floor(this.random() * (frame[1] - 1));
      frame[at]++;
      frame[at + 1]--;
    }
    const payload = this.happens('nak') ? undefined : payloadOf(frame);
    const answer = this.answer(frame[0], payload, packetBytes);
    return this.happens('lostAck') ? NO_BYTES : answer;
  }

  private get free(): number {
    return this.display.now < this.fullUntil ? 0 : this.display.receiveBufferFree;
  }

  private answer(start: number, payload: Uint8Array | undefined, packetBytes: number): Uint8Array {
    const { display, state } = this;
    const letters = payload && start === DC2 ? latin1Text(payload, 0, 2) : '';
    if (payload?.length === 3 && (letters === 'AS' || letters === 'AD')) {
      if (payload[2] !== this.address) return NO_BYTES;
      state.selected = letters === 'AS';
      return Uint8Array.of(ACK);
    }
    if (!state.selected) return NO_BYTES;
    if (!payload) return Uint8Array.of(NAK);
    if (start === DC2) return this.answerRequest(payload, packetBytes);
    if (payload.length > Math.min(packetBytes, this.free)) return Uint8Array.of(NAK);
    display.receive(payload);
    if (this.happens('slowBuffer')) this.fullUntil = display.now + SLOW_BUFFER_MS;
    return Uint8Array.of(ACK);
  }

  private answerRequest(payload: Uint8Array, packetBytes: number): Uint8Array {
    const { display, state } = this;
    const letter = latin1Text(payload, 0, 1);
    if (letter === 'D' && payload.length === 3) {
      Object.assign(state, { sendBytes: Math.min(payload[1] || 1, packetBytes, 128), timeout: payload[2] || 1 });
      return Uint8Array.of(ACK);
    }
    const isPollWithReturn = latin1Text(payload) === 'S\r';
    if ((payload.length !== 1 && !isPollWithReturn) || !'SIPR'.includes(letter)) return Uint8Array.of(NAK);
    if (letter === 'S') state.lastPacket = packet(DC1, display.takeSent(state.sendBytes));
    if (letter === 'I') state.lastPacket = packet(DC2, [Math.min(display.sentWaiting, 255), this.free]);
    if (letter === 'P') state.lastPacket = packet(DC2, [packetBytes, state.sendBytes, state.timeout]);
    return concat([Uint8Array.of(ACK), state.lastPacket]);
  }
}
