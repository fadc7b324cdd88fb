import type { Target } from '../../targets/target.js';
import type { Checked } from '../build.js';
import type { Place } from '../diagnostics.js';
import { checkCalls } from './calls.js';
import { checkConditionals } from './conditionals.js';
import { checkPictureData } from './data-length.js';
import { checkKeys } from './keys.js';
import { checkEmptyMacros, checkReferences } from './references.js';
import { TextBytes } from './text-bytes.js';
import { checkTexts } from './texts.js';

/** Warnings that need the whole program. */
export function checkProgram(build: Checked, target: Target, whole: Place): void {
  const definitions = build.definitions.all;
  const macros = definitions.filter(({ macro }) => macro);
  const instructions = macros.flatMap(({ macro }) => macro?.instructions ?? []);
  const chosenPages = instructions
    .filter(({ command }) => command.letters === 'MK')
    .map(({ values }) => values[0] & 15);
  const pages = [...new Set([0, ...definitions.map(({ page }) => page), ...chosenPages])].sort((a, b) => a - b);
  const textBytes = new TextBytes(build, target, instructions);
  for (const instruction of instructions) {
    textBytes.check(instruction);
    checkPictureData(build.reporter, target, instruction);
  }
  checkConditionals(build, instructions);
  for (const { macro } of macros) checkKeys(build.reporter, macro?.instructions ?? [], target.touchAreas);
  checkReferences(build, target, instructions);
  checkEmptyMacros(build, instructions);
  checkCalls(build, target, macros, pages);
  checkTexts(build, target, macros, instructions, pages, chosenPages);
  // The KIT240's own fonts are in ROM.
  if (target.family !== 'kit' && !definitions.some(({ kind }) => kind === 'font')) {
    build.reporter.warn(
      'no-fonts',
      whole,
      "the image has no fonts, and an upload erases the display's own",
      'add Include <default_font.kmi>, or a Font: line',
    );
  }
}
