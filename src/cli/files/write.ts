// Every file that edipc writes goes through this module. It refuses to overwrite an input or a source, and it
// protects an unrelated file that happens to have the default name of an output.
import {
  chmodSync,
  cpSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { sameBytes } from '../../support/bytes.js';
import { displayPath, fileError, identityOf, readInput, statOf } from '../../support/disk.js';
import { InputError, unlessInputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { reserveStandardOutput } from '../terminal/output.js';

/** A kind of file that edipc writes, and how to recognise such a file by its content. */
export interface FileKind {
  /** As in "x is not a display image". */
  noun: string;
  recognises(bytes: Uint8Array): boolean;
}

export interface Destination {
  /** `-` is standard output. */
  file: string;
  /** Set this if the user did not type the name. An existing file is then replaced only if it is of this kind. */
  replaces?: FileKind;
  /** Only an output that is itself a source may replace a .kmc or .kmi file. */
  isSource?: boolean;
}

export interface OutputFile extends Destination {
  content: Uint8Array | string;
  /** If the file has this content already, it is not written, so that make does not rebuild what depends on it. */
  keepsTime?: boolean;
}

export interface Guard {
  /** The files that the subcommand read. They are never overwritten. */
  inputs?: readonly (string | undefined)[];
  /** With `--force`, `replaces` is ignored. */
  force?: boolean;
}

export const FORCE_OPTION = ['-f, --force', 'overwrite an unrelated file at a default output path'] as const;

const STANDARD_OUTPUT = 1;

/** The open file descriptor behind a name such as /dev/stdout. Opening the name again would undo the shell's `>>`. */
function descriptorOf(file: string): number | undefined {
  if (file === '-' || file === '/dev/stdout') return STANDARD_OUTPUT;
  if (file === '/dev/stderr') return 2;
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(file)?.[1];
  return number === undefined ? undefined : Number(number);
}

export function isStandardOutput(file: string): boolean {
  return descriptorOf(file) === STANDARD_OUTPUT;
}

/** True for standard output, a pipe or a device. These have no content to lose, and no folder for other files. */
export function isStream(file: string): boolean {
  const stat = statOf(file);
  return descriptorOf(file) !== undefined || (stat !== undefined && !stat.isFile() && !stat.isDirectory());
}

function holdsAlready({ file, content }: Destination & Partial<OutputFile>): boolean {
  if (content === undefined || !statOf(file)?.isFile()) return false;
  const existing = unlessInputError(() => readInput(file, LIMITS.imageBytes));
  return existing !== undefined && sameBytes(existing, Buffer.from(content));
}

function checkReplacement(
  output: Destination,
  inputs: readonly { name: string; size?: number }[],
  force?: boolean,
): void {
  const { file, replaces, isSource } = output;
  const existing = isStream(file) ? undefined : statOf(file);
  if (existing?.isDirectory()) throw new InputError(`cannot write ${displayPath(file)}: it is a folder`, 'name a file');
  if (!existing) return;
  const refusal = (what: string, fix = 'choose another output name'): InputError =>
    new InputError(`${displayPath(file)} is ${what}, and would be overwritten`, fix);
  // Sizes are compared first, because that is quicker than comparing identities.
  if (inputs.some(({ name, size }) => size === existing.size && identityOf(name) === identityOf(file)))
    throw refusal('an input');
  if (!isSource && [file, realpathSync(file)].some((name) => /\.km[ci]$/i.test(name))) throw refusal('a source');
  if (!replaces || force || existing.size === 0) return;
  if (!unlessInputError(() => replaces.recognises(readInput(file, LIMITS.imageBytes))) && !holdsAlready(output))
    throw refusal(`not ${replaces.noun}`, 'move it away, give the output another name, or pass --force to replace it');
}

/** Throws if writing these outputs would destroy a file. Call it before work that is slow or cannot be undone. */
export function checkOutputs(outputs: readonly Destination[], { inputs = [], force }: Guard): void {
  const read = inputs.filter((name) => name !== undefined).map((name) => ({ name, size: statOf(name)?.size }));
  const taken = new Set<string>();
  for (const output of outputs) {
    const identity = String(descriptorOf(output.file) ?? identityOf(output.file));
    if (taken.has(identity))
      throw new InputError(
        `two outputs are both named ${displayPath(output.file)}`,
        'give each output a different name',
      );
    taken.add(identity);
    checkReplacement(output, read, force);
  }
}

/** mkdirSync's `recursive` option is not used, because it hangs in a folder such as /proc. */
function makeFolder(folder: string): void {
  if (statOf(folder) || folder === path.dirname(folder)) return;
  makeFolder(path.dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    // A parallel build may have made it meanwhile.
    if (!statOf(folder)) throw error;
  }
}

/** Writes a temporary file and then renames it, so that a failure leaves the previous file intact. */
function writeFile(file: string, content: Uint8Array | string): void {
  let temporary: string | undefined;
  try {
    const existing = statOf(file);
    // Renaming would replace /dev/null or a pipe instead of writing to it.
    if (existing && !existing.isFile()) {
      writeFileSync(file, content);
      return;
    }
    const destination = existing ? realpathSync(file) : file;
    makeFolder(path.dirname(path.resolve(destination)));
    temporary = `${destination}.${process.pid}.tmp`;
    writeFileSync(temporary, content, { mode: existing?.mode });
    // The umask may have removed permissions. Only then are they set, because some file systems refuse chmod.
    if (existing && statOf(temporary)?.mode !== existing.mode) chmodSync(temporary, existing.mode);
    renameSync(temporary, destination);
  } catch (error) {
    if (temporary && statOf(temporary)) rmSync(temporary);
    throw fileError('write', file, error);
  }
}

function writeToDescriptor(descriptor: number, { file, content }: OutputFile): void {
  try {
    if (descriptor === STANDARD_OUTPUT) reserveStandardOutput();
    // process.stdout can wait for a slow pipe, but it would not notice that a full disk took only a part of the data.
    if (descriptor === STANDARD_OUTPUT && !fstatSync(descriptor).isFile()) process.stdout.write(content);
    else writeFileSync(descriptor, content);
  } catch (error) {
    throw fileError('write', file === '-' ? 'standard output' : file, error);
  }
}

/** Writes the files in order. If any of them must not be overwritten, none is written. */
export function writeOutputs(outputs: readonly OutputFile[], guard: Guard): void {
  checkOutputs(outputs, guard);
  for (const output of outputs) {
    const descriptor = descriptorOf(output.file);
    if (descriptor !== undefined) writeToDescriptor(descriptor, output);
    else if (!(output.keepsTime && holdsAlready(output))) writeFile(output.file, output.content);
  }
}

/** Writes a new project. If one of its files exists, none is written, because the user may have edited that file. */
export function writeProject(folder: string, files: ReadonlyMap<string, Uint8Array | string>, guard: Guard): void {
  const isThere = (file: string): boolean =>
    Boolean(statOf(path.dirname(file))?.isDirectory() && lstatSync(file, { throwIfNoEntry: false }));
  const outputs = [...files].map(([name, content]) => ({ file: path.join(folder, name), content, isSource: true }));
  const taken = outputs.find(({ file }) => isThere(file));
  if (taken && !guard.force)
    throw new InputError(
      `${taken.file} already exists, so nothing was written`,
      'choose an empty folder, or pass --force',
    );
  writeOutputs(outputs, guard);
}

/** Puts the folder `fresh` in the place of `folder`. If that fails, the old folder is put back. */
function swapFolder(folder: string, fresh: string): void {
  const old = `${folder}.${process.pid}.old`;
  renameSync(folder, old);
  try {
    renameSync(fresh, folder);
  } catch (error) {
    renameSync(old, folder);
    throw error;
  }
  removeLeftover(old);
}

function removeLeftover(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // A leftover folder does no harm, and this error would hide whether the new files were written.
  }
}

/**
 * Writes all of `files` into a folder and removes the files named in `obsolete`, or changes nothing if a step fails.
 * The names are plain file names. Everything else in the folder belongs to the user, and stays.
 */
export function replaceFolder(
  folder: string,
  files: ReadonlyMap<string, Uint8Array | string>,
  obsolete: readonly string[],
  guard: Guard,
): void {
  const existing = statOf(folder);
  if (existing && !existing.isDirectory())
    throw new InputError(`cannot write the folder ${displayPath(folder)}: a file has that name`, 'move the file away');
  const ownNames = [...new Set([...files.keys(), ...obsolete])];
  checkOutputs(
    ownNames.map((name) => ({ file: path.join(folder, name) })),
    guard,
  );
  // If the folder is a link, the link stays and the folder behind it is replaced.
  const real = existing ? realpathSync(folder) : path.resolve(folder);
  const fresh = `${real}.${process.pid}.tmp`;
  const filter = (file: string): boolean => !ownNames.includes(path.relative(real, file));
  try {
    removeLeftover(fresh);
    if (existing) cpSync(real, fresh, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true, filter });
    else makeFolder(fresh);
    for (const [name, content] of files) writeFileSync(path.join(fresh, name), content);
    if (existing) swapFolder(real, fresh);
    else renameSync(fresh, real);
  } catch (error) {
    removeLeftover(fresh);
    throw fileError('write', folder, error);
  }
}
