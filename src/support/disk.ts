// Reading from the disk, with errors that are fit to show to the user. The compiler uses these through a FileSystem.

import { closeSync, openSync, readdirSync, readFileSync, readSync, type Stats, statSync } from 'node:fs';
import path from 'node:path';
import { hasText, NO_BYTES } from './bytes.js';
import { InputError, messageOf } from './errors.js';
import { LIMITS } from './limits.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  EPIPE: 'the program that reads the pipe has closed it',
  ENOSPC: 'the disk is full',
};

export function fileError(verb: string, file: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new InputError(`cannot ${verb} ${displayPath(file)}: ${cause}`, 'check the path and its permissions');
}

/** A path for messages: relative if the file is under the working folder, and unchanged otherwise. */
export function displayPath(file: string): string {
  const relative = path.relative('.', file);
  return relative === '' || relative.startsWith(`..${path.sep}`) ? file : relative;
}

export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/**
 * The same string for two paths if one links to the other or, on Windows and macOS, if they differ only in letter case.
 * The file need not exist.
 */
export function identityOf(file: string): string {
  const whole = path.resolve(file);
  if (statOf(whole)) {
    const { dev, ino } = statSync(whole, { bigint: true });
    // Some network drives give every file the number 0.
    if (ino !== 0n) return `${dev}:${ino}`;
  }
  const { dir, base } = path.parse(whole);
  if (!base) return whole;
  const ignoresCase = process.platform === 'win32' || process.platform === 'darwin';
  return `${identityOf(dir)}/${ignoresCase ? base.toLowerCase() : base}`;
}

/** The names in a folder, sorted so that searches are repeatable; none if it cannot be read. */
export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

export function notAFileError(file: string, what: string): InputError {
  return new InputError(`cannot read ${displayPath(file)}: it is ${what}`, 'name a file');
}

export function checkFileSize(file: string, size: number, limit: number = LIMITS.fileBytes): void {
  if (size <= limit) return;
  const message = `${displayPath(file)} has ${size} bytes, which exceeds the limit of ${limit / 1024 / 1024} MB`;
  throw new InputError(message, 'check that it is the right file, or split or shrink it');
}

/** A Git LFS pointer is the short text that a clone holds in place of a file that has not been downloaded. */
export function isLfsPointer(start: Uint8Array): boolean {
  return hasText(start, 0, 'version https://git-lfs.github.com/spec/');
}

export function checkNotLfsPointer(file: string, bytes: Uint8Array): void {
  if (isLfsPointer(bytes))
    throw new InputError(`${displayPath(file)} is a Git LFS pointer, not the file itself`, 'run git lfs pull');
}

/** Reads a file whose content is needed. */
export function readInput(file: string, limit?: number): Uint8Array {
  const bytes = readAsItIs(file, limit);
  checkNotLfsPointer(file, bytes);
  return bytes;
}

/** Also accepts a Git LFS pointer. This is for looking at a file that is about to be replaced. */
export function readAsItIs(file: string, limit?: number): Uint8Array {
  try {
    const stat = statSync(file);
    // A pipe or device could block or never end.
    if (!stat.isFile()) throw notAFileError(file, stat.isDirectory() ? 'a folder' : 'not a regular file');
    checkFileSize(file, stat.size, limit);
    return readFileSync(file);
  } catch (error) {
    throw fileError('read', file, error);
  }
}

export function readPart(file: string, offset: number, length: number): Uint8Array {
  let descriptor: number;
  try {
    descriptor = openSync(file, 'r');
  } catch {
    return NO_BYTES;
  }
  try {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(descriptor, buffer, 0, length, offset));
  } finally {
    closeSync(descriptor);
  }
}
