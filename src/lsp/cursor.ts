import type { IToken } from 'chevrotain';
import { spanOf } from '../../grammar/build-tree.js';
import { parseLine, tokenise } from '../../grammar/parse-line.js';
import type { ParsedLine } from '../../grammar/syntax.js';
import type { Target } from '../targets/target.js';

/** What the grammar makes of a line up to the cursor. */
export interface Cursor extends ParsedLine {
  before: string;
  tokens: IToken[];
  /** The token that ends at the cursor. */
  touching?: IToken;
  /** The text from a character that starts no whole token, such as an open quote or `<`. */
  unfinished: string;
  inComment: boolean;
}

export function cursorAfter(before: string, target: Target | undefined): Cursor {
  const isCommand = (letters: string): boolean => target?.commands.has(letters) ?? false;
  const { tokens, errors } = tokenise(before, isCommand);
  const last = tokens.at(-1);
  const end = last ? spanOf(last).end : 0;
  return {
    ...parseLine(before, isCommand),
    before,
    tokens,
    touching: end === before.length ? last : undefined,
    unfinished: errors.length > 0 ? before.slice(errors[0].offset) : '',
    inComment: errors.length === 0 && before.includes(';', end),
  };
}
