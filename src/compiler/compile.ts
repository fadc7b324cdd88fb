import path from 'node:path';
import type { AssetCache } from '../assets/convert/cache.js';
import type { Program } from '../image/program.js';
import { type MemoryUsage, memoryUsage } from '../image/usage.js';
import { layOut, writeRegions } from '../image/write-image.js';
import { InputError } from '../support/errors.js';
import { statOf } from '../support/files.js';
import type { MacroKind } from '../targets/kinds.js';
import type { AdoptedFolder } from './adopted-folder.js';
import { type Build, type Carried, createBuild } from './build.js';
import { type CodePlan, codesOn } from './characters/code-plan.js';
import { automaticIn } from './characters/typed.js';
import { checkProgram } from './checks/index.js';
import type { Diagnostic } from './diagnostics.js';
import { NO_TARGET_FIX } from './display.js';
import { exportedMacros } from './export-macros.js';
import type { ExportedFile } from './exports.js';
import { baseNameOf, FileFinder, isRooted } from './find-file.js';
import type { CompileOptions, UploadSettings } from './options.js';
import type { PinSet } from './pins.js';
import { NOWHERE, readProject, reportFailure } from './read-project.js';
import { reportLayout } from './report-layout.js';
import { type Series, seriesIn } from './series.js';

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

/** Takes each part of a path that is there in its own letter case, as Windows would. */
function asOnDisk(folder: string, written: string): string {
  const finder = new FileFinder();
  const step = (parent: string, part: string): string =>
    (part.includes('?') ? undefined : finder.find(part, parent, [])?.files[0]) ?? path.join(parent, part);
  const { root } = path.parse(written);
  return written
    .slice(root.length)
    .split(/[\\/]+/)
    .reduce(step, path.resolve(folder, root));
}

function defaultPath({ settings, sources }: Build, source: string, extension: string): string {
  const { destination } = settings;
  const { projectFolder } = sources.files;
  if (!destination || !baseNameOf(destination))
    return path.join(projectFolder, `${path.parse(source).name}.${extension}`);
  // A folder on somebody's Windows drive is not there; the name alone still is what they wanted.
  const isForeign = isRooted(destination) && !(path.isAbsolute(destination) && statOf(path.dirname(destination)));
  return asOnDisk(projectFolder, isForeign ? baseNameOf(destination) : destination);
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
    codes: build.codes.plan,
    upload: settings.upload,
    scope: { symbols, codes: build.codes, definitions },
  };
}

export function adoptedFolderOf(source: string): string {
  const { dir, name } = path.parse(path.resolve(source));
  return path.join(dir, `${name}.adopted`);
}

/** What `edipc adopt` left beside the source, if it did. */
async function adoptionOf(source: string): Promise<(PinSet & AdoptedFolder) | undefined> {
  const folder = adoptedFolderOf(source);
  if (!statOf(folder)?.isDirectory()) return undefined;
  const { readAdoptedFolder, digestOfRecipe } = await import('./adopted-folder.js');
  return { ...readAdoptedFolder(folder), digestOf: digestOfRecipe };
}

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
    const adoption = options.adopted === false ? undefined : await adoptionOf(source);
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

/** Compiles a project in memory. Mistakes in it come back as diagnostics. `cache` keeps assets between builds. */
export async function compileProject(
  source: string,
  options: CompileOptions = {},
  cache?: AssetCache,
): Promise<Compilation> {
  const { build, output } = await runBuild(source, options, { cache });
  const { diagnostics, errors } = build.reporter;
  const { dependencies, searchedFolders } = build.sources.files;
  return {
    diagnostics,
    dependencies,
    searchedFolders: [...searchedFolders, adoptedFolderOf(source)],
    output: errors === 0 ? output : undefined,
  };
}
