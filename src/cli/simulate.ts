import path from 'node:path';
import { inspect } from 'node:util';
import type { AssetCache } from '../assets/convert/cache.js';
import { LAYOUT_DIAGNOSTICS } from '../project/open.js';
import { type Watched, watch } from '../project/watch.js';
import type { Faults } from '../simulator/port/faults.js';
import { LiveDisplay } from '../simulator/port/live-display.js';
import { LOOPBACK, listenOnLoopback } from '../simulator/port/loopback.js';
import { createPortServer } from '../simulator/port/tcp-server.js';
import { createPageServer } from '../simulator/web/page-server.js';
import { NO_BYTES, sameBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { readInput } from '../support/files.js';
import { EDIPTFT43 } from '../targets/ediptft.js';
import { requireTarget } from '../targets/index.js';
import { applyLayoutFile, readLayoutFile } from '../targets/layout-file.js';
import type { SourceFlags } from './compile-source.js';
import { openInput } from './open-input.js';
import { EXIT, printError, printResult, printStatus, UsageError } from './output.js';
import { renderDiagnostics } from './render-diagnostics.js';
import { shippedProgram } from './shipped-program.js';
import { simulatedProject } from './simulated-project.js';

interface SimulateFlags extends SourceFlags {
  http?: number;
  listen?: number;
  protocol: boolean;
  address?: number;
  fault?: Faults;
  seed?: number;
}

const TICK_MS = 20;

/** Loads the input into the display. A failed build leaves the last good screen, with the errors beside it. */
function loader(name: string, flags: SimulateFlags, live: LiveDisplay): (cache: AssetCache) => Promise<Watched> {
  let loaded = NO_BYTES;
  return async (cache): Promise<Watched> => {
    let watched: Watched = { dependencies: [path.resolve(name)], searchedFolders: [] };
    try {
      const { project, compilation } = await openInput(name, flags, LAYOUT_DIAGNOSTICS, cache);
      watched = compilation ?? watched;
      live.problems = renderDiagnostics(compilation?.diagnostics.filter(({ severity }) => severity !== 'note') ?? []);
      if (project) {
        const program = project.readProgram();
        // A new comment moves the lines, though the bytes stay.
        live.project = simulatedProject(program.entries, project.output);
        if (live.isOverwritten || !sameBytes(project.file.bytes, loaded)) live.load(program);
        loaded = project.file.bytes;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printError(error);
      live.problems = error.message;
    }
    return watched;
  };
}

function printBug(error: unknown): void {
  printStatus(`edipc: the simulator met a bug in edipc, and goes on; please report it.\n${inspect(error)}`);
}

async function serve(live: LiveDisplay, flags: SimulateFlags): Promise<void> {
  const page = createPageServer(live);
  const lines = [`Page: http://${LOOPBACK}:${await listenOnLoopback(page, flags.http ?? 0)}/`];
  try {
    if (flags.listen !== undefined)
      lines.push(`Port: tcp://${LOOPBACK}:${await listenOnLoopback(createPortServer(live), flags.listen)}`);
  } catch (error) {
    page.close();
    throw error;
  }
  setInterval(() => live.survive(() => live.tick()), TICK_MS);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(EXIT.done));
  printResult(lines.join('\n'));
}

export async function simulate(name: string | undefined, flags: SimulateFlags): Promise<void> {
  if (!name && !flags.target)
    throw new UsageError(
      'there is nothing to simulate',
      'give an image or a source, or --target for a display as shipped',
    );
  const target = flags.target ? requireTarget(flags.target) : EDIPTFT43;
  const laidOut = !name && flags.layout ? applyLayoutFile(target, readLayoutFile(flags.layout)) : target;
  const { protocol, address, fault: faults, seed } = flags;
  const live = new LiveDisplay(laidOut, { protocol, address, faults, seed }, printBug);
  live.project = simulatedProject([]);
  if (!name) {
    const shipped = await shippedProgram(laidOut, flags);
    if (shipped) live.load(shipped);
    return serve(live, flags);
  }
  // A file that is not there at all is a slip on the command line, not something to wait for.
  readInput(name);
  const load = loader(name, flags, live);
  let serving: Promise<void> | undefined;
  await watch(async (cache) => {
    const watched = await load(cache);
    serving ??= serve(live, flags);
    await serving;
    return watched;
  });
}
