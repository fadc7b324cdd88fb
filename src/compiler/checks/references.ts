// Checks that the macros, objects and colours which commands name exist, and that calls between macros come to an end.

import { isColor, LAST_COLOR, PREDEFINED_COLORS } from '../../displays/commands/operands.js';
import { CALL_LEVELS, directiveOf, isMacroKind, labelOf } from '../../displays/kinds.js';
import type { Target } from '../../displays/targets/target.js';
import { fileAndLine, type Place } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { CheckContext } from '../pass.js';
import type { PlacedInstruction } from '../program/definitions.js';
import { firstOperands, type Walk } from './walk/walk.js';

/** Reports macros that never end, and calls that nest too deep. */
export function checkCalls(reporter: Reporter, walk: Walk): void {
  for (const { instruction, callee } of walk.recursiveCalls) {
    const message = `recursion: this runs ${labelOf(callee)}, which is already running`;
    const fix = 'use #MA or #MD to repeat a macro. Macros have no conditions, so this loop never ends';
    reporter.warn('recursion', instruction.place, message, fix);
  }
  for (const macro of walk.endlessStartups) {
    const message = `the ${labelOf(macro)} never ends, so the display would accept no commands, not even an upload`;
    const fix =
      'remove the loop. If a display is already stuck in it, hold the DPOM pin low at start-up to skip this macro';
    reporter.warn('endless-startup', macro.place, message, fix);
  }
  for (const chain of walk.deepChains) {
    const macros = [chain[0].caller, ...chain.map(({ callee }) => callee)];
    const message = `macros nest more than ${CALL_LEVELS} levels deep: ${macros.map(labelOf).join(' -> ')}`;
    reporter.warn(
      'call-depth',
      chain[0].instruction.place,
      message,
      'call some of these macros one after the other, instead of one from inside another',
    );
  }
}

/** Reports calls of empty macros. In a range of timed macros an empty one may be a pause, so ranges are ignored. */
export function checkEmptyMacros(
  { definitions, reporter }: CheckContext,
  instructions: readonly PlacedInstruction[],
): void {
  const empty = new Map(definitions.all.map((definition) => [`${definition.kind} ${definition.number}`, definition]));
  for (const { kind, number, data } of definitions.all) if (data.length > 0) empty.delete(`${kind} ${number}`);
  for (const instruction of empty.size > 0 ? instructions : []) {
    const [named, ...others] = instruction.references;
    const macro = named && others.length === 0 && empty.get(`${named.kind} ${named.number}`);
    if (!macro) continue;
    empty.delete(`${named.kind} ${named.number}`);
    const message = `${labelOf(named)} has no commands, so it is not stored and this call does nothing`;
    const fix = `put its commands after ${fileAndLine(macro.place.line)}, or remove this line`;
    reporter.warn('empty-macro', instruction.place, message, fix);
  }
}

/** Reports the first use of each thing that no page defines. */
export function checkReferences(build: CheckContext, target: Target, instructions: readonly PlacedInstruction[]): void {
  const known = new Set(build.definitions.all.map(({ kind, number }) => `${kind} ${number}`));
  for (const number of target.romFonts.keys()) known.add(`font ${number}`);
  for (const instruction of instructions) {
    const missing = instruction.references.find(({ kind, number }) => !known.has(`${kind} ${number}`));
    if (!missing) continue;
    const { kind, number } = missing;
    known.add(`${kind} ${number}`);
    const message = `${labelOf(missing)} is used but never defined`;
    const fix = `add a ${directiveOf(kind)}: ${number} line, or correct the number`;
    build.reporter.warn(isMacroKind(kind) ? 'undefined-macro' : 'undefined-object', instruction.place, message, fix);
  }
}

/** Reports the first use of each colour that has no value after a reset, and that no #FP defines. */
export function checkColors(reporter: Reporter, instructions: readonly PlacedInstruction[]): void {
  const known = new Set(firstOperands(instructions, 'FP'));
  for (const { command, values, place } of instructions) {
    command.operands.forEach((operand, index) => {
      const color = values[index];
      if (!isColor(operand) || color <= PREDEFINED_COLORS || color > LAST_COLOR || known.has(color)) return;
      known.add(color);
      const message = `colour ${color} is used but never defined, and a display starts with only the colours 1..${PREDEFINED_COLORS}`;
      reporter.warn('undefined-color', place, message, `put #FP ${color}, red, green, blue into the power-on macro`);
    });
  }
}

export function checkHasFonts({ definitions, reporter }: CheckContext, target: Target, whole: Place): void {
  // The KIT240 has all its fonts in ROM. A monochrome eDIP has only the terminal's font there.
  if (target.romFonts.size > 1 || definitions.all.some(({ kind }) => kind === 'font')) return;
  const message = 'the image has no fonts, and an upload erases the fonts that are in the display';
  reporter.warn('no-fonts', whole, message, 'add Include <default_font.kmi>, or a Font: line');
}
