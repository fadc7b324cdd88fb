import { type Command, Option } from 'commander';
import type { AssetCache } from '../../assets/jobs/cache.js';
import { type Compilation, compileProject, type Output, Reporter } from '../../compiler/index.js';
import { isSystemMacro, nounOf } from '../../displays/kinds.js';
import { sum } from '../../support/numbers.js';
import { grouped, plural } from '../../support/words.js';
import { type FileFlags, startOf, writeBuildFiles } from '../files/build-files.js';
import { FORCE_OPTION } from '../files/write.js';
import { addCompileOptions, compileOptions, type SourceFlags } from '../options/source.js';
import { printDiagnostics } from '../terminal/diagnostics.js';
import { EXIT, printResult, printStatus, table } from '../terminal/output.js';

interface BuildFlags extends SourceFlags, FileFlags {
  watch?: boolean;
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
  if (output && written && !flags.quiet)
    printResult([...output.log, `${written}: ${output.program.target.name}`, memoryUseTable(output)].join('\n'));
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
