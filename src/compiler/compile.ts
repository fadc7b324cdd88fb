// One build, from the source to the image:
//
// 1. `runBuild` reads the folder that `edipc adopt` left beside the source, if there is one.
// 2. `runPass` runs every line in order. The lines define constants, objects and macros.
// 3. `runPasses` repeats that until the codes of `CodeTable: "auto"` no longer change. Other projects need one pass.
// 4. `finishProgram` checks the whole program, lays it out in the display's memory, and makes the image.

import path from 'node:path';
import type { MacroKind } from '../displays/kinds.js';
import { requireTarget } from '../displays/targets/index.js';
import { type MemoryUse, memoryUseOf } from '../image/memory-use.js';
import type { Program } from '../image/program.js';
import { layOut, writeRegions } from '../image/write-image.js';
import { displayPath } from '../support/disk.js';
import { InputError } from '../support/errors.js';
import { DISK } from '../support/file-system.js';
import { checkProgram } from './checks/index.js';
import { type CodePlan, codesOn, needsOf, planCodes, samePlans } from './code-tables/code-plan.js';
import { automaticIn } from './code-tables/typed.js';
import { type Diagnostic, FatalError } from './diagnostics/diagnostics.js';
import { reportLayout } from './diagnostics/report-layout.js';
import type { CompileOptions, Environment, UploadSettings } from './options.js';
import { type ExportedFile, exportedMacros } from './outputs/exports.js';
import { type MacroSource, type Series, seriesIn, sourceMapOf } from './outputs/source-map.js';
import { type Carried, createPass, type Pass } from './pass.js';
import { adoptedFolderOf, orphanedFolders, PINS_FILE, readAdoptedFolder } from './program/adopted-folder.js';
import type { Definition } from './program/definitions.js';
import type { Pin } from './program/pins.js';
import { fitStandInFonts, removeExtraGlyphs } from './program/stand-in-fonts.js';
import { warnIfUnsupported } from './program/target-choice.js';
import { defineFromCommandLine, runSources } from './statements/run-source.js';

const MAX_PASSES = 6;
const NOWHERE = { start: 0, end: 0 };

export interface Output {
  program: Program;
  image: Uint8Array;
  memoryUse: MemoryUse;
  /** Where the image is written unless the user gives -o. */
  defaultPath: string;
  exports: ExportedFile[];
  series: Series[];
  /** The tables that `LogFontWidth` asks for. */
  log: string[];
  /** The user's constants, with their last values. */
  numbers: Map<string, number>;
  texts: Map<string, Uint8Array>;
  /** The kinds of macro that each constant opened, as in `TouchMacro: TmMain`, by its name in upper case. */
  macroNames: Map<string, MacroKind[]>;
  /** The source lines of each stored macro. */
  sourceMap: MacroSource[];
  /** The codes that `CodeTable: "auto"` chose. */
  codes?: CodePlan;
  upload: UploadSettings;
  /** The layout file that the image follows, from --layout or from the adopted folder. */
  layout?: string;
  /** How many fonts and pictures came from the adopted folder, instead of being converted from their files. */
  pinnedObjects: number;
  /** The constants, code table and objects after the last line, for commands that are typed later. */
  scope: Pick<Pass, 'symbols' | 'codes' | 'definitions'>;
}

export interface Compilation {
  diagnostics: Diagnostic[];
  /** Every file that was read. */
  dependencies: string[];
  /** The folders in which a missing file may appear. */
  searchedFolders: string[];
  /** Undefined if there were errors. */
  output?: Output;
}

/** Compiles a project, and writes nothing. Mistakes in the project come back as diagnostics. */
export async function compileProject(
  source: string,
  options: CompileOptions = {},
  environment: Environment = {},
): Promise<Compilation> {
  const { pass, output } = await runBuild(source, options, environment);
  const { diagnostics, errors } = pass.reporter;
  const { dependencies, searchedFolders } = pass.sources.files;
  return {
    diagnostics,
    dependencies,
    searchedFolders: [...searchedFolders, adoptedFolderOf(source)],
    output: errors === 0 ? output : undefined,
  };
}

/** Also gives the last pass, which holds what was understood even if there were errors. */
export async function runBuild(
  source: string,
  options: CompileOptions,
  carried: Carried,
): Promise<{ pass: Pass; output?: Output }> {
  const { cache, fileSystem = DISK } = carried;
  cache?.beginBuild();
  let pass: Pass | undefined;
  try {
    const folder = adoptedFolderOf(source);
    const isAdopted = options.adopted !== false && fileSystem.kindOf(folder) === 'folder';
    const adopted = isAdopted ? readAdoptedFolder(folder, fileSystem) : undefined;
    const layout = options.layout ?? adopted?.layout;
    pass = await runPasses(source, { ...options, layout }, { ...carried, pins: adopted });
    for (const file of adopted?.files ?? []) pass.sources.files.use(file, NOWHERE);
    if (options.adopted !== false) warnOfOrphanedFolders(pass, source, isAdopted);
    return { pass, output: pass.reporter.errors === 0 ? { ...finishProgram(pass, carried), layout } : undefined };
  } catch (error) {
    // The mistake may be an unknown name after -W, so those flags are left out.
    pass ??= createPass(source, { ...options, warnings: [] }, {});
    reportFailure(pass, error);
    return { pass };
  }
}

function warnOfOrphanedFolders({ reporter, sources }: Pass, source: string, isAdopted: boolean): void {
  for (const folder of orphanedFolders(source, sources.files.fileSystem)) {
    const message = `${displayPath(folder)} is not used, because there is no source with the same name`;
    const rename = `if the folder belongs to this source, rename it to ${path.basename(adoptedFolderOf(source))}. Otherwise, delete it`;
    reporter.warn('orphaned-folder', { line: sources.start }, message, isAdopted ? 'delete the folder' : rename);
    // Through this dependency, make builds again when the folder has been renamed.
    sources.files.use(path.join(folder, PINS_FILE), NOWHERE);
  }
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
  const carried = { ...environment, pins: { pins, isDraft: true } };
  const { reporter, targetChoice, definitions } = await runPasses(source, { ...options, warnings: [] }, carried);
  if (reporter.errors > 0) return reporter.diagnostics.filter(({ severity }) => severity === 'error');
  definitions.finish();
  return { ...targetChoice.finish(), entries: definitions.all.filter(({ data, failed }) => data.length > 0 || failed) };
}

/**
 * The codes of "auto" depend on all the texts, and the fonts depend on the codes. Through STRING_W, a line can in turn
 * depend on the fonts. So the source is run again until a pass has used the codes that its own texts need.
 */
async function runPasses(source: string, options: CompileOptions, carried: Carried): Promise<Pass> {
  let pass = createPass(source, options, carried);
  try {
    for (let count = 1; ; count++) {
      await runPass(pass, source, options);
      const plan = codesForNextPass(pass);
      if (!plan) break;
      const fix = "let no page or number depend on a text's size";
      if (count === MAX_PASSES) throw new InputError('the codes of CodeTable: "auto" do not settle', fix);
      pass = createPass(source, options, { ...carried, cache: pass.conversions.cache, plan });
    }
  } catch (error) {
    reportFailure(pass, error);
  }
  return pass;
}

async function runPass(pass: Pass, source: string, { layout, target, defines }: CompileOptions): Promise<void> {
  const { targetChoice, sources, reporter } = pass;
  const main = sources.files.use(path.resolve(source), NOWHERE, source);
  if (layout) sources.files.use(path.resolve(layout), NOWHERE);
  if (target) warnIfUnsupported(reporter, { line: sources.start }, target, targetChoice.choose(requireTarget(target)));
  defineFromCommandLine(pass, defines);
  sources.include(main);
  await runSources(pass);
}

/** Undefined if no further pass is needed. */
function codesForNextPass({ codes, definitions, symbols }: Pass): CodePlan | undefined {
  if (!codes.needsPlan) return undefined;
  const plan = planCodes(needsOf(codes, definitions, [...symbols.texts.own().values()].map(automaticIn)));
  return codes.plan && samePlans(codes.plan, plan) ? undefined : plan;
}

function finishProgram(pass: Pass, { vendorGlyphsOnly }: Environment): Output {
  const { targetChoice, definitions, symbols, codes, exports, settings, sources, reporter } = pass;
  const { target, title } = targetChoice.finish();
  pass.translations.checkChoiceIsUsed();
  const projectPlace = { line: targetChoice.place?.line ?? sources.start };
  pass.pins.report(reporter, sources.start);
  const entries = definitions.finish();
  const program = { target, title, entries };
  if (vendorGlyphsOnly) removeExtraGlyphs(program);
  fitStandInFonts(reporter, program, projectPlace);
  checkProgram(pass, target, projectPlace);
  const regions = layOut(program);
  const usage = memoryUseOf(program, regions);
  reportLayout(reporter, program, usage, projectPlace);
  const defaultName = `${path.parse(sources.start.file).name}.${target.layout.format}`;
  return {
    program,
    image: writeRegions(target, title, regions),
    memoryUse: usage,
    defaultPath: sources.files.imagePath(settings.destination, defaultName),
    exports: [...exports.files, ...exportedMacros(entries)],
    series: seriesIn(entries),
    log: exports.log,
    numbers: symbols.numbers.own(),
    texts: encodeTextConstants(pass),
    macroNames: definitions.macroNames,
    sourceMap: sourceMapOf(entries),
    codes: codes.plan,
    upload: settings.upload,
    pinnedObjects: entries.filter(({ isPinned }) => isPinned).length,
    scope: { symbols, codes, definitions },
  };
}

/** Encodes each string constant with the codes of the first page that has all its characters. */
function encodeTextConstants({ symbols, codes }: Pass): Map<string, Uint8Array> {
  const { plan = new Map() } = codes;
  return new Map(
    [...symbols.texts.own()].map(([name, text]) => {
      const characters = automaticIn(text).map(({ character }) => character);
      const page = [...plan.keys()].find((each) => characters.every((character) => codesOn(plan, each).has(character)));
      if (page !== undefined || characters.length === 0) return [name, codes.bytesOf(text, { page: page ?? 0 })];
      const message = `-D !${name}!: the code table has no code for ${characters[0]}`;
      throw new InputError(message, 'put CodeTable: "auto" into the source');
    }),
  );
}

/** Reports a mistake that ends the build. */
function reportFailure({ reporter, sources, targetChoice }: Pass, error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  const line = error instanceof FatalError ? sources.line : (targetChoice.place?.line ?? sources.start);
  reporter.error({ line }, error.message, error.fix);
}
