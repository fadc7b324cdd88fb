// Decides why a font or picture in KitEditor's image differs from ours, by comparing how the two look.

import { isLightShape } from '../assets/pictures/dither.js';
import { hasColors } from '../assets/pictures/encode.js';
import { isBmp } from '../assets/pictures/files/bmp.js';
import { decodePicture } from '../assets/pictures/files/decode.js';
import { sharpFormat } from '../assets/pictures/files/sharp.js';
import { shrink } from '../assets/pictures/geometry.js';
import type { PictureOptions } from '../assets/pictures/options.js';
import { fontSheet } from '../assets/pictures/sheet.js';
import type { Recipe } from '../compiler/index.js';
import type { Target } from '../displays/targets/target.js';
import { decodeBlh, splitBlhStates } from '../formats/blh.js';
import { framePicture, g16Pictures, isI16File, parseG16 } from '../formats/g16.js';
import { bitPicture, type Picture } from '../formats/picture.js';
import { codesOf, openFont } from '../formats/stored-font.js';
import { decodeTiled } from '../formats/tiles.js';
import type { Entry } from '../image/program.js';
import { asBuffer, sameBytes } from '../support/bytes.js';
import { LIMITS } from '../support/limits.js';

/** How far two renderings of one file may lie apart, in steps of 255, when squares of `block` pixels are averaged. */
interface Tolerance {
  block: number;
  worst: number;
  mean: number;
  /** In pixels, for each side. */
  size?: number;
}

/** The frames of a stored picture of any kind. */
export function framesOf({ pictureFormat }: Target, { kind, data }: Pick<Entry, 'kind' | 'data'>): Picture[] {
  if (kind === 'pattern' || kind === 'border') {
    const { states, ...colors } = decodeTiled(kind, data);
    return states.map((state) => framePicture({ ...colors, bits: 8, first: 1 }, state));
  }
  if (pictureFormat === 'G16') return g16Pictures(parseG16(data), LIMITS.frames + 1);
  return splitBlhStates(data).map((blh) => bitPicture(decodeBlh(blh)));
}

function looksAlike(a: Picture, b: Picture, { block, worst, mean, size = 0 }: Tolerance): boolean {
  if (Math.abs(a.width - b.width) > size || Math.abs(a.height - b.height) > size) return false;
  const blocks = (side: 'width' | 'height'): number => Math.ceil(Math.min(a[side], b[side]) / block);
  const [left, right] = [a, b].map((each) => shrink(each, { width: blocks('width'), height: blocks('height') }).rgba);
  // The colour of a clear pixel does not count.
  const seen = (rgba: Uint8Array, at: number): number => (at % 4 === 3 ? rgba[at] : (rgba[at] * rgba[at | 3]) / 255);
  let total = 0;
  for (let at = 0; at < left.length; at++) {
    const difference = Math.abs(seen(left, at) - seen(right, at));
    if (difference > worst) return false;
    total += difference;
  }
  return total / ((left.length * 3) / 4) <= mean;
}

/**
 * Why an object in the image differs from ours: KitEditor converts differently (pin), or the files have changed
 * (stale).
 */
export type Verdict =
  | {
      pin: string;
      /** True if the two objects only look alike, so that the user should compare them. */
      byLikeness: boolean;
    }
  | { stale: string };

const SAME_DOTS: Tolerance = { block: 1, worst: 0, mean: 0 };
const TOLERANCES = {
  'black and white': { block: 8, worst: 150, mean: 64, size: 2 },
  resized: { block: 6, worst: 64, mean: 14, size: 2 },
  'colour-reduced': { block: 6, worst: 64, mean: 20 },
  JPEG: { block: 4, worst: 32, mean: 6 },
  // How KitEditor rounds and dithers is measured only on true-colour BMPs.
  'rounded otherwise': { block: 1, worst: 17, mean: 6 },
  'stored otherwise': SAME_DOTS,
} satisfies Record<string, Tolerance>;

/** The step of a picture's conversion in which edipc and KitEditor can differ most. It decides the tolerance. */
async function roughestStep(
  target: Target,
  { files, operands }: Recipe,
  ours: Picture,
): Promise<keyof typeof TOLERANCES> {
  const bytes = files[0].read();
  if (isI16File(bytes)) return 'stored otherwise';
  const source = await decodePicture(bytes);
  const { maxDepth = 16 } = operands as Partial<PictureOptions>;
  const isMonochrome = !target.hasColors || maxDepth === 1;
  const isResized = source.width !== ours.width || source.height !== ours.height;
  if (isMonochrome) return isResized || hasColors(source) ? 'black and white' : 'stored otherwise';
  if (isResized) return 'resized';
  if (maxDepth < 16) return 'colour-reduced';
  if (sharpFormat(bytes) === 'JPEG') return 'JPEG';
  return isBmp(bytes) && !source.indexed ? 'stored otherwise' : 'rounded otherwise';
}

async function judgePicture(target: Target, recipe: Recipe, own: Entry, stored: Entry): Promise<Verdict> {
  const [ours, theirs] = [framesOf(target, own), framesOf(target, stored)];
  const step = await roughestStep(target, recipe, ours[0]);
  // Later frames of a compressed object hold only what changes, in a form that is not known.
  const isCompressed = recipe.operands.compress === true && ours.length > 1;
  const compared = isCompressed ? ours.slice(0, 1) : ours;
  if (ours.length !== theirs.length)
    return { stale: `it has ${theirs.length} frames, and its files have ${ours.length}` };
  // We draw a light shape on a clear ground by its transparency, but KitEditor may leave it blank.
  const isBlank = ({ rgba, oneBit }: Picture): boolean => oneBit === true && rgba.every((value) => value === 255);
  if (theirs.every(isBlank) && isLightShape(await decodePicture(recipe.files[0].read()), false, 128))
    return { pin: 'black and white', byLikeness: true };
  if (compared.every((frame, index) => looksAlike(frame, theirs[index], TOLERANCES[step])))
    return { pin: isCompressed ? 'compressed' : step, byLikeness: isCompressed || step !== 'stored otherwise' };
  return { stale: `it does not look like ${recipe.files[0].written}` };
}

function judgeFont({ operands, files }: Recipe, own: Entry, stored: Entry): Verdict {
  const [ours, theirs] = [openFont(own.data), openFont(stored.data)];
  if (operands.script === undefined) {
    const isSame =
      codesOf(ours).join() === codesOf(theirs).join() && looksAlike(fontSheet(ours), fontSheet(theirs), SAME_DOTS);
    return isSame
      ? { pin: 'stored otherwise', byLikeness: false }
      : { stale: `it has other glyphs than ${files[0].written}` };
  }
  // Windows draws other pixels, perhaps from another font, so only the height and the set of letters and digits count.
  if (Math.abs(ours.height - theirs.height) > ours.height / 8)
    return { stale: `it is ${theirs.height} dots high, and its line asks for ${ours.height}` };
  const asked = (operands.codes as number[][]).map(([code]) => code);
  const plain = (codes: number[]): string =>
    String.fromCharCode(...codes.toSorted((a, b) => a - b)).replace(/[^A-Za-z0-9]/g, '');
  const isAsAsked = Number(operands.script) < 0 || plain(asked) === plain(codesOf(theirs));
  return isAsAsked
    ? { pin: 'WinFont', byLikeness: !sameBytes(own.data, stored.data) }
    : { stale: 'it has other characters than its line asks for' };
}

export async function judge(target: Target, recipe: Recipe, own: Entry, stored: Entry): Promise<Verdict> {
  if (recipe.operands.sweep) return { stale: 'its line turns a needle, which KitEditor cannot do' };
  if (recipe.files.some(({ isMissing }) => isMissing)) return { pin: 'file missing', byLikeness: false };
  if (recipe.files.some(({ path }) => !path)) return { pin: "the vendor's default", byLikeness: false };
  // We do not know how KitEditor stores a monochrome button, so any bytes that contain both pictures' rows are
  // accepted.
  const isPair = own.kind === 'picture' && recipe.files.length > 1;
  if (isPair && splitBlhStates(own.data).every((blh) => asBuffer(stored.data).includes(asBuffer(blh.subarray(2)))))
    return { pin: 'button', byLikeness: false };
  return own.kind === 'font' ? judgeFont(recipe, own, stored) : judgePicture(target, recipe, own, stored);
}
