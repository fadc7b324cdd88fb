// Programs a display: asks what it is, sends the image record by record, restarts it, and compares its checksum with
// the image's. A record or a whole upload that goes wrong is sent again.

import { findTarget } from '../displays/targets/index.js';
import type { ImageFile, ImageRecord } from '../image/image-file.js';
import type { MemoryCheck } from '../image/memory.js';
import { hex, sameBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { sum } from '../support/numbers.js';
import { grouped } from '../support/words.js';
import { type Identity, identify, requireSameTarget } from './identify.js';
import { addressesSetIn, type Channel, CLOSE_MONITOR, NoAnswer, sendAll } from './protocol/channel.js';

export interface UploadOptions {
  /** Compare the display's checksum with the image's afterwards. True unless set. */
  verify?: boolean;
  /** Upload an image that is marked "(unconfirmed layout)". */
  allowUnconfirmed?: boolean;
  onProgress?: (sentBytes: number, totalBytes: number) => void;
  /** Is called with a sentence for each event that the user should know of, such as a second attempt. */
  onStatus?: (message: string) => void;
}

export interface UploadResult {
  /** What the display calls itself. */
  display?: string;
  /** False only where verifying was switched off. */
  verified: boolean;
  /** Only the changed records were sent. */
  partial: boolean;
  attempts: number;
  sentBytes: number;
  /** Packets that went unanswered. The records that they belong to were sent again. */
  doubtfulPackets: number;
  /** The length that the display reports. It is set only if the CRC is right and the length is not the image's. */
  reportedBytes?: number;
}

/** The longest record has 130 packets. On a line that loses one ACK in a hundred, only one try in four succeeds. */
const RECORD_TRIES = 40;
const RESTART_TRIES = 4;
/** The wait that is part of the restart command, plus a guess at how long the restart takes. */
const RESTART_MS = 600;
/** Enough zeros to end any command of a preamble. */
const MIN_PADDING = 32;
const FULL_UPLOADS = 3;
/** Only a display whose pins select address 0 obeys #KA, so it returns to 0 when no #KA runs. */
const ADDRESS_WITHOUT_KA = 0;
const RECOVERY =
  'flash the display again. If it no longer answers, power it up with its DPOM pin (13) tied to ground, which skips the power-on macro';
const STATES = {
  untouched: "the display's memory is untouched",
  partial: "the display's memory is partly written, so its fonts, pictures and macros are unusable",
  unchecked: "the whole image was sent, but the display's memory could not be checked",
  stored: 'the display has stored the image, but was not restarted after the check',
  wrong: "the display's memory differs from the image, and is unusable",
};

const REMEDIES: Partial<typeof STATES> = {
  partial: RECOVERY,
  unchecked: `if the new project does not run, ${RECOVERY}`,
  stored: 'switch the display off and on',
  wrong: RECOVERY,
};

/** Whether the image is for a display that takes plain bytes, and cannot be asked what it is or holds. */
export function isForKit(file: ImageFile): boolean {
  return findTarget(file.targetName)?.hasSmallProtocol === false;
}

/** Makes the checks that need no display, so that they can run before a port is opened. */
export function checkUploadable(file: ImageFile, { allowUnconfirmed, verify = true }: UploadOptions): void {
  if (file.unconfirmed && !allowUnconfirmed) {
    const message = `the image is marked "(unconfirmed layout)": a real ${file.targetName} is unlikely to accept it, and would lose its fonts`;
    throw new InputError(
      message,
      'use edipc build --driver DIR --hosted or edipc send, which store nothing, or pass --allow-unconfirmed to upload the image anyway',
    );
  }
  if (isForKit(file) && verify)
    throw new InputError(
      `the ${file.targetName} cannot report a checksum of its memory, so an upload cannot be verified`,
      'pass --no-verify',
    );
}

/** Whether the display holds the image. Only the checksums decide, since we do not know what its length counts. */
function holds({ info }: Identity, { storedCrc }: ImageFile): boolean {
  return info?.memory?.computedCrc === storedCrc && info.memory.storedCrc === storedCrc;
}

function unexpectedLength({ info }: Identity, { format, usedBytes }: ImageFile): number | undefined {
  const reported = info?.memory?.usedBytes;
  // Whether an EEPROM's length counts its closing CRC is not known.
  return reported === usedBytes || (format === 'EEP' && reported === usedBytes - 2) ? undefined : reported;
}

function describeMismatch(reported: MemoryCheck, file: ImageFile): string {
  const stored = reported.storedCrc === file.storedCrc ? '' : ` and stores $${hex(reported.storedCrc, 4)}`;
  return `the display reports the CRC $${hex(reported.computedCrc, 4)} over ${grouped(reported.usedBytes)} bytes${stored}, but the image has $${hex(file.storedCrc, 4)} over ${grouped(file.usedBytes)}`;
}

function checkDisplay(identity: Identity, file: ImageFile, verify: boolean): void {
  requireSameTarget(identity, file.targetName);
  const { info } = identity;
  if (info && file.usedBytes > info.memoryBytes) {
    const fix =
      file.format === 'EEP' && info.memoryBytes === 32_768
        ? 'install the optional second EEPROM, or shrink the project'
        : 'shrink the project';
    throw new InputError(
      `the image needs ${grouped(file.usedBytes)} bytes, but the display's memory has ${grouped(info.memoryBytes)}`,
      fix,
    );
  }
  if (verify && !info?.memory)
    throw new InputError(
      "the display did not report its memory's checksum, so an upload cannot be verified",
      'pass --no-verify',
    );
}

/** The records whose bytes differ from the old memory. The two images may be split into records differently. */
function changedRecords(file: ImageFile, old: ImageFile): ImageRecord[] {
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
async function sendRecord(channel: Channel, bytes: Uint8Array, reached: (count: number) => void): Promise<void> {
  for (let tries = 0; tries < RECORD_TRIES; tries++) {
    const taken = await sendUntilDoubt(channel, bytes, reached);
    if (taken === bytes.length) return channel.pause();
    await sendAll(channel, new Uint8Array(Math.max(bytes.length - taken, MIN_PADDING)));
  }
  throw new NoAnswer(
    `a packet of the same record was lost ${RECORD_TRIES} times in a row`,
    'shorten the cable or lower the baud rate',
  );
}

/** The image's closing command, which restarts the display. */
function restartCommand({ bytes, records }: ImageFile): Uint8Array {
  return bytes.subarray(records[records.length - 1].end);
}

export function waitForRestart(channel: Channel): Promise<void> {
  return channel.line.sleep(RESTART_MS);
}

async function restart(channel: Channel, file: ImageFile): Promise<void> {
  for (let tries = 0; tries < RESTART_TRIES; tries++) {
    // If only the ACK was lost, the display has restarted and is no longer selected.
    if (tries > 0) await channel.resume();
    if (await channel.sendOnce(restartCommand(file))) return channel.pause();
  }
  throw new NoAnswer(
    'the display does not accept the command to restart',
    `check the cable and the power, and ${CLOSE_MONITOR}`,
  );
}

/** One upload. It tracks the state of the display, so that an error can say what the display is left with. */
class Upload {
  state: keyof typeof STATES = 'untouched';
  private sentBytes = 0;
  private attempts = 0;

  constructor(
    private readonly channel: Channel,
    private readonly file: ImageFile,
    private readonly options: UploadOptions,
  ) {}

  private async write(records: readonly ImageRecord[]): Promise<void> {
    const { channel, file } = this;
    const parts = [{ start: 0, end: file.records[0].start }, ...records].map(({ start, end }) =>
      file.bytes.subarray(start, end),
    );
    const total = sum(parts.map((part) => part.length)) + restartCommand(file).length;
    let [done, furthest] = [0, 0];
    // A record that is sent again does not count again.
    const reach = (count: number): void => {
      if (count <= furthest) return;
      furthest = count;
      this.options.onProgress?.(count, total);
    };
    this.attempts++;
    this.state = 'partial';
    for (const part of parts) {
      await sendRecord(channel, part, (count) => reach(done + count));
      done += part.length;
    }
    this.state = 'unchecked';
    await restart(channel, file);
    reach(total);
    this.sentBytes += total;
    await waitForRestart(channel);
  }

  private check(): Promise<Identity> {
    return identify(this.channel, { usedBytes: this.file.usedBytes, onStatus: this.options.onStatus });
  }

  private result(identity: Identity, verified: boolean, partial: boolean): UploadResult {
    const { attempts, sentBytes } = this;
    const { doubtfulPackets } = this.channel;
    return { display: identity.version, verified, partial, attempts, sentBytes, doubtfulPackets };
  }

  /** Restarts the display once more, because the check has stopped automatic macros, such as those of #MG. */
  private async finish(after: Identity, partial: boolean): Promise<UploadResult> {
    this.state = 'stored';
    await restart(this.channel, this.file);
    const reportedBytes = unexpectedLength(after, this.file);
    return { ...this.result(after, true, partial), ...(reportedBytes !== undefined && { reportedBytes }) };
  }

  /** Sends only the records that differ from `old`. Gives the display's report if it then holds the new image. */
  private async tryPartial(before: Identity, old: ImageFile): Promise<Identity | undefined> {
    const { onStatus } = this.options;
    if (!holds(before, old)) {
      onStatus?.('the display does not contain the earlier image, so the whole new image is sent');
      return undefined;
    }
    const records = changedRecords(this.file, old);
    if (records.length === 0 && holds(before, this.file)) return before;
    await this.write(records);
    const after = await this.check();
    if (holds(after, this.file)) return after;
    onStatus?.('the changed records did not give the right checksum, so the whole image is sent');
    return undefined;
  }

  async run(since?: ImageFile): Promise<UploadResult> {
    const { channel, file } = this;
    const { verify = true, onStatus } = this.options;
    const before = isForKit(file) ? {} : await identify(channel, { onStatus });
    if (!isForKit(file)) checkDisplay(before, file, verify);
    await channel.expectMove?.([...addressesSetIn(file.memory), ADDRESS_WITHOUT_KA], onStatus);
    const patched = since && verify && (await this.tryPartial(before, since));
    if (patched) return this.finish(patched, true);
    for (let attempt = 1; ; attempt++) {
      await this.write(file.records);
      if (!verify) return this.result(before, false, false);
      const after = await this.check();
      if (holds(after, file)) return this.finish({ ...after, version: before.version }, false);
      const reported = after.info?.memory;
      if (!reported)
        throw new InputError(
          "the display did not report its memory's checksum in time",
          "look at the display's screen to see whether the new project runs",
        );
      const isUnchanged = JSON.stringify(reported) === JSON.stringify(before.info?.memory);
      if (isUnchanged && (!channel.doubtfulPackets || attempt === FULL_UPLOADS)) throw this.writeProtected();
      this.state = 'wrong';
      const problem = describeMismatch(reported, file);
      if (attempt === FULL_UPLOADS)
        throw new InputError(`after ${FULL_UPLOADS} uploads, ${problem}`, 'shorten the cable or lower the baud rate');
      onStatus?.(`${problem}. Uploading again`);
    }
  }

  private writeProtected(): InputError {
    this.state = 'untouched';
    const level =
      this.file.format === 'DF' ? 'WP pin (19) is not tied to ground' : 'write-protect pin (19) is left open';
    return new InputError(
      'the display received the image but stored none of it, so it seems to be write-protected',
      `check that its ${level}, and flash it again`,
    );
  }
}

/** Programs the display. An error says what state the display is in, and how to recover. */
export async function upload(
  channel: Channel,
  file: ImageFile,
  options: UploadOptions,
  since?: ImageFile,
): Promise<UploadResult> {
  const job = new Upload(channel, file, options);
  try {
    return await job.run(since);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fix = [error.fix, REMEDIES[job.state]].filter(Boolean).join('; then ');
    throw new InputError(`${error.message}; ${STATES[job.state]}`, fix || undefined);
  }
}
