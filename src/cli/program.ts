import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { packageFile } from '../package.js';
import { InputError } from '../support/errors.js';
import { EXIT, printError, reserveStandardOutput } from './terminal/output.js';

const FIRST_STEPS = `
A source is a .kmc file that describes your screens. edipc compiles it to an image
(.DF or .EEP), which is the content of the display's memory.

To start (only the last step needs a display):
  edipc init panel --target eDIPTFT43-A    create a project in the folder "panel"
  edipc simulate panel/main.kmc            try the project in your browser
  edipc build panel/main.kmc               compile the project to an image
  edipc flash panel/main.kmc --port COM3   write the project to a display

To learn more:
  edipc help build        the options of a subcommand
  edipc help bar          the display's commands that have to do with a word
  edipc help directives   the directives of a source, such as Picture:`;

/** In the order of `edipc --help`. Start-up is most of a small build's time, so a file is loaded only when needed. */
const SUBCOMMAND_FILES: { names: string[]; load(): Promise<{ register(program: Command): void }> }[] = [
  { names: ['build', 'check'], load: () => import('./subcommands/build.js') },
  { names: ['init'], load: () => import('./subcommands/init.js') },
  { names: ['adopt'], load: () => import('./subcommands/adopt.js') },
  { names: ['convert'], load: () => import('./subcommands/convert.js') },
  { names: ['dial'], load: () => import('./subcommands/dial.js') },
  { names: ['strings'], load: () => import('./subcommands/strings.js') },
  { names: ['flash'], load: () => import('./subcommands/flash.js') },
  { names: ['send'], load: () => import('./subcommands/send.js') },
  { names: ['ports', 'probe'], load: () => import('./subcommands/probe.js') },
  { names: ['inspect', 'diff', 'decompile'], load: () => import('./subcommands/inspect.js') },
  { names: ['preview'], load: () => import('./subcommands/preview.js') },
  { names: ['simulate'], load: () => import('./subcommands/simulate.js') },
  { names: ['lsp'], load: () => import('./subcommands/lsp.js') },
  // `help` describes the other subcommands. It has no name here, so that it is loaded with all of them.
  { names: [], load: () => import('./subcommands/help.js') },
];

/**
 * Defines edipc's subcommands and options, and runs nothing. If `wanted` names a subcommand, only the file that
 * holds it is loaded. Otherwise the definition is complete.
 */
export async function defineProgram(wanted = ''): Promise<Command> {
  const { version, description } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  const program = new Command('edipc')
    .description(description)
    .version(version, '-V, --version', "show edipc's version")
    .helpOption('-h, --help', 'show this help')
    .addHelpText('after', FIRST_STEPS)
    .exitOverride()
    .showHelpAfterError('(--help shows the usage)');
  const own = SUBCOMMAND_FILES.find(({ names }) => names.includes(wanted));
  for (const file of own ? [own] : SUBCOMMAND_FILES) (await file.load()).register(program);
  return program;
}

/** Runs a command line, such as `['build', 'main.kmc']`, and sets `process.exitCode`. It throws only for a bug. */
export async function run(program: Command, args: readonly string[]): Promise<void> {
  reserveStandardOutput(false);
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    else if (error instanceof InputError) printError(error);
    else throw error;
  }
}
