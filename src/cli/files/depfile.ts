// The depfile lists a build's inputs. make, Ninja and CMake each have their own reader for it, and only make knows
// functions and most escapes. So the file holds plain paths, with the few escapes that all three understand.

import { readdirSync, utimesSync } from 'node:fs';
import path from 'node:path';
import type { Series } from '../../compiler/index.js';
import { fileError, statOf } from '../../support/disk.js';

/** Names that cannot be escaped for every version of make. For example, make reads `a(b)` as a member of an archive. */
const UNWRITABLE = /[;|\\\p{Cc}]|^~|\(.*\)$|[ &]$/u;

const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');
const isWritable = (file: string): boolean => !UNWRITABLE.test(withSlashes(file));

/** Whether make could take a name such as a[1].png as a pattern for another file or folder, such as a1.png. */
function matchesAnother(file: string): boolean {
  if (!file.includes('[')) return false;
  const folder = path.dirname(file);
  // To make, a part such as [12] matches one character. Here it matches any character, to be safe.
  const literals = path.basename(file).split(/\[.+?\]/);
  const pattern = new RegExp(`^${literals.map((part) => part.replace(/\W/g, '\\$&')).join('.')}$`);
  try {
    return (literals.length > 1 && readdirSync(folder).some((name) => pattern.test(name))) || matchesAnother(folder);
  } catch {
    // The folder cannot be listed, so assume the worst.
    return true;
  }
}

/** Ninja does not understand `\[`, and would build every time. So a bracket is escaped only where make needs that. */
function escaped(file: string): string {
  const { root } = path.parse(file);
  const special = matchesAnother(file) ? /[ #*?:[]/g : /[ #*?:]/g;
  return withSlashes(root) + withSlashes(file.slice(root.length)).replaceAll('$', '$$$$').replace(special, '\\$&');
}

/** There is no plain way to give make a target with `%` or `=` in its name. */
const asTarget = (file: string): string => escaped(file).replaceAll('%', '\\%').replaceAll('=', '$$(strip =)');

/** Lets make carry on after the file is deleted. */
function emptyRule(file: string): string[] {
  // make would read this rule as an assignment.
  if (file.includes('=')) return [];
  // With a %, this is a pattern rule. It matches its own name, but counts only if it has a recipe, which may be empty.
  return [`${escaped(file)}:\n${file.includes('%') ? '\t\n' : ''}`];
}

/**
 * The folders in which a new frame of a series, or a missing file, may appear. A new file changes its folder's time.
 * The closing `/.` keeps make from confusing the folder fan with a target of that name, or building it from fan.c.
 */
function watchedFolders(series: readonly Series[]): string[] {
  const folders = series.map(({ folder }) => path.relative('.', folder));
  return [...new Set(folders)].map((folder) => (folder ? `${folder}${path.sep}.` : '.'));
}

/**
 * Call this after a build has written its files. Writing changes the time of their folder. If the depfile lists that
 * folder, the image must not be older than it, or make would build every time.
 */
export function keepUpToDate(image: string, series: readonly Series[]): void {
  const written = statOf(image);
  const newest = Math.max(...watchedFolders(series).map((folder) => statOf(folder)?.mtimeMs ?? 0));
  if (!written?.isFile() || newest < written.mtimeMs) return;
  try {
    utimesSync(image, written.atime, new Date(Math.ceil(newest) + 1));
  } catch (error) {
    throw fileError('set the time of', image, error);
  }
}

/**
 * make reads `ui.df: a=b.kmc` as an assignment, so a path without `=` must come first. If the project has none, Node's
 * own program takes that place.
 */
function withPlainFirst(paths: readonly string[]): string[] {
  const first = paths.find((file) => !file.includes('=')) ?? process.execPath;
  return [first, ...paths.filter((file) => file !== first)];
}

/**
 * Lists a build's inputs, as gcc -MD -MP does. The first dependency is the source, and each of the others gets an empty
 * rule. `leftOut` has the names that make could not read.
 */
export function depfile(
  target: string,
  dependencies: readonly string[],
  series: readonly Series[],
): { text: string; leftOut: string[] } {
  if (!isWritable(target)) return { text: '', leftOut: [target] };
  const paths = [...dependencies, ...watchedFolders(series)];
  const listed = withPlainFirst(paths.filter(isWritable));
  const rule = `${asTarget(target)}: ${listed.map(escaped).join(' \\\n  ')}\n`;
  const emptyRules = listed.filter((file) => file !== dependencies[0]).flatMap(emptyRule);
  return { text: [rule, ...emptyRules].join('\n'), leftOut: paths.filter((file) => !isWritable(file)) };
}
