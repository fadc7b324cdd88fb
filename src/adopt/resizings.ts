// The usual ways to resize a picture. We do not know which one KitEditor uses, so the likeness test tries each.
// sharp cannot stand in here: it has no box filter, and does not let us choose which pixel a plain sampling takes.

import { shrink } from '../assets/pictures/geometry.js';
import { blankPicture, type Picture, type Size } from '../formats/picture.js';
import { clamp, range, sum } from '../support/numbers.js';

/** The old pixels that make up one new pixel of a row or a column. `step` is the old length over the new one. */
type Method = (index: number, step: number) => { at: number; weight: number }[];

/** Decides which way a centre falls that lies exactly between two pixels. */
const TIE = 1e-6;

const sampling =
  (offset: (step: number) => number): Method =>
  (index, step) => [{ at: Math.floor(index * step + offset(step)), weight: 1 }];

/** `curve` gives a weight for a distance, which is measured in new pixels unless `inOldPixels` is set. */
const filter =
  (reach: number, curve: (distance: number) => number, inOldPixels = false): Method =>
  (index, step) => {
    const [centre, unit] = [(index + 0.5) * step - 0.5 + TIE, inOldPixels ? 1 : Math.max(1, step)];
    const near = range(Math.ceil(centre - reach * unit), Math.floor(centre + reach * unit));
    return near.map((at) => ({ at, weight: curve(Math.abs(at - centre) / unit) }));
  };

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** Mitchell and Netravali's family of bicubic curves. */
const cubic = (b: number, c: number): Method =>
  filter(2, (x) =>
    x < 1
      ? (12 - 9 * b - 6 * c) * x ** 3 + (12 * b + 6 * c - 18) * x ** 2 + 6 - 2 * b
      : (-b - 6 * c) * x ** 3 + (6 * b + 30 * c) * x ** 2 - (12 * b + 48 * c) * x + 8 * b + 24 * c,
  );

const METHODS: Method[] = [
  filter(3, (x) => sinc(x) * sinc(x / 3)),
  cubic(1 / 3, 1 / 3),
  cubic(1, 0),
  filter(1, (x) => 1 - x),
  filter(1, (x) => 1 - x, true),
  filter(0.5, () => 1),
  sampling((step) => step / 2 - TIE),
  sampling((step) => step / 2 + TIE),
  sampling(() => TIE),
];

/** Resizes the rows, and writes them as columns. Doing this twice resizes both sides. */
function resizeAndTurn({ width, height, rgba }: Picture, length: number, method: Method): Picture {
  const result = blankPicture(height, length);
  for (let x = 0; x < length; x++) {
    const parts = method(x, width / length).filter(({ at }) => at >= 0 && at < width);
    const total = sum(parts.map(({ weight }) => weight));
    for (let y = 0; y < height; y++) {
      let [red, green, blue, alpha] = [0, 0, 0, 0];
      for (const { at, weight } of parts) {
        const from = (y * width + at) * 4;
        const share = weight * rgba[from + 3];
        red += share * rgba[from];
        green += share * rgba[from + 1];
        blue += share * rgba[from + 2];
        alpha += share;
      }
      if (alpha <= 0) continue;
      const values = [red / alpha, green / alpha, blue / alpha, alpha / total];
      for (let i = 0; i < 4; i++) result.rgba[(x * height + y) * 4 + i] = clamp(Math.round(values[i]), 0, 255);
    }
  }
  return result;
}

/** Yields the picture at `size`, once for each method, starting with edipc's own. */
export function* resizings(picture: Picture, size: Size): Generator<Picture> {
  yield shrink(picture, size);
  for (const method of METHODS) yield resizeAndTurn(resizeAndTurn(picture, size.width, method), size.height, method);
}
