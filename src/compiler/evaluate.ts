import type { Argument, Expression, Span } from '../../grammar/syntax.js';
import type { Build } from './build.js';
import { SourceError } from './diagnostics.js';
import { callFunction } from './functions.js';
import { encodeQuoted } from './text.js';

function calculate(operator: string, left: number, right: number, span: Span): number {
  if (operator === '/' && right === 0) throw new SourceError(span, 'division by zero', 'check the value after the /');
  if (operator.length === 2 && (right < 0 || right > 31))
    throw new SourceError(span, `cannot shift by ${right}`, 'shift by 0..31');
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return Math.trunc(left / right);
    case '<<':
      return left * 2 ** right;
    case '>>':
      return Math.floor(left / 2 ** right);
    case '&':
      return left & right;
    case '|':
      return left | right;
    default:
      return left ^ right;
  }
}

function within32Bits(value: number, span: Span): number {
  // Adding 0 turns -0 into 0.
  if (value >= -(2 ** 31) && value < 2 ** 32) return value + 0;
  throw new SourceError(span, 'the result does not fit in 32 bits', 'use smaller numbers, or divide earlier');
}

function nameOf(target: Expression): string {
  if (target.type === 'name') return target.name;
  throw new SourceError(
    target,
    'only a constant can be changed',
    'put a name here; a space separates two signs, as in 1 - -2',
  );
}

function assign(build: Build, node: Expression & { type: 'assign' }): number {
  const name = nameOf(node.target);
  if (node.operator) {
    const result = calculate(node.operator, build.numbers.get(name, node.target), evaluate(build, node.value), node);
    return build.numbers.update(name, within32Bits(result, node));
  }
  try {
    return build.numbers.set(name, evaluate(build, node.value), build.inBuiltInFile);
  } catch (error) {
    build.numbers.markFailed(name);
    throw error;
  }
}

function character(build: Build, node: Expression & { type: 'quoted' }): number {
  const bytes = encodeQuoted(build, node);
  if (bytes.length === 1) return bytes[0];
  throw new SourceError(
    node,
    'expected a number, but this is text',
    'check the order and count of the operands; one quoted character also counts as a number',
  );
}

export function evaluate(build: Build, node: Argument): number {
  switch (node.type) {
    case 'number':
      return node.value;
    case 'name':
      return build.numbers.get(node.name, node);
    case 'quoted':
      return character(build, node);
    case 'group':
      return evaluate(build, node.inner);
    case 'unary':
      return within32Bits(calculate(node.operator, 0, evaluate(build, node.operand), node), node);
    case 'binary':
      return within32Bits(
        calculate(node.operator, evaluate(build, node.left), evaluate(build, node.right), node),
        node,
      );
    case 'assign':
      return assign(build, node);
    case 'step': {
      const before = build.numbers.get(nameOf(node.target), node.target);
      const after = build.numbers.update(nameOf(node.target), within32Bits(before + node.by, node));
      return node.prefix ? after : before;
    }
    case 'call':
      return within32Bits(callFunction(build, node), node);
    default: {
      if (node.type === 'hex' && node.digits.length === 2) return Number.parseInt(node.digits, 16);
      const what = node.type === 'path' ? 'a file name' : node.type === 'page' ? 'a page' : 'text';
      throw new SourceError(
        node,
        `expected a number, but this is ${what}`,
        'check the order and count of the operands',
      );
    }
  }
}

export function evaluateWithin(build: Build, node: Argument, what: string, low: number, high: number): number {
  const value = evaluate(build, node);
  if (value >= low && value <= high) return value;
  throw new SourceError(
    node,
    `${what} ${value} is ${value > high ? `above ${high}` : `below ${low}`}`,
    `use ${low}..${high}`,
  );
}
