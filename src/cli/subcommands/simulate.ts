import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { inspect } from 'node:util';
import type { Command } from 'commander';
import { applyLayoutFile, readLayoutFile } from '../../displays/layout/layout-file.js';
import { EDIPTFT43 } from '../../displays/targets/ediptft.js';
import { requireTarget } from '../../displays/targets/index.js';
import { liveProblems, liveProject, shippedProgram } from '../../project/for-simulator.js';
import { LAYOUT_DIAGNOSTICS } from '../../project/open.js';
import { type Watched, watch } from '../../project/watch.js';
import { LiveDisplay } from '../../simulator/live/live-display.js';
import { LOOPBACK, listenOnLoopback } from '../../simulator/live/loopback.js';
import { createPageServer } from '../../simulator/live/page-server.js';
import { createPortServer } from '../../simulator/live/tcp-server.js';
import { FAULT_NAMES, type Faults, parseFaults } from '../../simulator/serial/faults.js';
import { NO_BYTES, sameBytes } from '../../support/bytes.js';
import { readInput } from '../../support/disk.js';
import { InputError } from '../../support/errors.js';
import { examples, IMAGE_OR_SOURCE_ARGUMENT } from '../options/help-texts.js';
import { addCompileOptions, openInput, type SourceFlags } from '../options/source.js';
import { integer, optionParser } from '../options/values.js';
import { EXIT, printError, printResult, printStatus, UsageError } from '../terminal/output.js';

interface SimulateFlags extends SourceFlags {
  http?: number;
  embed?: boolean;
  listen?: number;
  protocol: boolean;
  address?: number;
  fault?: Faults;
  seed?: number;
}

const TICK_MS = 20;

function printBug(error: unknown): void {
  printStatus(`edipc: the simulator hit a bug in edipc, but keeps running. Please report the bug.\n${inspect(error)}`);
}

async function serve(live: LiveDisplay, flags: SimulateFlags): Promise<void> {
  const secret = flags.embed ? randomUUID() : undefined;
  const page = createPageServer(live, secret);
  const lines = [
    `Page: http://${LOOPBACK}:${await listenOnLoopback(page, flags.http ?? 0)}/${secret ? `${secret}/` : ''}`,
  ];
  try {
    if (flags.listen !== undefined)
      lines.push(`Port: tcp://${LOOPBACK}:${await listenOnLoopback(createPortServer(live), flags.listen)}`);
  } catch (error) {
    page.close();
    throw error;
  }
  setInterval(() => live.survive(() => live.tick()), TICK_MS);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(EXIT.done));
  // An editor that crashes sends no signal, and on Windows a signal reaches only the shell that started edipc.
  if (flags.embed) process.stdin.on('end', () => process.exit(EXIT.done)).resume();
  printResult(lines.join('\n'));
}

/** Loads the input again after each change. A failed build leaves the last good screen, with the errors beside it. */
async function serveAndWatch(name: string, live: LiveDisplay, flags: SimulateFlags): Promise<void> {
  let loaded = NO_BYTES;
  let serving: Promise<void> | undefined;
  await watch(async (cache) => {
    let watched: Watched = { dependencies: [path.resolve(name)], searchedFolders: [] };
    try {
      const { project, compilation } = await openInput(name, flags, LAYOUT_DIAGNOSTICS, cache);
      watched = compilation ?? watched;
      live.problems = liveProblems(compilation?.diagnostics ?? []);
      if (project) {
        const program = project.readProgram();
        // This is updated even if the image is the same, because a new comment moves the source lines.
        live.project = liveProject(program.entries, project.output);
        if (live.isOverwritten || !sameBytes(project.file.bytes, loaded)) live.load(program);
        loaded = project.file.bytes;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printError(error);
      live.problems = [{ severity: 'error', message: error.message, fix: error.fix }];
    }
    serving ??= serve(live, flags);
    await serving;
    return watched;
  });
}

async function simulate(name: string | undefined, flags: SimulateFlags): Promise<void> {
  if (!name && !flags.target)
    throw new UsageError(
      'there is nothing to simulate',
      'give an image or a source, or pass --target to simulate a display as it comes from the factory',
    );
  const target = flags.target ? requireTarget(flags.target) : EDIPTFT43;
  const laidOut = !name && flags.layout ? applyLayoutFile(target, readLayoutFile(flags.layout)) : target;
  const { protocol, address, fault: faults, seed } = flags;
  const live = new LiveDisplay(laidOut, liveProject([]), { protocol, address, faults, seed }, printBug);
  if (!name) {
    const shipped = await shippedProgram(laidOut, { includeDirs: flags.include, layout: flags.layout });
    if (shipped) live.load(shipped);
    return serve(live, flags);
  }
  // A file that is missing at the start is probably a typing mistake, so this fails instead of waiting for it.
  readInput(name);
  await serveAndWatch(name, live, flags);
}

export function register(program: Command): void {
  const command = program
    .command('simulate')
    .description('show a simulated display in the browser, and update it whenever you save a file')
    .argument(
      '[image|source]',
      `${IMAGE_OR_SOURCE_ARGUMENT}. Leave it out and give --target to simulate a display as it comes from the factory`,
    )
    .addHelpText('after', examples('edipc simulate main.kmc', 'edipc simulate main.kmc --listen 5000'))
    .option(
      '--http <port>',
      'serve the live page on this TCP port, such as 8080 (default: any free port)',
      integer(0, 65535),
    )
    .option(
      '--embed',
      'let an editor show the live page in a frame. The address then contains a secret, and edipc stops when standard input ends',
    )
    .option(
      '--listen <port>',
      "offer the display's serial port on this TCP port, so that your firmware or edipc flash can connect. 0 chooses a free port",
      integer(0, 65535),
    )
    .option('--no-protocol', 'simulate a display whose small protocol (packets with a checksum) is switched off')
    .option('--address <n>', 'the RS-485 address of the simulated display, from 0 to 255', integer(0, 255))
    .option(
      '--fault <name=value,...>',
      `simulate faults on the serial port. For example, nak=0.1 rejects 10% of the packets. The faults are: ${FAULT_NAMES.join(', ')}`,
      optionParser(parseFaults),
    )
    .option(
      '--seed <n>',
      'the seed for the random faults. The same seed gives the same faults (default: 1)',
      integer(0, 2 ** 31),
    );
  addCompileOptions(command).action(simulate);
}
