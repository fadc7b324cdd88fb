import { EOF, type IRecognitionException, type IToken, Lexer } from 'chevrotain';
import { Malformed, spanOf } from './build-tree.js';
import { LineParser } from './parser.js';
import { type Head, MAX_BRACKETS, type Statement, type SyntaxProblem } from './syntax.js';
import { CloseRound, OpenRound, TOKENS } from './tokens.js';

const lexer = new Lexer(TOKENS, { positionTracking: 'onlyOffset', skipValidations: true, recoveryEnabled: false });
const parser = new LineParser();

const CLOSERS: Record<string, string> = { '"': '"', "'": "'", '<': '>', '{': '}' };

function strayCharacter(text: string, start: number): Malformed {
  const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
  const span = { start, end: start + character.length };
  if (CLOSERS[character]) {
    return new Malformed(
      span,
      `this ${character} is never closed`,
      `add the closing ${CLOSERS[character]} on the same line`,
    );
  }
  if (/[“”„‘’]/.test(character))
    return new Malformed(span, `${character} is a typographic quote`, `use a plain " or '`);
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /\p{C}/u.test(character) ? code : `${character} (${code})`;
  return new Malformed(span, `unexpected character ${shown}`, 'put text in quotes, and a comment after ;');
}

function checkBrackets(tokens: IToken[]): void {
  let depth = 0;
  for (const token of tokens) {
    if (token.tokenType === CloseRound) depth--;
    if (token.tokenType === OpenRound && ++depth > MAX_BRACKETS) {
      const message = `brackets are nested past the limit of ${MAX_BRACKETS}`;
      throw new Malformed(spanOf(token), message, 'split the expression with constants');
    }
  }
}

const EXPECTED: Record<string, string> = {
  CloseRound: ')',
  CloseSquare: ']',
  Bang: '!',
  Equals: '=',
  Identifier: 'a name',
};

function misplacedToken(error: IRecognitionException, tokens: IToken[]): Malformed {
  const atEnd = error.token.tokenType === EOF;
  const { end } = spanOf(tokens[tokens.length - 1]);
  const span = atEnd ? { start: end, end: end + 1 } : spanOf(error.token);
  const found = atEnd ? 'the end of the line' : error.token.image.slice(0, 20);
  const wanted = EXPECTED[/--> (\w+) <--/.exec(error.message)?.[1] ?? ''];
  if (error.name === 'MismatchedTokenException' && wanted) {
    return new Malformed(span, `expected ${wanted} but found ${found}`, `add ${wanted} here`);
  }
  if (error.token === tokens[0]) {
    const fix = 'a line holds a #command, a directive or an assignment; a comment starts with ;';
    return new Malformed(span, `a line cannot start with ${found}`, fix);
  }
  if (error.name === 'NotAllInputParsedException') {
    return new Malformed(span, `unexpected ${found}`, 'write one statement a line, and check the brackets');
  }
  return new Malformed(span, `expected a value but found ${found}`, 'complete the expression');
}

function parseTokens(text: string): Statement | undefined {
  const { tokens, errors } = lexer.tokenize(text);
  if (errors.length > 0) throw strayCharacter(text, errors[0].offset);
  if (tokens.length === 0) return undefined;
  checkBrackets(tokens);
  parser.input = tokens;
  const statement = parser.statement();
  const [error] = parser.errors;
  if (error) throw misplacedToken(error, tokens);
  return statement;
}

/** Parses any line with Chevrotain; undefined if it holds no statement. */
export function parseStatement(text: string, head: Head | undefined): Statement | SyntaxProblem | undefined {
  try {
    if (!head) return parseTokens(text);
    // With a # and spaces in place of the head, the offsets stay true.
    const { args } = parseTokens('#'.padEnd(head.end) + text.slice(head.end)) as Head;
    return { ...head, args };
  } catch (error) {
    if (error instanceof Malformed) return error.problem;
    throw error;
  }
}
