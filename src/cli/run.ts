import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Command, CommanderError } from 'commander';
import { packageFile } from '../package.js';
import { InputError } from '../support/errors.js';
import { EXIT, printError, printStatus, watchStandardStreams } from './output.js';

function reportBug(error: unknown): void {
  const stack = error instanceof Error ? error.stack : String(error);
  printStatus(`edipc: internal error. This is a bug in edipc; please report it with the input.\n${stack}`);
  process.exit(EXIT.bug);
}

/** Commander's own `help`, which passes over what it has no use for, widened to the displays' commands. */
function addHelpCommand(program: Command): void {
  program
    .command('help')
    .description("display help for a command, or for a display's, such as AT")
    .argument('[command]')
    .helpOption(false)
    .allowUnknownOption()
    .allowExcessArguments()
    .action(async (name?: string) => {
      if (!name || name.startsWith('-')) return program.help();
      const subcommand = program.commands.find((each) => [each.name(), ...each.aliases()].includes(name));
      if (subcommand) return subcommand.help();
      const { helpOnDisplayCommand } = await import('./help.js');
      const names = program.commands.map((each) => each.name());
      helpOnDisplayCommand(name, names);
    });
}

/** Runs the process's command line with some groups of subcommands. */
export function run(...groups: ((program: Command) => void)[]): void {
  // sharp decodes on these threads, of which Node would start four on any machine.
  process.env.UV_THREADPOOL_SIZE ??= String(availableParallelism());
  process.on('uncaughtException', reportBug);
  // All is written by then. Left alone, Node would go on to free every decoded picture.
  process.on('beforeExit', () => process.exit());
  watchStandardStreams();

  const { version, description } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  const program = new Command('edipc')
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError('(--help shows the usage)');
  for (const add of groups) add(program);
  addHelpCommand(program);

  program.parseAsync().catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    else if (error instanceof InputError) printError(error);
    else reportBug(error);
  });
}
