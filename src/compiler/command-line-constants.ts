import { parseLine } from '../../grammar/parse-line.js';
import { InputError, naming } from '../support/errors.js';
import type { Scope } from './build.js';
import { evaluate } from './evaluate.js';
import type { CompileOptions } from './options.js';
import { encodeQuoted } from './text.js';

function define(scope: Scope, name: string, value: string): void {
  const textName = /^!([A-Za-z]\w*)!$/.exec(name)?.[1];
  if (textName) {
    scope.symbols.texts.override(textName, encodeQuoted(scope, { text: value, start: 0 }));
    return;
  }
  const fix = "write -D NAME=5, or -D '!NAME!=text' for a string constant";
  const { statement, problem } = /^[A-Za-z]\w*$/.test(name) ? parseLine(`${name} = ${value}`, () => false) : {};
  if (problem || statement?.type !== 'expression' || statement.expression.type !== 'assign')
    throw new InputError(problem?.message ?? 'this is no name', fix);
  scope.symbols.numbers.override(name, evaluate(scope, statement.expression.value));
}

/** A value from -D takes the place of the source's first assignment, so that a source can hold a default. */
export function defineFromCommandLine(scope: Scope, defines: CompileOptions['defines'] = {}): void {
  for (const [name, value] of Object.entries(defines))
    naming(`-D ${name}=${value}`, () => define(scope, name, String(value)));
}
