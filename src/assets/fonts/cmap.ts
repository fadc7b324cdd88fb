/** A character map that maps nothing. opentype.js gets this, because it would unpack every entry of the real one. */
export const EMPTY_CMAP = Buffer.from(
  '0000 0001 0003 000a 0000000c  000c 0000 00000010 00000000 00000000'.replaceAll(' ', ''),
  'hex',
);

function inSegments(table: Buffer, code: number): number {
  const stride = table.readUInt16BE(6);
  for (let at = 14; at < 14 + stride; at += 2) {
    if (table.readUInt16BE(at) < code) continue;
    const [start, delta, offset] = [1, 2, 3].map((column) => table.readUInt16BE(at + 2 + column * stride));
    if (start > code) return 0;
    if (offset === 0) return (code + delta) & 0xffff;
    const glyph = table.readUInt16BE(at + 2 + 3 * stride + offset + 2 * (code - start));
    return glyph && (glyph + delta) & 0xffff;
  }
  return 0;
}

function inGroups(table: Buffer, code: number): number {
  for (let at = 16, end = at + 12 * table.readUInt32BE(12); at < end; at += 12) {
    const start = table.readUInt32BE(at);
    if (code <= table.readUInt32BE(at + 4)) return code < start ? 0 : table.readUInt32BE(at + 8) + code - start;
  }
  return 0;
}

/** Looks a code point up in a font's Unicode or symbol map; 0 if it has no glyph. */
export function characterMap(cmap: Buffer): (codePoint: number) => number {
  const tables = Array.from({ length: cmap.readUInt16BE(2) }, (_, i) => 4 + 8 * i)
    .filter((at) => [0, 3].includes(cmap.readUInt16BE(at)))
    .map((at) => cmap.subarray(cmap.readUInt32BE(at + 4)));
  const [groups, segments] = [12, 4].map((format) => tables.findLast((table) => table.readUInt16BE() === format));
  if (groups) return (code) => inGroups(groups, code);
  if (segments) return (code) => inSegments(segments, code);
  throw new RangeError('it has no Unicode character map');
}
