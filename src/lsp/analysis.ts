import type { Location, Position, Range } from 'vscode-languageserver';
import type { Span } from '../../grammar/syntax.js';
import type { Build } from '../compiler/build.js';
import type { TracedLine } from '../compiler/trace.js';
import { type Mention, mentionsIn } from './mentions.js';

export function rangeOf(line: number, { start, end }: Span): Range {
  return { start: { line, character: start }, end: { line, character: end } };
}

export const touches = ({ start, end }: Span, { character }: Position): boolean =>
  start <= character && character <= end;

/** One compilation of a project, to be asked by an editor's addresses. */
export class Analysis {
  readonly lines: readonly TracedLine[];
  /** The URIs of its sources, by the names that the compiler gives them. Our default includes have none. */
  readonly uris = new Map<string, string>();
  private knownMentions?: Mention[];

  constructor(
    readonly build: Build,
    readonly uriOf: (file: string) => string,
  ) {
    this.lines = build.trace?.lines ?? [];
    for (const { file, builtIn } of [build.sources.start, ...this.lines.map(({ line }) => line)])
      if (!builtIn && !this.uris.has(file)) this.uris.set(file, uriOf(file));
  }

  /** Gathered on demand, since a keystroke needs only the diagnostics. */
  get mentions(): Mention[] {
    this.knownMentions ??= mentionsIn(this.build, this.lines);
    return this.knownMentions;
  }

  has(uri: string): boolean {
    return [...this.uris.values()].includes(uri);
  }

  /** Of a file that is included twice, the first reading. */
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

  /** Each place once, without those in our default includes. */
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
