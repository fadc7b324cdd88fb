// Runs the source line by line. Each line is parsed, and then handled as a command (command.ts), a directive such as
// `Picture:` or an assignment. A mistake ends only its own line, so that one build reports many mistakes.

import { parseLine } from '../../../grammar/parse-line.js';
import type { Argument, Expression, Span, Statement } from '../../../grammar/syntax.js';
import { findTarget, TARGET_NAMES, unsupportedTarget } from '../../displays/targets/index.js';
import { cp1252Code } from '../../support/encodings.js';
import { InputError, withErrorSubject } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { nearest } from '../../support/words.js';
import { preprocessorError } from '../checks/conditionals.js';
import { withoutEmojiSelectors } from '../code-tables/typed.js';
import { FatalError, SourceError, type SourceLine, unknownWord } from '../diagnostics/diagnostics.js';
import { evaluate } from '../expressions/evaluate.js';
import { measuresObjects } from '../expressions/functions.js';
import { evaluateText } from '../expressions/text.js';
import type { CompileOptions } from '../options.js';
import type { Pass, Scope } from '../pass.js';
import { Arguments, type Directive } from './arguments.js';
import { compileCommand } from './command.js';
import { FONT_DIRECTIVES } from './fonts.js';
import { GENERAL_DIRECTIVES, MACRO_DIRECTIVES, mapCharacters, nameTarget, serialPort } from './general.js';
import { checkInnerQuotes, innerQuoteError } from './inner-quotes.js';
import { OPTION_DIRECTIVES, PICTURE_DIRECTIVES } from './pictures.js';
import { defineWinFont } from './win-font.js';

const BY_NAME: Record<string, Directive> = {
  ...GENERAL_DIRECTIVES,
  ...MACRO_DIRECTIVES,
  ...OPTION_DIRECTIVES,
  ...PICTURE_DIRECTIVES,
  ...FONT_DIRECTIVES,
  WinFont: { usage: 'number[page], "name" or <file>, script, style, regions, height', run: defineWinFont },
};

/** By their names in lower case. */
export const DIRECTIVES = new Map<string, Directive & { name: string }>(
  Object.entries(BY_NAME).map(([name, directive]) => [name.toLowerCase(), { ...directive, name }]),
);

/** Accepts the German spellings, and the misspellings that the vendor's compiler accepts. */
function inEnglish(name: string): string {
  return name
    .toLowerCase()
    .replace(/ma(?:kro|rco|rko)$/, 'macro')
    .replace('ü', 'ue')
    .replace(/^menue/, 'menu')
    .replace(/^analogu?e/, 'analog')
    .replace(/^prozess/, 'process');
}

export function findDirective(name: string): (Directive & { name: string }) | undefined {
  return (
    DIRECTIVES.get(name.toLowerCase()) ??
    DIRECTIVES.get(inEnglish(name)) ??
    (/^com\d+$/i.test(name) ? { ...serialPort(name), name } : undefined)
  );
}

function unknownDirective({ definitions, targetChoice }: Pass, statement: Statement & { name: string }): SourceError {
  const { name } = statement;
  const guess = nearest(name, [...Object.keys(BY_NAME), ...TARGET_NAMES]);
  if (/macro$/i.test(guess ?? '')) definitions.beginMacro();
  const isCommand = targetChoice.target?.commands.has(name.toUpperCase());
  const fix = `a constant is set with ${name} = value, and a comment starts with ;`;
  return unknownWord(statement, `unknown directive ${name}`, isCommand ? `#${name}` : guess, fix);
}

async function runDirective(pass: Pass, statement: Statement & { name: string; args: Argument[] }): Promise<void> {
  const { name } = statement;
  const directive = findDirective(name);
  if (!directive && (findTarget(name) || unsupportedTarget(name))) return nameTarget(pass, statement);
  if (!directive) throw unknownDirective(pass, statement);
  const args = new Arguments(pass, statement, `${directive.name}: ${directive.usage}`.trim());
  await directive.run(pass, args);
  args.end();
}

function defineText(pass: Pass, statement: Statement & { type: 'stringConstant' }): void {
  const { symbols, definitions } = pass;
  symbols.texts.markFailed(statement.name);
  const text = evaluateText(pass, statement.args);
  definitions.count(text);
  symbols.texts.set(statement.name, text, pass.sources.place(statement));
}

function assignConstant(pass: Pass, expression: Expression): void {
  const value = evaluate(pass, expression);
  if (expression.type === 'assign' && expression.target.type === 'name')
    pass.translations.checkAssignment(expression, expression.target.name, value);
}

function runStatement(pass: Pass, statement: Statement): void | Promise<void> {
  switch (statement.type) {
    case 'command':
      return compileCommand(pass, statement);
    case 'target':
      return nameTarget(pass, statement);
    case 'directive':
      return runDirective(pass, statement);
    case 'codeMapping':
      return mapCharacters(pass, statement);
    case 'stringConstant':
      return defineText(pass, statement);
    default:
      return assignConstant(pass, statement.expression);
  }
}

/** Marks what a line with a syntax error meant to define, so that the lines which use it do not report errors too. */
function containDamage({ symbols, definitions, targetChoice }: Pass, start: Statement): void {
  if (start.type === 'stringConstant') symbols.texts.markFailed(start.name);
  else if (start.type === 'expression') {
    const target = start.expression.type === 'assign' ? start.expression.target : start.expression;
    if (target.type === 'name') symbols.numbers.markFailed(target.name);
  } else if (start.type === 'target' || start.type === 'directive') {
    if (/Ma[ck]ro$/i.test(start.name)) definitions.beginMacro();
    else if (/^(EA|eDIP|KIT)/i.test(start.name)) targetChoice.markFailed();
  }
}

function withLikelyCause(line: string, error: SourceError): SourceError {
  return preprocessorError(line) ?? innerQuoteError(line, error) ?? error;
}

async function runLine(pass: Pass, line: SourceLine): Promise<void> {
  const { targetChoice, reporter, conversions } = pass;
  const { statement, problem } = parseLine(line.text, (letters) => targetChoice.target?.commands.has(letters) ?? false);
  pass.trace?.parsed({ statement, problem });
  const report = (span: Span, error: unknown): void =>
    reporter.caught({ line, span }, error instanceof SourceError ? withLikelyCause(line.text, error) : error);
  if (problem) {
    if (statement) containDamage(pass, statement);
    report(problem, new SourceError(problem, problem.message, problem.fix, problem.replacement));
  } else if (statement) {
    if (conversions.pending.length > 0 && measuresObjects(statement)) await conversions.finishAll();
    try {
      await runStatement(pass, statement);
      checkInnerQuotes(pass, statement);
    } catch (error) {
      report(statement, error);
    }
  }
}

function checkTotals({ definitions, reporter }: Pass): void {
  if (reporter.errors >= LIMITS.errors)
    throw new FatalError(`stopped after ${LIMITS.errors} errors`, 'check that this is a KMC source');
  if (definitions.bytes > LIMITS.totalSourceBytes) {
    const message = 'the project has grown past the limit of 32 MB, far more than any display holds';
    throw new FatalError(message, 'remove some pictures, fonts or macros');
  }
}

/** Compiles every line that the sources hand out. */
export async function runSources(pass: Pass): Promise<void> {
  const { sources, conversions } = pass;
  try {
    for (let line = sources.nextLine(); line; line = sources.nextLine()) {
      await runLine(pass, line);
      pass.trace?.end();
      checkTotals(pass);
    }
  } finally {
    await conversions.finishAll();
    sources.files.standIns.report(pass.definitions.all);
  }
  checkTotals(pass);
}

function defineConstant(scope: Scope, name: string, value: string): void {
  const textName = /^!([A-Za-z]\w*)!$/.exec(name)?.[1];
  if (textName) {
    const quote = {
      text: withoutEmojiSelectors(value.normalize('NFC')),
      place: { line: scope.sources.line },
      isFromCommandLine: true,
    };
    const text = Array.from(quote.text, (character) => ({ character, quote, code: cp1252Code(character) }));
    scope.symbols.texts.override(textName, text);
    return;
  }
  const fix = "write -D NAME=5, or -D '!NAME!=text' for a string constant";
  const { statement, problem } = /^[A-Za-z]\w*$/.test(name) ? parseLine(`${name} = ${value}`, () => false) : {};
  if (problem || statement?.type !== 'expression' || statement.expression.type !== 'assign')
    throw new InputError(problem?.message ?? 'this is not a valid name', fix);
  scope.symbols.numbers.override(name, evaluate(scope, statement.expression.value));
}

/** A value from -D takes the place of the source's first assignment, so that a source can hold a default. */
export function defineFromCommandLine(scope: Scope, defines: CompileOptions['defines'] = {}): void {
  for (const [name, value] of Object.entries(defines))
    withErrorSubject(`-D ${name}=${value}`, () => defineConstant(scope, name, String(value)));
}
