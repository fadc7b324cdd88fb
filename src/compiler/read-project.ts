import path from 'node:path';
import { InputError } from '../support/errors.js';
import { requireTarget } from '../targets/index.js';
import { type Build, type Carried, createBuild } from './build.js';
import { type CodePlan, planCodes, samePlans } from './characters/code-plan.js';
import { needsOf } from './characters/needs.js';
import { automaticIn } from './characters/typed.js';
import { defineFromCommandLine } from './command-line-constants.js';
import { FatalError } from './diagnostics.js';
import { warnOfModel } from './display.js';
import type { CompileOptions } from './options.js';
import { runSources } from './run-source.js';

const MOST_PASSES = 6;
export const NOWHERE = { start: 0, end: 0 };

/** Reports a mistake that ends the build. */
export function reportFailure({ reporter, sources, display }: Build, error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  const line = error instanceof FatalError ? sources.line : (display.place?.line ?? sources.start);
  reporter.error({ line }, error.message, error.fix);
}

async function runPass(build: Build, source: string, options: CompileOptions): Promise<void> {
  const { display, sources } = build;
  const main = sources.files.use(path.resolve(source), NOWHERE, source);
  if (options.layout) sources.files.use(path.resolve(options.layout), NOWHERE);
  if (options.target)
    warnOfModel(build.reporter, { line: sources.start }, options.target, display.choose(requireTarget(options.target)));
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

/**
 * Runs every line of a project. The codes of "auto" depend on all the texts, the fonts on the codes, and through
 * STRING_W a line on the fonts, so that takes more than one pass.
 */
export async function readProject(source: string, options: CompileOptions, carried: Carried): Promise<Build> {
  let build = createBuild(source, options, carried);
  try {
    for (let pass = 1; ; pass++) {
      await runPass(build, source, options);
      const plan = betterPlan(build);
      if (!plan) break;
      if (pass === MOST_PASSES)
        throw new InputError(
          'the codes of CodeTable: "auto" do not settle',
          "let no page or number depend on a text's size",
        );
      build = createBuild(source, options, { ...carried, cache: build.conversions.cache, plan });
    }
  } catch (error) {
    reportFailure(build, error);
  }
  return build;
}
