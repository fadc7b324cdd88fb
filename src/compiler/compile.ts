import path from 'node:path';
import type { AssetCache } from '../assets/convert/cache.js';
import type { Program } from '../image/program.js';
import { type MemoryUsage, memoryUsage } from '../image/usage.js';
import { layOut, writeRegions } from '../image/write-image.js';
import { InputError } from '../support/errors.js';
import { DISK } from '../support/file-system.js';
import type { MacroKind } from '../targets/kinds.js';
import { adoptedFolderOf, digestOfRecipe, readAdoptedFolder } from './adopted-folder.js';
import { type Build, type Carried, createBuild } from './build.js';
import { type CodePlan, codesOn } from './characters/code-plan.js';
import { automaticIn } from './characters/typed.js';
import { checkProgram } from './checks/index.js';
import type { Definition } from './definitions.js';
import type { Diagnostic } from './diagnostics.js';
import { NO_TARGET_FIX } from './display.js';
import { exportedMacros } from './export-macros.js';
import type { ExportedFile } from './exports.js';
import { baseNameOf, FileFinder, isRooted } from './find-file.js';
import type { CompileOptions, Environment, UploadSettings } from './options.js';
import type { Pin } from './pins.js';
import { NOWHERE, readProject, reportFailure } from './read-project.js';
import { reportLayout } from './report-layout.js';
import { type Series, seriesIn } from './series.js';
import { type MacroSource, sourceMapOf } from './source-map.js';

export interface Output {
  program: Program;
  image: Uint8Array;
  usage: MemoryUsage;
  /** Where the image goes unless the user says otherwise. */
  defaultPath: string;
  exports: ExportedFile[];
  series: Series[];
  log: string[];
  numbers: Map<string, number>;
  texts: Map<string, Uint8Array>;
  /** The kinds of macro that each constant opened, as in `TouchMacro: TmMain`, by its name in upper case. */
  macroNames: Map<string, MacroKind[]>;
  /** The source lines of each stored macro. */
  sourceMap: MacroSource[];
  /** What `CodeTable: "auto"` gave out. */
  codes?: CodePlan;
  upload: UploadSettings;
  /** The layout file that the image follows, given or adopted. */
  layout?: string;
  /** The constants, code table and objects after the last line, for commands that are typed later. */
  scope: Pick<Build, 'symbols' | 'codes' | 'definitions'>;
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
  const { projectFolder, fileSystem } = sources.files;
  if (!destination || !baseNameOf(destination))
    return path.join(projectFolder, `${path.parse(source).name}.${extension}`);
  // A folder on somebody's Windows drive is not there; the name alone still is what they wanted.
  const isForeign =
    isRooted(destination) && !(path.isAbsolute(destination) && fileSystem.kindOf(path.dirname(destination)));
  const written = isForeign ? baseNameOf(destination) : destination;
  const { root } = path.parse(written);
  return new FileFinder(fileSystem).resolve(path.resolve(projectFolder, root), written.slice(root.length));
}

/** Each in the codes of the first page that has all its characters. */
function constantTexts({ symbols, codes }: Build): Map<string, Uint8Array> {
  const { plan = new Map() } = codes;
  return new Map(
    [...symbols.texts.own()].map(([name, text]) => {
      const characters = automaticIn(text).map(({ character }) => character);
      const page = [...plan.keys()].find((each) => characters.every((character) => codesOn(plan, each).has(character)));
      if (page === undefined && characters.length > 0)
        throw new InputError(
          `-D !${name}!: the code table has no code for ${characters[0]}`,
          'put CodeTable: "auto" into the source',
        );
      return [name, codes.bytesOf(text, { page: page ?? 0 })];
    }),
  );
}

function finish(build: Build, source: string): Output {
  const { display, definitions, symbols, exports, settings } = build;
  const { target, title } = display;
  if (!target) throw new InputError('no display has been named', NO_TARGET_FIX);
  const whole = { line: display.place?.line ?? build.sources.start };
  build.pins.reportUnused(build.reporter);
  const entries = definitions.finish();
  const program = { target, title, entries };
  checkProgram(build, target, whole);
  const regions = layOut(program);
  const usage = memoryUsage(program, regions);
  reportLayout(build.reporter, program, usage, whole);
  return {
    program,
    image: writeRegions(target, title, regions),
    usage,
    defaultPath: defaultPath(build, source, target.layout.format),
    exports: [...exports.files, ...exportedMacros(entries)],
    series: seriesIn(entries),
    log: exports.log,
    numbers: symbols.numbers.own(),
    texts: constantTexts(build),
    macroNames: definitions.macroNames,
    sourceMap: sourceMapOf(entries),
    codes: build.codes.plan,
    upload: settings.upload,
    scope: { symbols, codes: build.codes, definitions },
  };
}

export { adoptedFolderOf };

/** Also gives the parts of the last pass, which hold what was understood even if there were errors. */
export async function runBuild(
  source: string,
  options: CompileOptions,
  carried: Carried,
): Promise<{ build: Build; output?: Output }> {
  carried.cache?.beginBuild();
  let build: Build | undefined;
  let output: Output | undefined;
  try {
    const { fileSystem = DISK } = carried;
    const folder = adoptedFolderOf(source);
    const isAdopted = options.adopted !== false && fileSystem.kindOf(folder) === 'folder';
    const adoption = isAdopted ? { ...readAdoptedFolder(folder, fileSystem), digestOf: digestOfRecipe } : undefined;
    const layout = options.layout ?? adoption?.layout;
    build = await readProject(source, { ...options, layout }, { ...carried, pins: adoption });
    for (const file of adoption?.files ?? []) build.sources.files.use(file, NOWHERE);
    if (build.reporter.errors === 0) output = { ...finish(build, source), layout };
  } catch (error) {
    // The mistake may be in the warnings' names.
    build ??= createBuild(source, { ...options, warnings: [] }, {});
    reportFailure(build, error);
  }
  return { build, output };
}

/** Compiles a project in memory. Mistakes in it come back as diagnostics. */
export async function compileProject(
  source: string,
  options: CompileOptions = {},
  environment: Environment | AssetCache = {},
): Promise<Compilation> {
  const { build, output } = await runBuild(
    source,
    options,
    'through' in environment ? { cache: environment } : environment,
  );
  const { diagnostics, errors } = build.reporter;
  const { dependencies, searchedFolders } = build.sources.files;
  return {
    diagnostics,
    dependencies,
    searchedFolders: [...searchedFolders, adoptedFolderOf(source)],
    output: errors === 0 ? output : undefined,
  };
}

/**
 * Reads a project for `edipc adopt`, with the pins found so far in place of those in the adopted folder. An object whose
 * file is missing is kept, without data, since the image may have it. Gives the errors instead, if there are any.
 */
export async function draftProgram(
  source: string,
  options: CompileOptions,
  pins: readonly Pin[],
  environment: Environment = {},
): Promise<(Omit<Program, 'entries'> & { entries: Definition[] }) | Diagnostic[]> {
  const carried = { ...environment, pins: { pins, digestOf: digestOfRecipe, isDraft: true } };
  const { reporter, display, definitions } = await readProject(source, { ...options, warnings: [] }, carried);
  if (reporter.errors > 0) return reporter.diagnostics.filter(({ severity }) => severity === 'error');
  const { target, title } = display;
  if (!target) throw new InputError('no display has been named', NO_TARGET_FIX);
  definitions.finish();
  return { target, title, entries: definitions.all.filter(({ data, failed }) => data.length > 0 || failed) };
}
