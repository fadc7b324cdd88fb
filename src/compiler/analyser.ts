// The compiler as an editor uses it: run again after each change, and asked about the source even if that has errors.

import type { Target } from '../displays/targets/target.js';
import { cp1252Code } from '../support/encodings.js';
import { unlessInputError } from '../support/errors.js';
import { type FileSystem, overlayFileSystem } from '../support/file-system.js';
import { LIMITS } from '../support/limits.js';
import { runBuild } from './compile.js';
import type { Diagnostic } from './diagnostics/diagnostics.js';
import type { Symbols } from './expressions/symbols.js';
import type { CompileOptions } from './options.js';
import type { Carried } from './pass.js';
import type { Definition } from './program/definitions.js';
import { decodeSource } from './source/decode-source.js';
import type { Origin } from './source/project-files.js';
import type { TracedLine } from './source/trace.js';
import type { UsedTable } from './translations/translations.js';

/** All that the compiler understood of a project. */
export interface SourceAnalysis {
  /** The main source, as diagnostics name it. */
  source: string;
  target?: Target;
  /** False if only --target names the target, or nothing does. */
  hasTargetLine: boolean;
  diagnostics: Diagnostic[];
  /** Every line in the order of compilation, with the lines of includes in their places. */
  lines: TracedLine[];
  definitions: Definition[];
  /** The tables of translations, with the constants that they name. */
  tables: UsedTable[];
  /** The constants after the last line. */
  constants: Pick<Symbols, 'numbers' | 'texts'>;
  /** The folders that a path such as `..\Bitmaps\` may mean in a line with this origin. */
  foldersOf(written: string, origin: Origin): string[];
}

/** Analyses one project again and again, and keeps converted pictures and found fonts from one time to the next. */
export class Analyser {
  private readonly carried: Carried = { isTraced: true };

  constructor(
    private readonly source: string,
    private readonly options: CompileOptions,
  ) {}

  /** Makes the next analysis search the font folders again. */
  forgetFonts(): void {
    this.carried.fonts = undefined;
  }

  async analyse(fileSystem: FileSystem): Promise<SourceAnalysis> {
    // Loaded here, because the cache needs node:crypto, and every build loads this file.
    this.carried.cache ??= new (await import('../assets/jobs/cache.js')).AssetCache();
    const { pass } = await runBuild(this.source, this.options, { ...this.carried, fileSystem });
    const { codes, definitions, targetChoice, reporter, sources, symbols, trace } = pass;
    // With the last codes of "auto", one pass is enough unless the characters have changed.
    this.carried.plan = codes.needsPlan ? codes.plan : undefined;
    this.carried.fonts = sources.files.fonts;
    return {
      source: this.source,
      target: targetChoice.target,
      hasTargetLine: targetChoice.place !== undefined,
      diagnostics: reporter.diagnostics,
      lines: trace?.lines ?? [],
      definitions: definitions.all,
      tables: pass.translations.tables,
      constants: symbols,
      foldersOf: (written, origin) => sources.files.foldersOf(written, origin),
    };
  }
}

/** An editor reads a file of single bytes as CP1252 or as Latin-1. Undefined if the text fits neither. */
function singleBytesOf(text: string): Uint8Array | undefined {
  const codes = Array.from(text, (character) => cp1252Code(character) ?? character.charCodeAt(0));
  return codes.every((code) => code < 256) ? Uint8Array.from(codes) : undefined;
}

/**
 * Lays an editor's texts, given by path, over the saved files. A file that is saved in CP1252 will be saved that way
 * again, so its text is encoded that way too. The editor then shows the same warnings as the next build.
 */
export function withUnsavedTexts(
  saved: FileSystem,
  texts: Readonly<Record<string, string>>,
  { encoding }: CompileOptions,
): FileSystem {
  const bytesOf = (file: string, text: string): Uint8Array => {
    // The editor has decoded the text already. A byte order mark keeps --encoding from being applied again.
    if (encoding) return Buffer.from(`\uFEFF${text}`);
    const isCp1252 = unlessInputError(() => decodeSource(saved.read(file, LIMITS.sourceBytes)).isGuessed);
    return (isCp1252 && singleBytesOf(text)) || Buffer.from(text);
  };
  const files = Object.entries(texts).map(([file, text]) => [file, bytesOf(file, text)]);
  return overlayFileSystem(saved, Object.fromEntries(files));
}

/** The text that an editor would show for a saved source. Empty if the file cannot be read. */
export function savedTextOf(saved: FileSystem, file: string, { encoding }: CompileOptions): string {
  return unlessInputError(() => decodeSource(saved.read(file, LIMITS.sourceBytes), encoding).text) ?? '';
}
