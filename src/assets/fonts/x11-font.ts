import type { BitmapFont } from '../../formats/bitmap-font.js';
import { rasterOf } from '../../formats/picture.js';
import { cp1252Code, decodeAs, decodeText } from '../../support/encodings.js';
import { InputError, unlessInputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { largest, range } from '../../support/numbers.js';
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

/** A BDF or PCF as a face with a single size. It works with any script, provided that its character set is known. */
export function x11Face(font: X11Font): GlyphSource {
  const encoding = font.charset.replace(/^(microsoft|ibm)-/i, '').replace(/^ISO646.*/i, 'ascii');
  const codes = Uint8Array.from(range(0, 255));
  // The character at each code, if this is a single-byte character set that we know.
  const repertoire = isUnicode(font) ? undefined : unlessInputError(() => decodeAs(codes, encoding));
  const codeOf = (codePoint: number): number | undefined => {
    if (isUnicode(font)) return codePoint;
    if (codePoint === 0xfffd) return undefined;
    const character = String.fromCodePoint(codePoint);
    // A font of an unknown character set is treated like a symbol font.
    return repertoire ? repertoire.indexOf(character) : cp1252Code(character);
  };
  return {
    bitmapSizes: [Math.max(1, font.line.above + font.line.below)],
    outlineReach: () => undefined,
    lineAt: () => font.line,
    glyphOf(codePoint): number | undefined {
      const code = codeOf(codePoint) ?? -1;
      return code >= 0 && takesRoom(font.glyphs.get(code)) ? code : undefined;
    },
    draw(code, _size, slant): Drawn {
      const { advance, box, pixel } = font.glyphs.get(code) as X11Glyph;
      const [width, height, left, bottom] = box;
      const ink = trimmed({ ...rasterOf(Math.max(width, 0), Math.max(height, 0), pixel), left, top: bottom + height });
      return { ink: ink && slanted(ink, slant), advance };
    },
  };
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

/** How far to search for STARTFONT, since comments may come before it. */
export const BDF_HEAD_BYTES = 4000;

export function isBdf(bytes: Uint8Array): boolean {
  return /^STARTFONT/m.test(decodeText(bytes.subarray(0, BDF_HEAD_BYTES)));
}

function wholeNumbers(words: string[], count: number, line: number): number[] {
  const values = words.slice(1, count + 1).map(Number);
  const isValid = (value: number): boolean => Number.isInteger(value) && Math.abs(value) <= LIMITS.fontHeight;
  if (values.length === count && values.every(isValid)) return values;
  throw new InputError(
    `line ${line}: ${words[0]} needs ${count} whole numbers of at most ${LIMITS.fontHeight}`,
    'export the font again',
  );
}

function readBdfGlyphs(lines: readonly string[]): Map<number, X11Glyph> {
  const glyphs = new Map<number, X11Glyph>();
  let glyph: { code: number; advance: number; box: number[]; rows: string[] } | undefined;
  let inBitmap = false;
  lines.forEach((line, index) => {
    const words = line.trim().split(/\s+/);
    if (words[0] === 'STARTCHAR') glyph = { code: -1, advance: 0, box: [0, 0, 0, 0], rows: [] };
    else if (!glyph || words[0] === '') return;
    else if (words[0] === 'ENDCHAR') {
      const { code, advance, box, rows } = glyph;
      const pixel = (x: number, y: number): number => (Number.parseInt(rows[y]?.[x >> 2], 16) >> (3 - (x & 3))) & 1;
      glyphs.set(code, { advance, box, pixel });
      [glyph, inBitmap] = [undefined, false];
    } else if (inBitmap) glyph.rows.push(words[0]);
    else if (words[0] === 'ENCODING') glyph.code = Number(words[1]);
    else if (words[0] === 'DWIDTH') [glyph.advance] = wholeNumbers(words, 1, index + 1);
    else if (words[0] === 'BBX') glyph.box = wholeNumbers(words, 4, index + 1);
    else if (words[0] === 'BITMAP') inBitmap = true;
  });
  if (!lines.some((line) => line.startsWith('ENDFONT'))) {
    throw new InputError(
      `the file ends too early, at line ${lines.length}: there is no ENDFONT`,
      'copy or export the file again',
    );
  }
  return glyphs;
}

export function parseBdf(lines: readonly string[]): X11Font {
  const property = (name: string): string =>
    (lines.find((line) => line.startsWith(name)) ?? '').slice(name.length).replaceAll('"', '').trim();
  return {
    glyphs: readBdfGlyphs(lines),
    charset: `${property('CHARSET_REGISTRY')}-${property('CHARSET_ENCODING')}`,
    line: { above: Number(property('FONT_ASCENT')) | 0, below: Number(property('FONT_DESCENT')) | 0 },
  };
}
