import { InputError } from '../support/errors.js';
import { reduceColors } from './encode-picture.js';
import { encodeTiled, TILED_SIZE, type Tiled, type TiledKind } from './formats/tiles.js';
import { clearBelow, type PictureOptions } from './options.js';
import { colorAt, type Picture, type Raster, toRgb565 } from './picture.js';
import { toWords } from './pixels/dither.js';
import { indexFrames } from './pixels/palette.js';
import { applyColorOptions } from './prepare.js';

/** The display gives such a border colours of its own, so only its indexes count. */
const RECOLORED_BORDER = 4;

export function checkTiledSize(kind: TiledKind, { width, height }: Picture): void {
  const size = TILED_SIZE[kind];
  if (width === size && height === size) return;
  throw new InputError(`a ${kind} must be ${size}x${size} pixels, but this is ${width}x${height}`, 'crop or redraw it');
}

/** The index of the first clear pixel. */
function clearIndex({ rgba }: Picture, indexes: Uint8Array, threshold: number): number | undefined {
  for (let pixel = 0; pixel < indexes.length; pixel++) if (rgba[pixel * 4 + 3] < threshold) return indexes[pixel];
  return undefined;
}

/** The first file's palette and every file's indexes, where these show the pictures truly. */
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

function withNewPalette(pictures: Picture[], threshold: number): Tiled {
  const frames = pictures.map((picture) => ({ ...picture, words: toWords(picture, false, threshold) }));
  const { palette, transparent, rasters } = indexFrames(frames, reduceColors(frames, 256));
  return { palette, transparent, states: rasters };
}

export function picturesToTiled(kind: TiledKind, sources: readonly Picture[], options: PictureOptions): Uint8Array {
  const pictures = sources.map((source) => applyColorOptions(source, options));
  const threshold = clearBelow(options);
  const own = withOwnPalette(kind, pictures, threshold);
  if (own) return encodeTiled(kind, own);
  const tiled = withNewPalette(pictures, threshold);
  // A fifth entry keeps the display from replacing four true colours with its own.
  if (kind === 'border' && tiled.palette.length === RECOLORED_BORDER) tiled.palette = [...tiled.palette, 0];
  return encodeTiled(kind, tiled);
}
