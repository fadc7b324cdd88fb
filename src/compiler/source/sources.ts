// Reading the source. Sources hands out the lines in order and follows includes. project-files.ts finds the files that
// the lines name, and decode-source.ts works out each file's encoding.

import path from 'node:path';
import type { Span } from '../../../grammar/syntax.js';
import { LIMITS } from '../../support/limits.js';
import { FatalError, type Location, type Place, SourceError, type SourceLine } from '../diagnostics/diagnostics.js';
import { locationOf, type Reporter } from '../diagnostics/reporter.js';
import { type DecodedSource, decodeSource } from './decode-source.js';
import type { NamedFile, Origin, PathArgument, ProjectFiles } from './project-files.js';
import type { Trace } from './trace.js';

interface OpenFile extends Origin, DecodedSource {
  name: string;
  /** The same for all paths to one file, so that include cycles can be found. */
  identity: string;
  includedFrom: Location[];
  linesRead: number;
  guessIsReported?: boolean;
}

/** Hands out the lines of a source, with those of each include in the place where it is named. */
export class Sources {
  private readonly open: OpenFile[] = [];
  /** An empty line of the main source, for diagnostics that belong to no line. */
  readonly start: SourceLine;
  /** The line that is being compiled. */
  line: SourceLine;
  private readonly consumed = { includes: 0, bytes: 0 };

  constructor(
    source: string,
    readonly files: ProjectFiles,
    private readonly reporter: Reporter,
    readonly encoding?: string,
    private readonly trace?: Trace,
  ) {
    this.start = { file: source, number: 1, text: '', includedFrom: [] };
    this.line = this.start;
  }

  place(span: Span): Place {
    return { line: this.line, span };
  }

  private get innermost(): OpenFile {
    return this.open[this.open.length - 1];
  }

  nextLine(): SourceLine | undefined {
    while (this.open.length > 0 && this.innermost.linesRead === this.innermost.lines.length) this.open.pop();
    if (this.open.length === 0) return undefined;
    const file = this.innermost;
    const text = file.lines[file.linesRead++];
    const { name, linesRead, includedFrom, folder, isGuessed } = file;
    this.line = { file: name, number: linesRead, text, includedFrom, builtIn: folder === undefined, isGuessed };
    this.trace?.begin(this.line, file);
    if (file.oddLines[0] === linesRead) this.reportOddLine(file);
    return this.line;
  }

  private reportOddLine({ oddLines, isGuessed }: OpenFile): void {
    oddLines.shift();
    const message = isGuessed
      ? 'this line seems to be UTF-8, but the rest of the file is not, so the whole file is read as CP1252'
      : 'the file is UTF-8, but this line contains bytes that are not valid UTF-8, so they are read as CP1252';
    const place = this.place({ start: 0, end: this.line.text.length });
    this.reporter.warn(
      'encoding',
      place,
      message,
      'type the special characters of this line again, and save the file as UTF-8',
    );
  }

  /**
   * Warns that the file's encoding is only a guess, once for each file. Called for a character whose meaning matters.
   */
  reportGuess(span: Span): void {
    if (this.innermost.guessIsReported) return;
    this.innermost.guessIsReported = true;
    const message = 'this file is not UTF-8, so its characters are read as CP1252';
    const fix = 'save the file as UTF-8, or name its code page with --encoding';
    this.reporter.warn('encoding', this.place(span), message, fix);
  }

  /** The lines of this file come next. */
  include(file: NamedFile): void {
    const bytes = file.read(LIMITS.sourceBytes);
    const identity = file.path ? this.files.fileSystem.identityOf(file.path) : file.name;
    const includedFrom = this.open.length > 0 ? [locationOf(this.place(file.span)), ...this.line.includedFrom] : [];
    if (this.open.some((open) => open.identity === identity)) {
      const chain = [...this.open, file].map(({ name }) => name).join(' -> ');
      throw new SourceError(file.span, `include cycle: ${chain}`, 'remove this include');
    }
    this.checkLimits(file, bytes);
    const decoded = decodeSource(bytes, file.path ? this.encoding : undefined);
    if (decoded.lines.slice(0, 20).some((line) => line.includes('\0')))
      throw new SourceError(file.span, `${file.name} is a binary file, not a source`, 'name a .KMC or .KMI file');
    const folder = file.path && path.dirname(file.path);
    this.open.push({ name: file.name, identity, folder, searchPath: '', includedFrom, ...decoded, linesRead: 0 });
  }

  private checkLimits(file: NamedFile, bytes: Uint8Array): void {
    if (this.open.length > LIMITS.includeDepth) {
      const message = `includes are nested deeper than the limit of ${LIMITS.includeDepth} levels`;
      throw new SourceError(
        file.span,
        message,
        'include the files from the main source, instead of one from inside another',
      );
    }
    this.consumed.bytes += bytes.length;
    // The main source is not an include.
    if (this.open.length > 0) this.consumed.includes++;
    if (this.consumed.includes > LIMITS.includes || this.consumed.bytes > LIMITS.totalSourceBytes) {
      const message = `the includes exceed the limit of ${LIMITS.includes} files or 32 MB in total`;
      throw new FatalError(message, 'include files less often');
    }
  }

  /** Sets the folder of `Path`, which applies until the end of the current file. */
  setSearchPath(written: string): void {
    this.innermost.searchPath = written;
  }

  /** The file that a path names, or the files of a `???` series. */
  findAll(argument: PathArgument): NamedFile[] {
    const files = this.files.find(argument, this.innermost, this.place(argument));
    this.trace?.found(files);
    return files;
  }

  find(argument: PathArgument): NamedFile {
    const files = this.findAll(argument);
    if (files.length === 1) return files[0];
    throw new SourceError(
      argument,
      `this name matches ${files.length} files, but only one file is allowed here`,
      'replace the ? with digits',
    );
  }
}
