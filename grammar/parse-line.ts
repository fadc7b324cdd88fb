// The way into the parser. A KMC source is parsed one line at a time: tokens.ts splits the line, parser.ts builds the
// tree that syntax.ts describes, and problems.ts words the syntax errors.

import { type ILexingResult, Lexer, type TokenType, tokenMatcher } from 'chevrotain';
import { lettersOf } from './build-tree.js';
import { LineParser } from './parser.js';
import { misplacedToken, strayCharacter, tooManyBrackets } from './problems.js';
import type { ParsedLine } from './syntax.js';
import { Command, ONE_LETTER_TOKENS, TOKENS } from './tokens.js';

/** Tells whether upper-case letters are a command of the display. */
type IsCommand = (letters: string) => boolean;

/** A whole 64 kB memory fits one line as a list of bytes. */
const MAX_LINE_LENGTH = 300_000;

const lexerOf = (tokens: TokenType[]): Lexer =>
  new Lexer(tokens, { positionTracking: 'onlyOffset', skipValidations: true, recoveryEnabled: false });
const lexer = lexerOf(TOKENS);
let oneLetterLexer: Lexer | undefined;
const parser = new LineParser();

/** The longest known command wins: `#FT 3`, but `#Fx,1,1` on a display that has #F and no #FX. */
export function tokenise(text: string, isCommand: IsCommand): ILexingResult {
  const result = lexer.tokenize(text);
  const first = result.tokens.at(0);
  if (!first || !tokenMatcher(first, Command)) return result;
  const letters = lettersOf(first).toUpperCase();
  if (isCommand(letters) || !isCommand(letters[0])) return result;
  oneLetterLexer ??= lexerOf(ONE_LETTER_TOKENS);
  return oneLetterLexer.tokenize(text);
}

/** Parses any line, even a half-typed one. A statement never spans lines, so an error cannot affect the next line. */
export function parseLine(text: string, isCommand: IsCommand): ParsedLine {
  if (text.length > MAX_LINE_LENGTH && !text.trimStart().startsWith(';')) {
    const message = `this line exceeds the limit of ${MAX_LINE_LENGTH} characters`;
    return { problem: { start: 0, end: 1, message, fix: 'split the line, or keep the data in a separate file' } };
  }
  const { tokens, errors } = tokenise(text, isCommand);
  const stray = errors.length > 0 ? strayCharacter(text, errors[0].offset) : undefined;
  if (tokens.length === 0) return { problem: stray };
  const tooDeep = tooManyBrackets(tokens);
  const readable = tooDeep ? tokens.filter((token) => token.startOffset < tooDeep.start) : tokens;
  const { statement, problem } = parser.parse(readable);
  const misplaced = parser.errors.at(0);
  return { statement, problem: stray ?? tooDeep ?? problem ?? (misplaced && misplacedToken(misplaced, tokens)) };
}
