import type { Span } from '../../../grammar/syntax.js';
import { SourceError } from './diagnostics.js';

export const NO_CONDITIONAL_FIX = 'keep each variant in an include of its own, or vary values with -D NAME=value';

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
