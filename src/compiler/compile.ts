import path from 'node:path';
import type { Program } from '../image/program.js';
import { type MemoryUsage, memoryUsage, unmeasuredParts } from '../image/usage.js';
import { layOut, writeRegions } from '../image/write-image.js';
import { InputError } from '../support/errors.js';
import { readInput, statOf } from '../support/files.js';
import { grouped, listOf } from '../support/words.js';
import { requireTarget } from '../targets/index.js';
import { Build, type ExportedFile, noTargetFix } from './build.js';
import { checkProgram } from './checks/index.js';
import { defineFromCommandLine } from './command-line-constants.js';
import { type Diagnostic, FatalError, type Place } from './diagnostics.js';
import { useTarget } from './directives/general.js';
import { exportedMacros } from './export-macros.js';
import { baseNameOf, isRooted } from './find-file.js';
import type { CompileOptions, UploadSettings } from './options.js';
import { runSource } from './run-source.js';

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

function defaultPath(build: Build, source: string, extension: string): string {
  const { destination, projectFolder } = build;
  if (!destination || !baseNameOf(destination))
    return path.join(projectFolder, `${path.parse(source).name}.${extension}`);
  // A folder on somebody's Windows drive is not there; the name alone still is what they wanted.
  const isForeign = isRooted(destination) && !(path.isAbsolute(destination) && statOf(path.dirname(destination)));
  return path.resolve(projectFolder, isForeign ? baseNameOf(destination) : destination.replaceAll('\\', '/'));
}

function reportLayout(build: Build, program: Program, { usedBytes }: MemoryUsage, whole: Place): void {
  const { name, layout, memoryBytes } = program.target;
  const unmeasured = unmeasuredParts(program);
  if (layout.standing === 'unknown') {
    const fix = 'use it with edipc preview, simulate and send, which do not depend on the layout';
    build.reporter.warn(
      'unconfirmed-layout',
      whole,
      `the memory layout of the ${name} is not known, so a real display is unlikely to accept this image`,
      fix,
    );
  } else if (unmeasured.length > 0) {
    build.reporter.note(
      'inferred-layout',
      whole,
      `the layout is inferred, not measured, for ${listOf(unmeasured)}; edipc probe can measure it`,
    );
  }
  if (usedBytes > memoryBytes) {
    const fix = `fit it, or free ${grouped(usedBytes - memoryBytes)} bytes`;
    build.reporter.warn(
      'second-eeprom',
      whole,
      `the image takes ${grouped(usedBytes)} bytes, and so needs the second EEPROM`,
      fix,
    );
  }
}

function finish(build: Build, source: string, whole: Place): Output {
  const { target, title } = build;
  if (!target) throw new InputError('no display has been named', noTargetFix());
  for (const definition of build.definitions.values())
    if (definition.macro) definition.data = definition.macro.body.finish();
  // As with the vendor's compiler, a macro with no commands is left out.
  const entries = [...build.definitions.values()].filter(({ data }) => data.length > 0);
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
    exports: [...build.exports, ...exportedMacros(entries)],
    log: build.log,
    numbers: build.numbers.own(),
    texts: build.texts.own(),
    upload: build.upload,
  };
}

/** Compiles a project in memory. Mistakes in it come back as diagnostics. */
export async function compileProject(source: string, options: CompileOptions = {}): Promise<Compilation> {
  const build = new Build(source, options);
  const { reporter, dependencies } = build;
  const start = { line: build.line };
  const whole = (): Place => ({ line: build.targetPlace?.line ?? start.line });
  const file = path.resolve(source);
  dependencies.add(file);
  if (options.layout) dependencies.add(path.resolve(options.layout));
  let output: Output | undefined;
  try {
    if (options.target) useTarget(build, requireTarget(options.target));
    await defineFromCommandLine(build);
    await runSource(build, {
      name: source,
      path: file,
      span: { start: 0, end: 0 },
      read: (limit) => readInput(file, limit),
    });
    if (reporter.errors === 0) output = finish(build, source, whole());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reporter.error(error instanceof FatalError ? { line: build.line } : whole(), error.message, error.fix);
  }
  return {
    diagnostics: reporter.diagnostics,
    dependencies: [...dependencies],
    searchedFolders: [build.projectFolder, ...build.finder.searchedFolders],
    output: reporter.errors === 0 ? output : undefined,
  };
}
