import type { Replacement } from '../../../grammar/syntax.js';
import { InputError } from '../../support/errors.js';
import { didYouMean } from '../../support/words.js';
import {
  type Diagnostic,
  FatalError,
  FollowOn,
  type Location,
  NOTES,
  type NoteName,
  type Place,
  SourceError,
  WARNINGS,
  type WarningName,
} from './diagnostics.js';

const NAMES = [...Object.keys(WARNINGS), ...Object.keys(NOTES)];

export function locationOf({ line, span }: Place): Location {
  return { file: line.file, line: line.number, column: (span?.start ?? 0) + 1 };
}

/** Reads gcc's -W forms: `no-NAME`, `NAME`, `error`, `error=NAME` and `no-error=NAME`. */
export function parseWarningFlag(flag: string): { name?: string; level: 'off' | 'on' | 'error' } {
  if (flag === 'error') return { level: 'error' };
  const [, prefix, name] = /^(no-error=|error=|no-|)(.*)$/s.exec(flag) ?? [];
  if (NAMES.includes(flag)) return { name: flag, level: 'on' };
  if (NAMES.includes(name)) return { name, level: prefix === 'no-' ? 'off' : prefix === 'error=' ? 'error' : 'on' };
  throw new InputError(
    `unknown warning "${name}"`,
    didYouMean(name, NAMES) ?? 'docs/reference/warnings.md lists the names',
  );
}

/** Collects diagnostics, each once. */
export class Reporter {
  /**
   * The diagnostics in the order of the output. New ones go to `section`, which is the last except during `keepTurn`.
   */
  private readonly sections: Diagnostic[][] = [[]];
  private section = this.sections[0];
  errors = 0;
  private readonly seen = new Set<string>();
  private readonly levels: Map<string | undefined, string>;

  constructor(warningFlags: readonly string[] = []) {
    this.levels = new Map(warningFlags.map(parseWarningFlag).map(({ name, level }) => [name, level]));
  }

  get diagnostics(): Diagnostic[] {
    return this.sections.flat();
  }

  /**
   * Reserves a place in the order of the diagnostics, for work that ends later. Whatever is reported inside the
   * returned function appears at that place.
   */
  keepTurn(): (action: () => void) => void {
    const kept: Diagnostic[] = [];
    this.section = [];
    this.sections.push(kept, this.section);
    return (action): void => {
      const resumed = this.section;
      this.section = kept;
      action();
      this.section = resumed;
    };
  }

  /** Reports a mistake that ended one statement. A FatalError, or a bug in edipc, is thrown again. */
  caught(place: Place, error: unknown): void {
    if (error instanceof FollowOn) return;
    if (error instanceof FatalError || !(error instanceof InputError)) throw error;
    const { span = place.span, replacement }: Partial<SourceError> = error instanceof SourceError ? error : {};
    this.add('error', undefined, { line: place.line, span }, error.message, error.fix, replacement);
  }

  error(place: Place, message: string, fix?: string): void {
    this.add('error', undefined, place, message, fix);
  }

  warn(name: WarningName, place: Place, message: string, fix?: string): void {
    const level = this.levels.get(name) ?? this.levels.get(undefined);
    if (level !== 'off') this.add(level === 'error' ? 'error' : 'warning', name, place, message, fix);
  }

  note(name: NoteName, place: Place, message: string, fix?: string): void {
    const level = this.levels.get(name);
    if (level !== 'off') this.add(level === 'error' ? 'error' : 'note', name, place, message, fix);
  }

  isOff(name: WarningName): boolean {
    return this.levels.get(name) === 'off';
  }

  private add(
    severity: Diagnostic['severity'],
    name: string | undefined,
    place: Place,
    problem: string,
    fix?: string,
    replacement?: Replacement,
  ): void {
    const location = locationOf(place);
    const message = place.language ? `language ${place.language}: ${problem}` : problem;
    const key = `${location.file}:${location.line}:${location.column}:${message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    if (severity === 'error') this.errors++;
    const { line, span } = place;
    const excerpt = span && { text: line.text, length: Math.max(1, span.end - span.start) };
    const { includedFrom } = line;
    const diagnostic: Diagnostic = { severity, name, ...location, message, fix, excerpt, includedFrom };
    if (replacement) {
      const { start, end, text } = replacement;
      diagnostic.replacement = { column: start + 1, length: end - start, text };
    }
    this.section.push(diagnostic);
  }
}
