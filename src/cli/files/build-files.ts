import path from 'node:path';
import { constantsAsHeader, imageAsC } from '../../compiler/c-source.js';
import type { Output } from '../../compiler/compile.js';
import type { Place } from '../../compiler/diagnostics.js';
import type { Reporter } from '../../compiler/reporter.js';
import { looksLikeImage } from '../../image/upload-file.js';
import { sameBytes } from '../../support/bytes.js';
import { displayPath, listFolder, readInput, statOf } from '../../support/files.js';
import { depfile } from './depfile.js';
import { C_IMAGE, IMAGE, kindOfExport } from './kinds.js';
import { isStream, type OutputFile, writeOutputs } from './write.js';

/** When KitEditor last wrote its log for this image, which it names after the source. */
function logTime(image: string, source: string): number | undefined {
  const folder = path.dirname(image);
  const names = [image, source].map((file) => `${path.parse(file).name}.log`.toLowerCase());
  const log = listFolder(folder).find((name) => names.includes(name.toLowerCase()));
  return log === undefined ? undefined : statOf(path.join(folder, log))?.mtimeMs;
}

/**
 * Copies an image that KitEditor built before it is replaced, and gives the copy's name. There is one copy for each
 * of KitEditor's runs: a copy that is newer than the log shows that the image is ours by now.
 */
function keepVendorImage(image: string, source: string): string | undefined {
  const built = logTime(image, source);
  if (built === undefined || !statOf(image)?.isFile()) return undefined;
  const bytes = readInput(image);
  const { dir, name, ext } = path.parse(image);
  if (!looksLikeImage(bytes)) return undefined;
  for (let count = 1; ; count++) {
    const copy = path.join(dir, `${name}.kiteditor${count > 1 ? count : ''}${ext}`);
    const copied = statOf(copy)?.mtimeMs;
    if (copied === undefined) {
      writeOutputs([{ file: copy, content: bytes }], {});
      return copy;
    }
    // A log from the future would call for a copy on every build.
    if (copied >= built || built > Date.now() || sameBytes(readInput(copy), bytes)) return undefined;
  }
}

export interface FileFlags {
  output?: string;
  format?: 'image' | 'c';
  header?: string;
  depfile?: string;
  force?: boolean;
}

/** Where a message stands that concerns no line. */
export function startOf(source: string): Place {
  return { line: { file: source, number: 1, text: '', includedFrom: [] } };
}

/** Writes what `build` makes, and gives the image's path; nothing if a warning about the files counts as an error. */
export function writeBuildFiles(
  source: string,
  output: Output,
  dependencies: readonly string[],
  flags: FileFlags,
  reporter: Reporter,
): string | undefined {
  const { program, image, series } = output;
  const asC = flags.format === 'c';
  const defaultFile = displayPath(asC ? output.defaultPath.replace(/(\.[^./\\]*)?$/, '.c') : output.defaultPath);
  const file = flags.output ?? defaultFile;
  // A stream has no folder for the exports, and no name for the array.
  const { dir, name } = path.parse(isStream(file) ? defaultFile : file);

  const files: OutputFile[] = output.exports.map((exported) => ({
    file: path.join(dir, exported.name),
    content: exported.content(),
    replaces: kindOfExport(exported.name),
    keepsTime: exported.name.endsWith('.h'),
  }));
  if (flags.header) {
    const content = constantsAsHeader(path.basename(flags.header), output, asC ? name : undefined);
    files.push({ file: flags.header, content, keepsTime: true });
  }
  if (flags.depfile) {
    const { text, leftOut } = depfile(isStream(file) ? defaultFile : file, dependencies.map(displayPath), series);
    for (const each of leftOut) {
      const message = `make cannot read the name ${each}, so the depfile leaves it out and a change goes unnoticed`;
      reporter.warn('depfile-path', startOf(source), message, 'rename the file or its folder');
    }
    files.push({ file: flags.depfile, content: text });
  }
  // The image goes last, so that make never sees a new one beside old side files.
  files.push({
    file,
    content: asC ? imageAsC(name, program.target.name, program.title, image) : image,
    replaces: flags.output ? undefined : asC ? C_IMAGE : IMAGE,
  });
  if (reporter.errors > 0) return undefined;

  writeOutputs(files, { inputs: dependencies, force: flags.force }, () => {
    const copy = isStream(file) ? undefined : keepVendorImage(file, source);
    if (!copy) return;
    const message = `KitEditor's image is kept as ${copy}; edipc adopt ${source} ${copy} makes later builds match it`;
    reporter.note('kept-copy', startOf(source), message);
  });
  return file;
}
