import { encodeG16 } from '../../formats/g16.js';
import { type Raster, rasterOf, toRgb565 } from '../../formats/picture.js';
import { TILE, TILED_SIZE } from '../../formats/tiles.js';
import { depthIn, FILL, INNER, OUTER, OUTSIDE, type Outline, RADII, zoneAt } from './outline.js';

const SIZE = TILED_SIZE.border;
const LAST = SIZE - 1;

/** Borders 1..20, as in the compiler manual: five kinds of line for each rounding. */
const OUTLINES: Outline[] = Object.values(RADII).flatMap((radius) => [
  { radius, outer: 1, inner: 1, shadow: 0 },
  { radius, outer: 2, inner: 1, shadow: 0 },
  { radius, outer: 1, inner: 2, shadow: 0 },
  { radius, outer: 2, inner: 2, shadow: 0 },
  { radius, outer: 1, inner: 1, shadow: 1 },
]);

function g16(raster: Raster, colors: number[], transparent?: number): Uint8Array {
  return encodeG16({ bits: 4, palette: colors.map(toRgb565), transparent, first: 1 }, [raster], 0);
}

/** The display replaces these colours with those of #FR or #FE. */
function recolored(pixel: (x: number, y: number) => number): Uint8Array {
  return g16(rasterOf(SIZE, SIZE, pixel), [0, 0xffffff, 0x808080, 0x0000c0]);
}

/** A tab stands on the two lines of its card's edge, which open under the selected one. */
function tab(selected: boolean): Uint8Array {
  const outline = { radius: RADII.large, outer: 1, inner: 1, shadow: 0 };
  return recolored((x, y) => {
    if (y < LAST - 1) return zoneAt(outline, SIZE - 2, 2 * SIZE, x - 1, y);
    const edge = y === LAST ? INNER : OUTER;
    return selected ? Math.min(edge + Math.min(x, LAST - x), FILL) : edge;
  });
}

/** The pixels of a border with a colour of its own. Those from DARK to LIGHT are even steps. */
const [BLACK, DARK, PLAIN, LIGHT, WHITE] = [1, 2, 5, 8, 9];

function shaded(raster: Raster, color: number): Uint8Array {
  const mix = (toward: number, share: number): number =>
    [16, 8, 0].reduce(
      (mixed, shift) => mixed | (Math.round(((color >> shift) & 255) * (1 - share) + toward * share) << shift),
      0,
    );
  const darker = [1, 1 / 2, 1 / 3, 1 / 6].map((share) => mix(0, share));
  const lighter = [1 / 6, 1 / 3, 1 / 2, 1].map((share) => mix(255, share));
  return g16(raster, [0, ...darker, color, ...lighter], OUTSIDE);
}

/** A block in a black line, lit from the top left, with its shadow at the bottom right. */
function raised(height: number, x: number, y: number): number {
  const [fromLit, fromShaded] = [Math.min(x, y), Math.min(LAST - x, height - 1 - y)];
  if (fromLit === 0 || fromShaded < 2) return BLACK;
  if (fromShaded === 2) return DARK;
  return fromLit === 1 ? WHITE : PLAIN;
}

const GREY = 0xaaaaaa;

function greyKey(pressed: boolean): Uint8Array {
  const sunken = (x: number, y: number): number => [BLACK, DARK][depthIn(SIZE, SIZE, 0, x, y)] ?? PLAIN;
  return shaded(rasterOf(SIZE, SIZE, pressed ? sunken : (x, y) => raised(SIZE, x, y)), GREY);
}

const BAR_COLORS = {
  Grey: GREY,
  Blue: 0x0000ff,
  Red: 0xff0000,
  Green: 0x00ff00,
  Magenta: 0xff00ff,
  Cyan: 0x00ffff,
  Yellow: 0xffff00,
};

/** Grows lighter from the edge inwards. */
const domed = (depth: number, edge: number, top: number): number => (depth < 0 ? OUTSIDE : Math.min(edge + depth, top));

const SHAFT_MARGIN = 5;

/** Bars that grow upwards. Only the round one is closed at its foot. */
const BAR_SHAPES: Record<string, (x: number, y: number) => number> = {
  '3D': (x, y) => raised(2 * SIZE, x, y),
  Round: (x, y) => domed(depthIn(SIZE, SIZE, y < SIZE / 2 ? RADII.medium : 0, x, y), BLACK, LIGHT),
  Arrow: (x, y) => {
    const across = Math.min(x, LAST - x);
    // The head has to fit into the top tiles, as those below are repeated.
    const head = Math.min(y, across + y - TILE, Math.max(TILE - 1 - y, across - SHAFT_MARGIN));
    return domed(y < TILE ? head : across - SHAFT_MARGIN, DARK, PLAIN);
  },
};

interface DefaultBorder {
  number: number;
  /** One file for each state, under the vendor's names. All are G16 inside. */
  files: Record<string, () => Uint8Array>;
}

export const BORDERS: readonly DefaultBorder[] = [
  ...OUTLINES.map((outline, index) => ({
    number: index + 1,
    files: {
      [`border${String(index + 1).padStart(2, '0')}.bmp`]: (): Uint8Array =>
        recolored((x, y) => zoneAt(outline, SIZE, SIZE, x, y)),
    },
  })),
  { number: 31, files: { 'Register_Normal.bmp': () => tab(false), 'Register_Selected.bmp': () => tab(true) } },
  { number: 32, files: { '3Dgrey_Normal.bmp': () => greyKey(false), '3Dgrey_Selected.bmp': () => greyKey(true) } },
  ...Object.entries(BAR_SHAPES).flatMap(([shape, pixel], row) =>
    Object.entries(BAR_COLORS).map(([name, color], column) => ({
      number: 101 + 10 * row + column,
      files: { [`Bar${shape}${name}.G16`]: (): Uint8Array => shaded(rasterOf(SIZE, SIZE, pixel), color) },
    })),
  ),
];
