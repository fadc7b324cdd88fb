import path from 'node:path';
import type { AssetCache } from '../assets/convert/cache.js';
import type { Program } from '../image/program.js';
import { type MemoryUsage, memoryUsage } from '../image/usage.js';
import { layOut, writeRegions } from '../image/write-image.js';
import { InputError } from '../support/errors.js';
import { statOf } from '../support/files.js';
import { requireTarget } from '../targets/index.js';
import { type Build, createBuild } from './build.js';
import { type CodePlan, codesOn, planCodes, samePlans } from './characters/code-plan.js';
import { needsOf } from './characters/needs.js';
import { automaticIn } from './characters/typed.js';
import { checkProgram } from './checks/index.js';
import { defineFromCommandLine } from './command-line-constants.js';
import { type Diagnostic, FatalError, type Place } from './diagnostics.js';
import { NO_TARGET_FIX } from './display.js';
import { exportedMacros } from './export-macros.js';
import type { ExportedFile } from './exports.js';
import { baseNameOf, isRooted } from './find-file.js';
import type { CompileOptions, UploadSettings } from './options.js';
import { reportLayout } from './report-layout.js';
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
  /** What `CodeTable: "auto"` gave out. */
  codes?: CodePlan;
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

const MOST_PASSES = 6;

function defaultPath({ settings, sources }: Build, source: string, extension: string): string {
  const { destination } = settings;
  const { projectFolder } = sources.files;
  if (!destination || !baseNameOf(destination))
    return path.join(projectFolder, `${path.parse(source).name}.${extension}`);
  // A folder on somebody's Windows drive is not there; the name alone still is what they wanted.
  const isForeign = isRooted(destination) && !(path.isAbsolute(destination) && statOf(path.dirname(destination)));
  return path.resolve(projectFolder, isForeign ? baseNameOf(destination) : destination.replaceAll('\\', '/'));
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

function finish(build: Build, source: string, whole: Place): Output {
  const { display, definitions, symbols, exports, settings } = build;
  const { target, title } = display;
  if (!target) throw new InputError('no display has been named', NO_TARGET_FIX);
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
    log: exports.log,
    numbers: symbols.numbers.own(),
    texts: constantTexts(build),
    codes: build.codes.plan,
    upload: settings.upload,
  };
}

async function readProject(build: Build, source: string, options: CompileOptions): Promise<void> {
  const { display, sources } = build;
  const nowhere = { start: 0, end: 0 };
  const main = sources.files.use(path.resolve(source), nowhere, source);
  if (options.layout) sources.files.use(path.resolve(options.layout), nowhere);
  if (options.target) display.choose(requireTarget(options.target));
  defineFromCommandLine(build, options.defines);
  sources.include(main);
  await runSources(build);
}

/** The codes for another pass, unless this one had the right ones. */
function betterPlan({ codes, definitions, symbols }: Build): CodePlan | undefined {
  if (!codes.needsPlan) return undefined;
  const plan = planCodes(needsOf(codes, definitions, [...symbols.texts.own().values()].map(automaticIn)));
  return codes.plan && samePlans(codes.plan, plan) ? undefined : plan;
}

/** Compiles a project in memory. Mistakes in it come back as diagnostics. `cache` keeps assets between builds. */
export async function compileProject(
  source: string,
  options: CompileOptions = {},
  cache?: AssetCache,
): Promise<Compilation> {
  cache?.beginBuild();
  let build = createBuild(source, options, cache);
  const start = build.sources.line;
  const whole = (): Place => ({ line: build.display.place?.line ?? start });
  let output: Output | undefined;
  try {
    // The codes of "auto" depend on all the texts, the fonts on the codes, and through STRING_W a line on the fonts.
    for (let pass = 1; ; pass++) {
      await readProject(build, source, options);
      const plan = betterPlan(build);
      if (!plan) break;
      if (pass === MOST_PASSES)
        throw new InputError(
          'the codes of CodeTable: "auto" do not settle',
          "let no page or number depend on a text's size",
        );
      build = createBuild(source, options, build.conversions.cache, plan);
    }
    if (build.reporter.errors === 0) output = finish(build, source, whole());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    build.reporter.error(
      error instanceof FatalError ? { line: build.sources.line } : whole(),
      error.message,
      error.fix,
    );
  }
  const { diagnostics, errors } = build.reporter;
  const { dependencies, searchedFolders } = build.sources.files;
  return { diagnostics, dependencies, searchedFolders, output: errors === 0 ? output : undefined };
}
