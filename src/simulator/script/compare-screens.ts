import { type Box, blankPicture, colorAt, type Picture, putColor } from '../../formats/picture.js';

/** The colour of a pixel that differs. */
export const MARK = 0xff0000;

/** Each channel goes three quarters of the way to white. */
const faded = (color: number): number => 0xc0c0c0 + ((color >> 2) & 0x3f3f3f);

/** Returns -1 outside the picture, which differs from every colour. */
function colorOf({ width, height, rgba }: Picture, x: number, y: number): number {
  return x < width && y < height ? colorAt(rgba, y * width + x) : -1;
}

/** The count of pixels that differ, the box around them, and a picture with them in red on a faded copy. */
export function compareScreens(actual: Picture, expected: Picture): { count: number; changed?: Box; picture: Picture } {
  const picture = blankPicture(Math.max(actual.width, expected.width), Math.max(actual.height, expected.height));
  let count = 0;
  let [left, top, right, bottom] = [picture.width, picture.height, 0, 0];
  for (let y = 0; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++) {
      const color = colorOf(actual, x, y);
      const differs = color !== colorOf(expected, x, y);
      putColor(picture.rgba, y * picture.width + x, differs ? MARK : faded(color));
      if (!differs) continue;
      count++;
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x);
      bottom = y;
    }
  }
  if (count === 0) return { count, picture };
  return { count, picture, changed: { x: left, y: top, width: right - left + 1, height: bottom - top + 1 } };
}
