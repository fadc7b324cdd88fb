// Evaluates expressions to numbers of 32 bits. text.ts evaluates texts, functions.ts has functions such as PICTURE_W,
// and symbols.ts holds the constants.

import type { Argument, Expression, Span } from '../../../grammar/syntax.js';
import { SourceError } from '../diagnostics/diagnostics.js';
import type { Scope } from '../pass.js';
import { callFunction } from './functions.js';
import { evaluateQuoted } from './text.js';

const OPERATORS: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => Math.trunc(left / right),
  '<<': (left, right) => left * 2 ** right,
  '>>': (left, right) => Math.floor(left / 2 ** right),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
};

function calculate(operator: string, left: number, right: number, span: Span): number {
  if (operator === '/' && right === 0) throw new SourceError(span, 'division by zero', 'check the value after the /');
  if (operator.length === 2 && (right < 0 || right > 31))
    throw new SourceError(span, `cannot shift by ${right}`, 'shift by 0..31');
  return within32Bits(OPERATORS[operator](left, right), span);
}

function within32Bits(value: number, span: Span): number {
  // Adding 0 turns -0 into 0.
  if (value >= -(2 ** 31) && value < 2 ** 32) return value + 0;
  throw new SourceError(span, 'the result does not fit in 32 bits', 'use smaller numbers, or divide earlier');
}

function nameOf(target: Expression): string {
  if (target.type === 'name') return target.name;
  const message = 'only a constant can be changed';
  throw new SourceError(
    target,
    message,
    "put a constant's name here, or separate the two signs with a space, as in 1 - -2",
  );
}

function assign(scope: Scope, node: Expression & { type: 'assign' }): number {
  const name = nameOf(node.target);
  const { numbers, copiedFrom } = scope.symbols;
  if (!node.operator && node.value.type === 'name') copiedFrom.set(name.toUpperCase(), node.value.name.toUpperCase());
  if (node.operator) {
    const before = numbers.get(name, node.target);
    return numbers.update(name, calculate(node.operator, before, evaluate(scope, node.value), node));
  }
  try {
    return numbers.set(name, evaluate(scope, node.value), scope.sources.place(node.target));
  } catch (error) {
    numbers.markFailed(name);
    throw error;
  }
}

function characterCode(scope: Scope, node: Expression & { type: 'quoted' }): number {
  const bytes = scope.codes.bytesOf(evaluateQuoted(scope, node), { page: 'all' });
  if (bytes.length === 1) return bytes[0];
  const message = 'expected a number, but this is text';
  const fix = 'check the order and number of the operands. Only a single character in quotes can be used as a number';
  throw new SourceError(node, message, fix);
}

export function evaluate(scope: Scope, node: Argument): number {
  switch (node.type) {
    case 'number':
      return node.value;
    case 'name':
      return scope.symbols.numbers.get(node.name, node);
    case 'quoted':
      return characterCode(scope, node);
    case 'group':
      return evaluate(scope, node.inner);
    case 'unary':
      return calculate(node.operator, 0, evaluate(scope, node.operand), node);
    case 'binary':
      return calculate(node.operator, evaluate(scope, node.left), evaluate(scope, node.right), node);
    case 'assign':
      return assign(scope, node);
    case 'step': {
      const before = scope.symbols.numbers.get(nameOf(node.target), node.target);
      const after = scope.symbols.numbers.update(nameOf(node.target), within32Bits(before + node.by, node));
      return node.prefix ? after : before;
    }
    case 'call':
      return within32Bits(callFunction(scope, node), node);
    default: {
      if (node.type === 'hex' && node.digits.length === 2) return Number.parseInt(node.digits, 16);
      const what = node.type === 'path' ? 'a file name' : node.type === 'page' ? 'a page' : 'text';
      const message = `expected a number, but this is ${what}`;
      throw new SourceError(node, message, 'check the order and number of the operands');
    }
  }
}

export function evaluateWithin(scope: Scope, node: Argument, what: string, low: number, high: number): number {
  const value = evaluate(scope, node);
  if (value >= low && value <= high) return value;
  const message = `${what} ${value} is ${value > high ? `above ${high}` : `below ${low}`}`;
  throw new SourceError(node, message, `use ${low}..${high}`);
}
