import path from 'node:path';
import type { AssetCache } from '../assets/convert/cache.js';
import type { Program } from '../image/program.js';
import { type MemoryUsage, memoryUsage, unmeasuredParts } from '../image/usage.js';
import { layOut, writeRegions } from '../image/write-image.js';
import { InputError } from '../support/errors.js';
import { statOf } from '../support/files.js';
import { grouped, listOf } from '../support/words.js';
import { requireTarget } from '../targets/index.js';
import { type Build, createBuild } from './build.js';
import { checkProgram } from './checks/index.js';
import { defineFromCommandLine } from './command-line-constants.js';
import { type Diagnostic, FatalError, type Place } from './diagnostics.js';
import { NO_TARGET_FIX } from './display.js';
import { exportedMacros } from './export-macros.js';
import type { ExportedFile } from './exports.js';
import { baseNameOf, isRooted } from './find-file.js';
import type { CompileOptions, UploadSettings } from './options.js';
import { runSources } from './run-source.js';

export interface Output {
  program: Program;
  image: Uint8Array;
  usage: MemoryUsage;
  /** Where the image goes unless the user says otherwise. */
  defaultPath: string;
  exports: ExportedFile[];
  log: string[];
  numbers: Map<string, number>;
  texts: Map<string, Uint8Array>;
  upload: UploadSettings;
}

export interface Compilation {
  diagnostics: Diagnostic[];
  /** Every file that was read. */
  dependencies: string[];
  /** Where a missing file was looked for. */
  searchedFolders: string[];
  /** Undefined if there were errors. */
  output?: Output;
}

function defaultPath({ settings, sources }: Build, source: string, extension: string): string {
  const { destination } = settings;
  const { projectFolder } = sources.files;
  if (!destination || !baseNameOf(destination))
    return path.join(projectFolder, `${path.parse(source).name}.${extension}`);
  // A folder on somebody's Windows drive is not there; the name alone still is what they wanted.
  const isForeign = isRooted(destination) && !(path.isAbsolute(destination) && statOf(path.dirname(destination)));
  return path.resolve(projectFolder, isForeign ? baseNameOf(destination) : destination.replaceAll('\\', '/'));
}

function reportLayout({ reporter }: Build, program: Program, { usedBytes }: MemoryUsage, whole: Place): void {
  const { name, layout, memoryBytes } = program.target;
  const unmeasured = unmeasuredParts(program);
  if (layout.standing === 'unknown') {
    const fix = 'use it with edipc preview, simulate and send, which do not depend on the layout';
    reporter.warn(
      'unconfirmed-layout',
      whole,
      `the memory layout of the ${name} is not known, so a real display is unlikely to accept this image`,
      fix,
    );
  } else if (unmeasured.length > 0) {
    reporter.note(
      'inferred-layout',
      whole,
      `the layout is inferred, not measured, for ${listOf(unmeasured)}; edipc probe can measure it`,
    );
  }
  if (usedBytes > memoryBytes) {
    const fix = `fit it, or free ${grouped(usedBytes - memoryBytes)} bytes`;
    reporter.warn(
      'second-eeprom',
      whole,
      `the image takes ${grouped(usedBytes)} bytes, and so needs the second EEPROM`,
      fix,
    );
  }
}

function finish(build: Build, source: string, whole: Place): Output {
  const { display, definitions, symbols, exports, settings } = build;
  const { target, title } = display;
  if (!target) throw new InputError('no display has been named', NO_TARGET_FIX);
  const entries = definitions.finish();
  const program = { target, title, entries };
  checkProgram(build, target, whole);
  const regions = layOut(program);
  const usage = memoryUsage(program, regions);
  reportLayout(build, program, usage, whole);
  return {
    program,
    image: writeRegions(target, title, regions),
    usage,
    defaultPath: defaultPath(build, source, target.layout.format),
    exports: [...exports.files, ...exportedMacros(entries)],
    log: exports.log,
    numbers: symbols.numbers.own(),
    texts: symbols.texts.own(),
    upload: settings.upload,
  };
}

/** Compiles a project in memory. Mistakes in it come back as diagnostics. `cache` keeps assets between builds. */
export async function compileProject(
  source: string,
  options: CompileOptions = {},
  cache?: AssetCache,
): Promise<Compilation> {
  const build = createBuild(source, options, cache);
  const { reporter, display, sources } = build;
  const start = sources.line;
  const whole = (): Place => ({ line: display.place?.line ?? start });
  const nowhere = { start: 0, end: 0 };
  const main = sources.files.use(path.resolve(source), nowhere, source);
  if (options.layout) sources.files.use(path.resolve(options.layout), nowhere);
  cache?.beginBuild();
  let output: Output | undefined;
  try {
    if (options.target) display.choose(requireTarget(options.target));
    defineFromCommandLine(build, options.defines);
    sources.include(main);
    await runSources(build);
    if (reporter.errors === 0) output = finish(build, source, whole());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reporter.error(error instanceof FatalError ? { line: sources.line } : whole(), error.message, error.fix);
  }
  const { dependencies, searchedFolders } = sources.files;
  return {
    diagnostics: reporter.diagnostics,
    dependencies,
    searchedFolders,
    output: reporter.errors === 0 ? output : undefined,
  };
}
