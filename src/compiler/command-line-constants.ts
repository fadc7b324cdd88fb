import { parseLine } from '../../grammar/parse-line.js';
import { cp1252Code } from '../support/encodings.js';
import { InputError, naming } from '../support/errors.js';
import type { Scope } from './build.js';
import { evaluate } from './evaluate.js';
import type { CompileOptions } from './options.js';

function define(scope: Scope, name: string, value: string): void {
  const textName = /^!([A-Za-z]\w*)!$/.exec(name)?.[1];
  if (textName) {
    const quote = { text: value.normalize('NFC'), place: { line: scope.sources.line }, isFromCommandLine: true };
    scope.symbols.texts.override(
      textName,
      Array.from(quote.text, (character) => ({ character, quote, code: cp1252Code(character) })),
    );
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
