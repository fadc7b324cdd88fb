import { realpathSync } from 'node:fs';
import path from 'node:path';
import { parseLine } from '../../grammar/parse-line.js';
import type { Statement, SyntaxProblem } from '../../grammar/syntax.js';
import { decodeLines } from '../support/encodings.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import type { Build } from './build.js';
import { compileCommand } from './command.js';
import { FatalError, FollowOn, type Location, SourceError } from './diagnostics.js';
import { mapCharacters, nameTarget } from './directives/general.js';
import { runDirective } from './directives/index.js';
import { openUnnamedMacro } from './directives/macros.js';
import { evaluate } from './evaluate.js';
import type { NamedFile } from './load-file.js';
import { locationOf } from './reporter.js';
import { evaluateText } from './text.js';

function runStatement(build: Build, statement: Statement): void | Promise<void> {
  switch (statement.type) {
    case 'command':
      return compileCommand(build, statement);
    case 'target':
      return nameTarget(build, statement);
    case 'directive':
      return runDirective(build, statement);
    case 'codeMapping':
      return mapCharacters(build, statement);
    case 'stringConstant': {
      build.texts.markFailed(statement.name);
      const text = evaluateText(build, statement.args);
      build.consumed.outputBytes += text.length;
      build.texts.set(statement.name, text);
      return;
    }
    default:
      evaluate(build, statement.expression);
  }
}

/** A line that does not parse would otherwise make errors of the lines that rely on it. */
function containDamage(build: Build, text: string): void {
  const assigned = /^\s*(!?)(\w+)!?\s*=/.exec(text);
  if (assigned) (assigned[1] ? build.texts : build.numbers).markFailed(assigned[2]);
  else if (/^\s*\w*Ma[ck]ro\b/i.test(text)) openUnnamedMacro(build);
  else if (/^\s*(eDIP|KIT)/i.test(text)) build.targetFailed = true;
}

function checkTotals({ consumed, reporter }: Build): void {
  if (reporter.errors >= LIMITS.errors)
    throw new FatalError(`stopped after ${LIMITS.errors} errors`, 'check that this is a KMC source');
  if (consumed.outputBytes > LIMITS.totalSourceBytes)
    throw new FatalError(
      'the project has grown past the limit of 32 MB, far more than any display holds',
      'remove some of it',
    );
}

/** Sources repeat many lines. A tree is kept from its second use, since keeping all would burden the collector. */
function remember({ target, parsedLines }: Build, text: string, statement: Statement | SyntaxProblem): void {
  // Where a command's letters end depends on the target, so that must be known.
  if (target) parsedLines.set(text, parsedLines.has(text) ? statement : undefined);
}

async function runLines(build: Build, name: string, lines: readonly string[], includedFrom: Location[]): Promise<void> {
  const isCommand = (letters: string): boolean => build.target?.commands.has(letters) ?? false;
  for (let index = 0; index < lines.length; index++) {
    const text = lines[index];
    const parsed = build.parsedLines.get(text) ?? parseLine(text, isCommand);
    const statement = parsed instanceof Promise ? await parsed : parsed;
    if (!statement) continue;
    remember(build, text, statement);
    const line = { file: name, number: index + 1, text, includedFrom };
    build.line = line;
    try {
      if (statement.type === 'problem') {
        containDamage(build, text);
        throw new SourceError(statement, statement.message, statement.fix);
      }
      const pending = runStatement(build, statement);
      if (pending) await pending;
    } catch (error) {
      if (error instanceof FatalError || !(error instanceof InputError || error instanceof FollowOn)) throw error;
      if (error instanceof InputError)
        build.reporter.error(
          { line, span: error instanceof SourceError ? error.span : statement },
          error.message,
          error.fix,
        );
    }
    checkTotals(build);
  }
}

/** Compiles the main source, or an include in the place where it is named. */
export async function runSource(build: Build, file: NamedFile): Promise<void> {
  const bytes = file.read(LIMITS.sourceBytes);
  const identity = file.path ? realpathSync(file.path) : file.name;
  const { openFiles, consumed } = build;
  const includedFrom = build.file ? [locationOf(build.place(file.span)), ...build.line.includedFrom] : [];
  if (openFiles.some((open) => open.identity === identity)) {
    const chain = [...includedFrom.map((location) => location.file).reverse(), file.name].join(' -> ');
    throw new SourceError(file.span, `include cycle: ${chain}`, 'remove this include');
  }
  if (openFiles.length > LIMITS.includeDepth)
    throw new SourceError(
      file.span,
      `includes are nested past the limit of ${LIMITS.includeDepth}`,
      'include the files side by side',
    );
  consumed.sourceBytes += bytes.length;
  if (++consumed.files > LIMITS.includes || consumed.sourceBytes > LIMITS.totalSourceBytes) {
    throw new FatalError(
      `the includes are past the limit of ${LIMITS.includes} files or 32 MB in all`,
      'include files less often',
    );
  }
  const lines = decodeLines(bytes, file.path ? build.options.encoding : undefined);
  if (lines.slice(0, 20).some((line) => line.includes('\0')))
    throw new SourceError(file.span, `${file.name} is a binary file, not a source`, 'name a .KMC or .KMI file');
  openFiles.push({ identity, folder: file.path && path.dirname(file.path), searchPath: '' });
  await runLines(build, file.name, lines, includedFrom);
  openFiles.pop();
}
