// The library: what `import ... from 'edipc'` offers. Programs depend on these exports, so they must keep working.

import { type CompileOptions, compileProject, type Diagnostic } from './compiler/index.js';
import { describeProgram, type ImageDescription } from './image/inspect/describe.js';
import { openImage, openImageFile } from './project/open.js';
import { type ConnectOptions, withDisplay } from './serial/connect.js';
import { checkUploadable, isForKit, type UploadOptions, type UploadResult, upload } from './serial/upload.js';

export { type Simulation, type SimulationStep, simulate } from './project/simulate.js';
export { InputError } from './support/errors.js';
export type { CompileOptions, Diagnostic, ImageDescription, UploadResult as FlashResult };

export interface CompileResult {
  /** The bytes of the .DF or .EEP; undefined if there were errors. */
  image?: Uint8Array;
  diagnostics: Diagnostic[];
  /** The absolute path of every file that was read. */
  dependencies: string[];
}

export interface FlashOptions extends ConnectOptions, UploadOptions {
  /** An earlier image. If the display holds it, only the changed records are sent. */
  since?: Uint8Array;
}

/** Compiles the source at a path, and writes nothing. Mistakes in the project come back as diagnostics. */
export async function compile(source: string, options: CompileOptions = {}): Promise<CompileResult> {
  const { output, diagnostics, dependencies } = await compileProject(source, options);
  return { image: output?.image, diagnostics, dependencies };
}

/** Describes an image, as `edipc inspect --json` does. Throws an InputError if it cannot be read. */
export function readImage(image: Uint8Array, { layout }: Pick<CompileOptions, 'layout'> = {}): ImageDescription {
  return describeProgram(openImage(image, { layout, allowDamage: true }));
}

/** Programs a display and checks the result. Rejects with an InputError that says what state the display is in. */
export async function flash(image: Uint8Array, options: FlashOptions): Promise<UploadResult> {
  const file = openImageFile(image);
  const since = options.since && openImageFile(options.since);
  checkUploadable(file, options);
  return withDisplay({ ...options, isKit: isForKit(file) }, (channel) => upload(channel, file, options, since));
}
