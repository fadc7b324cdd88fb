import type { AssetCache } from '../assets/convert/cache.js';
import type { CodePlan } from './characters/code-plan.js';
import { CodeTables } from './characters/code-tables.js';
import { Conversions } from './conversions.js';
import { Definitions } from './definitions.js';
import { Display } from './display.js';
import { Exports } from './exports.js';
import type { CompileOptions, Settings } from './options.js';
import { type PinSet, Pins } from './pins.js';
import { Reporter } from './reporter.js';
import { Sources } from './sources.js';
import { Symbols } from './symbols.js';

/** The parts of a compilation, each with one job. Code takes the parts that it needs. */
export interface Build {
  readonly reporter: Reporter;
  readonly display: Display;
  readonly sources: Sources;
  readonly symbols: Symbols;
  readonly codes: CodeTables;
  readonly definitions: Definitions;
  readonly pins: Pins;
  readonly conversions: Conversions;
  readonly settings: Settings;
  readonly exports: Exports;
}

/** What an expression needs. */
export type Scope = Pick<Build, 'reporter' | 'display' | 'symbols' | 'codes' | 'definitions'> & {
  readonly sources: Pick<Sources, 'line' | 'place' | 'inBuiltInFile' | 'reportGuess'>;
};

/** What the checks of a finished program need. */
export type Checked = Pick<Build, 'reporter' | 'definitions'>;

/** What a pass takes over from earlier builds and passes. */
export interface Carried {
  cache?: AssetCache;
  plan?: CodePlan;
  pins?: PinSet;
}

export function createBuild(source: string, options: CompileOptions, { cache, plan, pins }: Carried): Build {
  const reporter = new Reporter(options.warnings);
  const display = new Display(options.layout);
  const definitions = new Definitions(reporter);
  return {
    reporter,
    display,
    sources: new Sources(source, options, display, reporter),
    symbols: new Symbols(),
    codes: new CodeTables(plan),
    definitions,
    pins: new Pins(definitions, pins),
    conversions: new Conversions(reporter, cache),
    settings: { pictures: {}, upload: {} },
    exports: new Exports(),
  };
}
