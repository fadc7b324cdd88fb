import { type Command, Option } from 'commander';
import { macroName, whole } from './parse-values.js';
import { compiles, connects, FORCE } from './shared-options.js';

export function addLinkCommands(program: Command): void {
  compiles(
    connects(
      program.command('flash').description('program a display, and check that it took').argument('<image|source>'),
    )
      .option('--no-verify', "do not compare the display's checksum with the image's")
      .option('--allow-unconfirmed', 'upload an image that is marked "(unconfirmed layout)"')
      .addOption(
        new Option('--since <image>', 'if the display holds this image, send only what changed').conflicts('verify'),
      ),
  ).action(async (input, options) => (await import('../flash.js')).flash(input, options));

  compiles(
    connects(
      program.command('send').description('run a macro on a display without programming it').argument('<source|image>'),
    )
      .requiredOption('--macro <n>', 'a number or a constant; touch:5 for a touch macro', macroName)
      .option('--page <n>', 'the page to take macros, pictures and strings from', whole(0, 15)),
  ).action(async (input, options) => (await import('../send.js')).send(input, options));

  program
    .command('ports')
    .description('list the serial ports')
    .action(async () => (await import('../ports.js')).ports());

  connects(program.command('probe').description("measure a TFT's memory layout; this replaces its memory"))
    .option('-o, --output <file>', 'the layout file (default: edipc-layout.json)')
    .option(...FORCE)
    .option('-y, --yes', 'agree to have the memory replaced')
    .action(async (options) => (await import('../probe.js')).probe(options));
}
