import { InputError } from '../../support/errors.js';
import { range } from '../../support/numbers.js';
import { type Transport, wireTimeMs } from '../transport/transport.js';
import { offer, type Reply, request, SHORT_WAIT_MS } from './packets.js';

/** The display with this address is selected after power-on. */
const DEFAULT_ADDRESS = 7;
const PIN_ADDRESSES = range(0, 7);
/** Addresses above 7 can be set only with #KA. */
const ALL_ADDRESSES = range(0, 255);
/** The wait after a packet that may or may not get an ACK, so that the next packet does not collide with one. */
const TURN_MS = 20;
/** A single missing answer may be a lost packet, so a request is tried several times. */
const TRIES = 3;
/** How often a packet is sent while the answer is a NAK or noise. */
const REFUSED_TRIES = 10;
const LONGEST_PACKET = 258;

export function stillAnswersError(address: number): InputError {
  return new InputError(
    `a display still answers after all addresses were deselected, so it would also receive the data for address ${address}`,
    'disconnect the other displays, or leave out the address if there is only one display',
  );
}

/** Selects displays on an RS-485 line. The datasheets do not say that selecting one display deselects the others. */
export class Bus {
  /** Addresses to which our display may move. No other display has them, so whichever answers there is ours. */
  private freeAddresses: number[] = [];
  /** Addresses to which our display may move, but which another display has. They are never tried. */
  takenAddresses: number[] = [];

  constructor(
    private readonly line: Transport,
    public address?: number,
  ) {}

  private async repeatWhileSilent(bytes: Uint8Array): Promise<Reply> {
    let reply: Reply = 'silence';
    for (let tries = 0; tries < TRIES && reply === 'silence'; tries++)
      reply = await offer(this.line, bytes, SHORT_WAIT_MS);
    return reply;
  }

  /** Sends a packet until it gets an ACK. It gives up sooner on silence, which usually means that no display is there. */
  private async deliver(bytes: Uint8Array, silentTries = TRIES, timeoutMs = SHORT_WAIT_MS): Promise<Reply> {
    let [silent, refused] = [0, 0];
    for (;;) {
      const reply = await offer(this.line, bytes, timeoutMs);
      if (reply === 'silence') silent++;
      else refused++;
      if (reply === 'ack' || silent === silentTries || refused === REFUSED_TRIES) return reply;
    }
  }

  /** Deselects each address, and gives the last one that answered with an ACK, if any did. */
  private async deselect(addresses: readonly number[]): Promise<number | undefined> {
    let answered: number | undefined;
    for (const address of addresses)
      if ((await this.deliver(request('AD', address), 1, TURN_MS)) === 'ack') answered = address;
    // Wait, so that a late ACK is not taken for the answer to the next packet.
    await this.line.sleep(SHORT_WAIT_MS);
    return answered;
  }

  /**
   * Selects the default address alone. Without an address from the user, the line probably has only one display, so the
   * default address is never deselected.
   */
  private async restoreDefault(): Promise<void> {
    const other = await this.deselect(PIN_ADDRESSES.filter((address) => address !== DEFAULT_ADDRESS));
    const reply = await this.deliver(request('AS', DEFAULT_ADDRESS));
    if (other === undefined || reply !== 'silence') return;
    throw new InputError(
      `no display answers at the usual address ${DEFAULT_ADDRESS}, but a display answers at address ${other}`,
      `pass --address ${other} if that is the display that you mean`,
    );
  }

  /** Deselects any display that a killed run or another host has left selected. The caller then selects its own. */
  async clear(): Promise<void> {
    if (this.address === undefined) return this.restoreDefault();
    for (const addresses of [PIN_ADDRESSES, PIN_ADDRESSES, ALL_ADDRESSES]) {
      await this.deselect([...new Set([this.address, ...addresses])]);
      if ((await this.repeatWhileSilent(request('I'))) === 'silence') return;
      await this.line.sleep(SHORT_WAIT_MS);
    }
    throw stillAnswersError(this.address);
  }

  /**
   * Finds out which of the addresses belong to other displays, before ours may move to one of them. Afterwards, the
   * caller selects its own display again.
   */
  async expectMove(addresses: readonly number[]): Promise<void> {
    if (this.address === undefined) return;
    const others = [...new Set(addresses)].filter((address) => address !== this.address);
    this.freeAddresses = [this.address];
    this.takenAddresses = [];
    for (const address of others) {
      const isFree = (await this.deliver(request('AS', address))) === 'silence';
      (isFree ? this.freeAddresses : this.takenAddresses).push(address);
    }
    if (others.length > 0) await this.deselect(others);
    if (this.takenAddresses.length > 0) await this.clear();
  }

  /** Selects our display at an address to which it may have moved, and gives whether it answered there. */
  async followMove(): Promise<boolean> {
    for (const address of this.freeAddresses) {
      if (address === this.address || (await this.deliver(request('AS', address))) !== 'ack') continue;
      this.address = address;
      return true;
    }
    return false;
  }

  /** Leaves the line as it is after power-on. */
  async release(): Promise<void> {
    const { line, address } = this;
    if (address === undefined) return;
    // An interrupted exchange may still be on the wire.
    await line.sleep(TURN_MS + wireTimeMs(line, LONGEST_PACKET));
    if (address !== DEFAULT_ADDRESS) await this.deliver(request('AD', address));
    await this.deliver(request('AS', DEFAULT_ADDRESS));
  }
}
