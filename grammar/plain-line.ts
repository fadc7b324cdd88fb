// A shortcut for the lines that nearly every source consists of, since starting Chevrotain takes about as long
// as compiling them. Chevrotain's grammar defines the language and words every error: a line that is declined
// here goes there, and a test holds the two to the same trees.
import { applyInfixes, numberNode, type Word } from './build-tree.js';
import {
  type Argument,
  type Expression,
  type Head,
  MAX_BRACKETS,
  MAX_OPERATORS,
  NAME,
  PATH,
  QUOTED,
  type Statement,
} from './syntax.js';

const NUMBER = /(?:\d{1,9}|\$[\dA-Fa-f]{1,8}|%[01]{1,32})(?![\w.])/;
const VALUE = new RegExp(`${NUMBER.source}|${NAME.source}|${QUOTED.source}|!${NAME.source}!`, 'y');
/** Not `++`, `--` or `+=` and its like. */
const OPERATOR = /[ \t]*[-+*/&|^](?![-+=])/y;
const FILE_NAME = new RegExp(PATH, 'y');
const SPACES = /[ \t]*/y;
const SEPARATORS = /[ \t,:]*/y;
const EQUALS = /[ \t]*=/y;
const OPEN = /[ \t]*\(/y;
const CLOSE = /[ \t]*\)/y;
const COMMA = /[ \t]*,/y;
const CLOSE_PAGE = /[ \t]*\]/y;
const END = /[ \t]*(?:;|$)/y;

/** Each method gives undefined where the line is not plain. */
class PlainLine {
  private brackets = 0;

  constructor(
    private readonly text: string,
    private at: number,
  ) {}

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private value(): Expression | undefined {
    const start = this.at;
    if (!this.take(VALUE)) return undefined;
    const end = this.at;
    const image = this.text.slice(start, end);
    if (image[0] === '"' || image[0] === "'") return { type: 'quoted', text: image.slice(1, -1), start, end };
    if (image[0] === '!') return { type: 'stringName', name: image.slice(1, -1), start, end };
    // $, % and the digits all come before the letters.
    return image[0] <= '9' ? numberNode({ image, startOffset: start }) : { type: 'name', name: image, start, end };
  }

  /** The list after an opening bracket. */
  private bracketed(): Expression[] | undefined {
    if (++this.brackets > MAX_BRACKETS) return undefined;
    const list: Expression[] = [];
    do {
      const item = this.spacedExpression();
      if (!item) return undefined;
      list.push(item);
    } while (this.take(COMMA));
    return this.take(CLOSE) ? list : undefined;
  }

  private primary(): Expression | undefined {
    const start = this.at;
    if (this.text[start] === '(') {
      this.at++;
      const list = this.bracketed();
      return list?.length === 1 ? { type: 'group', inner: list[0], start, end: this.at } : undefined;
    }
    const value = this.value();
    if (value?.type !== 'name' || !this.take(OPEN)) return value;
    // After a space, it depends on the name whether this is a call.
    const args = this.at === value.end + 1 ? this.bracketed() : undefined;
    return args && { type: 'call', name: value.name, args, start, end: this.at };
  }

  private operand(): Expression | undefined {
    const start = this.at;
    if (this.text[start] !== '-') return this.primary();
    this.at++;
    const operand = this.primary();
    return operand && { type: 'unary', operator: '-', operand, start, end: operand.end };
  }

  private expression(): Expression | undefined {
    const first = this.operand();
    if (!first || !this.take(OPERATOR)) return first;
    const operands = [first];
    const operators: Word[] = [];
    do {
      operators.push({ image: this.text[this.at - 1], startOffset: this.at - 1 });
      this.take(SPACES);
      const operand = this.operand();
      if (!operand) return undefined;
      operands.push(operand);
    } while (this.take(OPERATOR));
    return applyInfixes(operands, operators, operators);
  }

  private spacedExpression(): Expression | undefined {
    this.take(SPACES);
    return this.expression();
  }

  private argument(): Argument | undefined {
    const start = this.at;
    if (this.text[start] === '<' && this.take(FILE_NAME))
      return { type: 'path', path: this.text.slice(start + 1, this.at - 1).trim(), start, end: this.at };
    if (this.text[start] !== '[') return this.expression();
    this.at++;
    const page = this.spacedExpression();
    return page && this.take(CLOSE_PAGE) ? { type: 'page', page, start, end: this.at } : undefined;
  }

  withArguments(statement: Statement & { args: Argument[] }): Statement | undefined {
    const args: Argument[] = [];
    while (this.take(SEPARATORS) && this.at < this.text.length && this.text[this.at] !== ';') {
      const argument = this.argument();
      if (!argument) return undefined;
      args.push(argument);
    }
    statement.args = args;
    return statement;
  }

  statement(): Statement | undefined {
    this.take(SPACES);
    const first = this.value();
    if (!first) return undefined;
    const { start, end } = first;
    const assigns = this.take(EQUALS);
    if (first.type === 'quoted' && assigns)
      return this.withArguments({ type: 'codeMapping', characters: first.text, args: [], start, end });
    if (first.type === 'stringName' && assigns)
      return this.withArguments({ type: 'stringConstant', name: first.name, args: [], start, end });
    if (first.type !== 'name') return undefined;
    if (!assigns) return this.withArguments({ type: 'directive', name: first.name, args: [], start, end });
    const value = this.spacedExpression();
    if (!value || !this.take(END)) return undefined;
    const expression: Expression = { type: 'assign', operator: '', target: first, value, start, end: value.end };
    return { type: 'expression', expression, start, end: value.end };
  }
}

export function parsePlainLine(text: string, head: Head | undefined): Statement | undefined {
  // A shorter line cannot have too many operators.
  if (text.length > MAX_OPERATORS) return undefined;
  return head ? new PlainLine(text, head.end).withArguments(head) : new PlainLine(text, 0).statement();
}
