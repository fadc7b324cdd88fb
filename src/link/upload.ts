import type { UploadFile, UploadRecord } from '../image/upload-file.js';
import { concat, hex, sameBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { sum } from '../support/numbers.js';
import { grouped } from '../support/words.js';
import { findTarget } from '../targets/index.js';
import { type Channel, PlainChannel, sendAll } from './channel.js';
import { type Identity, identify, requireModel } from './identify.js';

export interface UploadOptions {
  /** Compare the display's checksum with the image's afterwards. True unless set. */
  verify?: boolean;
  /** Upload an image that is marked "(unconfirmed layout)". */
  allowUnconfirmed?: boolean;
  onProgress?: (sentBytes: number, totalBytes: number) => void;
  /** Gets a sentence for each thing worth telling, such as a second attempt. */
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
  /** Packets that were sent again after no answer. Unverified, any of them may have spoiled the memory. */
  doubtfulPackets: number;
}

const FULL_UPLOADS = 3;
/** The image's own last wait, and a guess at the restart. */
const RESTART_MS = 600;
const RECOVERY =
  'flash it again; if it no longer answers, power it up with its DPOM pin (13) tied to ground, which skips the power-on macro';
const STATES = {
  untouched: "the display's memory is untouched",
  partial: "the display's memory is partly written, so its fonts, pictures and macros are unusable",
  unchecked: 'the whole image was sent, but what the display holds could not be checked',
  wrong: "the display's memory differs from the image, and is unusable",
};

export function isForKit(file: UploadFile): boolean {
  return findTarget(file.model)?.family === 'kit';
}

/** What can be refused without opening a port. */
export function checkUploadable(file: UploadFile, { allowUnconfirmed, verify = true }: UploadOptions): void {
  if (file.unconfirmed && !allowUnconfirmed) {
    const message = `the image is marked "(unconfirmed layout)": a real ${file.model} is unlikely to accept it, and would lose its fonts`;
    throw new InputError(
      message,
      'pass --allow-unconfirmed to upload it all the same, or use edipc send, which stores nothing',
    );
  }
  if (isForKit(file) && verify)
    throw new InputError(
      `the ${file.model} cannot report what it holds, so an upload cannot be verified`,
      'pass --no-verify',
    );
}

function holds({ info }: Identity, file: UploadFile): boolean {
  if (!info?.memory) return false;
  const { computedCrc, storedCrc, usedBytes } = info.memory;
  // Whether an EEPROM's length counts its closing CRC is not known.
  const lengths = file.format === 'EEP' ? [file.usedBytes, file.usedBytes - 2] : [file.usedBytes];
  return computedCrc === file.storedCrc && storedCrc === file.storedCrc && lengths.includes(usedBytes);
}

function checkDisplay(identity: Identity, file: UploadFile, verify: boolean): void {
  requireModel(identity, file.model);
  const { info } = identity;
  if (info && file.usedBytes > info.memoryBytes) {
    const fix =
      file.format === 'EEP' && info.memoryBytes === 32_768
        ? 'fit the second EEPROM, or shrink the project'
        : 'shrink the project';
    throw new InputError(
      `the image needs ${grouped(file.usedBytes)} bytes, but the display's memory has ${grouped(info.memoryBytes)}`,
      fix,
    );
  }
  if (verify && !info?.memory)
    throw new InputError(
      "this firmware does not report its memory's checksum, so an upload cannot be verified",
      'pass --no-verify',
    );
}

/** Compared by memory, so that the two images need not be cut into records alike. */
function changedRecords(file: UploadFile, old: UploadFile): UploadRecord[] {
  return file.records.filter(({ name, address, data }) => {
    const region = old.regions.find((each) => each.name === name);
    const start = address - (region?.address ?? 0);
    return !region || start < 0 || !sameBytes(data, region.data.subarray(start, start + data.length));
  });
}

/** One upload, which knows at every moment what state it has left the display in. */
class Upload {
  state: keyof typeof STATES = 'untouched';
  private sentBytes = 0;
  private attempts = 0;

  constructor(
    private readonly channel: Channel,
    private readonly file: UploadFile,
    private readonly options: UploadOptions,
  ) {}

  private async write(records: readonly UploadRecord[]): Promise<void> {
    const { channel, file } = this;
    const { bytes } = file;
    const body = [
      bytes.subarray(0, file.records[0].start),
      ...records.map(({ start, end }) => bytes.subarray(start, end)),
    ];
    // The restart goes in a packet of its own, so that sending it twice can spoil no record.
    const parts = [
      ...(channel instanceof PlainChannel ? body : [concat(body)]),
      bytes.subarray(file.records[file.records.length - 1].end),
    ];
    const total = sum(parts.map((part) => part.length));
    const before = this.sentBytes;
    this.attempts++;
    this.state = 'partial';
    for (const part of parts) {
      await sendAll(channel, part, (count) => {
        this.sentBytes += count;
        this.options.onProgress?.(this.sentBytes - before, total);
      });
      await channel.pause();
    }
    this.state = 'unchecked';
    await channel.line.sleep(RESTART_MS);
  }

  private result(identity: Identity, verified: boolean, partial: boolean): UploadResult {
    const { attempts, sentBytes, channel } = this;
    return {
      display: identity.version,
      verified,
      partial,
      attempts,
      sentBytes,
      doubtfulPackets: channel.doubtfulPackets,
    };
  }

  private async tryPartial(before: Identity, old: UploadFile): Promise<boolean> {
    const { onStatus } = this.options;
    if (!holds(before, old)) {
      onStatus?.('the display does not hold the earlier image, so all of the new one is sent');
      return false;
    }
    const records = changedRecords(this.file, old);
    if (records.length === 0 && holds(before, this.file)) return true;
    await this.write(records);
    if (holds(await identify(this.channel), this.file)) return true;
    onStatus?.('the changed records did not give the right checksum, so all of the image is sent');
    return false;
  }

  async run(since?: UploadFile): Promise<UploadResult> {
    const { channel, file } = this;
    const { verify = true, onStatus } = this.options;
    const before = isForKit(file) ? {} : await identify(channel);
    if (!isForKit(file)) checkDisplay(before, file, verify);
    if (since && verify && (await this.tryPartial(before, since))) return this.result(before, true, true);
    for (let attempt = 1; ; attempt++) {
      await this.write(file.records);
      if (!verify) return this.result(before, false, false);
      const after = await identify(channel);
      if (holds(after, file)) return this.result(before, true, false);
      const isUnchanged = JSON.stringify(after.info?.memory) === JSON.stringify(before.info?.memory);
      if (isUnchanged && (!channel.doubtfulPackets || attempt === FULL_UPLOADS)) throw this.writeProtected();
      const { computedCrc = 0, usedBytes = 0 } = after.info?.memory ?? {};
      const mismatch = `the display reports the CRC $${hex(computedCrc, 4)} over ${grouped(usedBytes)} bytes, but the image has $${hex(file.storedCrc, 4)} over ${grouped(file.usedBytes)}`;
      this.state = 'wrong';
      if (attempt < FULL_UPLOADS) onStatus?.(`${mismatch}; uploading again`);
      else
        throw new InputError(`after ${FULL_UPLOADS} uploads, ${mismatch}`, 'shorten the cable or lower the baud rate');
    }
  }

  private writeProtected(): InputError {
    this.state = 'untouched';
    const level =
      this.file.format === 'DF' ? 'WP pin (19) is not tied to ground' : 'write-protect pin (19) is left open';
    return new InputError(
      'the display took the image but stored none of it, so it seems to be write-protected',
      `check that its ${level}, and flash it again`,
    );
  }
}

/** Programs the display. An error says what state the display is in, and how to recover. */
export async function upload(
  channel: Channel,
  file: UploadFile,
  options: UploadOptions,
  since?: UploadFile,
): Promise<UploadResult> {
  const job = new Upload(channel, file, options);
  try {
    return await job.run(since);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fix = [error.fix, job.state !== 'untouched' && RECOVERY].filter(Boolean).join('; then ');
    throw new InputError(`${error.message}; ${STATES[job.state]}`, fix || undefined);
  }
}
