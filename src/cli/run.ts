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

/** Runs the process's command line with some groups of subcommands. */
export function run(...groups: ((program: Command) => void)[]): void {
  // sharp decodes on these threads, of which Node would start four on any machine.
  process.env.UV_THREADPOOL_SIZE ??= String(availableParallelism());
  process.on('uncaughtException', reportBug);
  watchStandardStreams();

  const { version, description } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  const program = new Command('edipc')
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError('(--help shows the usage)');
  for (const add of groups) add(program);

  program.parseAsync().catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    else if (error instanceof InputError) printError(error);
    else reportBug(error);
  });
}
