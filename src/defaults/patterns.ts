import { type Raster, rasterOf } from '../assets/picture.js';

type Rule = (x: number, y: number) => boolean;

const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];
const shade =
  (sixteenths: number): Rule =>
  (x, y) =>
    BAYER[(y & 3) * 4 + (x & 3)] < sixteenths;
const rising: Rule = (x, y) => (x + y) % 4 === 3;
const falling: Rule = (x, y) => (x - y + 8) % 4 === 0;
const crossed: Rule = (x, y) => x === y || x + y === 8;
const diamond = (x: number, y: number): number => Math.abs(x - 3.5) + Math.abs(y - 3.5);

/** Patterns 1..20 of the TFTs: shades from light to dark, then hatchings, then ornaments. */
const TFT_RULES: Rule[] = [
  shade(1),
  shade(4),
  shade(8),
  shade(12),
  (x, y) => (x + y) % 8 === 7,
  (x, y) => x === y,
  crossed,
  (_, y) => y % 4 === 0,
  (x) => x % 4 === 0,
  (x, y) => x % 4 === 0 || y % 4 === 0,
  rising,
  falling,
  (x, y) => (x + y) % 8 < 4,
  (x, y) => ((x >> 1) + (y >> 1)) % 2 === 0,
  (x, y) => x >> 2 === y >> 2,
  (x, y) => y % 4 === 0 || x === (y < 4 ? 0 : 4),
  (x, y) => y % 4 === [0, 1, 2, 3, 3, 2, 1, 0][x],
  (x, y) => Math.hypot(x - 3.5, y - 3.5) < 2.3,
  (x, y) => diamond(x, y) < 4,
  (x, y) => diamond(x, y) === 3 || diamond(x, y) === 7,
];

/** The monochrome displays' ROM patterns. The KIT240's datasheet fixes 0 white, 1 black, 2 at 25%, 3 at 50% and 7 crossed. */
const MONO_RULES: Rule[] = [
  shade(0),
  shade(16),
  shade(4),
  shade(8),
  shade(12),
  rising,
  falling,
  crossed,
  ...TFT_RULES.slice(7, 10),
  ...TFT_RULES.slice(13, 18),
];

const draw = (rule: Rule): Raster => rasterOf(8, 8, (x, y) => Number(rule(x, y)));

export const TFT_PATTERNS = TFT_RULES.length;

export function tftPattern(number: number): Raster {
  return draw(TFT_RULES[number - 1]);
}

export function monoPattern(number: number): Raster {
  return draw(MONO_RULES[number % MONO_RULES.length]);
}
