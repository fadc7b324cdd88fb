import { type Command, Option } from 'commander';
import { openImageFile } from '../../project/open.js';
import { checkUploadable, isForKit, upload } from '../../serial/upload.js';
import { hex } from '../../support/bytes.js';
import { grouped, plural } from '../../support/words.js';
import { addPortOptions, type PortFlags, withConnection } from '../options/port.js';
import { addCompileOptions, openInput, type SourceFlags } from '../options/source.js';
import { printMessage, printResult } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';

interface FlashFlags extends SourceFlags, PortFlags {
  verify: boolean;
  allowUnconfirmed?: boolean;
  since?: string;
}

async function flash(name: string, flags: FlashFlags): Promise<void> {
  const { project } = await openInput(name, flags);
  if (!project) return;
  const { file, output } = project;
  const options = { verify: flags.verify, allowUnconfirmed: flags.allowUnconfirmed };
  checkUploadable(file, options);
  const since = flags.since === undefined ? undefined : openImageFile(flags.since);
  const result = await withConnection(flags, output?.upload ?? {}, isForKit(file), (channel) =>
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
  const total = result.partial ? ` of ${grouped(file.bytes.length)}` : '';
  printResult(`Sent ${grouped(result.sentBytes)} bytes${total} to the ${result.display ?? file.targetName}.`);
  const matched = `CRC $${hex(file.storedCrc, 4)}${result.reportedBytes === undefined ? ' and length' : ''}`;
  if (result.verified) printResult(`Verified: it reports the image's ${matched}.`);
  else printResult('Not verified: what the display holds was not checked.');
}

export function register(program: Command): void {
  const command = program
    .command('flash')
    .description('program a display, and check that it took')
    .argument('<image|source>');
  addPortOptions(command)
    .option('--no-verify', "do not compare the display's checksum with the image's")
    .option('--allow-unconfirmed', 'upload an image that is marked "(unconfirmed layout)"')
    .addOption(
      new Option('--since <image>', 'if the display holds this image, send only what changed').conflicts('verify'),
    );
  addCompileOptions(command).action(flash);
}
