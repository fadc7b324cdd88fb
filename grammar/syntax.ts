/** Offsets within one line; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface Name extends Span {
  type: 'name';
  name: string;
}

export type Expression = Span &
  (
    | Name
    | { type: 'number'; value: number }
    | { type: 'quoted'; text: string }
    | { type: 'hex'; digits: string }
    | { type: 'stringName'; name: string }
    | { type: 'call' | 'stringCall'; name: string; args: Expression[] }
    | { type: 'group'; inner: Expression }
    | { type: 'unary'; operator: string; operand: Expression }
    | { type: 'step'; target: Expression; by: 1 | -1; prefix: boolean }
    | { type: 'binary'; operator: string; left: Expression; right: Expression }
    /** `operator` is + for `+=`, and so on. It is empty for `=`. */
    | { type: 'assign'; operator: string; target: Expression; value: Expression }
  );

export type Argument = Expression | (Span & ({ type: 'path'; path: string } | { type: 'page'; page: Expression }));

/** One line. Its span is that of its first word. */
export type Statement = Span &
  (
    | { type: 'command'; letters: string; args: Argument[] }
    | { type: 'target' | 'directive'; name: string; args: Argument[] }
    | { type: 'stringConstant'; name: string; args: Argument[] }
    | { type: 'codeMapping'; characters: string; args: Argument[] }
    | { type: 'expression'; expression: Expression }
  );

/** The text that most likely belongs in place of a part of a line. */
export interface Replacement extends Span {
  text: string;
}

export interface SyntaxProblem extends Span {
  message: string;
  fix?: string;
  replacement?: Replacement;
}

/**
 * A whole line. If the line has a problem, `statement` holds the part before it. Both are undefined for a blank line or
 * a comment.
 */
export interface ParsedLine {
  statement?: Statement;
  problem?: SyntaxProblem;
}

export const STRING_FUNCTIONS = ['STR', 'HEXSTR', 'BINSTR'] as const;
export const FUNCTIONS = [
  'LO',
  'HI',
  'MIN',
  'MAX',
  'AVG',
  'RANDOM',
  'SIN',
  'COS',
  'TAN',
  'PICTURE_W',
  'PICTURE_H',
  'BUTTON_W',
  'BUTTON_H',
  'ANIMATION_W',
  'ANIMATION_H',
  'INSTRUMENT_W',
  'INSTRUMENT_H',
  'STRING_W',
  'STRING_H',
  'STRING_P',
] as const;
export type FunctionName = (typeof FUNCTIONS)[number];

/** Bounds on one expression, which keep its tree shallow enough to walk by recursion. */
export const MAX_BRACKETS = 64;
export const MAX_OPERATORS = 1000;
