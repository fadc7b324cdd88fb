import type { AssetCache } from '../assets/convert/cache.js';
import type { Compilation } from '../compiler/compile.js';
import type { UploadFile } from '../image/upload-file.js';
import { isImage, openProject, type Project } from '../project/open.js';
import { compileOptions, printDiagnostics, type SourceFlags } from './compile-source.js';
import { EXIT } from './output.js';

/** Opens a source or an image and prints the diagnostics. If there are errors, the exit status is set. */
export async function openInput(
  name: string,
  flags: SourceFlags,
  muted?: readonly string[],
  cache?: AssetCache,
): Promise<{ project?: Project; compilation?: Compilation; file?: UploadFile }> {
  // The flags for a source are ignored for an image, even if they are wrong.
  const options = isImage(name) ? { layout: flags.layout } : compileOptions(flags, muted);
  const { project, compilation } = await openProject(name, options, cache);
  if (compilation) printDiagnostics(compilation.diagnostics, flags);
  if (!project) process.exitCode = EXIT.failed;
  return { project, compilation, file: project?.file };
}
