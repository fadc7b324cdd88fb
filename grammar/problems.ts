import { EOF, type IRecognitionException, type IToken } from 'chevrotain';
import { spanOf } from './build-tree.js';
import { MAX_BRACKETS, type Span, type SyntaxProblem } from './syntax.js';
import { CloseRound, Hash, OpenRound } from './tokens.js';

const problem = (span: Span, message: string, fix: string): SyntaxProblem => ({ ...span, message, fix });

const CLOSERS: Record<string, string> = { '"': '"', "'": "'", '<': '>', '{': '}' };

export function strayCharacter(text: string, start: number): SyntaxProblem {
  const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
  const span = { start, end: start + character.length };
  if (CLOSERS[character]) {
    return problem(span, `this ${character} is never closed`, `add the closing ${CLOSERS[character]} on the same line`);
  }
  if ('“”„‘’'.includes(character)) return problem(span, `${character} is a typographic quote`, `use a plain " or '`);
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /\p{C}/u.test(character) ? code : `${character} (${code})`;
  return problem(span, `unexpected character ${shown}`, 'put text in quotes, or start a comment with a semicolon (;)');
}

export function tooManyBrackets(tokens: IToken[]): SyntaxProblem | undefined {
  let depth = 0;
  for (const token of tokens) {
    if (token.tokenType === CloseRound) depth--;
    if (token.tokenType === OpenRound && ++depth > MAX_BRACKETS) {
      const message = `brackets are nested deeper than the limit of ${MAX_BRACKETS} levels`;
      return problem(spanOf(token), message, 'calculate parts of the expression in constants on earlier lines');
    }
  }
  return undefined;
}

const EXPECTED: Record<string, string> = {
  CloseRound: ')',
  CloseSquare: ']',
  Bang: '!',
  Equals: '=',
  Identifier: 'a name',
};

export function misplacedToken(error: IRecognitionException, tokens: IToken[]): SyntaxProblem {
  const atEnd = error.token.tokenType === EOF;
  const { end } = spanOf(tokens[tokens.length - 1]);
  const span = atEnd ? { start: end, end: end + 1 } : spanOf(error.token);
  const found = atEnd ? 'the end of the line' : error.token.image.slice(0, 20);
  const wanted = EXPECTED[/--> (\w+) <--/.exec(error.message)?.[1] ?? ''];
  if (error.name === 'MismatchedTokenException' && wanted) {
    return problem(span, `expected ${wanted} but found ${found}`, `add ${wanted} here`);
  }
  if (tokens[0].tokenType === Hash)
    return problem(span, '# must be followed by command letters', 'put the letters directly after the #, as in #DL');
  if (error.token === tokens[0]) {
    const fix = 'start the line with a #command, a directive or an assignment, or with a semicolon (;) for a comment';
    return problem(span, `a line cannot start with ${found}`, fix);
  }
  if (error.name === 'NotAllInputParsedException') {
    return problem(span, `unexpected ${found}`, 'write one statement per line, and check the brackets');
  }
  return problem(span, `expected a value but found ${found}`, 'complete the expression');
}
