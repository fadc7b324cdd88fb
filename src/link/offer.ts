import { ACK, NAK } from './packets.js';
import { type Transport, wireTimeMs } from './transport.js';

/** Lets the rest of a spoiled exchange pass before the next begins. */
export const QUIET_MS = 10;
/** For an ACK that may well not come. A display has it ready at once, but adapters and networks take their time. */
export const SHORT_WAIT_MS = 200;

/** After `noise` or `silence`, the display may or may not have taken the packet. */
export type Reply = 'ack' | 'nak' | 'noise' | 'silence';

/** Sends one packet once, and reads the byte that answers it. */
export async function offer(line: Transport, bytes: Uint8Array, timeoutMs: number): Promise<Reply> {
  const waitMs = timeoutMs + wireTimeMs(line, bytes.length);
  line.drain();
  await line.write(bytes);
  let [answer] = await line.read(1, waitMs);
  // No answer starts as a packet does, so this is an adapter's echo.
  if (answer === bytes[0]) answer = (await line.read(bytes.length, waitMs))[bytes.length - 1];
  if (answer === ACK) return 'ack';
  if (answer === undefined) return 'silence';
  await line.sleep(answer === NAK ? QUIET_MS : timeoutMs);
  return answer === NAK ? 'nak' : 'noise';
}
