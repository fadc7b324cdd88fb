import { kitPattern, monoPattern } from '../../../assets/defaults/patterns.js';
import { type Ink, KEEP } from '../common/surface.js';

/** A pixel has a bit for each of the two pictures that alternate when something blinks. */
export const [FIRST, SECOND] = [1, 2];
export const [WHITE, BLACK]: Ink[] = [0, FIRST | SECOND];
export const FLIP: Ink = KEEP | BLACK;
export const [SET, CLEAR, INVERT, REPLACE] = [1, 2, 3, 4];

const [KEPT, CLEARED, FILLED, FLIPPED] = [0b10, 0b00, 0b01, 0b11];
/** For each drawing mode, the effect of a clear and of a set source pixel. Bit 1 keeps the old bit; bit 0 inverts it. */
const MODES = [
  [KEPT, FILLED],
  [KEPT, FILLED],
  [KEPT, CLEARED],
  [KEPT, FLIPPED],
  [CLEARED, FILLED],
  [FILLED, CLEARED],
];

/** The ink for a source pixel under a drawing mode (1..5) and a blink attribute (0..3). */
export function monoInk(mode: number, blink: number, bit: number): Ink {
  const effects = MODES[mode] ?? MODES[SET];
  const first = effects[blink === 3 ? 0 : bit];
  const second = effects[blink === 1 ? 0 : blink === 2 ? bit ^ 1 : bit];
  return (((first >> 1) | (second & 2)) << 16) | (first & 1) | ((second & 1) << 1);
}

export function patternBit(number: number, patternOf = monoPattern): (x: number, y: number) => number {
  const { pixels } = patternOf(number);
  return (x, y) => pixels[(y & 7) * 8 + (x & 7)];
}

export const kitPatternBit: typeof patternBit = (number) => patternBit(number, kitPattern);

/** The ink for each pixel of an area that is filled with a pattern, under a drawing mode. */
export function patternInk(mode: number, bitAt: (x: number, y: number) => number): (x: number, y: number) => Ink {
  return (x, y) => monoInk(mode, 0, bitAt(x, y));
}
