import { lstatSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../support/errors.js';
import { statOf, writeOutput } from '../support/files.js';

/** Writes all the files or, if one is there already and `fix` says what to do about it, none. */
export function writeProject(folder: string, files: ReadonlyMap<string, Uint8Array | string>, fix?: string): void {
  const isThere = (file: string): boolean =>
    Boolean(statOf(path.dirname(file))?.isDirectory() && lstatSync(file, { throwIfNoEntry: false }));
  const taken = [...files.keys()].map((name) => path.join(folder, name)).find(isThere);
  if (taken && fix) throw new InputError(`${taken} is there already, so nothing was written`, fix);
  for (const [name, content] of files) writeOutput(path.join(folder, name), content);
}
