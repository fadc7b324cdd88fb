import path from 'node:path';
import type { FontFinder } from '../assets/fonts/find-font.js';
import { DISK } from '../support/file-system.js';
import type { CodePlan } from './code-tables/code-plan.js';
import { CodeTables } from './code-tables/code-tables.js';
import { Reporter } from './diagnostics/reporter.js';
import { Symbols } from './expressions/symbols.js';
import type { CompileOptions, Environment, Settings } from './options.js';
import { Exports } from './outputs/exports.js';
import { Conversions } from './program/conversions.js';
import { Definitions } from './program/definitions.js';
import { type PinSet, Pins } from './program/pins.js';
import { TargetChoice } from './program/target-choice.js';
import { ProjectFiles } from './source/project-files.js';
import { Sources } from './source/sources.js';
import { Trace } from './source/trace.js';
import { Translations } from './translations/translations.js';

/**
 * The state of one pass through the source, in parts with one job each. A function takes only the parts that it needs.
 */
export interface Pass {
  readonly reporter: Reporter;
  readonly targetChoice: TargetChoice;
  readonly sources: Sources;
  readonly symbols: Symbols;
  readonly codes: CodeTables;
  readonly definitions: Definitions;
  readonly pins: Pins;
  readonly conversions: Conversions;
  readonly settings: Settings;
  readonly exports: Exports;
  readonly translations: Translations;
  /** Only recorded for an editor. */
  readonly trace?: Trace;
}

/** What an expression needs. */
export type Scope = Pick<Pass, 'reporter' | 'targetChoice' | 'symbols' | 'codes' | 'definitions'> & {
  readonly sources: Pick<Sources, 'line' | 'place' | 'reportGuess'>;
};

/** What the checks of a finished program need. */
export type CheckContext = Pick<Pass, 'reporter' | 'definitions'>;

/** What a pass takes over from earlier builds and passes. */
export interface Carried extends Environment {
  plan?: CodePlan;
  pins?: PinSet;
  fonts?: FontFinder;
  /** Records what each line names, for an editor. */
  isTraced?: boolean;
}

export function createPass(source: string, options: CompileOptions, carried: Carried): Pass {
  const { cache, plan, pins, fonts, isTraced, fileSystem = DISK } = carried;
  const reporter = new Reporter(options.warnings);
  const targetChoice = new TargetChoice(options.layout, fileSystem);
  const definitions = new Definitions(reporter);
  const symbols = new Symbols();
  const trace = isTraced ? new Trace(symbols) : undefined;
  const folder = path.dirname(path.resolve(source));
  const files = new ProjectFiles(fileSystem, folder, options, targetChoice, reporter, fonts);
  return {
    trace,
    reporter,
    targetChoice,
    sources: new Sources(source, files, reporter, options.encoding, trace),
    symbols,
    codes: new CodeTables(plan),
    definitions,
    pins: new Pins(definitions, pins),
    conversions: new Conversions(reporter, cache),
    settings: { pictures: {}, upload: {} },
    exports: new Exports(),
    translations: new Translations(options.language),
  };
}
