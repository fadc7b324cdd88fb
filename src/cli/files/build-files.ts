import path from 'node:path';
import { constantsAsHeader, imageAsC, type Output, type Place, type Reporter } from '../../compiler/index.js';
import { looksLikeImage } from '../../image/image-file.js';
import { sameBytes } from '../../support/bytes.js';
import { displayPath, listFolder, readInput, statOf } from '../../support/disk.js';
import { depfile } from './depfile.js';
import { C_IMAGE, IMAGE, kindOfExport } from './kinds.js';
import { isStream, type OutputFile, writeOutputs } from './write.js';

/** The time of KitEditor's last build, taken from the .log file that it writes beside the image. */
function logTime(image: string, source: string): number | undefined {
  const folder = path.dirname(image);
  const names = [image, source].map((file) => `${path.parse(file).name}.log`.toLowerCase());
  const log = listFolder(folder).find((name) => names.includes(name.toLowerCase()));
  return log === undefined ? undefined : statOf(path.join(folder, log))?.mtimeMs;
}

/**
 * Saves a copy of an image that KitEditor built, before edipc replaces it, and returns the copy's name.
 * If a copy is newer than KitEditor's log, edipc has replaced the image already, and no further copy is needed.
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
    // A log with a date in the future would otherwise cause a new copy on every build.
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

/** The place for a message that is about no particular line. */
export function startOf(source: string): Place {
  return { line: { file: source, number: 1, text: '', includedFrom: [] } };
}

/** Writes the image and the other files of a build, and returns the image's path. After an error, it writes nothing. */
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
  // With `-o -`, the default path supplies the folder for the exports and the name of the C array.
  const namedFile = isStream(file) ? defaultFile : file;
  const { dir, name } = path.parse(namedFile);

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
    const { text, leftOut } = depfile(namedFile, dependencies.map(displayPath), series);
    for (const each of leftOut) {
      const message = `make cannot read the name ${each}, so the depfile leaves it out and a change goes unnoticed`;
      reporter.warn('depfile-path', startOf(source), message, 'rename the file or its folder');
    }
    files.push({ file: flags.depfile, content: text });
  }
  // The image goes last, so that make never sees a new one beside an old header or depfile.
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
