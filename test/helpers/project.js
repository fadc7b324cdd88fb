import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { compileProject } from '../../src/compiler/index.ts';
import { parseIntactFile } from '../../src/image/image-file.ts';
import { readProgram } from '../../src/image/read-image.ts';
import { DISK, memoryFileSystem, overlayFileSystem } from '../../src/support/file-system.ts';
import { ROOT } from './process.js';

export const TFT = 'eDIPTFT43-A';
export const MONO = 'eDIP240-7';
export const KIT = 'KIT240-7';
export const fixture = (name) => `${ROOT}fixtures/${name}`;
export const PROJECTS = ['cases/mono', 'cases/tft', 'demos/kiln', 'demos/greenhouse'].map((name) => `${name}/main.kmc`);

export const hex = (bytes) =>
  Buffer.from(bytes)
    .toString('hex')
    .toUpperCase()
    .replace(/..(?=.)/g, '$& ');
export const bytesOf = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const count = (length) => Array.from({ length }, (_, index) => index);

/** A folder of files that lasts for the current test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'edipc-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** The contents of all files under a folder on disk, by their paths within it. */
export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, readFileSync(path.join(folder, name))]));
}

async function compileIn(
  folder,
  fileSystemWith,
  source,
  { files, sourceName = 'main.kmc', target = TFT, cache, ...options },
) {
  const contents = Object.entries({ ...files, [sourceName]: source });
  const fileSystem = fileSystemWith(
    Object.fromEntries(contents.map(([name, content]) => [path.resolve(folder, name), content])),
  );
  const result = await compileProject(
    path.join(folder, sourceName),
    { target: target ?? undefined, ...options },
    { fileSystem, cache },
  );
  const only = (severity) => result.diagnostics.filter((each) => each.severity === severity);
  return { ...result, folder, errors: only('error'), warnings: only('warning'), notes: only('note') };
}

/**
 * Compiles a source that sees only `files`, and neither the disk nor the system's fonts. The files seem to lie in the
 * working folder, so messages have short paths. The target is the TFT43; `target: null` lets the source name it.
 */
export const compileInMemory = (source, options = {}) => compileIn('.', memoryFileSystem, source, options);

/** Like compileInMemory, but the source can also use the system's fonts, and files on disk by their absolute paths. */
export function compileText(source, options = {}) {
  const unusedFolder = path.join(tmpdir(), `edipc-memory-${process.pid}`, 'project');
  return compileIn(unusedFolder, (contents) => overlayFileSystem(DISK, contents), source, options);
}

export async function outputOf(source, options) {
  const { output, errors } = await compileText(source, options);
  expect(errors).toEqual([]);
  return output;
}

/** The stored bytes of the first entry of a kind. */
export async function entryOf(kind, source, options) {
  return (await outputOf(source, options)).program.entries.find((entry) => entry.kind === kind).data;
}

export const commandsOf = async (lines, options) => hex(await entryOf('macro', `Macro: 0\n${lines}`, options));
export const programOf = (image, layout) => readProgram(parseIntactFile(image), layout);
export const imageOf = async (name) => (await compileProject(fixture(name))).output.image;

/** An FXT font of solid blocks, whose pixels are easy to work out. */
export function blockFont(characters, width, height) {
  return [...characters].map((each) => `${each.charCodeAt(0)}\n${`${'#'.repeat(width)}\n`.repeat(height)}`).join('');
}
