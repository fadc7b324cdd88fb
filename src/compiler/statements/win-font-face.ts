// Chooses the font file and the face that a WinFont line means, and tells the user if the choice may be a surprise.

import type { Argument } from '../../../grammar/syntax.js';
import { type FontStyle, type FoundFace, faceFor, suitsScript } from '../../assets/fonts/find-font.js';
import { BlankFontError } from '../../assets/fonts/rasterise.js';
import { type FaceInfo, facesIn, rangesOf, WEIGHTS } from '../../assets/fonts/sfnt.js';
import { displayPath } from '../../support/disk.js';
import type { InputError } from '../../support/errors.js';
import { SourceError } from '../diagnostics/diagnostics.js';
import type { Pass } from '../pass.js';
import type { NamedFile } from '../source/project-files.js';
import type { Arguments } from './arguments.js';

export interface FaceRequest {
  name: Argument;
  script: number;
  style: FontStyle;
}

/** A font file, and the face in it if it was found by its family. */
export interface Found {
  file: NamedFile;
  family?: string;
  face?: FaceInfo;
}

export interface OpenFace {
  /** As the source names it. */
  family: string;
  file: string;
  bytes: Uint8Array;
  face: FaceInfo;
}

/** Bitmap fonts have only a few sizes, and web fonts often only a few characters. */
const LIMITED_FONT_FILE = /\.(otb|woff)$/i;

/** The missing families that each pass has warned about, in lower case. */
const reportedFamilies = new WeakMap<Pass, Set<string>>();

function findFamily(
  { sources }: Pass,
  { name, style }: FaceRequest,
  family: string,
  accepts?: (face: FoundFace) => boolean,
): Required<Found> {
  const { face, fileSystem } = sources.files.fonts.find(family, style, accepts);
  return { family, face, file: sources.files.use(face.file, name, undefined, fileSystem) };
}

export function findFont(pass: Pass, args: Arguments, request: FaceRequest): Found {
  const { name } = request;
  if (name.type === 'path') return { file: pass.sources.find(name) };
  if (name.type !== 'quoted') throw args.error(name, 'expected a font name in quotes, or a <file>');
  return findFamily(pass, request, name.text.replaceAll('\u00a0', ' '));
}

/**
 * An installed font differs from machine to machine, so a pin's recipe includes the file of a family only if it is in
 * the project. Stored recipes were made without the named styles of variable fonts, so those do not count here.
 */
export function filesInRecipe({ sources }: Pass, { name, style }: FaceRequest, { family, file }: Found): NamedFile[] {
  if (family === undefined) return [file];
  const { face, fileSystem, substitute } = sources.files.fonts.find(family, style, (each) => !each.instance);
  if (substitute || !sources.files.isInProject(face.file)) return [];
  return [sources.files.use(face.file, name, undefined, fileSystem)];
}

function reportMissingFamily(pass: Pass, { name }: FaceRequest, family: string, used: NamedFile): void {
  const reported = reportedFamilies.get(pass) ?? new Set<string>();
  if (reported.has(family.toLowerCase())) return;
  reportedFamilies.set(pass, reported.add(family.toLowerCase()));
  const pointer = pass.sources.files.fonts.lfsPointer();
  const message = `the font "${family}" was not found, so ${used.name} is used`;
  const fix = pointer
    ? `run git lfs pull, since ${displayPath(pointer)} is a Git LFS pointer, not the file itself`
    : 'put the font file into the project or a --font-dir, or name a <file.ttf>';
  pass.reporter.warn('font-substituted', pass.sources.place(name), message, fix);
}

function faceInFile({ reporter, sources }: Pass, request: FaceRequest, file: string, bytes: Uint8Array): FaceInfo {
  const { name, style, script } = request;
  const faces = facesIn(rangesOf(bytes));
  const face = faceFor(faces, style, script);
  if (!face) {
    const fix =
      'use a .ttf, .otf, .ttc, .otb, .woff, BDF or PCF file. For an FXT or G16 file, use Font: instead of WinFont:';
    throw new SourceError(name, `${file} is not a font that WinFont can read, or the file is incomplete`, fix);
  }
  const other = faces.find(({ index, names }) => index !== face.index && names[0] !== face.names[0]);
  if (other && !suitsScript(face, script)) {
    const choice = `${file} contains several fonts, and "${face.names[0]}" is used`;
    const advice = `to choose a font, write its name in place of the file, such as "${other.names[0]}"`;
    reporter.note('font-face', sources.place(name), `${choice} (${advice})`);
  }
  // Our FreeType can draw a variable font only in the styles that the font names.
  const wanted = style.bold ? WEIGHTS.bold : WEIGHTS.regular;
  if (face.weightRange && face.weight !== wanted && face.weightRange[0] <= wanted && wanted <= face.weightRange[1]) {
    const message = `the variable font ${file} has no style with the weight ${wanted}, so weight ${face.weight} is used`;
    const fix = `make a static font with "fonttools varLib.instancer ${file} wght=${wanted}", and use that`;
    reporter.warn('font-substituted', sources.place(name), message, fix);
  }
  return face;
}

export function openFace(pass: Pass, request: FaceRequest, { file, family, ...found }: Found): OpenFace {
  if (family !== undefined && found.face?.substitute) reportMissingFamily(pass, request, family, file);
  const bytes = file.read();
  const face = found.face ?? faceInFile(pass, request, file.name, bytes);
  return { family: family ?? face.names[0] ?? 'font', file: file.name, bytes, face };
}

/**
 * Another font to use if the requested one draws none of the characters, or if a family's bitmap or web font cannot be
 * drawn: installing such a font must not break a project that builds without it. Undefined for any other error.
 */
export function openFallback(pass: Pass, failed: FaceRequest & OpenFace, error: InputError): OpenFace | undefined {
  const { name, family } = failed;
  const isLimitedFamily = name.type !== 'path' && LIMITED_FONT_FILE.test(failed.file);
  const isBlank = error instanceof BlankFontError && !failed.face.substitute;
  if (!isLimitedFamily && !isBlank) return undefined;
  const other = isLimitedFamily ? family : 'DejaVu Sans';
  const { file, face } = findFamily(pass, failed, other, (each) => !LIMITED_FONT_FILE.test(each.file));
  const message = `"${family}" is replaced by a fallback, ${file.name}: ${error.message}`;
  pass.reporter.warn('font-substituted', pass.sources.place(name), message, error.fix);
  return { family, file: file.name, bytes: file.read(), face: { ...face, substitute: true } };
}
