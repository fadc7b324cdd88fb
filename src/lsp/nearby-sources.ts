import path from 'node:path';
import { listFolder, statOf } from '../support/files.js';

const LEVELS_UP = 3;
// These keep the search short in a large workspace: each source that is found may have to be compiled.
const MOST_FOLDERS = 500;
const MOST_SOURCES = 40;

export const isMainSource = (file: string): boolean => /\.kmc$/i.test(file);

function entriesOf(folder: string): string[] {
  return listFolder(folder)
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .map((name) => path.join(folder, name));
}

/** The main sources that might include a file: those beside and above it, then those of the workspace. */
export function nearbySources(file: string, workspaceFolders: readonly string[]): string[] {
  const above = [path.dirname(file)];
  while (above.length <= LEVELS_UP) above.push(path.dirname(above[above.length - 1]));
  const below = [...workspaceFolders];
  for (let i = 0; i < below.length && below.length < MOST_FOLDERS; i++)
    below.push(...entriesOf(below[i]).filter((entry) => statOf(entry)?.isDirectory()));
  const folders = new Set([...above, ...below.slice(0, MOST_FOLDERS)]);
  return [...folders].flatMap(entriesOf).filter(isMainSource).slice(0, MOST_SOURCES);
}
