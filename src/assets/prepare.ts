import { clearBelow, type PictureOptions } from './options.js';
import { colorAt, type Picture } from './picture.js';
import { blankPicture, boundsOf, crop, fitWithin, shrink } from './pixels/geometry.js';

const DISPLAY_GAMMA = 2.2;

export function hasTransparency({ rgba }: Picture, threshold: number): boolean {
  for (let i = 3; i < rgba.length; i += 4) if (rgba[i] < threshold) return true;
  return false;
}

/** Applies DoGamma, AlphaThreshold: 0 and MakeTransparent. The source is left as it is. */
export function applyColorOptions(source: Picture, options: PictureOptions): Picture {
  const { width, height, gamma } = source;
  const correctsGamma = options.gamma && gamma;
  if (!correctsGamma && options.alphaThreshold > 0 && options.makeTransparent === 0) return source;
  const rgba = new Uint8Array(source.rgba);
  const picture = { ...source, rgba };
  if (correctsGamma) {
    const curve = Uint8Array.from({ length: 256 }, (_, value) =>
      Math.round(255 * (value / 255) ** (1 / (gamma * DISPLAY_GAMMA))),
    );
    for (let i = 0; i < rgba.length; i++) if ((i & 3) !== 3) rgba[i] = curve[rgba[i]];
  }
  if (options.alphaThreshold === 0) for (let i = 3; i < rgba.length; i += 4) rgba[i] = 255;
  if (options.makeTransparent > 0 && !hasTransparency(picture, clearBelow(options))) {
    const place = options.makeTransparent - 1;
    const along = (length: number, third: number): number => [0, length >> 1, length - 1][third];
    const key = colorAt(rgba, along(height, Math.floor(place / 3)) * width + along(width, place % 3));
    for (let pixel = 0; pixel < width * height; pixel++) if (colorAt(rgba, pixel) === key) rgba[pixel * 4 + 3] = 0;
  }
  return picture;
}

/** A mask that is clear where the picture shows the colour of its top left corner. */
function unlikeCorner({ width, height, rgba }: Picture, threshold: number): Picture {
  const mask = blankPicture(width, height);
  const corner = colorAt(rgba, 0);
  for (let pixel = 0; pixel < width * height; pixel++)
    if (rgba[pixel * 4 + 3] < threshold || colorAt(rgba, pixel) !== corner) mask.rgba[pixel * 4 + 3] = 255;
  return mask;
}

function removeBorder(picture: Picture, options: PictureOptions): Picture {
  const { removeBorder: mode, maxSize } = options;
  const tooLarge = picture.width > maxSize.width || picture.height > maxSize.height;
  if (mode === 0 || (mode % 2 === 0 && !tooLarge)) return picture;
  const threshold = clearBelow(options);
  const cutsColor = mode <= 2 && picture.rgba[3] >= threshold;
  const box = boundsOf(cutsColor ? unlikeCorner(picture, threshold) : picture, threshold);
  return box && (box.width < picture.width || box.height < picture.height) ? crop(picture, box) : picture;
}

function fitted(picture: Picture, { maxSize, proportional }: PictureOptions): Picture {
  const size = fitWithin(picture, maxSize, proportional);
  return size.width === picture.width && size.height === picture.height ? picture : shrink(picture, size);
}

/** Applies every option up to MaxSize but RemoveBorder: frames must stay aligned. */
export function prepareFrame(source: Picture, options: PictureOptions): Picture {
  return fitted(applyColorOptions(source, options), options);
}

/** Only a single picture loses its border. */
export function preparePictures(sources: readonly Picture[], options: PictureOptions): Picture[] {
  if (sources.length > 1) return sources.map((source) => prepareFrame(source, options));
  return [fitted(removeBorder(applyColorOptions(sources[0], options), options), options)];
}
