import { cp1252Code, decodeAs } from '../../support/encodings.js';
import { attempt, InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { largest, range } from '../../support/numbers.js';
import { rasterOf } from '../picture.js';
import type { BitmapFont } from './bitmap-font.js';
import { type Drawn, type GlyphSource, type Reach, slanted, trimmed } from './glyphs.js';

export interface X11Glyph {
  advance: number;
  /** Width, height, and the offset of the lower left corner from the origin. */
  box: number[];
  /** From the top left of the box. */
  pixel(x: number, y: number): number;
}

/** What a BDF holds, or its compiled form, a PCF. */
export interface X11Font {
  glyphs: Map<number, X11Glyph>;
  /** Such as ISO10646-1 or KOI8-R. */
  charset: string;
  line: Reach;
}

const isUnicode = ({ charset }: X11Font): boolean => /^ISO10646/i.test(charset);

const takesRoom = (glyph?: X11Glyph): glyph is X11Glyph => !!glyph && (glyph.advance > 0 || glyph.box[0] > 0);

/** A face of one size, which serves any script if its character set is known. */
export class X11Face implements GlyphSource {
  readonly bitmapSizes: number[];
  /** The character at each code, in a single-byte character set that we know. */
  private readonly repertoire: string | undefined;

  constructor(private readonly font: X11Font) {
    this.bitmapSizes = [Math.max(1, font.line.above + font.line.below)];
    const encoding = font.charset.replace(/^(microsoft|ibm)-/i, '').replace(/^ISO646.*/i, 'ascii');
    const codes = Uint8Array.from(range(0, 255));
    this.repertoire = isUnicode(font) ? undefined : attempt(() => decodeAs(codes, encoding));
  }

  glyphOf(codePoint: number): number | undefined {
    const code = this.codeOf(codePoint) ?? -1;
    return code >= 0 && takesRoom(this.font.glyphs.get(code)) ? code : undefined;
  }

  outlineReach(): undefined {
    return undefined;
  }

  lineAt(): Reach {
    return this.font.line;
  }

  draw(code: number, _size: number, slant: number): Drawn {
    const { advance, box, pixel } = this.font.glyphs.get(code) as X11Glyph;
    const [width, height, left, bottom] = box;
    const ink = trimmed({ ...rasterOf(Math.max(width, 0), Math.max(height, 0), pixel), left, top: bottom + height });
    return { ink: ink && slanted(ink, slant), advance };
  }

  private codeOf(codePoint: number): number | undefined {
    if (isUnicode(this.font)) return codePoint;
    if (codePoint === 0xfffd) return undefined;
    const character = String.fromCodePoint(codePoint);
    // A font of an unknown character set is taken as a symbol font is.
    return this.repertoire ? this.repertoire.indexOf(character) : cp1252Code(character);
  }
}

/** Every glyph keeps its whole box, in cells as high as the font's line. */
function cellsOf(chosen: Map<number, X11Glyph>, line: Reach): BitmapFont {
  const boxes = [...chosen.values()].map(({ box }) => box);
  const bounded = (rows: number): number => Math.min(rows, LIMITS.fontHeight);
  const ascent = largest([1, bounded(line.above), ...boxes.map(([, height, , bottom]) => height + bottom)]);
  const descent = largest([bounded(line.below), ...boxes.map(([, , , bottom]) => -bottom)]);
  return new Map(
    [...chosen].map(([code, { advance, box, pixel }]) => {
      const [width, height, offset, bottom] = box;
      const left = Math.max(offset, 0);
      const top = ascent - bottom - height;
      const bit = (x: number, y: number): number => (x >= 0 && x < width && y >= 0 && y < height ? pixel(x, y) : 0);
      return [code, rasterOf(Math.max(advance, left + width), ascent + descent, (x, y) => bit(x - left, y - top))];
    }),
  );
}

/** A Unicode font is laid out as CP1252, like a WinFont of script 0. Any other keeps its own codes. */
export function inOwnLayout(font: X11Font): BitmapFont {
  const chosen = new Map<number, X11Glyph>();
  for (let code = 0; code < 256; code++) {
    const glyph = font.glyphs.get(isUnicode(font) ? decodeAs(Uint8Array.of(code), 'cp1252').charCodeAt(0) : code);
    if (takesRoom(glyph)) chosen.set(code, glyph);
  }
  if (chosen.size === 0)
    throw new InputError('the font has no characters with the codes 0..255', 'choose another font');
  return cellsOf(chosen, font.line);
}
