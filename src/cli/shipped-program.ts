import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { StoredProgram } from '../image/read-image.js';
import { parseIntactFile } from '../image/upload-file.js';
import { InputError } from '../support/errors.js';
import { fileError } from '../support/files.js';
import { range } from '../support/numbers.js';
import type { Target } from '../targets/target.js';
import { whyUnplaced } from '../targets/unplaced.js';
import { compileWithFlags, type SourceFlags } from './compile-source.js';
import { programOf } from './open-image.js';

const SOURCE = ['constant', 'font', 'pattern', 'border'].map((name) => `Include <default_${name}.kmi>\n`).join('');

/** The compiler reads its source from a file. */
async function withSourceFile<Result>(use: (file: string) => Promise<Result>): Promise<Result> {
  let folder: string | undefined;
  try {
    try {
      folder = mkdtempSync(path.join(tmpdir(), 'edipc-'));
      writeFileSync(path.join(folder, 'shipped.kmc'), SOURCE);
    } catch (error) {
      throw new InputError(fileError('write', tmpdir(), error).message, 'set TMPDIR to a folder that can be written');
    }
    return await use(path.join(folder, 'shipped.kmc'));
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** What a new display has stored: the default fonts, patterns and borders. The KIT240 has all of its own in ROM. */
export async function shippedProgram(
  target: Target,
  { include, layout }: SourceFlags,
): Promise<StoredProgram | undefined> {
  if (target.family === 'kit') return undefined;
  // A learnt layout may have no place for the fonts, which are numbered up to 7 or 8.
  if (range(1, 8).some((number) => whyUnplaced(target, { kind: 'font', number, page: 0 }))) return undefined;
  const { output, diagnostics } = await withSourceFile((file) =>
    compileWithFlags(file, { target: target.name, include, layout }),
  );
  if (output) return programOf('the default files', parseIntactFile(output.image), layout);
  const [{ message, fix }] = diagnostics.filter(({ severity }) => severity === 'error');
  throw new InputError(`the default fonts, patterns and borders cannot be stored: ${message}`, fix);
}
