import { type Raster, rasterOf } from '../../formats/picture.js';

type Rule = (x: number, y: number) => boolean;

const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];
const shade =
  (sixteenths: number): Rule =>
  (x, y) =>
    BAYER[(y & 3) * 4 + (x & 3)] < sixteenths;
/** Parallel lines, along which `across * x + down * y` is constant. Two positive factors make them rise. */
const hatching =
  (across: number, down: number, eighths = 2): Rule =>
  (x, y) =>
    ((across * x + down * y) & 7) < eighths;
const checks =
  (size: number): Rule =>
  (x, y) =>
    (x & size) === (y & size);
const diamonds =
  (middle: number, reach: number): Rule =>
  (x, y) =>
    Math.abs(x - middle) + Math.abs(y - middle) <= reach;

const [rising, falling] = [hatching(2, 2), hatching(2, -2)];
const [steeplyRising, steeplyFalling] = [hatching(2, 1), hatching(2, -1)];
const crossed: Rule = (x, y) => x === y || x + y === 8;
const waves: Rule = (x, y) => y % 4 === Math.round(1 + Math.sin((x * Math.PI) / 4));
/** Rows of half circles, every other one shifted by half its width. */
const scales: Rule = (x, y) => Math.abs(Math.hypot(((x + (y & 4)) & 7) - 4, (y & 3) + 0.5) - 3.75) < 0.5;
/** A grid with a ring round each crossing. */
const lattice: Rule = (x, y) => {
  const distance = Math.abs(x - 4) + Math.abs(y - 4);
  return distance === 2 || (distance !== 1 && (x === 4 || y === 4));
};
const speckles: Rule = (x, y) => ((x + 8 * y) * 19) % 64 < 13;
const slantedBricks: Rule = (x, y) => x === y || (x + y === 7 && x > y);

/** Patterns 1..20 of the TFTs. Each has the motif and the density that the compiler manual shows for its number. */
const TFT_RULES: Rule[] = [
  ...[2, 4, 8].map(shade),
  rising,
  falling,
  hatching(1, 2),
  hatching(1, -2),
  steeplyRising,
  steeplyFalling,
  crossed,
  hatching(1, -1, 3),
  hatching(1, 1, 3),
  checks(2),
  checks(4),
  diamonds(3, 3),
  waves,
  (x, y) => waves(y, x),
  scales,
  lattice,
  slantedBricks,
];

/** The ROM patterns 0..15, after the eDIP128's datasheet. */
const MONO_RULES: Rule[] = [
  ...[0, 16, 2, 4, 8, 12, 14].map(shade),
  speckles,
  rising,
  falling,
  steeplyFalling,
  steeplyRising,
  crossed,
  checks(2),
  checks(4),
  diamonds(3.5, 4),
];

/** The KIT240's datasheet fixes 0 white, 1 black, 2 at 25%, 3 at 50% and 7 crossed. The others are guessed. */
const KIT_RULES: Rule[] = [...[0, 16, 4, 8, 12].map(shade), rising, falling, crossed];

const draw = (rule: Rule): Raster => rasterOf(8, 8, (x, y) => Number(rule(x, y)));

export const TFT_PATTERNS = TFT_RULES.length;

export function tftPattern(number: number): Raster {
  return draw(TFT_RULES[number - 1]);
}

export function kitPattern(number: number): Raster {
  return draw(KIT_RULES[number % KIT_RULES.length]);
}

export function monoPattern(number: number): Raster {
  return draw(MONO_RULES[number % MONO_RULES.length]);
}
