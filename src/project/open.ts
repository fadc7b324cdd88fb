/**
 * Opens what the user named: an image (.DF or .EEP), or a source, which is compiled in memory. The subcommands and
 * the library all open their input here. Nothing is printed: a source's mistakes are returned as diagnostics, and an
 * image that cannot be read throws an InputError.
 */
import type { Compilation, CompileOptions, Environment, Output } from '../compiler/index.js';
import { readLayoutFile } from '../displays/layout/layout-file.js';
import { type ImageFile, looksLikeImage, parseImageFile, parseIntactFile } from '../image/image-file.js';
import { readProgram, type StoredProgram } from '../image/read-image.js';
import { unlessInputError, withErrorSubject } from '../support/errors.js';
import { DISK, type FileSystem } from '../support/file-system.js';
import { LIMITS } from '../support/limits.js';

/** The path of a file, or the bytes of an image. */
export type Input = string | Uint8Array;

/** An image, or a source that compiled without errors. */
export interface Project {
  file: ImageFile;
  /** What the compiler knows beyond the bytes, such as the constants. Undefined for an image. */
  output?: Output;
  /** Reads the macros and objects. This is a step of its own, because an image of unknown layout can still be flashed. */
  readProgram(): StoredProgram;
}

interface ImageOptions {
  /** A layout file from `edipc adopt` or `edipc probe`. */
  layout?: string;
  /** Accepts an image whose checksum is wrong. The caller then finds the problem in `file.damage`. */
  allowDamage?: boolean;
  fileSystem?: FileSystem;
}

/** Warnings that matter only when the image is stored in a real display. */
export const LAYOUT_DIAGNOSTICS = ['inferred-layout', 'unconfirmed-layout'];

export function isImage(path: string, fileSystem = DISK): boolean {
  return (
    /\.(df|eep)$/i.test(path) ||
    unlessInputError(() => looksLikeImage(fileSystem.read(path, LIMITS.imageBytes))) === true
  );
}

function withPathInErrors<Result>(input: Input, action: () => Result): Result {
  return typeof input === 'string' ? withErrorSubject(input, action) : action();
}

function programIn(input: Input, file: ImageFile, layout?: string, fileSystem?: FileSystem): StoredProgram {
  const layoutFile = layout === undefined ? undefined : readLayoutFile(layout, fileSystem);
  return withPathInErrors(input, () => readProgram(file, layoutFile));
}

/** Reads only the records of an image, which is enough to flash it. */
export function openImageFile(input: Input, { allowDamage, fileSystem = DISK }: ImageOptions = {}): ImageFile {
  const bytes = typeof input === 'string' ? fileSystem.read(input, LIMITS.imageBytes) : input;
  return withPathInErrors(input, () => (allowDamage ? parseImageFile(bytes) : parseIntactFile(bytes)));
}

/** Reads an image with its macros and objects. */
export function openImage(input: Input, options: ImageOptions = {}): StoredProgram {
  return programIn(input, openImageFile(input, options), options.layout, options.fileSystem);
}

/** Opens a source or an image. An image has no `compilation`, and a source with errors has no `project`. */
export async function openProject(
  input: Input,
  options: CompileOptions = {},
  environment: Environment = {},
): Promise<{ project: Project; compilation?: Compilation } | { project?: undefined; compilation: Compilation }> {
  const { fileSystem } = environment;
  if (typeof input !== 'string' || isImage(input, fileSystem)) {
    const file = openImageFile(input, { fileSystem });
    return { project: { file, readProgram: () => programIn(input, file, options.layout, fileSystem) } };
  }
  // The compiler is slow to load, and an image does not need it.
  const { compileProject } = await import('../compiler/index.js');
  const compilation = await compileProject(input, options, environment);
  const { output } = compilation;
  if (!output) return { compilation };
  const file = parseIntactFile(output.image);
  return {
    compilation,
    project: { file, output, readProgram: () => programIn(input, file, output.layout, fileSystem) },
  };
}
