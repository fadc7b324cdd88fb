import type { AssetCache } from '../assets/convert/cache.js';
import type { Compilation } from '../compiler/compile.js';
import { looksLikeImage, parseIntactFile, type UploadFile } from '../image/upload-file.js';
import { attempt, InputError } from '../support/errors.js';
import { readInput } from '../support/files.js';
import { LIMITS } from '../support/limits.js';
import { didYouMean, listOf } from '../support/words.js';
import { type MacroKind, nounOf } from '../targets/kinds.js';
import { compileWithFlags, printDiagnostics, type SourceFlags } from './compile-source.js';
import { openUploadFile } from './open-image.js';
import { EXIT } from './output.js';
import type { MacroName } from './usage/parse-values.js';

/** What only matters to a display that stores the image. */
export const LAYOUT_DIAGNOSTICS = ['inferred-layout', 'unconfirmed-layout'];

export interface Input {
  /** Undefined if the source has errors, which have been printed. */
  file?: UploadFile;
  /** Undefined for an image. */
  compilation?: Compilation;
  /** The layout file by which to read the image. */
  layout?: string;
}

function isImage(name: string): boolean {
  return /\.(df|eep)$/i.test(name) || attempt(() => looksLikeImage(readInput(name, LIMITS.imageBytes))) === true;
}

/** Opens an image, or builds a source in memory. */
export async function openInput(
  name: string,
  flags: SourceFlags,
  muted?: readonly string[],
  cache?: AssetCache,
): Promise<Input> {
  if (isImage(name)) return { file: openUploadFile(name), layout: flags.layout };
  const compilation = await compileWithFlags(name, flags, muted, cache);
  printDiagnostics(compilation.diagnostics, flags);
  if (!compilation.output) process.exitCode = EXIT.failed;
  const { output } = compilation;
  return { compilation, file: output && parseIntactFile(output.image), layout: output?.layout };
}

function macroNumber({ which }: MacroName, { compilation }: Input): number {
  if (typeof which === 'number') return which;
  const constants = compilation?.output?.numbers;
  if (!constants)
    throw new InputError(`an image has no names such as ${which}`, "give the macro's number, or the source");
  const [, value] = [...constants].find(([name]) => name.toUpperCase() === which.toUpperCase()) ?? [];
  if (value === undefined)
    throw new InputError(
      `the source has no constant ${which}`,
      didYouMean(which, constants.keys()) ?? "give the macro's number",
    );
  return value;
}

/** Without a prefix, a name means the kind of macro that it opened in the source. */
function macroKind({ kind, which }: MacroName, { compilation }: Input): MacroKind {
  if (kind) return kind;
  const opened = compilation?.output?.macroNames.get(String(which).toUpperCase()) ?? [];
  if (opened.length === 0 || opened.includes('macro')) return 'macro';
  if (opened.length === 1) return opened[0];
  const prefixed = opened.map((each) => `${each.replace('Macro', '')}:${which}`);
  throw new InputError(
    `${which} names ${listOf(opened.map((each) => `${nounOf(each)}s`))}`,
    `write ${listOf(prefixed, 'or')}`,
  );
}

export function namedMacro(name: MacroName, input: Input): { kind: MacroKind; number: number } {
  return { number: macroNumber(name, input), kind: macroKind(name, input) };
}
