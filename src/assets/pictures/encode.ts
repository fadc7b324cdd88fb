// Converts decoded pictures into what a display stores. The picture options are applied first (options.ts), then the
// colours are reduced (dither.ts and palette.ts), and the result is written as G16, BLH or tiles.

import { encodeBlh } from '../../formats/blh.js';
import { encodeG16, type G16, type G16Header } from '../../formats/g16.js';
import {
  brightness,
  colorAt,
  type Finding,
  fromRgb565,
  type Picture,
  type Raster,
  toRgb565,
} from '../../formats/picture.js';
import { encodeTiled, TILED_SIZE, type Tiled, type TiledKind } from '../../formats/tiles.js';
import { concat, hex } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { CLEAR, isLightShape, opaqueBits, speckledGround, toBits, toWords } from './dither.js';
import { findingsOnFaintParts } from './faint.js';
import { applyColorOptions, clearBelow, type PictureOptions, preparePictures } from './options.js';
import {
  colorsOf,
  diffuse,
  freeKeyColor,
  indexFrames,
  intoOpaqueRaster,
  keyedRaster,
  reduceColors,
  type WordFrame,
} from './palette.js';

const [BLACK, WHITE] = [0, 0xffff];
type Prepared = Picture & { dither: boolean };
/** `frame` is the index of the picture concerned. */
export type FrameFinding = Finding & { frame?: number };
type Reduced = Omit<G16Header, 'first'> & { rasters: Raster[] };

/** Whether storing a G16 file as it is would satisfy the options. */
export function suitsOptions(g16: G16, options: PictureOptions): boolean {
  const fits =
    g16.width <= options.maxSize.width && g16.height <= options.maxSize.height && g16.bits <= options.maxDepth;
  const keepsTransparency = g16.transparent === undefined ? options.makeTransparent === 0 : options.alphaThreshold > 0;
  const keepsRle =
    options.rle === 2 || g16.entries.every((entry) => !entry || Number(entry.compressed) === options.rle);
  return fits && keepsTransparency && keepsRle && options.removeBorder % 2 === 0;
}

/**
 * For files with one bit per pixel: dark pixels are set. Black on white gets no palette, so that the display draws it
 * in its current colours.
 */
function oneBitSource(frames: WordFrame[], colors: number[]): Reduced {
  if (colors.every((color) => color === BLACK || color === WHITE)) {
    return { bits: 1, palette: [], rasters: indexFrames(frames, [WHITE, BLACK]).rasters };
  }
  const lightFirst = colors.toSorted((a, b) => brightness(fromRgb565(b)) - brightness(fromRgb565(a)));
  return { bits: colors.length === 2 ? 1 : 4, ...indexFrames(frames, lightFirst) };
}

/** Each state of a button must show. A longer animation may fade in or out, so one good frame is enough. */
function findingsOnFaintFrames(frames: readonly Picture[], threshold: number): FrameFinding[] {
  const findings: FrameFinding[] = [];
  for (const [frame, picture] of frames.entries()) {
    const ofFrame = findingsOnFaintParts(picture, threshold);
    if (ofFrame.length === 0 && frames.length > 2) return [];
    findings.push(...ofFrame.map((finding) => ({ ...finding, frame })));
  }
  return findings.slice(0, 1);
}

/** Applies the options. Cropping and shrinking keep only the pixels, so the rest is taken from the source again. */
function prepare(sources: readonly Picture[], options: PictureOptions, findings: Finding[]): Prepared[] {
  const pictures = preparePictures(sources, options);
  findings.push(...findingsOnFaintFrames(pictures, clearBelow(options)));
  return pictures.map((picture, i) => {
    const { indexed, oneBit } = sources[i];
    return { ...picture, oneBit, dither: (options.dithering & (indexed ? 2 : 1)) !== 0 };
  });
}

/** Reduces to black and white. All frames use the same method, or the states of a button might end up looking alike. */
function toMonochrome(pictures: Prepared[], threshold: number, findings: Finding[]): Raster[] {
  if (!pictures.every((each) => isLightShape(each, each.dither, threshold)))
    return pictures.map((each) => toBits(each, each.dither, threshold));
  findings.push({
    note: 'alpha-as-ink',
    message: 'is a light shape on a transparent background, so its opaque pixels are switched on',
  });
  return pictures.map((each) => opaqueBits(each, threshold));
}

function findingsOnGround(picture: Picture): Finding[] {
  const ground = speckledGround(picture);
  if (ground === undefined) return [];
  const message = `has the plain colour $${hex(ground, 6)} around its edge, which dithering turns into a speckled pattern (Dithering: 0 prevents this)`;
  return [{ note: 'flat-dithered', message }];
}

function toG16Rasters(pictures: Prepared[], options: PictureOptions, findings: Finding[]): Reduced {
  const threshold = clearBelow(options);
  if (options.maxDepth === 1) return { bits: 1, palette: [], rasters: toMonochrome(pictures, threshold, findings) };
  if (pictures[0].dither) findings.push(...findingsOnGround(pictures[0]));
  const frames = pictures.map((picture) => ({ ...picture, words: toWords(picture, picture.dither, threshold) }));
  const most = 1 << Math.min(options.maxDepth, 8);
  let colors = colorsOf(frames, most);
  if (!colors && options.maxDepth < 16) {
    colors = reduceColors(frames, most);
    for (const frame of frames) if (frame.dither) diffuse(frame, frame.words, colors);
  }
  if (!colors) {
    const key = frames.some(({ words }) => words.includes(CLEAR)) ? freeKeyColor(frames) : undefined;
    const rasters = frames.map((frame) => (key === undefined ? intoOpaqueRaster(frame) : keyedRaster(frame, key)));
    return { bits: 16, palette: [], transparent: key, rasters };
  }
  const isOpaquePair = colors.length <= 2 && !colors.includes(CLEAR);
  if (isOpaquePair && frames.every((frame) => frame.oneBit)) return oneBitSource(frames, colors);
  // The vendor's 1-bit form is only known for a single opaque picture with two colours. Other cases use 4 bits.
  const bits = isOpaquePair && colors.length === 2 && frames.length === 1 ? 1 : colors.length <= 16 ? 4 : 8;
  return { bits, ...indexFrames(frames, colors) };
}

/** A picture, a button or an animation for a TFT. */
export function picturesToG16(
  sources: readonly Picture[],
  options: PictureOptions,
  findings: Finding[] = [],
): Uint8Array {
  const { rasters, ...header } = toG16Rasters(prepare(sources, options, findings), options, findings);
  const frames = rasters.map((raster, i) => ({ ...raster, delay: sources.length > 1 ? sources[i].delay : 0 }));
  return encodeG16({ ...header, first: 1 }, frames, options.rle);
}

/** Whether any visible pixel is neither black nor white. */
export function hasColors({ rgba }: Picture): boolean {
  for (let pixel = 0; pixel < rgba.length / 4; pixel++) {
    const word = toRgb565(colorAt(rgba, pixel));
    if (word !== BLACK && word !== WHITE && rgba[pixel * 4 + 3] > 0) return true;
  }
  return false;
}

/** Makes a two-colour picture black and white. Otherwise two light or two dark colours would become one. */
function withFullContrast(source: Picture): Picture {
  const palette = source.oneBit ? source.indexed?.palette : undefined;
  if (palette?.length !== 2 || !hasColors(source)) return source;
  const dark = brightness(palette[0]) < brightness(palette[1]) ? palette[0] : palette[1];
  const rgba = source.rgba.map((value, i) => ((i & 3) === 3 ? value : colorAt(source.rgba, i >> 2) === dark ? 0 : 255));
  return { ...source, rgba };
}

/** A picture for a monochrome display. A button's two pictures follow each other; the vendor's way is unknown. */
export function picturesToBlh(
  sources: readonly Picture[],
  options: PictureOptions,
  findings: Finding[] = [],
): Uint8Array {
  const pictures = prepare(sources.map(withFullContrast), options, findings);
  return concat(toMonochrome(pictures, clearBelow(options), findings).map(encodeBlh));
}

/** If a border has this many palette entries, the display replaces them with colours of its own. */
const RECOLORED_BORDER = 4;

export function checkTiledSize(kind: TiledKind, { width, height }: Picture): void {
  const size = TILED_SIZE[kind];
  if (width === size && height === size) return;
  throw new InputError(
    `a ${kind} must be ${size}x${size} pixels, but this picture is ${width}x${height}`,
    'crop or redraw the picture',
  );
}

/** The palette index of the first transparent pixel. */
function clearIndex({ rgba }: Picture, indexes: Uint8Array, threshold: number): number | undefined {
  for (let pixel = 0; pixel < indexes.length; pixel++) if (rgba[pixel * 4 + 3] < threshold) return indexes[pixel];
  return undefined;
}

/** Keeps the first file's palette and every file's indexes. Undefined if that would change any pixel. */
function withOwnPalette(kind: TiledKind, pictures: Picture[], threshold: number): Tiled | undefined {
  const states: Raster[] = [];
  let transparent = pictures[0].indexed?.transparentIndex;
  for (const picture of pictures) {
    const { width, height, indexed } = picture;
    if (!indexed) return undefined;
    transparent ??= clearIndex(picture, indexed.indexes, threshold);
    states.push({ width, height, pixels: indexed.indexes });
  }
  const palette = pictures[0].indexed?.palette ?? [];
  const recolored = kind === 'border' && palette.length === RECOLORED_BORDER;
  const agrees = pictures.every(({ rgba }, state) =>
    states[state].pixels.every((index, pixel) => {
      const isClear = rgba[pixel * 4 + 3] < threshold;
      if (index >= palette.length || isClear !== (index === transparent)) return false;
      return isClear || recolored || colorAt(rgba, pixel) === palette[index];
    }),
  );
  return agrees ? { palette: palette.map(toRgb565), transparent, states } : undefined;
}

export function picturesToTiled(
  kind: TiledKind,
  sources: readonly Picture[],
  options: PictureOptions,
  findings: Finding[] = [],
): Uint8Array {
  const pictures = sources.map((source) => applyColorOptions(source, options));
  const threshold = clearBelow(options);
  findings.push(...findingsOnFaintFrames(pictures, threshold));
  const own = withOwnPalette(kind, pictures, threshold);
  if (own) return encodeTiled(kind, own);
  const frames = pictures.map((picture) => ({ ...picture, words: toWords(picture, false, threshold) }));
  const { palette, transparent, rasters } = indexFrames(frames, reduceColors(frames, 256));
  // A fifth entry keeps the display from replacing four true colours with its own.
  if (kind === 'border' && palette.length === RECOLORED_BORDER) palette.push(0);
  return encodeTiled(kind, { palette, transparent, states: rasters });
}
