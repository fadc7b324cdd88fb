import type { AssetCache } from '../assets/convert/cache.js';
import type { Compilation, Output } from '../compiler/compile.js';
import { Reporter } from '../compiler/reporter.js';
import { sum } from '../support/numbers.js';
import { grouped, plural } from '../support/words.js';
import { isSystemMacro, nounOf } from '../targets/kinds.js';
import { type FileFlags, startOf, writeBuildFiles } from './build-files.js';
import { compileWithFlags, printDiagnostics, type SourceFlags } from './compile-source.js';
import { EXIT, printResult, printStatus, table } from './output.js';

interface BuildFlags extends SourceFlags, FileFlags {
  watch?: boolean;
}

function usageTable({ usage }: Output): string {
  const { kinds, usedBytes, totalBytes, macroBytesFree } = usage;
  const system = kinds.filter(({ kind }) => isSystemMacro(kind));
  const row = (what: string, bytes: number, remark = ''): string[] => [what, grouped(bytes), `bytes${remark}`];
  return table(
    [
      ...kinds
        .filter((each) => !system.includes(each))
        .map(({ kind, count, bytes }) => row(plural(count, nounOf(kind)), bytes)),
      ...(system.length > 0 ? [row(plural(system.length, 'system macro'), sum(system.map(({ bytes }) => bytes)))] : []),
      row('header and tables', usedBytes - sum(kinds.map(({ bytes }) => bytes))),
      row('used', usedBytes, ` (${((100 * usedBytes) / totalBytes).toFixed(1)}%)`),
      row(
        'free',
        totalBytes - usedBytes,
        macroBytesFree === undefined ? '' : `, of which ${grouped(macroBytesFree)} for macros`,
      ),
    ],
    'lrl',
  );
}

async function buildOnce(source: string, flags: BuildFlags, cache?: AssetCache): Promise<Compilation> {
  const compilation = await compileWithFlags(source, flags, [], cache);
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
    printResult([...output.log, `${written}: ${output.program.target.name}`, usageTable(output)].join('\n'));
  return compilation;
}

export async function build(source: string, flags: BuildFlags): Promise<void> {
  if (!flags.watch) return void (await buildOnce(source, flags));
  const { watch } = await import('./watch.js');
  await watch(async (cache) => {
    const compilation = await buildOnce(source, flags, cache);
    if (!flags.quiet && flags.diagnostics !== 'json') printStatus('Watching for changes; Ctrl-C stops.');
    return compilation;
  });
}

export async function check(source: string, flags: SourceFlags): Promise<void> {
  const { output, diagnostics } = await compileWithFlags(source, flags);
  printDiagnostics(diagnostics, flags);
  if (!output) process.exitCode = EXIT.failed;
  else if (!flags.quiet)
    printResult(
      `${source}: no errors, ${plural(diagnostics.filter(({ severity }) => severity === 'warning').length, 'warning')}`,
    );
}
