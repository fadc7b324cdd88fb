import path from 'node:path';
import type { Span, Statement, SyntaxProblem } from '../../grammar/syntax.js';
import type { FontFinder } from '../assets/fonts/find-font.js';
import { openFont, type StoredFont } from '../assets/fonts/stored-font.js';
import type { PictureOptions } from '../assets/options.js';
import type { Instruction } from '../commands/instruction.js';
import type { Entry } from '../image/program.js';
import { type ByteWriter, NO_BYTES } from '../support/bytes.js';
import { seededRandom } from '../support/numbers.js';
import { TARGET_NAMES } from '../targets/index.js';
import { type Address, type Kind, keyOf, labelOf } from '../targets/kinds.js';
import type { Target } from '../targets/target.js';
import { Constants } from './constants.js';
import { FollowOn, type NoteName, type Place, SourceError, type SourceLine, type WarningName } from './diagnostics.js';
import { FileFinder } from './find-file.js';
import type { CompileOptions, UploadSettings } from './options.js';
import { Reporter } from './reporter.js';

export interface PlacedInstruction extends Instruction {
  place: Place;
}

export interface MacroExport {
  /** Bit 0: as C. Bit 1: as binary. */
  forms: number;
  type: string;
  file?: string;
}

export interface Definition extends Entry {
  place: Place;
  /** Its directive had an error, so it has no data. */
  failed?: boolean;
  builtIn?: boolean;
  macro?: { body: ByteWriter; instructions: PlacedInstruction[]; export: MacroExport };
}

export interface OpenFile {
  /** What tells one file from another, for finding cycles. */
  identity: string;
  /** Undefined for one of our default includes. */
  folder?: string;
  /** The folder that `Path` gave, as written. It ends with the file. */
  searchPath: string;
}

/** A file that a source asks for beside the image. It is made only when it is written. */
export interface ExportedFile {
  name: string;
  content(): Uint8Array | string;
}

/** All that is known at one point of a compilation. */
export class Build {
  readonly reporter: Reporter;
  readonly projectFolder: string;
  readonly finder = new FileFinder();
  fontFinder?: FontFinder;
  readonly dependencies = new Set<string>();
  readonly notedFolders = new Set<string>();

  readonly openFiles: OpenFile[] = [];
  line: SourceLine;
  readonly parsedLines = new Map<string, Statement | SyntaxProblem | undefined>();
  readonly consumed = { files: 0, sourceBytes: 0, outputBytes: 0 };

  readonly numbers = new Constants<number>();
  readonly texts = new Constants<Uint8Array>('!');
  readonly codeTables = new Map<number, Map<string, number>>();
  codeTable?: Map<string, number>;
  readonly random = { next: seededRandom(1), last: undefined as number | undefined };

  target?: Target;
  targetPlace?: Place;
  /** The lack of a target has been reported. */
  targetFailed = false;
  title = NO_BYTES;
  destination?: string;
  readonly upload: UploadSettings = {};

  /** In source order. */
  readonly definitions = new Map<string, Definition>();
  openMacro?: Definition['macro'];
  private readonly fonts = new Map<Definition, StoredFont>();

  readonly pictureOptions: Partial<PictureOptions> = {};
  readonly exporting = { winFonts: 0, overview: 0, widthColumns: 0, macros: { forms: 0, type: '' } as MacroExport };
  readonly exports: ExportedFile[] = [];
  readonly log: string[] = [];

  constructor(
    source: string,
    readonly options: CompileOptions,
  ) {
    this.reporter = new Reporter(options.warnings);
    this.projectFolder = path.dirname(path.resolve(source));
    this.line = { file: source, number: 1, text: '', includedFrom: [] };
  }

  get file(): OpenFile | undefined {
    return this.openFiles.at(-1);
  }

  get inBuiltInFile(): boolean {
    return this.file !== undefined && this.file.folder === undefined;
  }

  place(span: Span): Place {
    return { line: this.line, span };
  }

  warn(name: WarningName, span: Span, message: string, fix?: string): void {
    this.reporter.warn(name, this.place(span), message, fix);
  }

  note(name: NoteName, span: Span, message: string): void {
    this.reporter.note(name, this.place(span), message);
  }

  requireTarget(span: Span): Target {
    if (this.target) return this.target;
    if (this.targetFailed) throw new FollowOn();
    this.targetFailed = true;
    throw new SourceError(span, 'no display has been named', noTargetFix());
  }

  /** Starts a definition, which counts as failed until it has its data. */
  define(address: Address, span: Span): Definition {
    const key = keyOf(address);
    const earlier = this.definitions.get(key);
    // Putting one's own font in place of a default one is no mistake.
    if (earlier && !earlier.builtIn) {
      const { file, number } = earlier.place.line;
      this.warn(
        'duplicate',
        span,
        `${labelOf(address)} is defined twice; this one replaces that at ${file}:${number}`,
        'give one of them another number',
      );
    }
    const { kind, number, page } = address;
    const definition = {
      kind,
      number,
      page,
      data: NO_BYTES,
      place: this.place(span),
      failed: true,
      builtIn: this.inBuiltInFile,
    };
    this.definitions.delete(key);
    this.definitions.set(key, definition);
    return definition;
  }

  /** What a display on `page` would find: that page's own, or else page 0's. */
  visible(kind: Kind, number: number, page: number): Definition | undefined {
    const own = this.definitions.get(keyOf({ kind, number, page }));
    // An empty macro is not stored, so it hides nothing.
    const isStored = own && own.macro?.body.length !== 0;
    return isStored || page === 0 ? own : (this.definitions.get(keyOf({ kind, number, page: 0 })) ?? own);
  }

  fontOf(definition: Definition): StoredFont {
    const font = this.fonts.get(definition) ?? openFont(definition.data);
    this.fonts.set(definition, font);
    return font;
  }
}

export function noTargetFix(): string {
  return `start the source with a line such as ${TARGET_NAMES[1]} "title", or pass --target`;
}
