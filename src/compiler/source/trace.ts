import type { Argument, ParsedLine, Span, Statement } from '../../../grammar/syntax.js';
import { nodesOf } from '../../../grammar/walk.js';
import type { Text } from '../code-tables/typed.js';
import type { SourceLine } from '../diagnostics/diagnostics.js';
import type { Symbols } from '../expressions/symbols.js';
import type { NamedFile, Origin } from './project-files.js';

/** A constant's name in a line. The span leaves out the ! marks of a string constant. */
export interface TracedName extends Span {
  name: string;
  isText: boolean;
  /** The name stands to the left of a plain `=`. */
  isAssigned: boolean;
  /** The value before the line, or after the line if the line assigns it. */
  value?: number | Text;
}

export interface TracedLine extends ParsedLine {
  line: SourceLine;
  origin: Origin;
  names: TracedName[];
  files: NamedFile[];
}

function namesIn(statement: Statement, text: string): TracedName[] {
  const nodes = nodesOf(statement);
  const assigned = new Set<Argument | Statement>(
    nodes.flatMap((node) => (node.type === 'assign' && !node.operator ? [node.target] : [])),
  ).add(statement);
  return [statement, ...nodes].flatMap((node) => {
    if (node.type !== 'name' && node.type !== 'stringName' && node.type !== 'stringConstant') return [];
    const { name } = node;
    const start = text.indexOf(name, node.start);
    return [{ name, start, end: start + name.length, isText: node.type !== 'name', isAssigned: assigned.has(node) }];
  });
}

/** What each line of a pass named, in the order of compilation. */
export class Trace {
  readonly lines: TracedLine[] = [];

  constructor(private readonly symbols: Symbols) {}

  private get current(): TracedLine {
    return this.lines[this.lines.length - 1];
  }

  begin(line: SourceLine, { folder, searchPath }: Origin): void {
    this.lines.push({ line, origin: { folder, searchPath }, names: [], files: [] });
  }

  parsed({ statement, problem }: ParsedLine): void {
    const names = statement ? namesIn(statement, this.current.line.text) : [];
    Object.assign(this.current, { statement, problem, names });
    this.readValues(names);
  }

  found(files: readonly NamedFile[]): void {
    this.current.files.push(...files);
  }

  end(): void {
    this.readValues(this.current.names.filter(({ isAssigned }) => isAssigned));
  }

  private readValues(names: readonly TracedName[]): void {
    for (const each of names) each.value = this.symbols[each.isText ? 'texts' : 'numbers'].peek(each.name);
  }
}
