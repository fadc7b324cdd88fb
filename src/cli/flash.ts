import { checkUploadable, isForKit, type UploadOptions, upload } from '../link/upload.js';
import { hex } from '../support/bytes.js';
import { grouped, plural } from '../support/words.js';
import type { SourceFlags } from './compile-source.js';
import { connected, type PortFlags } from './connection.js';
import { openUploadFile } from './open-image.js';
import { openInput } from './open-input.js';
import { printMessage, printResult } from './output.js';
import { Progress } from './progress.js';

interface FlashFlags extends SourceFlags, PortFlags {
  verify: boolean;
  allowUnconfirmed?: boolean;
  since?: string;
}

/** Runs an upload with its progress and remarks on standard error. */
export async function withProgress<T>(
  flags: { quiet?: boolean; trace?: boolean },
  action: (reports: UploadOptions) => Promise<T>,
): Promise<T> {
  const progress = new Progress(process.stderr);
  const onStatus = (message: string): void => {
    progress.close();
    printMessage('note', message);
  };
  try {
    return await action(flags.quiet ? {} : { onStatus, onProgress: flags.trace ? undefined : progress.update });
  } finally {
    progress.close();
  }
}

export async function flash(name: string, flags: FlashFlags): Promise<void> {
  const { file, compilation } = await openInput(name, flags);
  if (!file) return;
  const options = { verify: flags.verify, allowUnconfirmed: flags.allowUnconfirmed };
  checkUploadable(file, options);
  const since = flags.since === undefined ? undefined : openUploadFile(flags.since);
  const result = await connected(flags, compilation?.output?.upload ?? {}, isForKit(file), (channel) =>
    withProgress(flags, (reports) => upload(channel, file, { ...options, ...reports }, since)),
  );
  if (!result.verified && result.doubtfulPackets > 0) {
    printMessage(
      'warning',
      `${plural(result.doubtfulPackets, 'packet')} went unanswered, so the line is unreliable and the memory may be spoiled`,
      'flash again without --no-verify',
    );
  }
  if (result.reportedBytes !== undefined) {
    printMessage(
      'warning',
      `the display reports the image's CRC, but a length of ${grouped(result.reportedBytes)} bytes where the image has ${grouped(file.usedBytes)}`,
      'what that length counts is only inferred, so the CRC decides; please report both numbers',
    );
  }
  if (flags.quiet) return;
  const sent = `Sent ${grouped(result.sentBytes)} bytes${result.partial ? ` of ${grouped(file.bytes.length)}` : ''} to the ${result.display ?? file.model}.`;
  const checked = `Verified: it reports the image's CRC $${hex(file.storedCrc, 4)}${result.reportedBytes === undefined ? ' and length' : ''}.`;
  printResult(`${sent}\n${result.verified ? checked : 'Not verified: what the display holds was not checked.'}`);
}
