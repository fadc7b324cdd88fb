import { blankRaster, pixelAt, type Raster, rasterOf } from '../../formats/picture.js';
import { clamp } from '../../support/numbers.js';

/** A glyph's pixels. `left` counts from the origin, and `top` up from the baseline. */
export interface Ink extends Raster {
  left: number;
  top: number;
}

export interface Drawn {
  ink?: Ink;
  advance: number;
}

/** Rows above and below the baseline. */
export interface Reach {
  above: number;
  below: number;
}

/** A face that can be drawn. Sizes are in pixels to the em. */
export interface GlyphSource {
  /** The sizes at which it holds bitmaps. */
  readonly bitmapSizes: readonly number[];
  /** Undefined if the face lacks the character. */
  glyphOf(codePoint: number): number | undefined;
  /** How far the unhinted glyph reaches, in ems. Undefined if the glyph has no outline. */
  outlineReach(glyph: number): Reach | undefined;
  /** The ascent and descent that the font states for one of `bitmapSizes`. */
  lineAt(size: number): Reach;
  /** `slant` leans the glyph to the right, in pixels per row. */
  draw(glyph: number, size: number, slant: number): Drawn;
}

/** Cuts off blank rows and columns. Undefined if no pixel is set. */
export function trimmed(ink: Ink): Ink | undefined {
  const { width, height, pixels } = ink;
  if (!pixels.includes(1)) return undefined;
  const firstRow = Math.floor(pixels.indexOf(1) / width);
  const rows = Math.floor(pixels.lastIndexOf(1) / width) + 1 - firstRow;
  const isBlank = (x: number): boolean => {
    for (let y = 0; y < height; y++) if (pixels[y * width + x]) return false;
    return true;
  };
  let start = 0;
  let end = width;
  while (isBlank(start)) start++;
  while (isBlank(end - 1)) end--;
  if (rows === height && end - start === width) return ink;
  const cut = rasterOf(end - start, rows, (x, y) => pixels[(y + firstRow) * width + x + start]);
  return { ...cut, left: ink.left + start, top: ink.top - firstRow };
}

/** Leans a bitmap by moving its rows. */
export function slanted(ink: Ink, slant: number): Ink {
  if (slant === 0) return ink;
  const shift = (y: number): number => Math.round((ink.top - y - 0.5) * slant);
  const least = shift(ink.height - 1);
  const moved = rasterOf(ink.width + shift(0) - least, ink.height, (x, y) => pixelAt(ink, x + least - shift(y), y));
  return { ...moved, left: ink.left + least, top: ink.top };
}

export function thickened({ ink, advance }: Drawn, by: number): Drawn {
  if (!ink) return { advance: advance + by };
  const smeared = rasterOf(ink.width + by, ink.height, (x, y) => {
    for (let step = 0; step <= by; step++) if (pixelAt(ink, x - step, y)) return 1;
    return 0;
  });
  return { ink: { ...ink, ...smeared }, advance: advance + by };
}

/**
 * Places a glyph in its cell. Characters cannot overlap on a display, so overhanging pixels shift or widen the cell.
 */
export function toCell({ ink, advance }: Drawn, ascent: number, height: number): Raster {
  const width = Math.max(advance, ink?.width ?? 1);
  const cell = blankRaster(width, height);
  if (!ink) return cell;
  const left = clamp(ink.left, 0, width - ink.width);
  for (let y = Math.max(0, ink.top - ascent); y < Math.min(ink.height, height - ascent + ink.top); y++) {
    cell.pixels.set(ink.pixels.subarray(y * ink.width, (y + 1) * ink.width), (y + ascent - ink.top) * width + left);
  }
  return cell;
}
