import { cp1252Code, decodeAs } from '../../support/encodings.js';
import { range } from '../../support/numbers.js';
import { cmapOf, parseTables, unreadableFont } from './opentype-reader.js';
import type { ReadTable } from './sfnt.js';

/** The codes under which a character map may hold a character, in order of preference. */
type CodesOf = (codePoint: number) => number[];

type GlyphsByCode = Record<number, number | undefined>;

/** Where symbol fonts such as Wingdings keep their characters. */
const SYMBOL_AREA = 0xf000;
const UNICODE_CODES = 0x110000;

/** The platform and encoding ids of each kind of map, in order of preference. */
const ENCODINGS = {
  unicode: ['3,10', '0,4', '3,1', '0,6', '0,3', '0,2', '0,1', '0,0'],
  symbol: ['3,0'],
  macRoman: ['1,0'],
};

/**
 * Copies a character map, and empties the ranges that hold no wanted code. opentype.js lists every code of every range:
 * tens of thousands in a Chinese font, and billions in a damaged one.
 */
function wantedRanges(stored: Buffer, format: number, wanted: readonly number[]): Buffer {
  const map = Buffer.from(stored);
  const [size, count] = format === 4 ? [2, map.readUInt16BE(6) >> 1] : [4, map.readUInt32BE(12)];
  let codes = 0;
  for (let i = 0; i < count; i++) {
    const firstAt = format === 4 ? 16 + 2 * (count + i) : 16 + 12 * i;
    const lastAt = format === 4 ? 14 + 2 * i : firstAt + 4;
    const first = map.readUIntBE(firstAt, size);
    const last = map.readUIntBE(lastAt, size);
    codes += Math.max(0, last - first + 1);
    if (wanted.some((code) => code >= first && code <= last)) continue;
    map.writeUIntBE(1, firstAt, size);
    map.writeUIntBE(0, lastAt, size);
  }
  if (codes > UNICODE_CODES) throw unreadableFont('its character map is damaged');
  return map;
}

/** The last map that was parsed. Projects often draw the same characters at several sizes, and parsing can be slow. */
let latest: { cmap: Buffer; glyphs: GlyphsByCode } | undefined;

/** Formats 0 and 6 are read here, because opentype.js refuses format 6, and accepts format 0 only for the Macintosh. */
function glyphsIn(map: Buffer, wanted: readonly number[]): GlyphsByCode {
  const format = map.readUInt16BE();
  if (format === 0) return map.subarray(6, 6 + 256);
  if (format === 6) {
    const [first, count] = [map.readUInt16BE(6), map.readUInt16BE(8)];
    return Object.fromEntries(range(0, count - 1).map((i) => [first + i, map.readUInt16BE(10 + 2 * i)]));
  }
  if (![4, 12, 13].includes(format)) throw unreadableFont(`its character map has the unsupported format ${format}`);
  const cmap = cmapOf(wantedRanges(map, format, wanted));
  if (!latest?.cmap.equals(cmap)) latest = { cmap, glyphs: parseTables({ cmap }).tables.cmap.glyphIndexMap };
  return latest.glyphs;
}

/** Chooses a map. opentype.js would take the last one, and cannot tell a symbol map from a Unicode map. */
function mapFor(cmap: Buffer, encodings: readonly string[]): Buffer | undefined {
  const records = range(0, cmap.readUInt16BE(2) - 1).map((i) => 4 + 8 * i);
  const labels = records.map((at) => `${cmap.readUInt16BE(at)},${cmap.readUInt16BE(at + 2)}`);
  const best = encodings.find((encoding) => labels.includes(encoding));
  return best === undefined ? undefined : cmap.subarray(cmap.readUInt32BE(records[labels.indexOf(best)] + 4));
}

function symbolCodes(codePoint: number): number[] {
  const code = codePoint < 256 ? codePoint : cp1252Code(String.fromCodePoint(codePoint));
  return code ? [codePoint, SYMBOL_AREA + code] : [codePoint];
}

function macRomanCodes(): CodesOf {
  const characters = decodeAs(Uint8Array.from(range(0, 255)), 'macintosh');
  return (codePoint) => [characters.indexOf(String.fromCodePoint(codePoint))];
}

/** The glyph of each of these characters that the face has. */
export function glyphsOfCharacters(table: ReadTable, codePoints: readonly number[]): Map<number, number> {
  const cmap = table('cmap');
  if (!cmap) throw unreadableFont('it has no character map');
  const found = new Map<number, number>();
  const search = (map: Buffer | undefined, codesOf: CodesOf): void => {
    const glyphs = map ? glyphsIn(map, codePoints.flatMap(codesOf)) : {};
    for (const codePoint of codePoints) {
      const glyph = codesOf(codePoint)
        .map((code) => glyphs[code])
        .find(Boolean);
      if (glyph && !found.has(codePoint)) found.set(codePoint, glyph);
    }
  };
  const [unicode, symbol] = [mapFor(cmap, ENCODINGS.unicode), mapFor(cmap, ENCODINGS.symbol)];
  if (symbol) search(symbol, symbolCodes);
  if (unicode) search(unicode, (codePoint) => [codePoint]);
  if (!symbol && !unicode) search(mapFor(cmap, ENCODINGS.macRoman), macRomanCodes());
  return found;
}
