import path from 'node:path';
import type { CompileOptions } from '../compiler/index.js';
import { whyUnplaced } from '../displays/layout/layout.js';
import type { Target } from '../displays/targets/target.js';
import type { StoredProgram } from '../image/read-image.js';
import { InputError } from '../support/errors.js';
import { DISK, overlayFileSystem } from '../support/file-system.js';
import { range } from '../support/numbers.js';
import { openProject } from './open.js';

const SOURCE = ['constant', 'font', 'pattern', 'border'].map((name) => `Include <default_${name}.kmi>\n`).join('');
/** It exists only in memory. It has a folder of its own, so that no default files in the working folder are used. */
const SOURCE_PATH = path.resolve('(default files)', 'shipped.kmc');

/** What a new display has stored: the default fonts, patterns and borders. The KIT240 has everything in ROM. */
export async function shippedProgram(
  target: Target,
  { includeDirs, layout }: CompileOptions = {},
): Promise<StoredProgram | undefined> {
  if (target.romFonts.has(1)) return undefined;
  // A learnt layout may have no place for the fonts, which are numbered up to 7 or 8.
  if (range(1, 8).some((number) => whyUnplaced(target, { kind: 'font', number, page: 0 }))) return undefined;
  const fileSystem = overlayFileSystem(DISK, { [SOURCE_PATH]: SOURCE });
  const { project, compilation } = await openProject(
    SOURCE_PATH,
    { target: target.name, includeDirs, layout },
    { fileSystem },
  );
  if (project) return project.readProgram();
  const [{ message, fix }] = compilation.diagnostics.filter(({ severity }) => severity === 'error');
  throw new InputError(`the default fonts, patterns and borders cannot be stored: ${message}`, fix);
}
