import path from 'node:path';
import { type Command, Option } from 'commander';
import { type Adoption, adoptImage } from '../../adopt/adopt.js';
import {
  adoptedFolderOf,
  type Compilation,
  compileProject,
  PINS_FILE,
  type PinRow,
  readPinList,
} from '../../compiler/index.js';
import { fileStemOf, isMacroKind, labelOf } from '../../displays/kinds.js';
import { looksLikeImage, parseIntactFile } from '../../image/image-file.js';
import { comparePrograms, type Difference } from '../../image/inspect/compare.js';
import { readProgram } from '../../image/read-image.js';
import { openImageFile } from '../../project/open.js';
import { displayPath, readInput, statOf } from '../../support/disk.js';
import { errorWithSubject, InputError } from '../../support/errors.js';
import { DISK, overlayFileSystem } from '../../support/file-system.js';
import { listOf, plural } from '../../support/words.js';
import {
  comparisonPictures,
  type FolderFiles,
  filesOf,
  learnedEarlier,
  removePins,
  writeAdoptedFolder,
} from '../files/adopted.js';
import { isOwnImage, keptCopiesOf } from '../files/vendor-image.js';
import { examples, SOURCE_ARGUMENT } from '../options/help-texts.js';
import { addSourceOptions, compileOptions, type SourceFlags } from '../options/source.js';
import { repeated } from '../options/values.js';
import { printDiagnostics } from '../terminal/diagnostics.js';
import { EXIT, printMessage, printResult, table, UsageError } from '../terminal/output.js';

interface AdoptFlags extends SourceFlags {
  force?: boolean;
  list?: boolean;
  drop?: string[];
}

function summary(folder: string, { notes, pins, lookalikes }: Adoption, pictures: FolderFiles): string {
  const reasons = [...new Set(pins.map(({ why }) => why))];
  const counts = reasons.map((reason) => `${reason} (${pins.filter(({ why }) => why === reason).length})`);
  const pinned =
    pins.length > 0 ? `Pinned ${plural(pins.length, 'object')}: ${listOf(counts)}.` : 'Nothing needs a pin.';
  const lines = [...notes, pinned];
  if (lookalikes.length > 0)
    lines.push(
      'These were accepted only because they look like your files:',
      ...lookalikes.map(({ pin }) => `  ${labelOf(pin)}, from ${pin.from} (${pin.why})`),
      `Please check them in ${listOf([...pictures.keys()].map((name) => path.join(folder, name)))}. You do not need to commit these pictures.`,
    );
  return [`Wrote ${folder}${path.sep}. Commit this folder with the source.`, ...lines.map((line) => `  ${line}`)].join(
    '\n',
  );
}

/** The title, strings and macros come straight from the source. If they differ, the source must have changed. */
function comesFromSource({ subject }: Difference): boolean {
  return subject === 'title' || subject === 'string' || (subject !== undefined && isMacroKind(subject));
}

function mismatchError(
  image: string,
  differences: readonly Difference[],
  { stale }: Adoption,
  outcome: string,
): InputError {
  if (stale.length > 0 || differences.some(comesFromSource)) {
    const message = `${image} is out of date: it was built from another version of the project. ${outcome}`;
    return new InputError(message, 'build the project in KitEditor again, and adopt that image');
  }
  const fix =
    'if the image is out of date, build it again in KitEditor. If the objects come from a default include, put the ' +
    "vendor's .kmi beside the source. Otherwise, please report this and attach layout.json";
  return new InputError(`the build differs from ${image}. ${outcome}`, fix);
}

function refuseOwnImage(source: string, image: string): void {
  if (!isOwnImage(image)) return;
  const copy = keptCopiesOf(image).at(-1);
  const fix = copy
    ? `adopt the copy that the build kept: edipc adopt ${source} ${copy}`
    : 'build the project in KitEditor. If KitEditor wrote exactly these bytes, pass --force';
  throw new InputError(`${image} was written by edipc build, not by KitEditor`, fix);
}

function warnOfOwnObjects(image: string, { ownObjects }: Adoption): void {
  if (ownObjects.length === 0) return;
  const message = `${image} seems to be built by edipc: it has edipc's own stand-ins for ${listOf(ownObjects)}`;
  printMessage('warning', message, "to get the vendor's objects, adopt an image that KitEditor built");
}

/** An ordinary build that sees the new files in the folder shows whether later builds will match the image. */
function trialBuild(source: string, files: FolderFiles, flags: SourceFlags): Promise<Compilation> {
  const contents = [...files].map(([name, content]) => [path.join(adoptedFolderOf(source), name), content]);
  const fileSystem = overlayFileSystem(DISK, Object.fromEntries(contents));
  return compileProject(source, compileOptions(flags), { fileSystem });
}

function differenceReport(
  source: string,
  image: string,
  differences: readonly Difference[],
  adoption: Adoption,
): string {
  const lines = [
    `From ${image} (-) to the build (+):`,
    ...differences.map(({ text }) => text),
    ...adoption.stale.map((line) => `Not pinned, because the object in the image is out of date: ${line}`),
  ];
  const list = displayPath(path.join(adoptedFolderOf(source), PINS_FILE));
  if (adoption.wasEdited)
    lines.push(`If KitEditor did build this image after that change, delete ${list} and adopt again.`);
  return lines.join('\n');
}

async function adopt(source: string, image: string, flags: AdoptFlags): Promise<void> {
  if (looksLikeImage(readInput(source)))
    throw new UsageError(`${source} is an image`, 'name the source first, then its image');
  if (!flags.force) refuseOwnImage(source, image);
  const folder = displayPath(adoptedFolderOf(source));
  const earlier = learnedEarlier(folder);
  const adoption = await adoptImage(source, compileOptions(flags), openImageFile(image), earlier).catch((error) =>
    Promise.reject(errorWithSubject(image, error)),
  );
  if (Array.isArray(adoption)) {
    printDiagnostics(adoption, flags);
    process.exitCode = EXIT.failed;
    return;
  }
  const files = filesOf(adoption);
  const { output, diagnostics } = await trialBuild(source, files, flags);
  const built = output && readProgram(parseIntactFile(output.image), adoption.layout);
  const differences = built && comparePrograms(adoption.stored, built, [image, source]);

  // A first adoption has nothing to lose, so it keeps what even a stale image shows, unless that breaks the build.
  const shouldWrite = flags.force || (differences && (differences.length === 0 || !statOf(folder)));
  if (shouldWrite) {
    const pictures = await comparisonPictures(adoption);
    writeAdoptedFolder(source, image, files, pictures);
    if (!flags.quiet) printResult(summary(folder, adoption, pictures));
  }
  if (flags.diagnostics !== 'json') warnOfOwnObjects(image, adoption);
  const outcome = shouldWrite
    ? 'What edipc could learn from the image has been saved'
    : `Nothing was written. To write ${folder} anyway, pass --force`;
  if (!differences) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    printDiagnostics(errors, flags);
    const fix = 'fix the errors above, or build the project in KitEditor again. Then run edipc adopt again';
    throw new InputError(`the project does not build with what edipc learnt from ${image}. ${outcome}`, fix);
  }
  if (differences.length === 0)
    return flags.quiet ? undefined : printResult(`${source} now builds to ${image}, byte for byte.`);
  printResult(differenceReport(source, image, differences, adoption));
  throw mismatchError(image, differences, adoption, outcome);
}

function pinsOf(source: string): PinRow[] {
  const folder = adoptedFolderOf(source);
  if (statOf(folder)) return readPinList(folder).pins;
  const fix = `check the source's name, or run edipc adopt ${source} with KitEditor's image`;
  throw new InputError(`${source} has no pins, because ${displayPath(folder)} does not exist`, fix);
}

function listPins(source: string): void {
  const rows = pinsOf(source).map((pin) => [
    fileStemOf(pin),
    pin.from,
    `${pin.why}${pin.byLikeness ? ', accepted by likeness' : ''}`,
  ]);
  printResult(rows.length > 0 ? table([['Pin', 'From', 'Why'], ...rows], 'lll') : `${source} has no pins.`);
}

function dropPins(source: string, names: readonly string[], { quiet }: AdoptFlags): void {
  const pins = pinsOf(source);
  const dropped = names.map((name) => {
    const pin = pins.find((each) => name === fileStemOf(each) || name === each.file);
    if (pin) return pin;
    throw new InputError(`${source} has no pin named ${name}`, `edipc adopt ${source} --list shows the names`);
  });
  removePins(adoptedFolderOf(source), dropped);
  if (!quiet) printResult(`Dropped ${listOf(names)}. Later builds convert your files, or use edipc's stand-ins.`);
}

async function run(source: string, image: string | undefined, flags: AdoptFlags): Promise<void> {
  if (image !== undefined && (flags.list || flags.drop))
    throw new UsageError(
      `--list and --drop do not take an image, but ${image} is given`,
      'leave the image out. To drop several pins, write --drop before each pin',
    );
  if (flags.drop) return dropPins(source, flags.drop, flags);
  if (flags.list) return listPins(source);
  if (image !== undefined) return adopt(source, image, flags);
  throw new UsageError(
    'the image is missing',
    'name the source, and then the .DF or .EEP that KitEditor built from it',
  );
}

export function register(program: Command): void {
  const command = program
    .command('adopt')
    .description("take over a project from KitEditor (the vendor's compiler), so that edipc builds the same image")
    .argument('<source>', SOURCE_ARGUMENT)
    .argument(
      '[image]',
      'the .DF or .EEP file that KitEditor built from this source (leave it out with --list or --drop)',
    )
    .option(
      '-f, --force',
      'write the .adopted folder even if the image does not match the source, or if edipc built the image',
    )
    .addOption(
      new Option('--list', 'list the pins: the fonts and pictures that builds copy from the adopted image').conflicts(
        'drop',
      ),
    )
    .option(
      '--drop <pin>',
      'remove a pin, such as picture-1, so that builds use your own file (may be repeated)',
      repeated(String),
    )
    .addHelpText('after', examples('edipc adopt main.kmc main.df', 'edipc adopt main.kmc --list'));
  addSourceOptions(command).action(run);
}
