import type { Position, Range, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { tokenise } from '../../grammar/parse-line.js';
import { FUNCTIONS } from '../../grammar/syntax.js';
import { Identifier } from '../../grammar/tokens.js';
import type { SourceAnalysis, TracedName } from '../compiler/index.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { type Analysis, constantKey, type Mention } from './analysis.js';
import type { Workspace } from './workspace.js';

function constantAt(analysis: Analysis, uri: string, position: Position): Mention & { constant: TracedName } {
  const mention = analysis.mentionsAt(uri, position).find((each) => each.constant);
  if (mention?.constant) return { ...mention, constant: mention.constant };
  throw new InputError('only a constant can be renamed', 'put the cursor on its name');
}

export function renameRange(analysis: Analysis, uri: string, position: Position): Range {
  const { traced, span } = constantAt(analysis, uri, position);
  return analysis.rangeOf(traced.line, span);
}

function checkName(name: string, isText: boolean): void {
  const [token] = tokenise(name, () => false).tokens;
  if (token?.tokenType !== Identifier || token.image !== name)
    throw new InputError(`"${name}" is not a valid name`, 'use letters, digits and _, and start with a letter');
  if (!isText && FUNCTIONS.some((each) => each === name.toUpperCase()))
    throw new InputError(`${name} is a function`, 'choose another name');
}

/** A table is never edited: it may be open in a spreadsheet, and the editor may save it in another encoding. */
function checkTables({ tables }: SourceAnalysis, old: TracedName): void {
  for (const { file, names } of tables) {
    if (names.length === 0)
      throw new InputError(`${file} cannot be read, and may use ${old.name}`, 'fix that file first');
    const cell = names.find(({ name }) => name.toUpperCase() === old.name.toUpperCase());
    if (!cell) continue;
    const fix = 'change it in the table yourself, and in each place that "find references" lists';
    throw new InputError(`${old.name} is a name in the table ${file}, on line ${cell.line}`, fix);
  }
}

/** Refuses to rename if a use of the name could be missed, or if the project's meaning would change. */
function mentionsToRename({ mentions, lines, compiled }: Analysis, old: TracedName, name: string): Mention[] {
  checkTables(compiled, old);
  const [key, newKey] = [constantKey(old), constantKey({ ...old, name })];
  const unread = lines.find(({ problem, line }) => problem && line.text.toUpperCase().includes(old.name.toUpperCase()));
  if (unread)
    throw new InputError(`${unread.line.file}:${unread.line.number} has a syntax error`, 'fix that line first');
  if (compiled.diagnostics.filter(({ severity }) => severity === 'error').length >= LIMITS.errors)
    throw new InputError(`${compiled.source} has too many errors to be read to its end`, 'fix the errors first');
  const isSet = compiled.constants[old.isText ? 'texts' : 'numbers'].peek(name) !== undefined;
  if (newKey !== key && (isSet || mentions.some((each) => each.key === newKey && each.defines)))
    throw new InputError(`${name} is already used in ${compiled.source}`, 'choose another name');
  const found = mentions.filter((each) => each.key === key);
  if (found.some(({ traced }) => traced.line.builtIn))
    throw new InputError(`${old.name} belongs to a default include`, 'define a constant of your own');
  return found;
}

/** A name in an include is renamed in every project that shares the include. */
export async function rename(
  workspace: Workspace,
  first: Analysis,
  uri: string,
  position: Position,
  typed: string,
): Promise<WorkspaceEdit> {
  const old = constantAt(first, uri, position).constant;
  const name = old.isText ? typed.replace(/^!(.*)!$/, '$1') : typed;
  checkName(name, old.isText);
  const files = new Map<string, Map<string, TextEdit>>();
  const analyses = new Map([[first.compiled.source, first]]);
  for (const analysis of analyses.values()) {
    for (const mention of mentionsToRename(analysis, old, name)) {
      const [{ uri: where, range }] = analysis.locationsOf([mention]);
      if (!files.has(where)) {
        files.set(where, new Map());
        for (const other of await workspace.sharing(where)) analyses.set(other.compiled.source, other);
      }
      // In `#Fx,1,1` another name might join the command's letters.
      const { statement } = mention.traced;
      const gap = statement?.type === 'command' && statement.end === mention.span.start ? ' ' : '';
      files.get(where)?.set(JSON.stringify(range), { range, newText: gap + name });
    }
  }
  const changes = Object.fromEntries([...files].map(([where, edits]) => [where, [...edits.values()]]));
  return { changes };
}
