import { parseLine } from '../../grammar/parse-line.js';
import { about, InputError } from '../support/errors.js';
import type { Build } from './build.js';
import { evaluate } from './evaluate.js';
import { encodeQuoted } from './text.js';

async function define(build: Build, name: string, value: string): Promise<void> {
  const textName = /^!([A-Za-z]\w*)!$/.exec(name)?.[1];
  if (textName) {
    build.texts.override(textName, encodeQuoted(build, { text: value, start: 0 }));
    return;
  }
  const fix = "write -D NAME=5, or -D '!NAME!=text' for a string constant";
  const statement = /^[A-Za-z]\w*$/.test(name) ? await parseLine(`${name} = ${value}`, () => false) : undefined;
  if (statement?.type !== 'expression' || statement.expression.type !== 'assign') {
    throw new InputError(statement?.type === 'problem' ? statement.message : 'this is no name', fix);
  }
  build.numbers.override(name, evaluate(build, statement.expression.value));
}

/** A value from -D takes the place of the source's first assignment, so that a source can hold a default. */
export async function defineFromCommandLine(build: Build): Promise<void> {
  for (const [name, value] of Object.entries(build.options.defines ?? {}))
    await define(build, name, String(value)).catch((error) => Promise.reject(about(`-D ${name}=${value}`, error)));
}
