import { InputError } from '../../support/errors.js';
import type { BitmapFont } from './bitmap-font.js';
import type { Characters } from './charsets.js';
import type { FontStyle } from './find-font.js';
import { type DrawAt, type Fitted, fitBitmaps, fitOutlines } from './fit-size.js';
import { readX11Font } from './font-file.js';
import { withoutOptimising } from './freetype-abi.js';
import { FreeTypeFace } from './freetype-face.js';
import { type GlyphSource, thickened, toCell } from './glyphs.js';
import { type FaceInfo, isSfnt } from './sfnt.js';
import { unreadableFont } from './sfnt-tables.js';
import { X11Face } from './x11-font.js';

const ITALIC_SLANT = 0.21;
/** The glyph, usually a box, that a face shows for what it lacks. */
const NOTDEF = 0;

export interface RasterisedFont {
  font: BitmapFont;
  /** The code points that the face lacks. */
  missing: number[];
}

const isCharacter = (codePoint: number): boolean => !/[\p{Cc}\uFFFD]/u.test(String.fromCodePoint(codePoint));
const hasShape = (codePoint: number): boolean =>
  !/[\p{Cc}\p{Z}\p{DI}\u2800\uFFFD]/u.test(String.fromCodePoint(codePoint));

/** `added` is the style that the face itself lacks. */
function fit(source: GlyphSource, glyphs: number[], added: FontStyle, height?: number): Fitted & { bitmaps: boolean } {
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
  return { ...fitOutlines(drawAt, glyphs, outlines, height ?? 1), bitmaps: false };
}

function draw(
  source: GlyphSource,
  face: FaceInfo,
  style: FontStyle,
  characters: Characters,
  height?: number,
): RasterisedFont {
  const all = [...characters].map(([key, codePoint]) => ({ key, codePoint, glyph: source.glyphOf(codePoint) }));
  const found = all.filter(({ glyph }) => glyph !== undefined);
  const missing = all.filter(({ glyph }) => glyph === undefined).map(({ codePoint }) => codePoint);
  // A project still builds, with boxes, where its symbol font is not installed. So does a font of control codes.
  const chosen = found.length === 0 && (face.substitute || !missing.some(isCharacter)) ? all : found;
  const added = { bold: style.bold && !face.bold, italic: style.italic && !face.italic };
  const glyphs = chosen.map(({ glyph }) => glyph ?? NOTDEF);
  const fitted = fit(source, glyphs, added, height);
  const font: BitmapFont = new Map();
  chosen.forEach(({ key, codePoint }, i) => {
    // The character map serves all of a face's bitmap sizes, and one of them may leave a glyph out.
    if (fitted.bitmaps && !fitted.glyphs[i].ink && hasShape(codePoint)) missing.push(codePoint);
    else font.set(key, toCell(fitted.glyphs[i], fitted.ascent, fitted.height));
  });
  const hasInk = fitted.glyphs.some(({ ink }) => ink);
  if (font.size === 0 || (!hasInk && !face.substitute && all.some(({ codePoint }) => hasShape(codePoint)))) {
    const cause = found.length === 0 ? 'has none of these characters' : 'has no ink for any of these characters';
    throw new InputError(`the font ${cause}`, 'check the script and the regions, or use another font');
  }
  return { font, missing: missing.filter(isCharacter) };
}

/**
 * Draws characters at one size, into cells `height` dots high, under the keys that `characters` gives them.
 * Only a BDF or PCF can do without a height.
 */
export async function rasteriseFont(
  bytes: Uint8Array,
  face: FaceInfo,
  style: FontStyle,
  characters: Characters,
  height?: number,
): Promise<RasterisedFont> {
  const drawFrom = (source: GlyphSource): RasterisedFont => draw(source, face, style, characters, height);
  const x11 = isSfnt(bytes) ? undefined : readX11Font(bytes);
  if (x11) return drawFrom(new X11Face(x11));
  try {
    return await withoutOptimising(() => FreeTypeFace.open(bytes, face.index, [...characters.values()]).then(drawFrom));
  } catch (error) {
    // This is how WebAssembly stops FreeType where a damaged font leads it astray.
    if (error instanceof Error && error.name === 'RuntimeError') throw unreadableFont('it is damaged');
    throw error;
  }
}
