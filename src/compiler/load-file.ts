import path from 'node:path';
import type { Span } from '../../grammar/syntax.js';
import { defaultFile, isDefaultName } from '../defaults/index.js';
import { displayPath, readInput } from '../support/files.js';
import type { Build } from './build.js';
import { at, SourceError } from './diagnostics.js';
import { baseNameOf, isRooted } from './find-file.js';

export interface PathArgument extends Span {
  path: string;
}

/** A file that a directive names. It is read only when asked, so that a series need not sit in memory. */
export interface NamedFile {
  /** For messages. */
  name: string;
  /** Undefined for one of our stand-ins. */
  path?: string;
  span: Span;
  read(limit?: number): Uint8Array;
}

function searchRoots(build: Build): string[] {
  const includeDirs = (build.options.includeDirs ?? []).map((folder) => path.resolve(folder));
  // The vendor's install keeps each display's includes in a folder of that display's name.
  const byDisplay = build.target ? includeDirs.map((folder) => path.join(folder, build.target?.name ?? '')) : [];
  return [...new Set([build.file?.folder ?? build.projectFolder, build.projectFolder, ...includeDirs, ...byDisplay])];
}

/** Says a thing once for all the files of a folder. */
function isFirstFrom(build: Build, key: string): boolean {
  return build.notedFolders.size < build.notedFolders.add(key).size;
}

function standIn(build: Build, argument: PathArgument, folder: string): NamedFile {
  const name = baseNameOf(argument.path);
  const target = build.requireTarget(argument);
  const isArt = /\.(bmp|g16)$/i.test(name);
  if (!build.inBuiltInFile && (!isArt || isFirstFrom(build, `default ${folder}`))) {
    const what = isArt ? "it and the vendor's other patterns and borders" : 'it';
    build.note(
      'default-used',
      argument,
      `${name} was not found, so edipc's own stand-in is used for ${what}; -I can point at the vendor's`,
    );
  }
  return { name: `<built-in>/${name}`, span: argument, read: (): Uint8Array => defaultFile(name, target) };
}

/** The file that a path names, or the files of a `???` series. */
export function findFiles(build: Build, argument: PathArgument): NamedFile[] {
  const searchPath = build.file?.searchPath;
  const written = searchPath && !isRooted(argument.path) ? `${searchPath}/${argument.path}` : argument.path;
  const name = baseNameOf(argument.path);
  if (name === '') throw new SourceError(argument, 'the file name is empty', 'put a name between < and >');
  const writtenFolder = written.slice(0, written.lastIndexOf(name)).replace(/(?<=[^\\/])[\\/]+$/, '');
  const found = build.finder.find(written, build.file?.folder, searchRoots(build));
  if (!found) {
    if (isDefaultName(name)) return [standIn(build, argument, writtenFolder)];
    const guess = build.finder.nearMiss(written, build.file?.folder ?? build.projectFolder);
    const where = written === argument.path ? '' : ` under the Path ${searchPath}`;
    throw new SourceError(
      argument,
      `cannot find ${argument.path}${where}`,
      guess ? `did you mean ${guess}?` : 'correct the path, or add its folder with -I',
    );
  }
  const folder = path.dirname(found.files[0]);
  if (found.byTail && !build.inBuiltInFile && isFirstFrom(build, `${writtenFolder} ${folder}`)) {
    build.note('path-fallback', argument, `${name} is not in ${writtenFolder}; it was found in ${displayPath(folder)}`);
  }
  return found.files.map((file) => {
    build.dependencies.add(file);
    return {
      name: displayPath(file),
      path: file,
      span: argument,
      read: (limit): Uint8Array => at(argument, () => readInput(file, limit)),
    };
  });
}

export function findFile(build: Build, argument: PathArgument): NamedFile {
  const files = findFiles(build, argument);
  if (files.length > 1)
    throw new SourceError(argument, `this names ${files.length} files, but one is needed`, 'replace the ? with digits');
  return files[0];
}
