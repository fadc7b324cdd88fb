import { cp1252Code, decodeAs } from '../../support/encodings.js';
import { range } from '../../support/numbers.js';
import { cmapOf, parseTables } from './opentype-reader.js';
import { type ReadTable, unreadableFont } from './sfnt-tables.js';

/** Undefined if the face lacks the character. */
export type GlyphOf = (codePoint: number) => number | undefined;

/** Where symbol fonts such as Wingdings keep their characters. */
const SYMBOL_AREA = 0xf000;
const UNICODE_CODES = 0x110000;

/** Platform and encoding, the best first. */
const ENCODINGS = {
  unicode: ['3,10', '0,4', '3,1', '0,6', '0,3', '0,2', '0,1', '0,0'],
  symbol: ['3,0'],
  macRoman: ['1,0'],
};

/** opentype.js lists every code of every range, and a damaged range may hold billions. */
function checkRanges(map: Buffer, format: number): void {
  const count = format === 4 ? map.readUInt16BE(6) >> 1 : map.readUInt32BE(12);
  let codes = 0;
  for (let i = 0; i < count; i++) {
    const first = format === 4 ? map.readUInt16BE(16 + 2 * (count + i)) : map.readUInt32BE(16 + 12 * i);
    const last = format === 4 ? map.readUInt16BE(14 + 2 * i) : map.readUInt32BE(20 + 12 * i);
    codes += Math.max(0, last - first + 1);
  }
  if (codes > UNICODE_CODES) throw unreadableFont('its character map is damaged');
}

/** Glyphs by code. opentype.js refuses format 6, and format 0 on any platform but the Macintosh. */
function glyphsIn(map: Buffer): Record<number, number | undefined> {
  const format = map.readUInt16BE();
  if (format === 0) return map.subarray(6, 6 + 256);
  if (format === 6) {
    const [first, count] = [map.readUInt16BE(6), map.readUInt16BE(8)];
    return Object.fromEntries(range(0, count - 1).map((i) => [first + i, map.readUInt16BE(10 + 2 * i)]));
  }
  if (![4, 12, 13].includes(format)) throw unreadableFont(`its character map is of format ${format}`);
  checkRanges(map, format);
  return parseTables({ cmap: cmapOf(map) }).tables.cmap.glyphIndexMap;
}

/** opentype.js would take the last map, and not tell a symbol font's from a Unicode one. */
function mapFor(cmap: Buffer, encodings: readonly string[]): GlyphOf | undefined {
  const records = range(0, cmap.readUInt16BE(2) - 1).map((i) => 4 + 8 * i);
  const labels = records.map((at) => `${cmap.readUInt16BE(at)},${cmap.readUInt16BE(at + 2)}`);
  const best = encodings.find((encoding) => labels.includes(encoding));
  if (!best) return undefined;
  const glyphs = glyphsIn(cmap.subarray(cmap.readUInt32BE(records[labels.indexOf(best)] + 4)));
  return (code) => glyphs[code] || undefined;
}

function readCmap(cmap: Buffer): GlyphOf {
  const [unicode, symbol] = [mapFor(cmap, ENCODINGS.unicode), mapFor(cmap, ENCODINGS.symbol)];
  if (symbol) {
    return (codePoint) => {
      const code = codePoint < 256 ? codePoint : cp1252Code(String.fromCodePoint(codePoint));
      return symbol(codePoint) ?? (code ? symbol(SYMBOL_AREA + code) : undefined) ?? unicode?.(codePoint);
    };
  }
  if (unicode) return unicode;
  const macRoman = mapFor(cmap, ENCODINGS.macRoman);
  const characters = decodeAs(Uint8Array.from(range(0, 255)), 'macintosh');
  return (codePoint) => macRoman?.(characters.indexOf(String.fromCodePoint(codePoint)));
}

/** A project usually draws one face at several sizes, and a CJK map is slow to read. */
let latest: { cmap: Buffer; glyphOf: GlyphOf } | undefined;

export function characterMapOf(table: ReadTable): GlyphOf {
  const stored = table('cmap');
  if (!stored) throw unreadableFont('it has no character map');
  if (!latest?.cmap.equals(stored)) {
    const cmap = Buffer.from(stored);
    latest = { cmap, glyphOf: readCmap(cmap) };
  }
  return latest.glyphOf;
}
