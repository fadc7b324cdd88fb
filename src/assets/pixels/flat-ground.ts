import { colorAt, type Picture, putColor } from '../picture.js';
import { toWords } from './dither.js';
import { blankPicture } from './geometry.js';

/** The side of a square in which any speckle shows. */
const SAMPLE = 32;

/** The colour of a picture's whole edge, if it has one, and dithering breaks it up. Such a picture is meant to blend in. */
export function speckledGround(picture: Picture): number | undefined {
  const { width, height, rgba } = picture;
  const color = colorAt(rgba, 0);
  const differs = (x: number, y: number): boolean =>
    rgba[(y * width + x) * 4 + 3] < 255 || colorAt(rgba, y * width + x) !== color;
  for (let x = 0; x < width; x++) if (differs(x, 0) || differs(x, height - 1)) return undefined;
  for (let y = 0; y < height; y++) if (differs(0, y) || differs(width - 1, y)) return undefined;
  const sample = blankPicture(Math.min(width, SAMPLE), Math.min(height, SAMPLE));
  for (let pixel = 0; pixel < sample.width * sample.height; pixel++) putColor(sample.rgba, pixel, color);
  return new Set(toWords(sample, true, 0)).size > 1 ? color : undefined;
}
