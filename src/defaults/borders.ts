import { encodeG16 } from '../assets/formats/g16.js';
import { TILED_SIZE } from '../assets/formats/tiles.js';
import { type Raster, rasterOf, toRgb565 } from '../assets/picture.js';
import { range } from '../support/numbers.js';

const SIZE = TILED_SIZE.border;
const [OUTER, INNER, FILL] = [1, 2, 3];

/** The corner radius, then the colour of each ring from the outside in. A negative radius cuts the corner off. */
const FRAMES: [radius: number, rings: number[]][] = [0, -3, 4, 8].flatMap((radius) =>
  [
    [OUTER, INNER],
    [OUTER, OUTER, INNER],
    [OUTER, INNER, OUTER],
    [OUTER, OUTER, OUTER, INNER],
    [OUTER, OUTER, INNER, OUTER],
  ].map((rings): [number, number[]] => [radius, rings]),
);

/** How many rings deep a pixel lies in the shape; negative outside it. */
export function depthIn(width: number, height: number, radius: number, x: number, y: number): number {
  const across = Math.min(x, width - 1 - x);
  const down = Math.min(y, height - 1 - y);
  if (radius < 0) return Math.min(across, down, across + down + radius);
  if (across >= radius || down >= radius) return Math.min(across, down);
  return Math.floor(radius - Math.hypot(radius - across - 0.5, radius - down - 0.5) + 0.1);
}

const ringed = (rings: number[], depth: number): number => (depth < 0 ? 0 : (rings[depth] ?? FILL));

function g16(raster: Raster, colors: number[], transparent?: number): Uint8Array {
  return encodeG16({ bits: 4, palette: colors.map(toRgb565), transparent, first: 1 }, [raster], 0);
}

/** The display replaces these colours with those of #FR or #FE. */
function recolored(pixel: (x: number, y: number) => number): Uint8Array {
  return g16(rasterOf(SIZE, SIZE, pixel), [0, 0xffffff, 0x808080, 0x0000c0]);
}

function tab(selected: boolean): Uint8Array {
  const top = selected ? 0 : 2;
  return recolored((x, y) =>
    !selected && y === SIZE - 1 ? OUTER : ringed([OUTER, INNER], depthIn(SIZE, 2 * SIZE, 5, x, y - top)),
  );
}

function bevel(pressed: boolean): Uint8Array {
  const raster = rasterOf(SIZE, SIZE, (x, y) => {
    const depth = depthIn(SIZE, SIZE, 0, x, y);
    const isLit = x + y < SIZE - 1 !== pressed;
    return depth > 1 ? 0 : (isLit ? 1 : 3) + depth;
  });
  return g16(raster, [0xc0c0c0, 0xffffff, 0xe0e0e0, 0x404040, 0x808080]);
}

const BAR_COLORS = {
  Grey: 0xb8b8b8,
  Blue: 0x2060ff,
  Red: 0xf02020,
  Green: 0x20d030,
  Magenta: 0xe020e0,
  Cyan: 0x10d0e0,
  Yellow: 0xf8e010,
};
const BAR_SHAPES: Record<string, (x: number, y: number) => number> = {
  '3D': (x, y) => depthIn(SIZE, SIZE, 0, x, y),
  Round: (x, y) => depthIn(SIZE, SIZE, 7, x, y),
  Arrow: (x, y) => Math.min(depthIn(SIZE, SIZE, 0, x, y), y + Math.min(x, SIZE - 1 - x) - 7),
};

/** A bar that grows upwards, lit from the left. Its pixels count the shades from dark to light. */
function barRaster(shape: string): Raster {
  const byColumn = range(0, SIZE - 1).map((x) => [5, 5, 6, 6, 5, 5][x] ?? [2, 2, 2, 3, 3, 3][SIZE - 1 - x] ?? 4);
  return rasterOf(SIZE, SIZE, (x, y) => {
    const depth = BAR_SHAPES[shape](x, y);
    return depth < 0 ? 0 : depth === 0 ? 1 : byColumn[x];
  });
}

const barRasters: Record<string, Raster> = {};

function bar(shape: string, color: number): Uint8Array {
  const mix = (toward: number, share: number): number =>
    [16, 8, 0].reduce(
      (mixed, shift) => mixed | (Math.round(((color >> shift) & 255) * (1 - share) + toward * share) << shift),
      0,
    );
  const shades = [0, mix(0, 0.55), mix(0, 0.35), mix(0, 0.18), color, mix(255, 0.25), mix(255, 0.55)];
  barRasters[shape] ??= barRaster(shape);
  return g16(barRasters[shape], shades, 0);
}

export interface DefaultBorder {
  number: number;
  /** One file for each state, under the vendor's names. All are G16 inside. */
  files: Record<string, () => Uint8Array>;
}

export const BORDERS: readonly DefaultBorder[] = [
  ...FRAMES.map(([radius, rings], index) => ({
    number: index + 1,
    files: {
      [`border${String(index + 1).padStart(2, '0')}.bmp`]: (): Uint8Array =>
        recolored((x, y) => ringed(rings, depthIn(SIZE, SIZE, radius, x, y))),
    },
  })),
  { number: 31, files: { 'Register_Normal.bmp': () => tab(false), 'Register_Selected.bmp': () => tab(true) } },
  { number: 32, files: { '3Dgrey_Normal.bmp': () => bevel(false), '3Dgrey_Selected.bmp': () => bevel(true) } },
  ...Object.keys(BAR_SHAPES).flatMap((shape, row) =>
    Object.entries(BAR_COLORS).map(([name, color], column) => ({
      number: 101 + 10 * row + column,
      files: { [`Bar${shape}${name}.G16`]: (): Uint8Array => bar(shape, color) },
    })),
  ),
];
