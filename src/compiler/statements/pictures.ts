import type { Argument, Span } from '../../../grammar/syntax.js';
import { type InputFile, MAX_FRAMES, maxFiles, type PictureKind, type Sweep } from '../../assets/jobs/job.js';
import { encodeBmp } from '../../assets/pictures/files/bmp.js';
import { changedOptions, type PictureOptions } from '../../assets/pictures/options.js';
import { contactSheet } from '../../assets/pictures/sheet.js';
import { directiveOf, type Kind, nounOf, OBJECT_KINDS, type ObjectKind } from '../../displays/kinds.js';
import { g16Pictures, parseG16, type RleMode } from '../../formats/g16.js';
import { shapeOf } from '../../image/shape.js';
import { LIMITS } from '../../support/limits.js';
import { didYouMean, plural } from '../../support/words.js';
import { type Place, SourceError, withErrorSpan } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Settings } from '../options.js';
import { type ExportedFile, exportName } from '../outputs/exports.js';
import type { Pass } from '../pass.js';
import type { Definition } from '../program/definitions.js';
import { areBuiltIn } from '../program/recipe.js';
import type { NamedFile } from '../source/project-files.js';
import { type Arguments, type Directive, setting } from './arguments.js';

function changeOptions(settings: Settings, options: Partial<PictureOptions>): void {
  settings.pictures = { ...settings.pictures, ...options };
}

function warnOfCompress(reporter: Reporter, place: Place): void {
  const message = "edipc stores whole frames, because the vendor's format for differences between frames is not known";
  reporter.warn('ignored-directive', place, message, 'remove this line. You can still save memory with DoRLE');
}

function option(
  name: string,
  most: number,
  read: (value: number) => Partial<PictureOptions>,
): Record<string, Directive> {
  return { [name]: setting(name, 0, most, ({ settings }, value) => changeOptions(settings, read(value))) };
}

export const OPTION_DIRECTIVES: Record<string, Directive> = {
  MaxSize: {
    usage: 'width, height, proportional',
    run({ settings }, args): void {
      const maxSize = { width: args.number('the width', 1, 0xffff), height: args.number('the height', 1, 0xffff) };
      const proportional = !args.peek() || args.number('proportional', 0, 1) === 1;
      changeOptions(settings, { maxSize, proportional });
    },
  },
  MaxColorDepth: {
    usage: '1, 4, 8 or 16',
    run({ settings }, args): void {
      const bits = args.number('the depth', 0, 255);
      if (bits !== 1 && bits !== 4 && bits !== 8 && bits !== 16)
        throw args.error(args.span, `a picture cannot have ${bits} bits per pixel`);
      changeOptions(settings, { maxDepth: bits });
    },
  },
  // SvgSize and SvgColor are edipc's own directives, since KitEditor cannot read SVG.
  SvgSize: {
    usage: 'width, height',
    run({ settings }, args): void {
      const svgSize = { width: args.number('the width', 0, 0x7fff), height: args.number('the height', 0, 0x7fff) };
      changeOptions(settings, { svgSize });
    },
  },
  SvgColor: {
    usage: 'red, green, blue',
    run({ settings }, args): void {
      const [red, green, blue] = ['red', 'green', 'blue'].map((channel) => args.number(channel, 0, 255));
      changeOptions(settings, { svgColor: (red << 16) | (green << 8) | blue });
    },
  },
  ...option('Dithering', 3, (dithering) => ({ dithering })),
  ...option('MakeTransparent', 9, (makeTransparent) => ({ makeTransparent })),
  ...option('RemoveBorder', 4, (removeBorder) => ({ removeBorder })),
  ...option('AlphaThreshold', 255, (alphaThreshold) => ({ alphaThreshold })),
  ...option('DoGamma', 1, (value) => ({ gamma: value === 1 })),
  ...option('DoRLE', 2, (value) => ({ rle: value as RleMode })),
  Compress: setting('Compress', 0, 1, ({ settings, pins, reporter }, value, args) => {
    changeOptions(settings, { compress: value === 1 });
    // In an adopted project, the warning comes at each animation that is not pinned instead.
    if (value === 1 && !pins.areInUse) warnOfCompress(reporter, args.place);
  }),
};

const MAX_DEGREES = 720;

/** What follows an instrument's files: `from, to, positions [, x, y]`. */
function readSweep(args: Arguments, fileCount: number): Sweep {
  const first = args.peek() as Argument;
  if (first.type === 'quoted') throw args.error(first, 'expected a file name between < and >');
  if (fileCount !== 2)
    throw args.error(
      first,
      `an instrument with angles needs two files, a face and a needle, but this line names ${plural(fileCount, 'file')}`,
    );
  // Commas are optional, so 120 -120 is one operand.
  if (first.type === 'binary' && first.operator === '-' && args.count % 2 === 0)
    throw new SourceError(
      first,
      'this is read as a subtraction, so a number is missing',
      'put a comma between the two angles',
    );
  const from = args.number('the first angle', -MAX_DEGREES, MAX_DEGREES);
  const last = args.peek() ?? args.span;
  const to = args.number('the last angle', -MAX_DEGREES, MAX_DEGREES);
  if (from === to)
    throw new SourceError(last, `both angles are ${to}, so the needle would not move`, 'for a full turn, write 0, 360');
  const positions = args.number('the number of positions', 2, MAX_FRAMES.instrument - 1);
  if (!args.peek()) return { from, to, positions };
  const pivot = { x: args.number("the pivot's x", 0, 0x7fff), y: args.number("the pivot's y", 0, 0x7fff) };
  args.end();
  return { from, to, positions, pivot };
}

function readAll(files: NamedFile[]): InputFile[] {
  let total = 0;
  return files.map(({ name, span, read }) => {
    const bytes = read();
    total += bytes.length;
    if (total <= LIMITS.seriesBytes) return { name, bytes };
    const message = `the files exceed the limit of ${LIMITS.seriesBytes / 1024 / 1024} MB in total`;
    throw new SourceError(span, message, 'scale the pictures down first');
  });
}

function overviewOf(animation: Definition, source: string): ExportedFile {
  const g16 = parseG16(animation.data);
  return {
    name: `${exportName(animation, source)}_1-${g16.entries.length}.bmp`,
    content: () => encodeBmp(contactSheet(g16Pictures(g16, LIMITS.frames), 8, 2)),
  };
}

async function definePicture(kind: PictureKind, pass: Pass, args: Arguments): Promise<void> {
  const { definitions, sources, targetChoice, settings, conversions, exports, reporter, pins } = pass;
  const definition = definitions.define(args.address(kind), args.place);
  const files = args.paths(kind === 'instrument').flatMap((each) => sources.findAll(each));
  const turning = args.peek() && { sweep: readSweep(args, files.length) };
  const { width, height, hasColors, hasPictureKeys } = targetChoice.require(args.span);
  const screen = { width, height, hasColors };
  const most = hasPictureKeys ? maxFiles(kind, screen) : 1;
  if (files.length > most)
    throw args.error(
      files[most].span,
      `${files.length} files are too many for one ${kind}, which takes at most ${most}`,
    );
  const wantsOverview = kind === 'animation' && exports.wanted.ExportOverview & 2;
  const placeOf = (span: Span): Place => ({ line: args.place.line, span });

  const operands = areBuiltIn(files) ? {} : changedOptions(settings.pictures);
  if (pins.usePin(definition, { operands: { ...operands, ...turning }, files })) {
    if (wantsOverview && definition.isPinned) exports.files.push(overviewOf(definition, files[0].name));
    return;
  }
  if (pins.areInUse && kind === 'animation' && settings.pictures.compress) warnOfCompress(reporter, args.place);
  if (kind === 'picture' && files.length > 1) {
    const message =
      'it is not known how a display stores the two pictures of a button, so edipc stores one after the other';
    const fix = 'build the project in KitEditor once, and run edipc adopt on its image';
    reporter.warn('unconfirmed-pair', args.place, message, fix);
  }

  const job = { kind, files: readAll(files), screen, options: settings.pictures, ...turning };
  await conversions.start(job, (outcome) => {
    for (const finding of outcome.findings) {
      const { name, span } = files[finding.file];
      if ('note' in finding) reporter.note(finding.note, placeOf(span), `${name} ${finding.message}`);
      else reporter.warn(finding.warning, placeOf(span), `${name} ${finding.message}`, finding.fix);
    }
    if ('failure' in outcome) {
      const { message, fix, file } = outcome.failure;
      reporter.error(placeOf(file === undefined ? args.span : files[file].span), message, fix);
      return;
    }
    definitions.store(definition, outcome.data);
    if (wantsOverview) exports.files.push(overviewOf(definition, files[0].name));
  });
}

const AFTER_FIRST_FILE: Record<PictureKind, string> = {
  picture: ' [, <pressed>, on a monochrome eDIP]',
  pattern: '',
  border: ' [, <pressed>]',
  button: ' [, <pressed>]',
  animation: ' [, <file>...]',
  instrument: ' [, <file>...], or number[page] <face>, <needle>, from, to, positions [, x, y]',
};

function pictureDirective(kind: PictureKind): Directive {
  return {
    usage: `number[page] <file>${AFTER_FIRST_FILE[kind]}`,
    run: (pass, args) => definePicture(kind, pass, args),
  };
}

/**
 * Raw is edipc's own directive. `edipc decompile` uses it for objects that no other directive would rebuild byte for
 * byte.
 */
function rawObject({ definitions, sources, targetChoice }: Pass, args: Arguments): void {
  const kind = args.quoted('the kind') as Kind;
  if (!OBJECT_KINDS.includes(kind as ObjectKind) && !/^block(\d|1[0-5])$/.test(kind)) {
    const message = `Raw cannot store a "${kind}"`;
    const fix = didYouMean(kind, OBJECT_KINDS) ?? 'use an object kind such as "picture", or "block0" to "block15"';
    throw new SourceError(args.span, message, fix);
  }
  const definition = definitions.define(args.address(kind), args.place);
  const file = sources.find(args.path());
  const data = file.read(LIMITS.imageBytes);
  const target = targetChoice.require(args.span);
  withErrorSpan(file.span, () => shapeOf(target, { kind, data }), `${file.name} is not a valid ${nounOf(kind)}`);
  definitions.store(definition, data);
}

export const PICTURE_DIRECTIVES: Record<string, Directive> = {
  ...Object.fromEntries(
    (Object.keys(MAX_FRAMES) as PictureKind[]).map((kind) => [directiveOf(kind), pictureDirective(kind)]),
  ),
  Raw: { usage: '"kind", number[page] <file>', run: rawObject },
};
