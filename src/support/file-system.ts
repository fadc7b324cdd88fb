// The compiler reads every file through a FileSystem. The command line gives it the disk, the language server gives it
// the disk with the editor's unsaved text on top, and tests give it files in memory.

import path from 'node:path';
import { NO_BYTES } from './bytes.js';
import {
  checkFileSize,
  checkNotLfsPointer,
  fileError,
  identityOf,
  listFolder,
  notAFileError,
  readInput,
  readPart,
  statOf,
} from './disk.js';

/** Relative paths start at the working folder. */
export interface FileSystem {
  /** Undefined if nothing is there. 'other' is a pipe or a device. */
  kindOf(file: string): 'file' | 'folder' | 'other' | undefined;
  /** The sorted names in a folder. Empty if the folder cannot be read. */
  list(folder: string): string[];
  /** Throws an InputError if the file cannot be read, is a Git LFS pointer, or has more than `limit` bytes. */
  read(file: string, limit?: number): Uint8Array;
  /** For searching large files. Gives fewer bytes at the end of the file, and none if the file cannot be opened. */
  readPart(file: string, offset: number, length: number): Uint8Array;
  /** The same string for all paths that lead to one file. */
  identityOf(file: string): string;
}

/** The contents of files, by path. A string is stored as UTF-8. */
type FileContents = Readonly<Record<string, Uint8Array | string>>;

export const DISK: FileSystem = {
  kindOf(file): ReturnType<FileSystem['kindOf']> {
    const stat = statOf(file);
    return stat && (stat.isFile() ? 'file' : stat.isDirectory() ? 'folder' : 'other');
  },
  list: listFolder,
  read: readInput,
  readPart,
  identityOf,
};

const EMPTY: FileSystem = {
  kindOf: () => undefined,
  list: () => [],
  read(file): never {
    throw fileError('read', file, { code: 'ENOENT' });
  },
  readPart: () => NO_BYTES,
  identityOf: (file) => path.resolve(file),
};

/** Shows `contents` in place of the files that `base` has at these paths. The paths need not exist in `base`. */
export function overlayFileSystem(base: FileSystem, contents: FileContents): FileSystem {
  const files = new Map<string, Uint8Array>();
  const folders = new Map<string, Set<string>>();
  for (const [file, content] of Object.entries(contents)) {
    files.set(base.identityOf(file), typeof content === 'string' ? Buffer.from(content) : content);
    for (let entry = path.resolve(file); entry !== path.dirname(entry); entry = path.dirname(entry)) {
      const folder = path.dirname(entry);
      folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(path.basename(entry)));
    }
  }
  const contentOf = (file: string): Uint8Array | undefined => files.get(base.identityOf(file));
  const namesIn = (folder: string): Set<string> | undefined => folders.get(path.resolve(folder));
  return {
    kindOf: (file) => base.kindOf(file) ?? (namesIn(file) ? 'folder' : contentOf(file) && 'file'),
    list: (folder) => [...new Set([...base.list(folder), ...(namesIn(folder) ?? [])])].sort(),
    read(file, limit): Uint8Array {
      if (namesIn(file)) throw notAFileError(file, 'a folder');
      const bytes = contentOf(file) ?? base.read(file, limit);
      checkFileSize(file, bytes.length, limit);
      checkNotLfsPointer(file, bytes);
      return bytes;
    },
    readPart: (file, offset, length) =>
      contentOf(file)?.subarray(offset, offset + length) ?? base.readPart(file, offset, length),
    identityOf: base.identityOf,
  };
}

/** Holds only these files, and the folders that lead to them. */
export function memoryFileSystem(contents: FileContents): FileSystem {
  return overlayFileSystem(EMPTY, contents);
}
