import { type Transport, wireTimeMs } from '../transport/transport.js';

export const DC1 = 0x11;
export const DC2 = 0x12;
export const ACK = 0x06;
export const NAK = 0x15;

function checksum(bytes: Uint8Array): number {
  return bytes.reduce((total, byte) => total + byte, 0) & 0xff;
}

/** Builds a packet: the start byte (DC1 for data, DC2 for a request), the length, the payload, and the sum of these. */
export function packet(start: number, payload: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(payload.length + 3);
  bytes.set([start, payload.length]);
  bytes.set(payload, 2);
  bytes[bytes.length - 1] = checksum(bytes);
  return bytes;
}

export function request(letters: string, ...values: number[]): Uint8Array {
  return packet(DC2, [...Buffer.from(letters), ...values]);
}

/** The payload of a whole packet, or undefined if its length or its checksum is wrong. */
export function payloadOf(bytes: Uint8Array): Uint8Array | undefined {
  const isWhole = bytes.length === bytes[1] + 3 && checksum(bytes.subarray(0, -1)) === bytes.at(-1);
  return isWhole ? bytes.subarray(2, -1) : undefined;
}

/** The wait after a damaged exchange, so that its last bytes have passed before the next one begins. */
export const QUIET_MS = 10;
/** The timeout for an ACK that may not come. A display answers at once, but USB adapters and networks add a delay. */
export const SHORT_WAIT_MS = 200;

/** After `noise` or `silence`, the display may or may not have taken the packet. */
export type Reply = 'ack' | 'nak' | 'noise' | 'silence';

/** Sends one packet once, and reads the byte that answers it. */
export async function offer(line: Transport, bytes: Uint8Array, timeoutMs: number): Promise<Reply> {
  const waitMs = timeoutMs + wireTimeMs(line, bytes.length);
  line.drain();
  await line.write(bytes);
  let [answer] = await line.read(1, waitMs);
  // A display's reply never starts with DC1 or DC2, so this is an RS-485 adapter echoing our own packet.
  if (answer === bytes[0]) answer = (await line.read(bytes.length, waitMs))[bytes.length - 1];
  if (answer === ACK) return 'ack';
  if (answer === undefined) return 'silence';
  await line.sleep(answer === NAK ? QUIET_MS : timeoutMs);
  return answer === NAK ? 'nak' : 'noise';
}
