// The language has no preprocessor. These messages are for users who write #if or #define as they would in C.

import type { Span } from '../../../grammar/syntax.js';
import { SourceError } from '../diagnostics/diagnostics.js';
import type { CheckContext } from '../pass.js';
import type { PlacedInstruction } from '../program/definitions.js';

const NO_CONDITIONAL_FIX = 'keep each variant in a separate include file, or vary values with -D NAME=value';

const CONDITIONALS = ['if', 'ifdef', 'ifndef', 'elif', 'else', 'endif'];
const OTHER_WORDS = new Map([
  ['define', 'write NAME = value'],
  ['include', 'write Include <file>, with no #'],
]);

/** The error for a faulty line that begins with a word of C's preprocessor. */
export function preprocessorError(line: string): SourceError | undefined {
  const [, indent, written, word] = /^(\s*)((?:#\s*)?([A-Za-z]+))\b(?!\s*=)/.exec(line) ?? [];
  if (!word) return undefined;
  const span: Span = { start: indent.length, end: indent.length + written.length };
  // #IF in capitals is a real command of the TFTs.
  if (CONDITIONALS.includes(word.toLowerCase()) && written !== '#IF')
    return new SourceError(span, `the language has no conditional such as ${written}`, NO_CONDITIONAL_FIX);
  const fix = written.startsWith('#') && OTHER_WORDS.get(word.toLowerCase());
  return fix ? new SourceError(span, `unknown command ${written}`, fix) : undefined;
}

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
