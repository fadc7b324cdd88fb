import type { ImageFile, ImageRecord } from '../image/image-file.js';
import { sameBytes } from '../support/bytes.js';
import { type Channel, NoAnswer, sendAll } from './protocol/channel.js';

/** The longest record has 130 packets. On a line that loses one ACK in a hundred, only one try in four succeeds. */
const RECORD_TRIES = 40;
const RESTART_TRIES = 4;
/** The wait that is part of the restart command, plus a guess at how long the restart takes. */
const RESTART_MS = 600;
/** Enough zeros to end any command of a preamble. */
const MIN_PADDING = 32;

/** The records whose bytes differ from the old memory. The two images may be split into records differently. */
export function changedRecords(file: ImageFile, old: ImageFile): ImageRecord[] {
  return file.records.filter(({ name, address, data }) => {
    const region = old.regions.find((each) => each.name === name);
    const start = address - (region?.address ?? 0);
    return !region || start < 0 || !sameBytes(data, region.data.subarray(start, start + data.length));
  });
}

/** Sends packets until one goes unanswered, and gives how many bytes the display is known to have taken. */
async function sendUntilDoubt(channel: Channel, bytes: Uint8Array, reached: (count: number) => void): Promise<number> {
  let taken = 0;
  while (taken < bytes.length) {
    const part = bytes.subarray(taken, taken + channel.packetBytes);
    if (!(await channel.sendOnce(part))) break;
    taken += part.length;
    reached(taken);
  }
  return taken;
}

/**
 * Sends a record or a preamble. An unanswered packet is not repeated, because the display might then take it twice.
 * Instead, zeros fill up the record, and the whole record is sent again. Surplus zeros have no effect. The record's
 * header fits in its first packet, so the display never writes to a wrong address.
 */
export async function sendRecord(channel: Channel, bytes: Uint8Array, reached: (count: number) => void): Promise<void> {
  for (let tries = 0; tries < RECORD_TRIES; tries++) {
    const taken = await sendUntilDoubt(channel, bytes, reached);
    if (taken === bytes.length) return channel.pause();
    await sendAll(channel, new Uint8Array(Math.max(bytes.length - taken, MIN_PADDING)));
  }
  throw new NoAnswer(
    `the line lost a packet of one record ${RECORD_TRIES} times running`,
    'shorten the cable or lower the baud rate',
  );
}

/** The image's closing command, which restarts the display. */
export function restartCommand({ bytes, records }: ImageFile): Uint8Array {
  return bytes.subarray(records[records.length - 1].end);
}

export function waitForRestart(channel: Channel): Promise<void> {
  return channel.line.sleep(RESTART_MS);
}

export async function restart(channel: Channel, file: ImageFile): Promise<void> {
  for (let tries = 0; tries < RESTART_TRIES; tries++) {
    // If only the ACK was lost, the display has restarted and is no longer selected.
    if (tries > 0) await channel.resume();
    if (await channel.sendOnce(restartCommand(file))) return channel.pause();
  }
  throw new NoAnswer('the display does not take the command to restart', 'check the cable and the power');
}
