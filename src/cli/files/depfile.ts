import { utimesSync } from 'node:fs';
import path from 'node:path';
import type { Series } from '../../compiler/index.js';
import { fileError, statOf } from '../../support/disk.js';

/** Names that cannot be escaped for every version of make. For example, make reads `a(b)` as a member of an archive. */
const UNWRITABLE = /[;|\\\p{Cc}]|^~|\(.*\)$|[ &]$/u;
/** These would end or split the argument of one of make's functions. */
const UNWRITABLE_IN_FUNCTION = /[(){},:]/;

const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');
const isWritable = (file: string): boolean => !UNWRITABLE.test(withSlashes(file));

function escaped(file: string): string {
  const { root } = path.parse(file);
  const rest = withSlashes(file.slice(root.length))
    .replaceAll('$', '$$$$')
    .replace(/[ #*?[\]:]/g, '\\$&')
    .replaceAll('=', '$$(strip =)');
  return withSlashes(root) + rest;
}

const asTarget = (file: string): string => escaped(file).replaceAll('%', '\\%');

/**
 * Lets make notice a new file in a series, such as fan_3.png after fan_1 and fan_2. The folder becomes a prerequisite
 * only while it has more such files than the build read, because any other new file also changes the folder's time.
 */
function whenGrown({ name, folder: absolute, files }: Series): string[] {
  const folder = path.relative('.', absolute) || '.';
  if (!isWritable(folder)) return [];
  if (UNWRITABLE_IN_FUNCTION.test(folder)) return [escaped(folder)];
  const pattern = name
    .replace(/[^\w.?-]+/g, '*')
    .replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`)
    .replaceAll('?', '[0-9]');
  // make counts words, so a name with a space counts twice.
  const words = files.flatMap((file) => path.join(folder, path.basename(file)).split(/ +/)).length;
  return [`$(if $(word ${words + 1},$(wildcard ${escaped(folder)}/${pattern})),${escaped(folder)})`];
}

/** The folders in which a missing file may appear. make would build every time if the file itself were listed. */
function awaitingFolders(series: readonly Series[]): string[] {
  const folders = series
    .filter(({ files }) => files.length === 0)
    .map(({ folder }) => path.relative('.', folder) || '.');
  return [...new Set(folders)];
}

/**
 * Call this after a build has written its files. Writing changes the time of their folder. If the depfile lists that
 * folder, the image must not be older than it, or make would build every time.
 */
export function keepUpToDate(image: string, series: readonly Series[]): void {
  const written = statOf(image);
  const newest = Math.max(...awaitingFolders(series).map((folder) => statOf(folder)?.mtimeMs ?? 0));
  if (!written?.isFile() || newest < written.mtimeMs) return;
  try {
    utimesSync(image, written.atime, new Date(Math.ceil(newest) + 1));
  } catch (error) {
    throw fileError('set the time of', image, error);
  }
}

/**
 * Lists a build's inputs for make, as gcc -MD -MP does. The first dependency is the source. Each of the others gets an
 * empty rule, so that make carries on after the file is deleted. `leftOut` has the names that make could not read.
 */
export function depfile(
  target: string,
  dependencies: readonly string[],
  series: readonly Series[],
): { text: string; leftOut: string[] } {
  if (!isWritable(target)) return { text: '', leftOut: [target] };
  const paths = [...dependencies, ...awaitingFolders(series)];
  const growing = series.filter(({ files }) => files.length > 0);
  const names = [...paths.filter(isWritable).map(escaped), ...growing.flatMap(whenGrown)];
  const rule = `${asTarget(target)}: ${names.join(' \\\n  ')}\n`;
  const emptyRules = paths
    .slice(1)
    .filter(isWritable)
    .map((file) => `${asTarget(file)}:\n`);
  return { text: [rule, ...emptyRules].join('\n'), leftOut: paths.filter((file) => !isWritable(file)) };
}
