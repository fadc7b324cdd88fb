import { NO_CONDITIONAL_FIX } from '../diagnostics/preprocessor.js';
import type { CheckContext } from '../pass.js';
import type { PlacedInstruction } from '../program/definitions.js';

/** `#if DEBUG` compiles as the command #IF. Warn if the program has no instruments, or writes only this in lower case. */
export function checkConditionals(
  { definitions, reporter }: CheckContext,
  instructions: readonly PlacedInstruction[],
): void {
  const suspects = instructions.filter(({ command }) => command.letters === 'IF');
  if (suspects.length === 0) return;
  const others = instructions.filter(({ command }) => command.letters !== 'IF');
  const hasUse =
    others.some(({ command }) => command.letters === 'IX') || definitions.all.some(({ kind }) => kind === 'instrument');
  const writesCapitals = others.every(({ letters, command }) => letters === command.letters);
  for (const { letters, place } of suspects) {
    if (hasUse && !(letters === 'if' && writesCapitals)) continue;
    const message = 'the language has no conditional: this is #IF, which chooses the font of instrument values';
    reporter.warn('no-conditional', place, message, NO_CONDITIONAL_FIX);
  }
}
