import path from 'node:path';
import type { Command } from 'commander';
import { encodePng } from '../../assets/pictures/files/sharp.js';
import { compileProject } from '../../compiler/index.js';
import { quoteBytes } from '../../displays/commands/disassemble.js';
import { isMacroKind, labelOf } from '../../displays/kinds.js';
import { comparePrograms, firstDifference } from '../../image/inspect/compare.js';
import { decompile as decompileProgram, MAIN_SOURCE } from '../../image/inspect/decompile.js';
import { describeProgram } from '../../image/inspect/describe.js';
import type { StoredProgram } from '../../image/read-image.js';
import { LAYOUT_DIAGNOSTICS, openImage } from '../../project/open.js';
import { sourceNames } from '../../project/source-names.js';
import { type Change, changeSheets } from '../../simulator/changes/change-sheets.js';
import { findChanges, type Names } from '../../simulator/changes/find-changes.js';
import { beforeNul, hex, hexBytes, sameBytes } from '../../support/bytes.js';
import { statOf } from '../../support/disk.js';
import { errorWithSubject, InputError } from '../../support/errors.js';
import { grouped, plural, printable } from '../../support/words.js';
import { sheetDestinations, warnOfSurplusSheets } from '../files/sheets.js';
import {
  checkOutputs,
  FORCE_OPTION,
  type Guard,
  isStandardOutput,
  isStream,
  writeOutputs,
  writeProject,
} from '../files/write.js';
import { examples, IMAGE_OR_SOURCE_ARGUMENT } from '../options/help-texts.js';
import { addCompileOptions, LAYOUT_OPTION, openInput, type SourceFlags } from '../options/source.js';
import { EXIT, printMessage, printResult, printStatus, reserveStandardOutput, table } from '../terminal/output.js';

const addressOf = (address: number): string => `$${hex(address, 6)}`;

function detailOf({ kind, data, shape }: StoredProgram['entries'][number]): string {
  if (kind === 'string') return quoteBytes(beforeNul(data));
  if (kind.startsWith('block')) return `${hexBytes(data.subarray(0, 16))}${data.length > 16 ? ' ...' : ''}`;
  const { width, height, bitsPerPixel, images = 1 } = shape;
  const count = images > 1 && plural(images, kind === 'font' ? 'character' : 'image');
  return [`${width}x${height}`, bitsPerPixel && plural(bitsPerPixel, 'bit'), count].filter(Boolean).join(', ');
}

function asText(program: StoredProgram): string {
  const { target, title, format, unconfirmedLayout, crc, usedBytes, memoryMap, objects } = describeProgram(program);
  const [storedCrc, computedCrc] = [crc.stored, crc.computed].map((value) => `$${hex(value, 4)}`);
  const head = [
    ['Display', `${target}, .${format}${unconfirmedLayout ? ' (unconfirmed layout)' : ''}`],
    ['Title', printable(title)],
    ['CRC', crc.valid ? `${storedCrc}, valid` : `WRONG: ${storedCrc} is stored, and ${computedCrc} computed`],
    ['Used', `${grouped(usedBytes)} bytes`],
  ];
  const stored = program.entries.filter(({ kind }) => !isMacroKind(kind));
  const macros = program.entries.flatMap((entry, index) => {
    const { commands } = objects[index];
    const heading = `  ${labelOf(entry)}, ${plural(entry.data.length, 'byte')} at ${addressOf(entry.address)}`;
    return commands ? [heading, ...commands.map((line) => `    ${line}`)] : [];
  });
  const extent = (address: number, bytes: number): string[] => [addressOf(address), `${grouped(bytes)} bytes`];
  const memoryRows = memoryMap.map(({ address, bytes, holds }) => [...extent(address, bytes), holds]);
  const objectRows = stored.map((each) => [...extent(each.address, each.data.length), labelOf(each), detailOf(each)]);
  const sections = {
    Image: table(head, 'll'),
    Memory: table(memoryRows, 'lrl'),
    Objects: table(objectRows, 'lrll'),
    Macros: macros.join('\n'),
  };
  return Object.entries(sections)
    .map(([name, text]) => `${name}\n${text || '  none'}`)
    .join('\n\n');
}

/** An image with a wrong checksum is shown as far as it can be read, and the error follows. */
function inspect(name: string, flags: { json?: boolean; layout?: string }): void {
  const program = openImage(name, { layout: flags.layout, allowDamage: true });
  printResult(flags.json ? JSON.stringify(describeProgram(program), undefined, 2) : asText(program));
  if (program.file.damage) throw errorWithSubject(name, program.file.damage);
}

/** The file is not deleted, because it may be the user's own. */
function warnOfOldPicture(output: string): void {
  if (statOf(output)?.isFile() && !isStream(output))
    printMessage(
      'warning',
      `${output} is an older file, and does not show this comparison`,
      'delete the file if it is left over from an earlier run',
    );
}

/** Messages go to standard error, so that the report on standard output is the same with and without a picture. */
async function writeChanges(changes: readonly Change[], output: string, guard: Guard, quiet?: boolean): Promise<void> {
  const sheets = changeSheets(changes);
  const destinations = sheetDestinations(output, sheets.length);
  checkOutputs(destinations, guard);
  for (const [index, sheet] of sheets.entries()) {
    const { file } = destinations[index];
    writeOutputs([{ file, content: await encodePng(sheet.draw()) }], guard);
    if (!quiet) printStatus(`Wrote ${file} (${sheet.width}x${sheet.height}).`);
  }
  if (sheets.length === 0) warnOfOldPicture(output);
  warnOfSurplusSheets(output, sheets.length);
}

function visibleChanges(a: StoredProgram, b: StoredProgram, names: Names, output: string): Change[] {
  const warnings = new Set<string>();
  const changes = findChanges(a, b, (message) => warnings.add(message), names);
  for (const message of warnings) printMessage('warning', message);
  if (changes.length === 0)
    printMessage(
      'note',
      `the images differ, but no font, picture or screen that preview --all finds looks different, so ${output} was not written`,
    );
  return changes;
}

interface DiffFlags extends SourceFlags {
  output?: string;
  force?: boolean;
}

async function diff(nameA: string, nameB: string, flags: DiffFlags): Promise<void> {
  const { output } = flags;
  if (output && isStandardOutput(output)) reserveStandardOutput();
  const opened = [await openInput(nameA, flags, LAYOUT_DIAGNOSTICS), await openInput(nameB, flags, LAYOUT_DIAGNOSTICS)];
  const dependencies = opened.flatMap(({ compilation }) => compilation?.dependencies ?? []);
  const guard = { inputs: [nameA, nameB, flags.layout, ...dependencies], force: flags.force };
  if (output) checkOutputs([{ file: output }], guard);
  const [a, b] = opened.map(({ project }) => project?.readProgram());
  if (!a || !b) {
    if (output) await writeChanges([], output, guard);
    return;
  }
  const lines = comparePrograms(a, b, [nameA, nameB]).map(({ text }) => text);
  const differs = lines.length > 0;
  printResult(differs ? lines.join('\n') : 'The images are the same.');
  if (differs) process.exitCode = EXIT.failed;
  if (!output) return;
  const [namesA, namesB] = opened.map(({ project }) => sourceNames(project?.output));
  await writeChanges(differs ? visibleChanges(a, b, [namesA, namesB], output) : [], output, guard, flags.quiet);
}

async function decompile(name: string, flags: { output: string; force?: boolean; layout?: string }): Promise<void> {
  const program = openImage(name, { layout: flags.layout });
  const files = await decompileProgram(program);
  writeProject(flags.output, files, { inputs: [name, flags.layout], force: flags.force });
  const source = path.join(flags.output, MAIN_SOURCE);
  const { output, diagnostics } = await compileProject(source, { layout: flags.layout });
  if (!output || !sameBytes(output.image, program.file.bytes)) {
    const cause = output
      ? `it differs from offset ${firstDifference(output.image, program.file.bytes)} on`
      : diagnostics.find(({ severity }) => severity === 'error')?.message;
    throw new InputError(
      `${source} was written, but does not build back to the same bytes: ${cause}`,
      'keep the image. To see the differences, compare the image and the source with edipc diff',
    );
  }
  printResult(`Wrote ${source} and ${plural(files.size - 1, 'more file')}. They build back to the same bytes.`);
}

export function register(program: Command): void {
  program
    .command('inspect')
    .description('list the fonts, pictures, strings and macros in an image')
    .argument('<image>', 'a .DF or .EEP file')
    .option('--json', 'print the report as JSON')
    .option(...LAYOUT_OPTION)
    .addHelpText('after', examples('edipc inspect ui.df'))
    .action(inspect);

  const diffCommand = program
    .command('diff')
    .description('compare two images or sources. The exit status is 1 if they differ')
    .argument('<a>', `the old version: ${IMAGE_OR_SOURCE_ARGUMENT}`)
    .argument('<b>', 'the new version, also an image or a source')
    .option('-o, --output <file>', 'also draw each changed screen, picture and font in this PNG file')
    .addHelpText('after', examples('edipc diff old.df new.df', 'edipc diff released.df main.kmc -o changes.png'))
    .option(...FORCE_OPTION);
  addCompileOptions(diffCommand).action(diff);

  program
    .command('decompile')
    .description('turn an image back into a source with its fonts and pictures')
    .argument('<image>', 'a .DF or .EEP file')
    .requiredOption('-o, --output <dir>', 'write the project into this folder')
    .option('-f, --force', 'overwrite files that already exist in the folder')
    .option(...LAYOUT_OPTION)
    .addHelpText('after', examples('edipc decompile ui.df -o recovered'))
    .action(decompile);
}
