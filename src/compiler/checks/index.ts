/**
 * The warnings that need the whole program. To add a check, call it from the part of `checkProgram` that gives it
 * what it needs: each command as written, each visit of the walk with its page and settings, each run of visits
 * in order, or each text with its strings put in. A check never follows calls, pages or strings itself;
 * walk/walk.ts has done that.
 */
import type { Target } from '../../displays/targets/target.js';
import type { Place } from '../diagnostics/diagnostics.js';
import type { CheckContext, Pass } from '../pass.js';
import { checkPictureData, TextBytes } from './command-data.js';
import { checkConditionals } from './conditionals.js';
import { checkKeyOverlaps } from './keys.js';
import { NameCheck } from './names.js';
import { checkCalls, checkColors, checkEmptyMacros, checkHasFonts, checkReferences } from './references.js';
import { Surroundings } from './surroundings.js';
import { CoveredText } from './text/covered-text.js';
import { checkGlyphs } from './text/glyphs.js';
import { TextFit } from './text/text-fit.js';
import { checkWriting } from './text/writing.js';
import { walkMacros } from './walk/walk.js';

/** `whole` is the place for a warning about the program as a whole. */
export function checkProgram(build: CheckContext & Pick<Pass, 'symbols'>, target: Target, whole: Place): void {
  const { reporter, definitions } = build;
  const macros = definitions.all.flatMap(({ macro }) => macro ?? []);
  const instructions = macros.flatMap((macro) => macro.instructions);
  const walk = walkMacros(target, definitions, instructions);

  // Each command as written, whether or not it ever runs.
  const textBytes = new TextBytes(build, target, instructions);
  const names = new NameCheck(build, target, instructions);
  for (const instruction of instructions) {
    names.checkOperands(instruction);
    textBytes.check(instruction);
    checkPictureData(reporter, target, instruction);
  }
  checkConditionals(build, instructions);
  for (const macro of macros) checkKeyOverlaps(reporter, macro.instructions, target.touchAreas);
  checkReferences(build, target, instructions);
  checkColors(reporter, instructions);
  checkEmptyMacros(build, instructions);

  // Each command in each state in which it runs.
  checkCalls(reporter, walk);
  const surroundings = new Surroundings(build, target, instructions);
  const fit = new TextFit(build, target, walk.possibleFonts);
  for (const visit of walk.visits) {
    surroundings.check(visit);
    fit.checkVisit(visit);
  }

  // Each run from its first command to its last.
  const covered = new CoveredText(build, target, instructions, (number, page) => fit.font(number, page));
  for (const run of walk.runs) covered.check(run);

  // Each text, whatever its font.
  checkGlyphs(build, target, walk);
  for (const instruction of instructions) fit.checkTerminalText(instruction);
  checkWriting(build, target, walk);
  for (const text of walk.texts) {
    names.checkStrings(text);
    fit.checkWithAnyFont(text);
  }
  checkHasFonts(build, target, whole);
}
