import { EOF, type IRecognitionException, type IToken, Lexer } from 'chevrotain';
import { Malformed, spanOf } from './build-tree.js';
import { LineParser } from './parser.js';
import { MAX_BRACKETS, type Statement, type SyntaxProblem } from './syntax.js';
import { CloseRound, OpenRound, TOKENS } from './tokens.js';

let machinery: { lexer: Lexer; parser: LineParser } | undefined;

/** A whole 64 kB memory fits one line as a list of bytes. */
const MAX_LINE_LENGTH = 300_000;
const NOTHING = /^\s*(?:;|$)/;
const COMMAND_HEAD = /^(\s*#\s*)([A-Za-z@][A-Za-z@+]?)?/;
const TARGET_HEAD = /^(\s*)((?:EA\s+)?(?:eDIP|KIT)[A-Z]*\d+[A-Z]?-[0-9A-Z]+)/i;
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
  machinery ??= {
    lexer: new Lexer(TOKENS, { positionTracking: 'onlyOffset', skipValidations: true, recoveryEnabled: false }),
    parser: new LineParser(),
  };
  const { lexer, parser } = machinery;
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

/** Parses a line as if a # stood in place of its first `length` characters, so that offsets stay true. */
function parseBehind(text: string, length: number): Statement & { args: [] } {
  return parseTokens('#'.padEnd(length) + text.slice(length)) as Statement & { args: [] };
}

function parseCommand(text: string, head: RegExpExecArray, isCommand: (letters: string) => boolean): Statement {
  const start = text.indexOf('#');
  let letters = head[2];
  if (!letters)
    throw new Malformed({ start, end: start + 1 }, '# must be followed by command letters', 'write it as in #DL');
  // The space before the operands is optional, so the longest known command wins.
  if (!isCommand(letters.toUpperCase()) && isCommand(letters[0].toUpperCase())) letters = letters[0];
  const end = head[1].length + letters.length;
  return { type: 'command', letters, args: parseBehind(text, end).args, start, end };
}

/**
 * Parses one line; undefined if it holds no statement. No statement spans lines, so parsing
 * each alone is what recovers from errors. `isCommand` is asked about upper-case letters.
 */
export function parseLine(
  text: string,
  isCommand: (letters: string) => boolean,
): Statement | SyntaxProblem | undefined {
  if (NOTHING.test(text)) return undefined;
  try {
    if (text.length > MAX_LINE_LENGTH) {
      const message = `this line is past the limit of ${MAX_LINE_LENGTH} characters`;
      throw new Malformed({ start: 0, end: 1 }, message, 'split it, or keep the data in a file of its own');
    }
    const command = COMMAND_HEAD.exec(text);
    if (command) return parseCommand(text, command, isCommand);
    const target = TARGET_HEAD.exec(text);
    if (!target) return parseTokens(text);
    const end = target[0].length;
    return { type: 'target', name: target[2], args: parseBehind(text, end).args, start: target[1].length, end };
  } catch (error) {
    if (error instanceof Malformed) return error.problem;
    throw error;
  }
}
