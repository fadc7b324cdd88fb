import type { AssetCache } from '../assets/convert/cache.js';
import type { Compilation } from '../compiler/compile.js';
import { isImage } from '../flow/input.js';
import { findMacro, type MacroName } from '../flow/macro-name.js';
import { parseIntactFile, type UploadFile } from '../image/upload-file.js';
import type { MacroKind } from '../targets/kinds.js';
import { compileWithFlags, printDiagnostics, type SourceFlags } from './compile-source.js';
import { openUploadFile } from './open-image.js';
import { EXIT } from './output.js';

export { LAYOUT_DIAGNOSTICS } from '../flow/input.js';

export interface Input {
  /** Undefined if the source has errors, which have been printed. */
  file?: UploadFile;
  /** Undefined for an image. */
  compilation?: Compilation;
  /** The layout file by which to read the image. */
  layout?: string;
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

export function namedMacro(name: MacroName, input: Input): { kind: MacroKind; number: number } {
  return findMacro(name, input.compilation?.output);
}
