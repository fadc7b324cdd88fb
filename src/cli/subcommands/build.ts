import path from 'node:path';
import { type Command, Option } from 'commander';
import type { AssetCache } from '../../assets/jobs/cache.js';
import type { Compilation, Output, Place } from '../../compiler/index.js';
import {
  adoptedFolderOf,
  compileProject,
  constantsAsHeader,
  imageAsC,
  PINS_FILE,
  prefixProblem,
  Reporter,
  textCodesOf,
} from '../../compiler/index.js';
import { isSystemMacro, nounOf } from '../../displays/kinds.js';
import { displayPath, statOf } from '../../support/disk.js';
import { InputError } from '../../support/errors.js';
import { sum } from '../../support/numbers.js';
import { grouped, plural } from '../../support/words.js';
import { depfile, keepUpToDate } from '../files/depfile.js';
import { C_IMAGE, IMAGE, kindOfExport } from '../files/kinds.js';
import { mayHoldVendorImage, protectionOf } from '../files/vendor-image.js';
import { FORCE_OPTION, isStream, type OutputFile, writeOutputs } from '../files/write.js';
import { examples, SOURCE_ARGUMENT } from '../options/help-texts.js';
import { addCompileOptions, compileOptions, type SourceFlags } from '../options/source.js';
import { printDiagnostics } from '../terminal/diagnostics.js';
import { EXIT, printResult, printStatus, table, UsageError } from '../terminal/output.js';

interface BuildFlags extends SourceFlags {
  output?: string;
  format?: 'image' | 'c';
  header?: string;
  prefix?: string;
  driver?: string;
  hosted?: boolean;
  depfile?: string;
  force?: boolean;
  watch?: boolean;
}

/** These warnings are about the image, which a hosted project does not need. */
const IMAGE_WARNINGS = ['unconfirmed-layout', 'inferred-layout', 'second-eeprom', 'no-fonts'];

/** A hosted project is not flashed, so it gets an image only if the user asks for one. */
function writesImage({ hosted, output, format }: BuildFlags): boolean {
  return !hosted || output !== undefined || format !== undefined;
}

/** The place for a message that is about no particular line. */
function startOf(source: string): Place {
  return { line: { file: source, number: 1, text: '', includedFrom: [] } };
}

/** The last of the files is the one that holds a hosted project's macros. */
async function driverOutputs(
  source: string,
  output: Output,
  { driver: folder, hosted }: BuildFlags,
  reporter: Reporter,
): Promise<OutputFile[]> {
  if (folder === undefined) return [];
  if (statOf(folder)?.isDirectory() === false)
    throw new InputError(`--driver needs a folder, but ${folder} is a file`, 'name a folder, such as --driver edip');
  const { checkHosted, driverFiles, isDriverFile } = await import('../../driver/index.js');
  if (hosted) checkHosted(output, reporter, startOf(source));
  if (reporter.errors > 0) return [];
  const replaces = { noun: 'a file that edipc build --driver wrote', recognises: isDriverFile };
  const files = driverFiles(output.program, textCodesOf(output), hosted);
  return Array.from(files, ([name, content]) => ({
    file: path.join(folder, name),
    content,
    replaces,
    keepsTime: true,
  }));
}

/** Writes the image and the other files of a build, and returns the image's path. After an error, it writes nothing. */
async function writeBuildFiles(
  source: string,
  output: Output,
  dependencies: readonly string[],
  flags: BuildFlags,
  reporter: Reporter,
): Promise<string | undefined> {
  const { program, image, series } = output;
  const driver = await driverOutputs(source, output, flags, reporter);
  if (reporter.errors > 0) return undefined;
  // Without an image, the file with the macros takes its place: it is the depfile's target, and is written last.
  const inPlaceOfImage = writesImage(flags) ? undefined : driver.pop();
  const asC = flags.format === 'c';
  const defaultFile = displayPath(asC ? output.defaultPath.replace(/(\.[^./\\]*)?$/, '.c') : output.defaultPath);
  const file = inPlaceOfImage?.file ?? flags.output ?? defaultFile;
  // With `-o -`, the default path supplies the folder for the exports and the name of the C array.
  const namedFile = isStream(file) || inPlaceOfImage ? defaultFile : file;
  const { dir, name } = path.parse(namedFile);

  const files: OutputFile[] = output.exports.map((exported) => ({
    file: path.join(dir, exported.name),
    content: exported.content(),
    replaces: kindOfExport(exported.name),
    keepsTime: exported.name.endsWith('.h'),
  }));
  files.push(...driver);
  if (flags.header) {
    const content = constantsAsHeader(
      path.basename(flags.header),
      output,
      asC ? name : undefined,
      (place, message, fix) => reporter.warn('header-name', place ?? startOf(source), message, fix),
      flags.prefix,
    );
    files.push({ file: flags.header, content, keepsTime: true });
  }
  if (flags.depfile) {
    const { text, leftOut } = depfile(inPlaceOfImage?.file ?? namedFile, dependencies.map(displayPath), series);
    for (const each of leftOut) {
      const message = `make cannot read the name ${each}, so the depfile leaves it out and make will not notice when the file changes`;
      reporter.warn('depfile-path', startOf(source), message, 'rename the file or its folder');
    }
    files.push({ file: flags.depfile, content: text });
  }
  const content = asC ? imageAsC(name, program.target.name, program.title, image) : image;
  // The image goes last, so that make never sees a new one beside an old header or depfile.
  // A depfile's target must get a new time even if it has not changed, or make would build it again and again.
  if (inPlaceOfImage) files.push({ ...inPlaceOfImage, keepsTime: !flags.depfile });
  else files.push({ file, content, replaces: flags.output ? undefined : asC ? C_IMAGE : IMAGE });
  if (reporter.errors > 0) return undefined;

  const needsProtection = !inPlaceOfImage && !isStream(file) && mayHoldVendorImage(file, source, output.defaultPath);
  const { copy, record } = needsProtection ? protectionOf(file, content) : {};
  const outputs = [copy, ...files, record].filter((each) => each !== undefined);
  writeOutputs(outputs, { inputs: dependencies, force: flags.force });
  if (flags.depfile && !isStream(file)) keepUpToDate(file, series);
  if (copy) {
    const message = `the previous ${file} may be KitEditor's, so it is kept as ${copy.file}`;
    const fix = `if KitEditor built it, run edipc adopt ${source} ${copy.file} so that later builds match it`;
    reporter.note('kept-copy', startOf(source), message, fix);
  }
  return file;
}

function memoryUseTable({ memoryUse: usage }: Output): string {
  const { kinds, usedBytes, totalBytes, macroBytesFree } = usage;
  const system = kinds.filter(({ kind }) => isSystemMacro(kind));
  const row = (what: string, bytes: number, suffix = ''): string[] => [what, grouped(bytes), `bytes${suffix}`];
  const others = kinds.filter(({ kind }) => !isSystemMacro(kind));
  const forMacros = macroBytesFree === undefined ? '' : `, of which ${grouped(macroBytesFree)} for macros`;
  const rows = [
    ...others.map(({ kind, count, bytes }) => row(plural(count, nounOf(kind)), bytes)),
    ...(system.length > 0 ? [row(plural(system.length, 'system macro'), sum(system.map(({ bytes }) => bytes)))] : []),
    row('header and tables', usedBytes - sum(kinds.map(({ bytes }) => bytes))),
    row('used', usedBytes, ` (${((100 * usedBytes) / totalBytes).toFixed(1)}%)`),
    row('free', totalBytes - usedBytes, forMacros),
  ];
  return table(rows, 'lrl');
}

function summary(source: string, written: string, output: Output, flags: BuildFlags): string {
  const { name } = output.program.target;
  const lines = [...output.log];
  if (writesImage(flags)) lines.push(`${written}: ${name}`, memoryUseTable(output));
  if (flags.driver)
    lines.push(`${flags.driver}: the driver for the ${name}${flags.hosted ? ', with the macros and pictures' : ''}`);
  if (output.pinnedObjects > 0) {
    const list = displayPath(path.join(adoptedFolderOf(source), PINS_FILE));
    lines.push(`${plural(output.pinnedObjects, 'object')} came from pins (see ${list})`);
  }
  return lines.join('\n');
}

async function buildOnce(source: string, flags: BuildFlags, cache?: AssetCache): Promise<Compilation> {
  const options = compileOptions(flags, writesImage(flags) ? [] : IMAGE_WARNINGS);
  // A hosted project draws with the fonts that the display was shipped with, which lack our extra glyphs.
  const compilation = await compileProject(source, options, { cache, vendorGlyphsOnly: flags.hosted });
  const { output, diagnostics } = compilation;
  const reporter = new Reporter(flags.W);
  let written: string | undefined;
  try {
    written = output && (await writeBuildFiles(source, output, compilation.dependencies, flags, reporter));
  } catch (error) {
    reporter.caught(startOf(source), error);
  }
  printDiagnostics([...diagnostics, ...reporter.diagnostics], flags);
  process.exitCode = written ? EXIT.done : EXIT.failed;
  if (output && written && !flags.quiet) printResult(summary(source, written, output, flags));
  return compilation;
}

function checkFlags({ prefix, header, driver, hosted }: BuildFlags): void {
  if (driver === '' || driver === '-')
    throw new UsageError('--driver needs a folder', 'name a folder, such as --driver edip');
  if (hosted && !driver)
    throw new UsageError('--hosted needs --driver, because it puts the macros into the driver', 'add --driver edip');
  if (prefix === undefined) return;
  if (!header)
    throw new UsageError('--prefix applies to the constants in --header', 'add --header ui.h, or leave out --prefix');
  const problem = prefixProblem(prefix);
  if (problem) throw new UsageError(...problem);
}

async function build(source: string, flags: BuildFlags): Promise<void> {
  checkFlags(flags);
  if (!flags.watch) return void (await buildOnce(source, flags));
  const { watch } = await import('../../project/watch.js');
  await watch(async (cache) => {
    const compilation = await buildOnce(source, flags, cache);
    if (!flags.quiet && flags.diagnostics !== 'json') printStatus('Watching for changes; Ctrl-C stops.');
    return compilation;
  });
}

async function check(source: string, flags: SourceFlags): Promise<void> {
  const { output, diagnostics } = await compileProject(source, compileOptions(flags));
  printDiagnostics(diagnostics, flags);
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  if (!output) process.exitCode = EXIT.failed;
  else if (!flags.quiet) printResult(`${source}: no errors, ${plural(warnings.length, 'warning')}`);
}

export function register(program: Command): void {
  const buildCommand = program
    .command('build')
    .description('compile a source to an image (.DF or .EEP)')
    .argument('<source>', SOURCE_ARGUMENT)
    .option(
      '-o, --output <file>',
      "write the image to this file, or to standard output with - (default: the file in the source's Destination: line, or the source's name with .DF or .EEP)",
    )
    .addOption(
      new Option(
        '--format <format>',
        'write a binary image (the default), or a C file with the image as an array',
      ).choices(['image', 'c']),
    )
    .option('--header <file>', "write the source's constants to this C header, such as ui.h")
    .option('--prefix <text>', 'put this text, such as UI_, before the name of each constant in --header')
    .option(
      '--driver <dir>',
      'write a C driver for your microcontroller into this folder. It has a function for each command of the display',
    )
    .option(
      '--hosted',
      'put the macros and pictures into the driver, so that the display does not have to be flashed (needs --driver)',
    )
    .option(
      '--depfile <file>',
      'write a dependency file for make, such as ui.d, which lists every file that the build read',
    )
    .option(...FORCE_OPTION)
    .option('-w, --watch', 'keep running, and build again whenever a file of the project changes')
    .addHelpText(
      'after',
      examples('edipc build main.kmc', 'edipc build main.kmc -o ui.df --header ui.h --driver edip-driver'),
    );
  addCompileOptions(buildCommand).action(build);

  const checkCommand = program
    .command('check')
    .description('check a source for errors and warnings, without writing any file')
    .argument('<source>', SOURCE_ARGUMENT)
    .addHelpText('after', examples('edipc check main.kmc -Werror'));
  addCompileOptions(checkCommand).action(check);
}
