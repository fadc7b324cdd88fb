import type { Location, Position, Range } from 'vscode-languageserver';
import type { Span } from '../../grammar/syntax.js';
import { nodesOf } from '../../grammar/walk.js';
import type { Definition, PlacedInstruction, SourceAnalysis, TracedLine, TracedName } from '../compiler/index.js';
import { isSystemMacro, type Kind, OBJECT_KINDS } from '../displays/kinds.js';

/** A place that names a constant, or the number of a macro or object. */
export interface Mention {
  /** Equal for all mentions of one thing. */
  key: string;
  traced: TracedLine;
  span: Span;
  defines: boolean;
  constant?: TracedName;
  definition?: Definition;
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

/** In the order of compilation. */
function mentionsIn({ definitions, lines }: SourceAnalysis): Mention[] {
  // A font's copies for other pages have the same line. Reversing the list lets the original win.
  const defined = new Map(definitions.toReversed().map((each) => [each.place.line, each]));
  const commands = new Map(
    definitions.flatMap(({ macro }) => macro?.instructions ?? []).map((each) => [each.place.line, each]),
  );
  return lines.flatMap((traced) => {
    const [definition, instruction] = [defined.get(traced.line), commands.get(traced.line)];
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
    ];
  });
}

export function rangeOf(line: number, { start, end }: Span): Range {
  return { start: { line, character: start }, end: { line, character: end } };
}

export const FILE_START = rangeOf(0, { start: 0, end: 0 });

export const touches = ({ start, end }: Span, { character }: Position): boolean =>
  start <= character && character <= end;

/** One build of a project. It translates between the editor's URIs and positions and the compiler's lines. */
export class Analysis {
  readonly lines: readonly TracedLine[];
  /** The URI of each source file, by the compiler's name for it. The built-in includes have no URI. */
  readonly uris = new Map<string, string>();
  private knownMentions?: Mention[];

  constructor(
    readonly compiled: SourceAnalysis,
    readonly uriOf: (file: string) => string,
  ) {
    this.lines = compiled.lines;
    const files = this.lines.flatMap(({ line }) => (line.builtIn ? [] : [line.file]));
    for (const file of new Set([compiled.source, ...files])) this.uris.set(file, uriOf(file));
  }

  /** Collected on first use, because most keystrokes only need the diagnostics. */
  get mentions(): Mention[] {
    this.knownMentions ??= mentionsIn(this.compiled);
    return this.knownMentions;
  }

  has(uri: string): boolean {
    return [...this.uris.values()].includes(uri);
  }

  /** If a file is included twice, these are the lines of its first inclusion. */
  linesOf(uri: string): TracedLine[] {
    const lines = this.lines.filter(({ line }) => this.uris.get(line.file) === uri);
    return lines.filter(({ line }, index) => line.number === index + 1);
  }

  lineAt(uri: string, { line }: Position): TracedLine | undefined {
    return this.linesOf(uri)[line];
  }

  /** In `#MN MnStart` the name mentions both a constant and a macro. */
  mentionsAt(uri: string, position: Position): Mention[] {
    const traced = this.lineAt(uri, position);
    return this.mentions.filter((each) => each.traced === traced && touches(each.span, position));
  }

  /** Leaves out duplicates, and places in the built-in includes. */
  locationsOf(mentions: readonly Pick<Mention, 'traced' | 'span'>[]): Location[] {
    const locations = new Map<string, Location>();
    for (const { traced, span } of mentions) {
      const uri = this.uris.get(traced.line.file);
      const line = traced.line.number - 1;
      if (uri) locations.set(`${uri} ${line} ${span.start}`, { uri, range: rangeOf(line, span) });
    }
    return [...locations.values()];
  }
}
