import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { type KnownKind, nounOf } from '../../displays/kinds.js';
import type { DataFlashLayout } from '../../displays/layout/layout.js';
import { type LayoutFile, layoutFileText } from '../../displays/layout/layout-file.js';
import { identify } from '../../serial/identify.js';
import { probeLayout, probeTarget } from '../../serial/probe.js';
import { listPorts } from '../../serial/transport/ports.js';
import { latin1Text } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { printable } from '../../support/words.js';
import { checkOutputs, type FileKind, FORCE_OPTION, isStandardOutput, writeOutputs } from '../files/write.js';
import { examples } from '../options/help-texts.js';
import { addPortOptions, type PortFlags, withConnection } from '../options/port.js';
import { printResult, printStatus, reserveStandardOutput, table } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';

interface ProbeFlags extends PortFlags {
  output?: string;
  force?: boolean;
  yes?: boolean;
}

const LAYOUT: FileKind = {
  noun: 'a layout file',
  recognises: (bytes) => ['"version"', '"display"'].every((key) => latin1Text(bytes).includes(key)),
};

const PAGES_IN_ORDER = '0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15';
const RESTORE = 'The display now contains a test image. Flash a project before you use the display again.';

async function userAgrees(): Promise<boolean> {
  process.stderr.write(
    "The probe replaces all of the display's fonts, pictures and macros, and they cannot be read out first.\nContinue? [y/N] ",
  );
  const lines = createInterface({ input: process.stdin, terminal: false });
  const { value } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (!process.stdin.isTTY) process.stderr.write('\n');
  return /^y(es)?$/i.test(value?.trim() ?? '');
}

function findingRow(what: string, assumed: unknown, found: unknown): string[] {
  const [before, after] = [assumed, found].map((value) => String(value).replace(PAGES_IN_ORDER, 'in order'));
  if (found === undefined) return [what, before, 'no answer'];
  return [what, before, after, before === after ? 'same' : 'DIFFERS'];
}

/** A table that compares the layout that edipc assumed with the one that the probe found. */
function findingsTable(assumed: DataFlashLayout, found: LayoutFile): string {
  const pages = assumed.pages.map(({ value }) => value);
  const probed = (Object.keys(assumed.blocks) as KnownKind[]).filter((kind) =>
    /macro$|button|animation|string/i.test(kind),
  );
  const rows = [
    ['', 'assumed', 'found'],
    ...probed.map((kind) => findingRow(`block of ${nounOf(kind)}s`, assumed.blocks[kind]?.value, found.blocks?.[kind])),
    findingRow("a string's slot", assumed.stringSlot?.value, found.stringSlot),
    findingRow('pages', pages, found.pages),
  ];
  return table(rows, 'llll');
}

async function probe(flags: ProbeFlags): Promise<void> {
  const { output, force } = flags;
  const destination = output ? { file: output } : { file: 'edipc-layout.json', replaces: LAYOUT };
  checkOutputs([destination], { force });
  if (!flags.yes && !(await userAgrees()))
    throw new InputError('you did not confirm the probe, so the display is unchanged', 'answer y, or pass --yes');
  const { target, found } = await withConnection(flags, {}, false, async (channel) => {
    const identity = await identify(channel);
    return {
      target: probeTarget(identity),
      found: await withProgress(flags, (reports) => probeLayout(channel, identity, reports)),
    };
  });
  if (isStandardOutput(destination.file)) reserveStandardOutput();
  printResult(findingsTable(target.layout as DataFlashLayout, found));
  if (Object.keys(found.blocks ?? {}).length === 0) {
    throw new InputError(
      'the probe found nothing: the display did not answer any of its tests, so no layout file was written',
      `please report this with the output of --trace. ${RESTORE}`,
    );
  }
  writeOutputs([{ ...destination, content: layoutFileText(found) }], { force });
  printResult(`Wrote ${destination.file}. To use it, build with --layout ${destination.file}.\n${RESTORE}`);
}

async function ports(): Promise<void> {
  const found = await listPorts();
  for (const { path, description } of found) printResult(printable(`${path}\t${description}`.trimEnd()));
  if (found.length === 0)
    printStatus(
      'No serial ports were found. Plug in the serial adapter. In a container, also pass the device through.',
    );
}

export function register(program: Command): void {
  program.command('ports').description('list the serial ports of this computer').action(ports);

  addPortOptions(
    program
      .command('probe')
      .description('find out the memory layout of a connected TFT display. This erases the project on the display'),
  )
    .option('-o, --output <file>', 'write the layout to this file (default: edipc-layout.json)')
    .option(...FORCE_OPTION)
    .option('-y, --yes', "do not ask before erasing the display's memory")
    .addHelpText('after', examples('edipc probe --port /dev/ttyUSB0 -o layout.json'))
    .action(probe);
}
