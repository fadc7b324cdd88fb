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
  Reporter,
} from '../../compiler/index.js';
import { isSystemMacro, nounOf } from '../../displays/kinds.js';
import { displayPath } from '../../support/disk.js';
import { sum } from '../../support/numbers.js';
import { grouped, plural } from '../../support/words.js';
import { depfile, keepUpToDate } from '../files/depfile.js';
import { C_IMAGE, IMAGE, kindOfExport } from '../files/kinds.js';
import { mayHoldVendorImage, protectionOf } from '../files/vendor-image.js';
import { FORCE_OPTION, isStream, type OutputFile, writeOutputs } from '../files/write.js';
import { addCompileOptions, compileOptions, type SourceFlags } from '../options/source.js';
import { printDiagnostics } from '../terminal/diagnostics.js';
import { EXIT, printResult, printStatus, table } from '../terminal/output.js';

interface BuildFlags extends SourceFlags {
  output?: string;
  format?: 'image' | 'c';
  header?: string;
  depfile?: string;
  force?: boolean;
  watch?: boolean;
}

/** The place for a message that is about no particular line. */
function startOf(source: string): Place {
  return { line: { file: source, number: 1, text: '', includedFrom: [] } };
}

/** Writes the image and the other files of a build, and returns the image's path. After an error, it writes nothing. */
function writeBuildFiles(
  source: string,
  output: Output,
  dependencies: readonly string[],
  flags: BuildFlags,
  reporter: Reporter,
): string | undefined {
  const { program, image, series } = output;
  const asC = flags.format === 'c';
  const defaultFile = displayPath(asC ? output.defaultPath.replace(/(\.[^./\\]*)?$/, '.c') : output.defaultPath);
  const file = flags.output ?? defaultFile;
  // With `-o -`, the default path supplies the folder for the exports and the name of the C array.
  const namedFile = isStream(file) ? defaultFile : file;
  const { dir, name } = path.parse(namedFile);

  const files: OutputFile[] = output.exports.map((exported) => ({
    file: path.join(dir, exported.name),
    content: exported.content(),
    replaces: kindOfExport(exported.name),
    keepsTime: exported.name.endsWith('.h'),
  }));
  if (flags.header) {
    const content = constantsAsHeader(
      path.basename(flags.header),
      output,
      asC ? name : undefined,
      (place, message, fix) => reporter.warn('header-name', place ?? startOf(source), message, fix),
    );
    files.push({ file: flags.header, content, keepsTime: true });
  }
  if (flags.depfile) {
    const { text, leftOut } = depfile(namedFile, dependencies.map(displayPath), series);
    for (const each of leftOut) {
      const message = `make cannot read the name ${each}, so the depfile leaves it out and a change goes unnoticed`;
      reporter.warn('depfile-path', startOf(source), message, 'rename the file or its folder');
    }
    files.push({ file: flags.depfile, content: text });
  }
  const content = asC ? imageAsC(name, program.target.name, program.title, image) : image;
  // The image goes last, so that make never sees a new one beside an old header or depfile.
  files.push({ file, content, replaces: flags.output ? undefined : asC ? C_IMAGE : IMAGE });
  if (reporter.errors > 0) return undefined;

  const needsProtection = !isStream(file) && mayHoldVendorImage(file, source, output.defaultPath);
  const { copy, record } = needsProtection ? protectionOf(file, content) : {};
  const outputs = [copy, ...files, record].filter((each) => each !== undefined);
  writeOutputs(outputs, { inputs: dependencies, force: flags.force });
  if (flags.depfile && !isStream(file)) keepUpToDate(file, series);
  if (copy) {
    const message = `the previous ${file} may be KitEditor's, so it is kept as ${copy.file}`;
    const fix = `if it is, edipc adopt ${source} ${copy.file} makes later builds match it`;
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

function summary(source: string, written: string, output: Output): string {
  const lines = [...output.log, `${written}: ${output.program.target.name}`, memoryUseTable(output)];
  if (output.pinnedObjects > 0) {
    const list = displayPath(path.join(adoptedFolderOf(source), PINS_FILE));
    lines.push(`${plural(output.pinnedObjects, 'object')} came from pins; see ${list}`);
  }
  return lines.join('\n');
}

async function buildOnce(source: string, flags: BuildFlags, cache?: AssetCache): Promise<Compilation> {
  const compilation = await compileProject(source, compileOptions(flags), { cache });
  const { output, diagnostics } = compilation;
  const reporter = new Reporter(flags.W);
  let written: string | undefined;
  try {
    written = output && writeBuildFiles(source, output, compilation.dependencies, flags, reporter);
  } catch (error) {
    reporter.caught(startOf(source), error);
  }
  printDiagnostics([...diagnostics, ...reporter.diagnostics], flags);
  process.exitCode = written ? EXIT.done : EXIT.failed;
  if (output && written && !flags.quiet) printResult(summary(source, written, output));
  return compilation;
}

async function build(source: string, flags: BuildFlags): Promise<void> {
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
    .description('compile a source to a .DF or .EEP image')
    .argument('<source>')
    .option(
      '-o, --output <file>',
      "the image, or - for standard output (default: the source's Destination, or its name with .DF or .EEP)",
    )
    .addOption(new Option('--format <format>', 'c writes the image as a C array').choices(['image', 'c']))
    .option('--header <file>', "write the source's constants as #defines")
    .option('--depfile <file>', "write the files that were read, in make's syntax")
    .option(...FORCE_OPTION)
    .option('-w, --watch', 'build again whenever a file changes');
  addCompileOptions(buildCommand).action(build);

  const checkCommand = program
    .command('check')
    .description('report the errors and warnings of a source, and write nothing')
    .argument('<source>');
  addCompileOptions(checkCommand).action(check);
}
