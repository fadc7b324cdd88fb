// Draws a font at one height for WinFont. The glyphs come from FreeType (freetype.ts) or from a BDF or PCF
// (x11-font.ts). This file finds the largest size at which they fit, and puts each glyph into its cell.

import type { BitmapFont } from '../../formats/bitmap-font.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { clamp } from '../../support/numbers.js';
import type { Characters } from './charsets.js';
import type { FontStyle } from './find-font.js';
import { readX11Font } from './font-file.js';
import { FreeTypeFace } from './freetype.js';
import { type Drawn, type GlyphSource, type Reach, thickened, toCell } from './glyphs.js';
import { unreadableFont } from './opentype-reader.js';
import { type FaceInfo, isSfnt } from './sfnt.js';
import { x11Face } from './x11-font.js';

/** Hinting moves the top and the bottom of a glyph by up to one row each. */
const HINTED_ROWS = 2;

/** Glyphs of one size, and the cell that they share. */
interface Fitted {
  glyphs: Drawn[];
  ascent: number;
  height: number;
  /** True if the glyphs are ready-made bitmaps, and not drawn from outlines. */
  bitmaps?: boolean;
}

type DrawAt = (glyphs: readonly number[], size: number) => Drawn[];

interface Outline extends Reach {
  glyph: number;
}

const rowsOf = ({ above, below }: Reach): number => above + below;

function widest(reaches: readonly Reach[]): Reach {
  if (reaches.length === 0) return { above: 0, below: 0 };
  return reaches.reduce((a, b) => ({ above: Math.max(a.above, b.above), below: Math.max(a.below, b.below) }));
}

function inkReaches(glyphs: readonly Drawn[]): Reach[] {
  return glyphs.flatMap(({ ink }) => (ink ? { above: ink.top, below: ink.height - ink.top } : []));
}

function centred(glyphs: Drawn[], reach: Reach, height: number): Fitted {
  return { glyphs, ascent: reach.above + ((height - rowsOf(reach)) >> 1), height };
}

/** The largest size whose hinted ink fits into `height` rows. `outlines` are in ems. */
function fitOutlines(drawAt: DrawAt, all: readonly number[], outlines: readonly Outline[], height: number): Fitted {
  const inEms = widest(outlines);
  // Trying the highest and the lowest glyph first rules out most sizes quickly.
  const extremes = [
    outlines.find(({ above }) => above === inEms.above),
    outlines.find(({ below }) => below === inEms.below),
  ].flatMap((outline) => outline?.glyph ?? []);
  // Without the upper limit, a font of only dots and dashes would be drawn huge.
  let size = rowsOf(inEms) > 0 ? clamp(Math.floor((height + HINTED_ROWS) / rowsOf(inEms)), 1, 4 * height) : height;
  for (;;) {
    // The vendor's Arial at 24 has 24 pixels to the em, where Liberation Sans would just fit at 25.
    if (size === height + 1) size = height;
    let rows = rowsOf(widest(inkReaches(drawAt(extremes, size))));
    if (rows <= height || size === 1) {
      const glyphs = drawAt(all, size);
      const reach = widest(inkReaches(glyphs));
      rows = rowsOf(reach);
      if (rows <= height || size === 1) return centred(glyphs, reach, height);
    }
    // Damaged hints add any number of rows, and single steps would then take minutes.
    size = Math.min(size - 1, Math.ceil((size * (height + HINTED_ROWS)) / rows));
  }
}

/**
 * Chooses the largest of a face's bitmap sizes up to `height`, or else a larger size whose pixels still fit. If no
 * `height` is given, the cell is as high as the smallest size needs.
 */
function fitBitmaps(drawAt: DrawAt, all: readonly number[], source: GlyphSource, height?: number): Fitted {
  const sizes = source.bitmapSizes.toSorted((a, b) => a - b);
  const within = sizes.filter((size) => size <= (height ?? 0));
  let fewestRows = Number.POSITIVE_INFINITY;
  for (const size of [...within.toReversed(), ...sizes.slice(within.length)]) {
    const glyphs = drawAt(all, size);
    const inks = inkReaches(glyphs);
    const line = widest([...inks, source.lineAt(size)]);
    const cell = height ?? Math.min(Math.max(1, rowsOf(line)), LIMITS.fontHeight);
    if (rowsOf(line) <= cell) return centred(glyphs, line, cell);
    if (rowsOf(widest(inks)) <= cell) return centred(glyphs, widest(inks), cell);
    fewestRows = Math.min(fewestRows, rowsOf(widest(inks)));
  }
  throw new InputError(
    `this font contains only bitmaps (of ${sizes.join(', ')} pixels), and these characters need ${fewestRows} rows`,
    `use a height of ${fewestRows} or more`,
  );
}

const ITALIC_SLANT = 0.21;
/** The glyph, usually a box, that a face shows for what it lacks. */
const NOTDEF = 0;

/** The font is intact, but draws none of the wanted characters. */
export class BlankFontError extends InputError {}

export interface RasterisedFont {
  font: BitmapFont;
  /** The code points that the face lacks. */
  missing: number[];
}

const isCharacter = (codePoint: number): boolean => !/[\p{Cc}\uFFFD]/u.test(String.fromCodePoint(codePoint));
const hasShape = (codePoint: number): boolean =>
  !/[\p{Cc}\p{Z}\p{DI}\u2800\uFFFD]/u.test(String.fromCodePoint(codePoint));

/** `added` is the style that the face itself lacks. */
function fitGlyphs(source: GlyphSource, glyphs: number[], added: FontStyle, height?: number): Fitted {
  const drawAt: DrawAt = (some, size) =>
    some.map((glyph) => {
      const drawn = source.draw(glyph, size, added.italic ? ITALIC_SLANT : 0);
      return added.bold ? thickened(drawn, Math.ceil(size / 32)) : drawn;
    });
  const outlines = glyphs.flatMap((glyph) => {
    const reach = source.outlineReach(glyph);
    return reach ? { ...reach, glyph } : [];
  });
  if (outlines.length === 0 && source.bitmapSizes.length > 0)
    return { ...fitBitmaps(drawAt, glyphs, source, height), bitmaps: true };
  return fitOutlines(drawAt, glyphs, outlines, height ?? 1);
}

function drawFont(
  source: GlyphSource,
  face: FaceInfo,
  style: FontStyle,
  characters: Characters,
  height?: number,
): RasterisedFont {
  const all = [...characters].map(([key, codePoint]) => ({ key, codePoint, glyph: source.glyphOf(codePoint) }));
  const found = all.filter(({ glyph }) => glyph !== undefined);
  const missing = all.filter(({ glyph }) => glyph === undefined).map(({ codePoint }) => codePoint);
  // If a symbol font is not installed, or only control codes are wanted, boxes are drawn so that the project builds.
  const chosen = found.length === 0 && (face.substitute || !missing.some(isCharacter)) ? all : found;
  const added = { bold: style.bold && !face.bold, italic: style.italic && !face.italic };
  const glyphs = chosen.map(({ glyph }) => glyph ?? NOTDEF);
  const fitted = fitGlyphs(source, glyphs, added, height);
  const font: BitmapFont = new Map();
  chosen.forEach(({ key, codePoint }, i) => {
    // The character map serves all of a face's bitmap sizes, and one of them may leave a glyph out.
    if (fitted.bitmaps && !fitted.glyphs[i].ink && hasShape(codePoint)) missing.push(codePoint);
    else font.set(key, toCell(fitted.glyphs[i], fitted.ascent, fitted.height));
  });
  const hasInk = fitted.glyphs.some(({ ink }) => ink);
  if (font.size === 0 || (!hasInk && !face.substitute && all.some(({ codePoint }) => hasShape(codePoint)))) {
    const cause = found.length === 0 ? 'has none of these characters' : 'draws no pixels for any of these characters';
    throw new BlankFontError(`the font ${cause}`, 'check the script and the regions, or use another font');
  }
  return { font, missing: missing.filter(isCharacter) };
}

/**
 * Draws characters at one size, into cells that are `height` pixels high. The keys of `characters` become the character
 * codes. Only for a BDF or PCF may the height be left out.
 */
export async function rasteriseFont(
  bytes: Uint8Array,
  face: FaceInfo,
  style: FontStyle,
  characters: Characters,
  height?: number,
): Promise<RasterisedFont> {
  const x11 = isSfnt(bytes) ? undefined : readX11Font(bytes);
  try {
    const source = x11
      ? x11Face(x11)
      : await FreeTypeFace.open(bytes, face.index, [...characters.values()], face.instance);
    return drawFont(source, face, style, characters, height);
  } catch (error) {
    // WebAssembly throws this if a damaged font makes FreeType crash.
    if (error instanceof Error && error.name === 'RuntimeError') throw unreadableFont('it is damaged');
    throw error;
  }
}
