import { InputError, messageOf } from '../../support/errors.js';
import { clamp } from '../../support/numbers.js';
import { blankRaster, pixelAt, type Raster, rasterOf } from '../picture.js';
import type { BitmapFont } from './bitmap-font.js';
import type { Characters } from './charsets.js';
import type { FontStyle } from './find-font.js';
import { OutlineFont } from './outline-font.js';
import { type Ink, rasterise } from './rasterise.js';
import type { FaceInfo } from './sfnt.js';

const ITALIC_SLANT = 0.21;
/** How far an outline may reach into a row without needing it. Fitted to the two sizes in the vendor's manual. */
const OVERSHOOT = 0.2;
/** Where symbol fonts such as Wingdings keep their characters. */
const SYMBOL_AREA = 0xf000;

export interface Drawn {
  ink?: Ink;
  advance: number;
}

function thicken({ ink, advance }: Drawn, by: number): Drawn {
  if (!ink) return { advance: advance + by };
  const smeared = rasterOf(ink.width + by, ink.height, (x, y) => {
    for (let step = 0; step <= by; step++) if (pixelAt(ink, x - step, y)) return 1;
    return 0;
  });
  return { ink: { ...ink, ...smeared }, advance: advance + by };
}

/** `added` is the style that the face itself lacks. */
function drawGlyph(font: OutlineFont, index: number, pixelsPerEm: number, added?: FontStyle): Drawn {
  const outline = font.outline(index, pixelsPerEm);
  const drawn = { ink: rasterise(outline, added?.italic ? ITALIC_SLANT : 0), advance: outline.advance };
  return added?.bold ? thicken(drawn, Math.ceil(pixelsPerEm / 32)) : drawn;
}

/** A display cannot overlap characters, so ink that overhangs moves into the cell, or widens it. */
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

function inkExtent(glyphs: readonly Drawn[]): { top: number; height: number } {
  const inks = glyphs.flatMap(({ ink }) => (ink ? [ink] : []));
  if (inks.length === 0) return { top: 0, height: 0 };
  const top = Math.max(...inks.map((ink) => ink.top));
  return { top, height: top - Math.min(...inks.map((ink) => ink.top - ink.height)) };
}

/** The glyphs at the largest size whose ink fits into `height` rows. */
function drawToHeight(font: OutlineFont, indexes: number[], height: number, added: FontStyle): Drawn[] {
  const extents = indexes.map((index) => font.extent(index));
  const [below, above] = [-Math.min(...extents.map(([low]) => low)), Math.max(...extents.map(([, high]) => high))];
  const rows = (size: number): number => Math.ceil(above * size - OVERSHOOT) + Math.ceil(below * size - OVERSHOOT);
  // Without this ceiling, a font of dots and dashes alone would be drawn huge.
  let pixelsPerEm = Number.isFinite(above) ? 4 * height : height;
  while (pixelsPerEm > 1 && rows(pixelsPerEm) > height) pixelsPerEm--;
  for (; ; pixelsPerEm--) {
    const glyphs = indexes.map((index) => drawGlyph(font, index, pixelsPerEm, added));
    if (inkExtent(glyphs).height <= height || pixelsPerEm === 1) return glyphs;
  }
}

function draw(
  font: OutlineFont,
  characters: Characters,
  height: number,
  added: FontStyle,
): { font: BitmapFont; missing: number[] } {
  const indexes = new Map<number, number>();
  const missing: number[] = [];
  for (const [code, codePoint] of characters) {
    const index = font.glyphIndex(codePoint) || font.glyphIndex(SYMBOL_AREA + (codePoint < 256 ? codePoint : code));
    if (index > 0) indexes.set(code, index);
    else if (!/[\p{Cc}\uFFFD]/u.test(String.fromCodePoint(codePoint))) missing.push(codePoint);
  }
  // The gaps keep the codes of a symbol font that is not installed, so that its project still builds.
  if (indexes.size === 0) for (const code of characters.keys()) indexes.set(code, 0);
  const glyphs = drawToHeight(font, [...indexes.values()], height, added);
  const extent = inkExtent(glyphs);
  const ascent = extent.top + ((height - extent.height) >> 1);
  return { font: new Map([...indexes.keys()].map((code, i) => [code, toCell(glyphs[i], ascent, height)])), missing };
}

/** Rasterises characters of an outline font into cells `height` dots high. `missing` holds Unicode code points. */
export async function rasteriseFont(
  bytes: Uint8Array,
  face: FaceInfo,
  style: FontStyle,
  characters: Characters,
  height: number,
): Promise<{ font: BitmapFont; missing: number[] }> {
  const added = { bold: style.bold && !face.bold, italic: style.italic && !face.italic };
  try {
    return draw(await OutlineFont.open(bytes, face), characters, height, added);
  } catch (error) {
    // opentype.js parses glyphs as they are used, and throws plain errors for damaged ones.
    throw new InputError(`cannot be read as a font: ${messageOf(error)}`, 'copy the file again, or use another font');
  }
}
