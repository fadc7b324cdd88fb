import { decodeText } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { X11Font, X11Glyph } from '../fonts/x11-font.js';

interface BdfGlyph {
  code: number;
  advance: number;
  box: number[];
  rows: string[];
}

/** Comments may stand before STARTFONT. */
export const BDF_HEAD_BYTES = 4000;

export function isBdf(bytes: Uint8Array): boolean {
  return /^STARTFONT/m.test(decodeText(bytes.subarray(0, BDF_HEAD_BYTES)));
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

export function parseBdf(lines: readonly string[]): X11Font {
  const glyphs = new Map<number, X11Glyph>();
  for (const [code, { advance, box, rows }] of readGlyphs(lines)) {
    const pixel = (x: number, y: number): number => (Number.parseInt(rows[y]?.[x >> 2], 16) >> (3 - (x & 3))) & 1;
    glyphs.set(code, { advance, box, pixel });
  }
  const property = (name: string): string =>
    (lines.find((line) => line.startsWith(name)) ?? '').slice(name.length).replaceAll('"', '').trim();
  return {
    glyphs,
    charset: `${property('CHARSET_REGISTRY')}-${property('CHARSET_ENCODING')}`,
    line: { above: Number(property('FONT_ASCENT')) | 0, below: Number(property('FONT_DESCENT')) | 0 },
  };
}
