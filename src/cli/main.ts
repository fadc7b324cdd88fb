import { CommanderError } from 'commander';
import { InputError } from '../support/errors.js';
import { EXIT, printError } from './output.js';
import { createProgram } from './program.js';

function reportBug(error: unknown): void {
  const stack = error instanceof Error ? error.stack : String(error);
  process.stderr.write(`edipc: internal error. This is a bug in edipc; please report it with the input.\n${stack}\n`);
  process.exit(EXIT.bug);
}

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr])
  stream.on('error', (error) => (error.code === 'EPIPE' ? undefined : reportBug(error)));
process.on('uncaughtException', reportBug);

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    else if (error instanceof InputError) printError(error);
    else reportBug(error);
  });
