import { decodeAs } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { largest } from '../../support/numbers.js';
import type { BitmapFont } from '../fonts/bitmap-font.js';
import { rasterOf } from '../picture.js';

interface BdfGlyph {
  code: number;
  advance: number;
  /** Width, height, and the offset of the lower left corner from the origin. */
  box: number[];
  rows: string[];
}

export function isBdf(text: string): boolean {
  return /^STARTFONT/m.test(text.slice(0, 2000));
}

function numbers(words: string[], count: number, line: number): number[] {
  const values = words.slice(1, count + 1).map(Number);
  if (
    values.length === count &&
    values.every((value) => Number.isInteger(value) && Math.abs(value) <= LIMITS.fontHeight)
  )
    return values;
  throw new InputError(
    `line ${line}: ${words[0]} needs ${count} whole numbers of at most ${LIMITS.fontHeight}`,
    'export the font again',
  );
}

function readGlyphs(lines: readonly string[]): Map<number, BdfGlyph> {
  const glyphs = new Map<number, BdfGlyph>();
  let glyph: BdfGlyph | undefined;
  let inBitmap = false;
  lines.forEach((line, index) => {
    const words = line.trim().split(/\s+/);
    if (words[0] === 'STARTCHAR') glyph = { code: -1, advance: 0, box: [0, 0, 0, 0], rows: [] };
    else if (!glyph || words[0] === '') return;
    else if (words[0] === 'ENDCHAR') {
      glyphs.set(glyph.code, glyph);
      [glyph, inBitmap] = [undefined, false];
    } else if (inBitmap) glyph.rows.push(words[0]);
    else if (words[0] === 'ENCODING') glyph.code = Number(words[1]);
    else if (words[0] === 'DWIDTH') [glyph.advance] = numbers(words, 1, index + 1);
    else if (words[0] === 'BBX') glyph.box = numbers(words, 4, index + 1);
    else if (words[0] === 'BITMAP') inBitmap = true;
  });
  if (!lines.some((line) => line.startsWith('ENDFONT'))) {
    throw new InputError(`cut short at line ${lines.length}: there is no ENDFONT`, 'copy or export the file again');
  }
  return glyphs;
}

/** A Unicode font is laid out as CP1252, like a WinFont of script 0. Any other keeps its own codes. */
export function decodeBdf(lines: readonly string[]): BitmapFont {
  const all = readGlyphs(lines);
  const isUnicode = lines.some((line) => /^CHARSET_REGISTRY\s+"?ISO10646/i.test(line));
  const chosen = new Map<number, BdfGlyph>();
  for (let code = 0; code < 256; code++) {
    const glyph = all.get(isUnicode ? decodeAs(Uint8Array.of(code), 'cp1252').charCodeAt(0) : code);
    if (glyph && (glyph.advance > 0 || glyph.box[0] > 0)) chosen.set(code, glyph);
  }
  if (chosen.size === 0)
    throw new InputError('the font has no characters with the codes 0..255', 'choose another font');
  const boxes = [...chosen.values()].map(({ box }) => box);
  const property = (name: string): number =>
    Math.min(Number(lines.find((line) => line.startsWith(name))?.slice(name.length)) | 0, LIMITS.fontHeight);
  const ascent = largest([1, property('FONT_ASCENT'), ...boxes.map(([, height, , bottom]) => height + bottom)]);
  const descent = largest([property('FONT_DESCENT'), ...boxes.map(([, , , bottom]) => -bottom)]);
  return new Map(
    [...chosen].map(([code, { advance, box, rows }]) => {
      const [width, height, offset, bottom] = box;
      const left = Math.max(offset, 0);
      const top = ascent - bottom - height;
      const bit = (x: number, y: number): number =>
        x >= 0 && x < width && y >= 0 && y < height ? (Number.parseInt(rows[y]?.[x >> 2], 16) >> (3 - (x & 3))) & 1 : 0;
      return [code, rasterOf(Math.max(advance, left + width), ascent + descent, (x, y) => bit(x - left, y - top))];
    }),
  );
}
