import { type Command, Option } from 'commander';
import { openImageFile } from '../../project/open.js';
import { checkUploadable, isForKit, upload } from '../../serial/upload.js';
import { hex } from '../../support/bytes.js';
import { grouped, plural } from '../../support/words.js';
import { examples, IMAGE_OR_SOURCE_ARGUMENT } from '../options/help-texts.js';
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
      `${plural(result.doubtfulPackets, 'packet')} got no answer, so the connection is unreliable and the display's memory may be corrupt`,
      'flash again without --no-verify',
    );
  }
  if (result.reportedBytes !== undefined) {
    printMessage(
      'warning',
      `the display reports the image's CRC, but a length of ${grouped(result.reportedBytes)} bytes where the image has ${grouped(file.usedBytes)}`,
      'edipc relies on the CRC, because the meaning of that length is not documented. Please report both numbers',
    );
  }
  if (flags.quiet) return;
  const total = result.partial ? ` of ${grouped(file.bytes.length)}` : '';
  printResult(`Sent ${grouped(result.sentBytes)} bytes${total} to the ${result.display ?? file.targetName}.`);
  const matched = `CRC $${hex(file.storedCrc, 4)}${result.reportedBytes === undefined ? ' and length' : ''}`;
  if (result.verified) printResult(`Verified: the display reports the image's ${matched}.`);
  else printResult("Not verified: the display's memory was not checked.");
}

export function register(program: Command): void {
  const command = program
    .command('flash')
    .description('write an image to the memory of a display, and verify it')
    .argument('<image|source>', IMAGE_OR_SOURCE_ARGUMENT)
    .addHelpText(
      'after',
      examples('edipc flash main.kmc --port /dev/ttyUSB0', 'edipc flash ui.df --port COM3 --baud auto'),
    );
  addPortOptions(command)
    .option('--no-verify', 'do not compare the checksum that the display reports with the checksum of the image')
    .option(
      '--allow-unconfirmed',
      'flash an image even if it is marked "(unconfirmed layout)", which means that edipc had to guess where the display expects some of its data',
    )
    .addOption(
      new Option(
        '--since <image>',
        'send only the parts that differ from this older image, if the display still contains it',
      ).conflicts('verify'),
    );
  addCompileOptions(command).action(flash);
}
