import { blankPicture, colorAt, type Picture, putColor } from '../../formats/picture.js';

const RED = 0xff0000;

/** Each channel goes three quarters of the way to white. */
const faded = (color: number): number => 0xc0c0c0 + ((color >> 2) & 0x3f3f3f);

/** Returns -1 outside the picture, which differs from every colour. */
function colorOf({ width, height, rgba }: Picture, x: number, y: number): number {
  return x < width && y < height ? colorAt(rgba, y * width + x) : -1;
}

/** The count of pixels that differ, and a picture with those in red on a faded copy. */
export function compareScreens(actual: Picture, expected: Picture): { count: number; picture: Picture } {
  const picture = blankPicture(Math.max(actual.width, expected.width), Math.max(actual.height, expected.height));
  let count = 0;
  for (let y = 0; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++) {
      const color = colorOf(actual, x, y);
      const differs = color !== colorOf(expected, x, y);
      if (differs) count++;
      putColor(picture.rgba, y * picture.width + x, differs ? RED : faded(color));
    }
  }
  return { count, picture };
}
