import type { IToken } from 'chevrotain';
import { type Expression, MAX_OPERATORS, type Span, type SyntaxProblem } from './syntax.js';

/** Stops the parse of a line whose tokens are in a good order but make no sense. */
export class Malformed extends Error {
  readonly problem: SyntaxProblem;

  /** `text` is what should stand there instead. */
  constructor({ start, end }: Span, message: string, fix?: string, text?: string) {
    super(message);
    this.problem = { start, end, message, fix, replacement: text ? { start, end, text } : undefined };
  }
}

export function spanOf(first: IToken, last: IToken = first): Span {
  return { start: first.startOffset, end: last.startOffset + last.image.length };
}

export function lettersOf(command: IToken): string {
  return command.image.slice(1).trim();
}

export function numberNode(token: IToken): Expression {
  const { image } = token;
  const span = spanOf(token);
  let value: number;
  if (/^\d+$/.test(image)) value = Number(image);
  else if (/^\$[\da-f]+$/i.test(image)) value = Number.parseInt(image.slice(1), 16);
  else if (/^%[01]+$/.test(image)) value = Number.parseInt(image.slice(1), 2);
  else if (/^0x[\da-f]+$/i.test(image)) {
    const meant = `$${image.slice(2)}`;
    throw new Malformed(span, `${image} is not a number`, `write ${meant}`, meant);
  } else throw new Malformed(span, `${image} is not a number`, 'write a whole number, such as 163, $A3 or %10100011');
  if (value > 0xffffffff) throw new Malformed(span, `${image} does not fit in 32 bits`, 'use a smaller number');
  return { type: 'number', value, start: span.start, end: span.end };
}

export function hexNode(token: IToken): Expression {
  const digits = token.image.slice(1, -1).replace(/\s/g, '');
  if (digits.length % 2 === 0 && !/[^\da-f]/i.test(digits)) return { type: 'hex', digits, ...spanOf(token) };
  throw new Malformed(spanOf(token), 'braces must contain pairs of hex digits', 'write bytes as in {48656C}');
}

function checkLength(operators: IToken[]): void {
  // The = of an assignment does not count.
  const allowed = MAX_OPERATORS + (operators.at(0)?.image === '=' ? 1 : 0);
  if (operators.length <= allowed) return;
  const message = `this expression exceeds the limit of ${MAX_OPERATORS} operators`;
  throw new Malformed(
    spanOf(operators[allowed]),
    message,
    'calculate parts of the expression in constants on earlier lines',
  );
}

export function stepNode(operator: IToken, target: Expression, prefix: boolean): Expression {
  const { start, end } = spanOf(operator);
  const span = prefix ? { start, end: target.end } : { start: target.start, end };
  return { type: 'step', target, by: operator.image === '++' ? 1 : -1, prefix, ...span };
}

export function applyPrefixes(operators: IToken[], operand: Expression): Expression {
  return operators.reduceRight<Expression>(
    (inner, token) =>
      token.image.length === 2
        ? stepNode(token, inner, true)
        : { type: 'unary', operator: token.image, operand: inner, start: token.startOffset, end: inner.end },
    operand,
  );
}

// As in C. Assignments, which are not listed, bind least and group from the right.
const PRECEDENCE: Record<string, number> = { '|': 1, '^': 2, '&': 3, '<<': 4, '>>': 4, '+': 5, '-': 5, '*': 6, '/': 6 };

/** Groups `a op b op c ...` by precedence. `counted` is every operator of the outermost expression so far. */
export function applyInfixes(operands: Expression[], operators: IToken[], counted: IToken[]): Expression {
  checkLength(counted);
  let next = 0;
  const climb = (least: number): Expression => {
    let left = operands[next];
    while (next < operators.length) {
      const operator = operators[next].image;
      const precedence = PRECEDENCE[operator] ?? 0;
      if (precedence < least) break;
      next++;
      const right = climb(precedence === 0 ? 0 : precedence + 1);
      const { start } = left;
      left =
        precedence === 0
          ? { type: 'assign', operator: operator.slice(0, -1), target: left, value: right, start, end: right.end }
          : { type: 'binary', operator, left, right, start, end: right.end };
    }
    return left;
  };
  return climb(0);
}
