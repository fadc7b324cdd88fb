// Decides why a font or picture in KitEditor's image differs from ours, by comparing how the two look.

import { FontFinder } from '../assets/fonts/find-font.js';
import { rasteriseFont } from '../assets/fonts/rasterise.js';
import { isLightShape } from '../assets/pictures/dither.js';
import { hasColors } from '../assets/pictures/encode.js';
import { isBmp } from '../assets/pictures/files/bmp.js';
import { decodeFrames } from '../assets/pictures/files/decode.js';
import { sharpFormat } from '../assets/pictures/files/sharp.js';
import { clearBelow, defaultOptions, type PictureOptions, preparePictures } from '../assets/pictures/options.js';
import type { Recipe } from '../compiler/index.js';
import type { Target } from '../displays/targets/target.js';
import { decodeBlh, splitBlhStates } from '../formats/blh.js';
import { framePicture, g16Pictures, isG16, isI16File, parseG16 } from '../formats/g16.js';
import { bitPicture, type Picture, type Size } from '../formats/picture.js';
import { codesOf, fromBitmapFont, openFont, type StoredFont } from '../formats/stored-font.js';
import { decodeTiled } from '../formats/tiles.js';
import type { Entry } from '../image/program.js';
import { asBuffer } from '../support/bytes.js';
import { LIMITS } from '../support/limits.js';
import { styleDifference } from './font-likeness.js';
import { couldBeMadeFrom } from './likeness.js';
import { isStandIn } from './stand-ins.js';

/**
 * Why an object in the image differs from ours: KitEditor converts differently (pin), or the files have changed
 * (stale).
 */
export type Verdict =
  | {
      pin: string;
      /** True if the two objects only look alike, so that the user should compare them. */
      byLikeness: boolean;
      /** The object is one that edipc uses in place of a file that it lacks, so it need not come from KitEditor. */
      isOwn?: true;
    }
  | {
      stale: string;
      /** The user has changed the object's files or options since an earlier adoption. */
      wasEdited?: true;
    };

/** The frames of a stored picture of any kind. */
export function framesOf({ pictureFormat }: Target, { kind, data }: Pick<Entry, 'kind' | 'data'>): Picture[] {
  if (kind === 'pattern' || kind === 'border') {
    const { states, ...colors } = decodeTiled(kind, data);
    return states.map((state) => framePicture({ ...colors, bits: 8, first: 1 }, state));
  }
  if (pictureFormat === 'G16') return g16Pictures(parseG16(data), LIMITS.frames + 1);
  return splitBlhStates(data).map((blh) => bitPicture(decodeBlh(blh)));
}

/** How far a colour may be off, in steps of 255, if a converter only rounds and dithers to 16 bits in another way. */
const ROUNDING = 17;
/** By how many pixels two converters may disagree on each side of a resized picture. */
const SIZE_ROUNDING = 2;

const sizeDifference = (a: Size, b: Size): number =>
  Math.max(Math.abs(a.width - b.width), Math.abs(a.height - b.height));

function samePixels(a: Picture, b: Picture, tolerance = 0): boolean {
  // The colour of a clear pixel does not count.
  const fits = (value: number, at: number): boolean =>
    (a.rgba[at | 3] === 0 && b.rgba[at | 3] === 0) || Math.abs(value - b.rgba[at]) <= tolerance;
  return sizeDifference(a, b) === 0 && a.rgba.every(fits);
}

/** One frame as its file has it, and the step of its conversion in which edipc and KitEditor can differ most. */
interface Source {
  picture: Picture;
  isJpeg: boolean;
  step: 'black and white' | 'resized' | 'colour-reduced' | 'JPEG' | 'rounded otherwise' | 'stored otherwise';
}

function roughestStep(bytes: Uint8Array, picture: Picture, ours: Size, depth: number): Source['step'] {
  const isResized = sizeDifference(picture, ours) > 0;
  if (depth === 1) return isResized || hasColors(picture) ? 'black and white' : 'stored otherwise';
  if (isResized) return 'resized';
  if (depth < 16) return 'colour-reduced';
  if (sharpFormat(bytes) === 'JPEG') return 'JPEG';
  // How KitEditor rounds and dithers is measured only on true-colour BMPs.
  return isBmp(bytes) && !picture.indexed ? 'stored otherwise' : 'rounded otherwise';
}

/** Applies the options to the frames, but leaves their size and their number of colours. */
function prepareUnshrunk(frames: Picture[], options: PictureOptions): Picture[] {
  const { maxSize, removeBorder } = options;
  // An even RemoveBorder acts like the odd one below it, but only on a picture that is too large.
  const isTooLarge = frames[0].width > maxSize.width || frames[0].height > maxSize.height;
  const mode = isTooLarge && removeBorder > 0 && removeBorder % 2 === 0 ? removeBorder - 1 : removeBorder;
  return preparePictures(frames, { ...options, removeBorder: mode, maxSize: frames[0] });
}

async function sourcesOf({ files }: Recipe, options: PictureOptions, ours: Picture[]): Promise<Source[]> {
  const contents = files.map((file) => file.read());
  if (isI16File(contents[0])) return ours.map((picture) => ({ picture, isJpeg: false, step: 'stored otherwise' }));
  const frames: Picture[] = [];
  for (const bytes of contents)
    frames.push(...(await decodeFrames(bytes, files.length > 1 ? 1 : ours.length, options)));
  return prepareUnshrunk(frames, options).map((picture, index) => {
    const bytes = contents[index] ?? contents[0];
    return {
      picture,
      isJpeg: sharpFormat(bytes) === 'JPEG',
      step: roughestStep(bytes, picture, ours[0], options.maxDepth),
    };
  });
}

function frameFits(
  { picture, isJpeg, step }: Source,
  ours: Picture,
  theirs: Picture,
  options: PictureOptions,
): boolean {
  if (samePixels(ours, theirs, step === 'rounded otherwise' ? ROUNDING : 0)) return true;
  if (step === 'stored otherwise' || step === 'rounded otherwise') return false;
  if (sizeDifference(ours, theirs) > (sizeDifference(picture, ours) > 0 ? SIZE_ROUNDING : 0)) return false;
  return couldBeMadeFrom(picture, theirs, { depth: options.maxDepth, clearBelow: clearBelow(options), isJpeg });
}

/**
 * The later frames of a compressed animation hold only what changes. We infer that the rest is transparent, since a
 * frame has no position.
 */
function overlaid(frames: Picture[]): Picture[] {
  let shown = frames[0];
  return frames.map((frame) => {
    const below = sizeDifference(frame, shown) === 0 ? shown : frame;
    shown = { ...frame, rgba: frame.rgba.map((value, at) => (frame.rgba[at | 3] > 0 ? value : below.rgba[at])) };
    return shown;
  });
}

/** The bits for each pixel of a G16 picture. Other formats have a fixed depth, and give 0. */
const depthOf = ({ data }: Entry): number => (isG16(data) ? parseG16(data).bits : 0);

async function judgePicture(target: Target, recipe: Recipe, own: Entry, stored: Entry): Promise<Verdict> {
  const [ours, theirs] = [framesOf(target, own), framesOf(target, stored)];
  if (ours.length !== theirs.length)
    return { stale: `it has ${theirs.length} frames, but its files have ${ours.length}` };
  const options: PictureOptions = { ...defaultOptions(target), ...recipe.operands };
  if (!target.hasColors) options.maxDepth = 1;
  else if (own.kind === 'pattern' || own.kind === 'border') options.maxDepth = 8;
  if (depthOf(stored) > Math.max(options.maxDepth, depthOf(own)))
    return { stale: `it has ${depthOf(stored)} bits for each pixel, but MaxColorDepth allows ${options.maxDepth}` };
  const sources = await sourcesOf(recipe, options, ours);
  // We draw a light shape on a clear ground by its transparency, but KitEditor may leave it blank.
  const isBlank = ({ rgba, oneBit }: Picture): boolean => oneBit === true && rgba.every((value) => value === 255);
  if (theirs.every(isBlank) && sources.every(({ picture }) => isLightShape(picture, false, 128)))
    return { pin: 'black and white', byLikeness: true };
  const isCompressed = options.compress && ours.length > 1;
  const readings = isCompressed ? [theirs, overlaid(theirs)] : [theirs];
  const changed = sources.findIndex(
    (source, index) => !readings.some((frames) => frameFits(source, ours[index], frames[index], options)),
  );
  if (changed >= 0) return { stale: `it does not look like ${(recipe.files[changed] ?? recipe.files[0]).written}` };
  const byLikeness = !ours.every((frame, index) => samePixels(frame, theirs[index]));
  return { pin: isCompressed ? 'compressed' : sources[0].step, byLikeness };
}

function sameGlyphs(a: StoredFont, b: StoredFont): boolean {
  const isSame = (code: number): boolean => {
    const [left, right] = [a, b].map((font) => font.glyph(code));
    if (!left || !right) return left === right;
    return samePixels(framePicture(a.colors, left), framePicture(b.colors, right));
  };
  return [...codesOf(a), ...codesOf(b)].every(isSame);
}

/** The operands of a WinFont line. `codes` has the Unicode code point for each code. */
interface WinFontOperands {
  family?: string;
  style: number;
  codes: [number, number][];
  height: number;
}

/** These keep the folders that they have read. The second sees only the fonts that come with edipc. */
const FINDERS = [new FontFinder([]), new FontFinder([], [])];

/** The fonts that edipc draws if it lacks the family: here, and on a machine that has no fonts installed. */
async function fallbacksFor({
  family,
  style: bits,
  codes,
  height,
}: WinFontOperands): Promise<(StoredFont | undefined)[]> {
  const style = { bold: (bits & 1) !== 0, italic: (bits & 2) !== 0 };
  const draw = async (finder: FontFinder): Promise<StoredFont | undefined> => {
    const found = family === undefined ? undefined : finder.find(family, style);
    if (!found?.substitute) return undefined;
    const { face, fileSystem } = found;
    return fromBitmapFont((await rasteriseFont(fileSystem.read(face.file), face, style, new Map(codes), height)).font);
  };
  return [await draw(FINDERS[0]), await draw(FINDERS[1])];
}

function codeDifference({ codes }: WinFontOperands, theirs: StoredFont): string | undefined {
  // We do not know whether KitEditor stores spaces, control codes and codes that the script leaves unused.
  const isVisible = (point: number): boolean => !/[\p{C}\p{Z}\p{M}\uFFFD]/u.test(String.fromCodePoint(point));
  const lacks = codes.some(([code, point]) => isVisible(point) && theirs.width(code) === 0);
  const asked = new Map(codes);
  const hasMore = codesOf(theirs).some((code) => !asked.has(code) && theirs.glyph(code)?.pixels.some(Boolean));
  return lacks || hasMore ? 'it has different characters than the source asks for' : undefined;
}

async function judgeWinFont(recipe: Recipe, ours: StoredFont, theirs: StoredFont): Promise<Verdict> {
  const operands = recipe.operands as unknown as WinFontOperands;
  const fallbacks = await fallbacksFor(operands);
  const isFallback = (font: StoredFont): boolean => fallbacks.some((each) => each && sameGlyphs(each, font));
  if (isFallback(theirs)) return { pin: "edipc's fallback font", byLikeness: false, isOwn: true };
  if (sameGlyphs(ours, theirs)) return { pin: 'WinFont', byLikeness: false };
  if (Math.abs(ours.height - theirs.height) > ours.height / 8)
    return { stale: `it is ${theirs.height} pixels high, but the source asks for ${ours.height}` };
  const stale = codeDifference(operands, theirs) ?? styleDifference(ours, theirs, isFallback(ours));
  return stale ? { stale } : { pin: 'WinFont', byLikeness: true };
}

async function judgeFont(recipe: Recipe, own: Entry, stored: Entry): Promise<Verdict> {
  const [ours, theirs] = [openFont(own.data), openFont(stored.data)];
  if (recipe.operands.script !== undefined) return judgeWinFont(recipe, ours, theirs);
  if (sameGlyphs(ours, theirs)) return { pin: 'stored otherwise', byLikeness: false };
  return { stale: `its characters differ from those in ${recipe.files[0].written}` };
}

export async function judge(target: Target, recipe: Recipe, own: Entry, stored: Entry): Promise<Verdict> {
  if (recipe.operands.sweep) return { stale: 'the source asks for a rotated needle, which KitEditor cannot do' };
  if (recipe.files.some(({ isMissing }) => isMissing)) return { pin: 'file missing', byLikeness: false };
  if (recipe.files.some(({ path }) => !path)) {
    if (!isStandIn(own, stored)) return { pin: "the vendor's default", byLikeness: false };
    // Several of the vendor's patterns are so plain that ours have the same bytes, so a pattern proves nothing.
    if (own.kind === 'pattern') return { pin: "same as edipc's stand-in", byLikeness: false };
    return { pin: "edipc's stand-in", byLikeness: false, isOwn: true };
  }
  // We do not know how KitEditor stores a monochrome button, so any bytes that contain both pictures' rows are
  // accepted.
  const isPair = own.kind === 'picture' && recipe.files.length > 1;
  if (isPair && splitBlhStates(own.data).every((blh) => asBuffer(stored.data).includes(asBuffer(blh.subarray(2)))))
    return { pin: 'button', byLikeness: false };
  return own.kind === 'font' ? judgeFont(recipe, own, stored) : judgePicture(target, recipe, own, stored);
}
