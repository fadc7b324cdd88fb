import path from 'node:path';
import type { AssetCache } from '../assets/convert/cache.js';
import { constantsAsHeader, imageAsC } from '../compiler/c-source.js';
import type { Compilation, Output } from '../compiler/compile.js';
import { Reporter } from '../compiler/reporter.js';
import { InputError } from '../support/errors.js';
import { displayPath, refuseToOverwrite, writeOutput } from '../support/files.js';
import { sum } from '../support/numbers.js';
import { grouped, plural } from '../support/words.js';
import { isSystemMacro, nounOf } from '../targets/kinds.js';
import { compileWithFlags, printDiagnostics, type SourceFlags } from './compile-source.js';
import { depfile } from './depfile.js';
import { keepVendorImage } from './keep-vendor-image.js';
import { EXIT, printResult, printStatus, table } from './output.js';

interface BuildFlags extends SourceFlags {
  output?: string;
  format?: 'image' | 'c';
  header?: string;
  depfile?: string;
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

/** The image goes last, so that make never sees a new one beside old side files. Gives its path. */
function writeFiles(
  source: string,
  output: Output,
  { dependencies, diagnostics }: Compilation,
  flags: BuildFlags,
): string {
  const { program, image } = output;
  const asC = flags.format === 'c';
  const file =
    flags.output ?? displayPath(asC ? output.defaultPath.replace(/(\.[^./\\]*)?$/, '.c') : output.defaultPath);
  const files: [string, Uint8Array | string][] = output.exports.map(({ name, content }) => [
    path.join(path.dirname(file), name),
    content(),
  ]);
  if (flags.header) files.push([flags.header, constantsAsHeader(path.basename(flags.header), output)]);
  if (flags.depfile) files.push([flags.depfile, depfile([file], dependencies.map(displayPath))]);
  files.push([file, asC ? imageAsC(path.parse(file).name, program.target.name, program.title, image) : image]);
  const paths = files.map(([name]) => path.resolve(name));
  const twice = files.find((_, index) => paths.indexOf(paths[index]) !== index);
  if (twice) throw new InputError(`two outputs are both named ${twice[0]}`, 'give each a name of its own');
  for (const name of paths) refuseToOverwrite(name, dependencies);
  const copy = keepVendorImage(file, source);
  if (copy) {
    const reporter = new Reporter(flags.W);
    const message = `KitEditor's image is kept as ${copy}; edipc adopt ${source} ${copy} makes later builds match it`;
    reporter.note('kept-copy', { line: { file: source, number: 1, text: '', includedFrom: [] } }, message);
    diagnostics.push(...reporter.diagnostics);
  }
  for (const [name, content] of files) writeOutput(name, content);
  return file;
}

async function buildOnce(source: string, flags: BuildFlags, cache?: AssetCache): Promise<Compilation> {
  const compilation = await compileWithFlags(source, flags, [], cache);
  const { output, diagnostics } = compilation;
  let written: string | undefined;
  try {
    written = output && writeFiles(source, output, compilation, flags);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.push({
      severity: 'error',
      file: source,
      line: 1,
      column: 1,
      message: error.message,
      fix: error.fix,
      includedFrom: [],
    });
  }
  printDiagnostics(diagnostics, flags);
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
