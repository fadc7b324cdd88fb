// The command line starts here. This file sets up the process, and program.ts reads the arguments and runs one of
// the subcommands/. They share options/ (flags that several of them take), terminal/ (all printing) and files/
// (all writing). No code outside src/cli prints, exits or writes files.
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { defineProgram, run } from './program.js';
import { EXIT, printStatus, watchStandardStreams } from './terminal/output.js';

function reportBug(error: unknown): void {
  const stack = error instanceof Error ? error.stack : String(error);
  printStatus(`edipc: internal error. This is a bug in edipc; please report it with the input.\n${stack}`);
  process.exit(EXIT.bug);
}

async function main(args: string[]): Promise<void> {
  const program = await defineProgram(args[0]);
  // FreeType is WebAssembly. A font is drawn long before V8 has optimised it, and Node would wait for the optimiser
  // before it exits. The flags are set late, because after any change Node loads its own modules more slowly.
  setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  await run(program, args);
}

// sharp decodes pictures on these threads. By default, Node starts four on any machine.
process.env.UV_THREADPOOL_SIZE ??= String(availableParallelism());
process.on('uncaughtException', reportBug);
// All output is written by then. Exiting at once saves the time that Node would take to free every decoded picture.
process.on('beforeExit', () => process.exit());
watchStandardStreams();

main(process.argv.slice(2)).catch(reportBug);
