import type { Location, Position, Range } from 'vscode-languageserver';
import type { Span } from '../../grammar/syntax.js';
import { nodesOf } from '../../grammar/walk.js';
import type {
  Definition,
  PlacedInstruction,
  SourceAnalysis,
  TableName,
  TracedLine,
  TracedName,
} from '../compiler/index.js';
import { isSystemMacro, type Kind, OBJECT_KINDS } from '../displays/kinds.js';
import { displayPath } from '../support/disk.js';
import type { EditorText } from './editor-text.js';

/** A place that names a constant, or the number of a macro or object. */
export interface Mention {
  /** Equal for all mentions of one thing. */
  key: string;
  traced: TracedLine;
  span: Span;
  defines: boolean;
  constant?: TracedName;
  definition?: Definition;
  /** Set if the place is a cell in a table of translations. */
  cell?: TableName;
}

export function constantKey({ name, isText }: Pick<TracedName, 'name' | 'isText'>): string {
  return isText ? `!${name.toUpperCase()}!` : name.toUpperCase();
}

function numberMention(traced: TracedLine, span: Span, kind: Kind, number: number): Mention {
  return { key: `${kind} ${number}`, traced, span, defines: false };
}

function definedBy(traced: TracedLine, definition: Definition): Mention[] {
  const { statement } = traced;
  if (statement?.type !== 'directive') return [];
  const { kind, number } = definition;
  // Raw has the kind before the number.
  const operand = isSystemMacro(kind) ? undefined : statement.args[/^raw$/i.test(statement.name) ? 1 : 0];
  return [{ ...numberMention(traced, operand ?? statement, kind, number), defines: true, definition }];
}

function usedBy(traced: TracedLine, { command, values }: PlacedInstruction): Mention[] {
  const args = traced.statement?.type === 'command' ? traced.statement.args : [];
  return command.operands.flatMap(({ refers, mayRun, none }, index) => {
    const kind = refers ?? mayRun;
    return kind && args[index] && values[index] !== none
      ? [numberMention(traced, args[index], kind, values[index])]
      : [];
  });
}

/** The objects that a line measures, such as picture 3 in `PICTURE_W(3)`. */
function measuredBy(traced: TracedLine): Mention[] {
  return (traced.statement ? nodesOf(traced.statement) : []).flatMap((node) => {
    if (node.type !== 'call' || node.args.length === 0) return [];
    const kind = OBJECT_KINDS.find((each) => node.name.toLowerCase().startsWith(`${each}_`));
    const [operand] = node.args;
    const name = traced.names.find(({ start, end }) => start === operand.start && end === operand.end);
    const number = operand.type === 'number' ? operand.value : name?.value;
    return kind && typeof number === 'number' ? [numberMention(traced, operand, kind, number)] : [];
  });
}

/** The names in the table that a `Translations:` line reads. `assigned` has the keys of the earlier constants. */
function namedInTable(traced: TracedLine, { tables }: SourceAnalysis, assigned: ReadonlySet<string>): Mention[] {
  const table = tables.find(({ file }) => traced.files.some(({ path }) => path === file));
  if (!table) return [];
  return table.names.map((cell) => {
    const span = { start: cell.column - 1, end: cell.column - 1 + cell.length };
    const line = { ...traced.line, file: table.file, number: cell.line, text: '' };
    const key = constantKey(cell);
    const defines = !assigned.has(key);
    const constant = { ...span, name: cell.name, isText: cell.isText, value: cell.value, isAssigned: defines };
    return { key, traced: { line, origin: traced.origin, names: [], files: [] }, span, defines, constant, cell };
  });
}

/** In the order of compilation. */
function mentionsIn(compiled: SourceAnalysis): Mention[] {
  const { definitions, lines } = compiled;
  const assigned = new Set<string>();
  // A font's copies for other pages have the same line. Reversing the list lets the original win.
  const defined = new Map(definitions.toReversed().map((each) => [each.place.line, each]));
  const commands = new Map(
    definitions.flatMap(({ macro }) => macro?.instructions ?? []).map((each) => [each.place.line, each]),
  );
  return lines.flatMap((traced) => {
    const [definition, instruction] = [defined.get(traced.line), commands.get(traced.line)];
    for (const name of traced.names) if (name.isAssigned) assigned.add(constantKey(name));
    return [
      ...traced.names.map((name) => ({
        key: constantKey(name),
        traced,
        span: name,
        defines: name.isAssigned,
        constant: name,
      })),
      ...(definition ? definedBy(traced, definition) : []),
      ...(instruction ? usedBy(traced, instruction) : []),
      ...measuredBy(traced),
      ...namedInTable(traced, compiled, assigned),
    ];
  });
}

export const FILE_START: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

export const touches = ({ start, end }: Span, column: number): boolean => start <= column && column <= end;

/** The editor's files at the time of one build. A file is given by its path. */
export interface EditorFiles {
  uriOf(file: string): string;
  textOf(file: string): EditorText;
  /** Editors spell URIs in different ways, such as `R&D` and `R%26D`. This gives the spelling that uriOf uses. */
  respell(uri: string): string;
}

/** One build of a project. It translates between the editor's URIs and positions and the compiler's lines. */
export class Analysis {
  readonly lines: readonly TracedLine[];
  /** The URI of each source and table, by the compiler's name for it. The built-in includes have no URI. */
  readonly uris = new Map<string, string>();
  private knownMentions?: Mention[];

  constructor(
    readonly compiled: SourceAnalysis,
    readonly files: EditorFiles,
  ) {
    this.lines = compiled.lines;
    const names = this.lines.flatMap(({ line }) => (line.builtIn ? [] : [line.file]));
    // Diagnostics name a table by its relative path if it lies under the working folder.
    const tables = compiled.tables.flatMap(({ file }) => [file, displayPath(file)]);
    for (const file of new Set([compiled.source, ...names, ...tables])) this.uris.set(file, files.uriOf(file));
  }

  /** Collected on first use, because most keystrokes only need the diagnostics. */
  get mentions(): Mention[] {
    this.knownMentions ??= mentionsIn(this.compiled);
    return this.knownMentions;
  }

  has(uri: string): boolean {
    return [...this.uris.values()].includes(this.files.respell(uri));
  }

  /** If a file is included twice, these are the lines of its first inclusion. */
  linesOf(uri: string): TracedLine[] {
    const wanted = this.files.respell(uri);
    const lines = this.lines.filter(({ line }) => this.uris.get(line.file) === wanted);
    return lines.filter(({ line }, index) => line.number === index + 1);
  }

  /** The compiler's line and column for a position in the editor. */
  placeAt(uri: string, position: Position): { traced?: TracedLine; column: number } {
    const lines = this.linesOf(uri);
    if (lines.length === 0) return { column: 0 };
    const { lineNumber, column } = this.files.textOf(lines[0].line.file).placeOf(position);
    return { traced: lines[lineNumber - 1], column };
  }

  /** The editor's range for a part of one of the compiler's lines. */
  rangeOf({ file, number }: { file: string; number: number }, span: Span): Range {
    return this.files.textOf(file).rangeOf(number, span);
  }

  /** In `#MN MnStart` the name mentions both a constant and a macro. */
  mentionsAt(uri: string, position: Position): Mention[] {
    const { traced, column } = this.placeAt(uri, position);
    return this.mentions.filter((each) => each.traced === traced && touches(each.span, column));
  }

  /** Leaves out duplicates, and places in the built-in includes. */
  locationsOf(mentions: readonly Pick<Mention, 'traced' | 'span'>[]): Location[] {
    const locations = new Map<string, Location>();
    for (const { traced, span } of mentions) {
      const { line } = traced;
      const uri = this.uris.get(line.file);
      if (uri) locations.set(`${uri} ${line.number} ${span.start}`, { uri, range: this.rangeOf(line, span) });
    }
    return [...locations.values()];
  }
}
