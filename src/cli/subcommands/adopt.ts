import { rmSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { type Adoption, adoptImage, type Learned } from '../../adopt/adopt.js';
import {
  adoptedFolderOf,
  compileProject,
  LAYOUT_FILE,
  PINS_FILE,
  pinsFileText,
  readAdoptedFolder,
} from '../../compiler/index.js';
import { isMacroKind } from '../../displays/kinds.js';
import { layoutFileText, readLayoutFile } from '../../displays/layout/layout-file.js';
import { looksLikeImage, parseIntactFile } from '../../image/image-file.js';
import { comparePrograms, type Difference } from '../../image/inspect/compare.js';
import { readProgram } from '../../image/read-image.js';
import { openImageFile } from '../../project/open.js';
import { displayPath, readInput } from '../../support/disk.js';
import { errorWithSubject, InputError, unlessInputError } from '../../support/errors.js';
import { listOf, plural } from '../../support/words.js';
import { type Guard, writeOutputs } from '../files/write.js';
import { addSourceOptions, compileOptions, type SourceFlags } from '../options/source.js';
import { printDiagnostics } from '../terminal/diagnostics.js';
import { EXIT, printResult, UsageError } from '../terminal/output.js';

/** What an earlier `adopt` learned. Damaged files are ignored, because adopting again is how the user repairs them. */
function earlierIn(folder: string): Partial<Learned> {
  return {
    layout: unlessInputError(() => readLayoutFile(path.join(folder, LAYOUT_FILE))),
    pins: unlessInputError(() => readAdoptedFolder(folder).pins),
  };
}

/** The whole folder belongs to edipc, so its files are replaced without looking at their content. */
function writeFolder(folder: string, { layout, pins }: Learned, earlier: Partial<Learned>, guard: Guard): void {
  const files = [
    ...pins.map(({ file, data }) => ({ file: path.join(folder, file), content: data })),
    { file: path.join(folder, LAYOUT_FILE), content: layoutFileText(layout) },
    { file: path.join(folder, PINS_FILE), content: pinsFileText(pins) },
  ];
  writeOutputs(files, guard);
  for (const { file } of earlier.pins ?? [])
    if (!pins.some((pin) => pin.file === file)) rmSync(path.join(folder, file));
}

function summary(folder: string, { notes, pins }: Adoption): string {
  const reasons = [...new Set(pins.map(({ why }) => why))];
  const counts = reasons.map((reason) => `${reason} (${pins.filter(({ why }) => why === reason).length})`);
  const pinned =
    pins.length > 0 ? `Pinned ${plural(pins.length, 'object')}: ${listOf(counts)}.` : 'Nothing needs a pin.';
  return [
    `Wrote ${displayPath(folder)}${path.sep}; commit it with the source.`,
    ...[...notes, pinned].map((line) => `  ${line}`),
  ].join('\n');
}

/** The title, strings and macros come straight from the source. If they differ, the source must have changed. */
function comesFromSource({ subject }: Difference): boolean {
  return subject === 'title' || subject === 'string' || (subject !== undefined && isMacroKind(subject));
}

function mismatchError(image: string, differences: readonly Difference[], { stale }: Adoption): InputError {
  if (stale.length > 0 || differences.some(comesFromSource)) {
    const message = `${image} is stale: it was built from another version of the project. What it does show is kept`;
    return new InputError(message, 'build the project in KitEditor again, and adopt that image');
  }
  const fix =
    'if the image is stale, build it again in KitEditor; if the objects come from a default include, put the ' +
    "vendor's .kmi beside the source; otherwise please report it, with layout.json";
  return new InputError(`the build differs from ${image}. What the image does show is kept`, fix);
}

async function adopt(source: string, image: string, flags: SourceFlags): Promise<void> {
  if (looksLikeImage(readInput(source)))
    throw new UsageError(`${source} is an image`, 'name the source first, then its image');
  const folder = adoptedFolderOf(source);
  const earlier = earlierIn(folder);
  const adoption = await adoptImage(source, compileOptions(flags), openImageFile(image), earlier).catch((error) =>
    Promise.reject(errorWithSubject(image, error)),
  );
  if (Array.isArray(adoption)) {
    printDiagnostics(adoption, flags);
    process.exitCode = EXIT.failed;
    return;
  }
  writeFolder(folder, adoption, earlier, { inputs: [source, image] });
  if (!flags.quiet) printResult(summary(folder, adoption));

  // An ordinary build, which reads the new folder, shows whether later builds will match the image.
  const { output, diagnostics } = await compileProject(source, compileOptions(flags));
  if (!output) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    printDiagnostics(errors, flags);
    const fix = 'mend the errors above, or build the project in KitEditor again; then adopt once more';
    throw new InputError(`the project does not build with what ${image} shows`, fix);
  }
  const built = readProgram(parseIntactFile(output.image), adoption.layout);
  const differences = comparePrograms(adoption.stored, built, [image, source]);
  if (differences.length === 0)
    return flags.quiet ? undefined : printResult(`${source} now builds to ${image}, byte for byte.`);
  const unpinned = adoption.stale.map((line) => `Not pinned, as the image's is stale: ${line}`);
  printResult([`From ${image} (-) to the build (+):`, ...differences.map(({ text }) => text), ...unpinned].join('\n'));
  throw mismatchError(image, differences, adoption);
}

export function register(program: Command): void {
  const command = program
    .command('adopt')
    .description("learn from KitEditor's last image of a project, so that builds give the same bytes")
    .argument('<source>')
    .argument('<image>', 'the .DF or .EEP that KitEditor built from it');
  addSourceOptions(command).action(adopt);
}
