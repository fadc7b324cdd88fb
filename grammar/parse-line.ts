import { parsePlainLine } from './plain-line.js';
import type { Head, Statement, SyntaxProblem } from './syntax.js';

type Parsed = Statement | SyntaxProblem | undefined;

/** A whole 64 kB memory fits one line as a list of bytes. */
const MAX_LINE_LENGTH = 300_000;
const NOTHING = /^\s*(?:;|$)/;
const COMMAND_HEAD = /^(\s*#\s*)([A-Za-z@][A-Za-z@+]?)?/;
const TARGET_HEAD = /^(\s*)((?:EA\s+)?(?:eDIP|KIT)[A-Z]*\d+[A-Z]?-[0-9A-Z]+)/i;

let grammar: Promise<typeof import('./parse-statement.js')> | undefined;

function problemAt(start: number, message: string, fix: string): SyntaxProblem {
  return { type: 'problem', start, end: start + 1, message, fix };
}

/** `isCommand` is asked about upper-case letters. */
export function headOf(text: string, isCommand: (letters: string) => boolean): Head | SyntaxProblem | undefined {
  const command = COMMAND_HEAD.exec(text);
  if (!command) {
    const target = TARGET_HEAD.exec(text);
    if (!target) return undefined;
    return { type: 'target', name: target[2], args: [], start: target[1].length, end: target[0].length };
  }
  const start = text.indexOf('#');
  let letters = command[2];
  if (!letters) return problemAt(start, '# must be followed by command letters', 'write it as in #DL');
  // The space before the operands is optional, so the longest known command wins.
  if (!isCommand(letters.toUpperCase()) && isCommand(letters[0].toUpperCase())) letters = letters[0];
  return { type: 'command', letters, args: [], start, end: command[1].length + letters.length };
}

async function parseWithGrammar(text: string, head: Head | undefined): Promise<Parsed> {
  grammar ??= import('./parse-statement.js');
  return (await grammar).parseStatement(text, head);
}

/**
 * Parses one line; undefined if it holds no statement. No statement spans lines, so parsing
 * each alone is what recovers from errors. A line that needs Chevrotain has to wait for it to load.
 */
export function parseLine(text: string, isCommand: (letters: string) => boolean): Parsed | Promise<Parsed> {
  if (NOTHING.test(text)) return undefined;
  if (text.length > MAX_LINE_LENGTH) {
    const message = `this line is past the limit of ${MAX_LINE_LENGTH} characters`;
    return problemAt(0, message, 'split it, or keep the data in a file of its own');
  }
  const head = headOf(text, isCommand);
  if (head?.type === 'problem') return head;
  return parsePlainLine(text, head) ?? parseWithGrammar(text, head);
}
