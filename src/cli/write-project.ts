import { lstatSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../support/errors.js';
import { statOf } from '../support/files.js';
import { type Guard, writeOutputs } from './write-outputs.js';

/** Writes all the files or, if one is there already, none. A project's files are the user's to edit, whoever wrote them. */
export function writeProject(folder: string, files: ReadonlyMap<string, Uint8Array | string>, guard: Guard): void {
  const isThere = (file: string): boolean =>
    Boolean(statOf(path.dirname(file))?.isDirectory() && lstatSync(file, { throwIfNoEntry: false }));
  const outputs = [...files].map(([name, content]) => ({ file: path.join(folder, name), content, isSource: true }));
  const taken = outputs.find(({ file }) => isThere(file));
  if (taken && !guard.force)
    throw new InputError(
      `${taken.file} is there already, so nothing was written`,
      'choose an empty folder, or pass --force',
    );
  writeOutputs(outputs, guard);
}
