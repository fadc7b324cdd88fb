import { asBuffer, latin1Text } from '../../support/bytes.js';
import { sum } from '../../support/numbers.js';
import { EMPTY_CMAP } from './cmap.js';

/** Gives a range of a font file, shorter where the file ends. Searching for a family must not read whole files. */
export type ReadRange = (offset: number, length: number) => Buffer;

export interface FaceInfo {
  /** Where its table directory starts: 0, but for a face in a collection. */
  offset: number;
  /** Its Windows family names first, then its full names. */
  names: string[];
  bold: boolean;
  italic: boolean;
}

const ENTRY_BYTES = 16;
const [FAMILY, FULL_NAME] = [1, 4];
/** Text shaping is of no use for single glyphs, and its tables are slow to parse. */
const UNNEEDED = ['GDEF', 'GPOS', 'GSUB', 'kern', 'gasp', 'SVG ', 'COLR', 'CPAL', 'meta'];

/** Version 3 of the table of glyph names, which holds none. */
const NAMELESS_POST = Buffer.alloc(32).fill(3, 1, 2);

export function isOutlineFont(bytes: Uint8Array): boolean {
  return ['\0\x01\0\0', 'OTTO', 'true', 'ttcf'].includes(latin1Text(bytes, 0, 4));
}

export function rangesOf(bytes: Uint8Array): ReadRange {
  return (offset, length) => asBuffer(bytes).subarray(offset, offset + length);
}

function directory(read: ReadRange, offset: number): Map<string, Buffer> {
  const count = read(offset + 4, 2).readUInt16BE();
  const entries = read(offset + 12, count * ENTRY_BYTES);
  return new Map(
    Array.from({ length: count }, (_, i) => entries.subarray(i * ENTRY_BYTES, (i + 1) * ENTRY_BYTES)).map((entry) => [
      latin1Text(entry, 0, 4),
      entry,
    ]),
  );
}

function namesIn(table: Buffer): string[] {
  const found: Record<number, string[]> = { [FAMILY]: [], [FULL_NAME]: [] };
  for (let i = 0; i < table.readUInt16BE(2); i++) {
    const field = (index: number): number => table.readUInt16BE(6 + 12 * i + 2 * index);
    const start = table.readUInt16BE(4) + field(5);
    const isMacRoman = field(0) === 1;
    if (!found[field(3)]) continue;
    const text = Buffer.from(table.subarray(start, start + field(4)));
    found[field(3)].push(isMacRoman ? text.toString('latin1') : text.swap16().toString('utf16le'));
  }
  return [...found[FAMILY], ...found[FULL_NAME]];
}

function faceAt(read: ReadRange, offset: number): FaceInfo {
  const tables = directory(read, offset);
  const table = (tag: string): Buffer => {
    const entry = tables.get(tag) ?? Buffer.alloc(ENTRY_BYTES);
    return read(entry.readUInt32BE(8), Math.min(entry.readUInt32BE(12), 0x20000));
  };
  const style = table('head').readUInt16BE(44);
  return { offset, names: namesIn(table('name')), bold: (style & 1) !== 0, italic: (style & 2) !== 0 };
}

/** The faces in a .ttf, .otf or .ttc; none if the file is damaged or of another kind. */
export function facesIn(read: ReadRange): FaceInfo[] {
  try {
    const head = read(0, 12);
    if (!isOutlineFont(head)) return [];
    if (latin1Text(head, 0, 4) !== 'ttcf') return [faceAt(read, 0)];
    return Array.from({ length: Math.min(head.readUInt32BE(8), 256) }, (_, i) =>
      faceAt(read, read(12 + 4 * i, 4).readUInt32BE()),
    );
  } catch (error) {
    if (error instanceof RangeError) return [];
    throw error;
  }
}

/** One face as a font file of its own, for opentype.js, which reads no collections; and its character map. */
export function extractFace(bytes: Uint8Array, { offset }: FaceInfo): { file: ArrayBuffer; cmap: Buffer } {
  const read = rangesOf(bytes);
  const tables = new Map<string, Buffer>();
  for (const [tag, entry] of directory(read, offset)) {
    const table = read(entry.readUInt32BE(8), entry.readUInt32BE(12));
    if (table.length < entry.readUInt32BE(12)) throw new RangeError('the file is cut short');
    if (!UNNEEDED.includes(tag)) tables.set(tag, table);
  }
  const cmap = tables.get('cmap') ?? EMPTY_CMAP;
  tables.set('cmap', EMPTY_CMAP);
  if (tables.has('post')) tables.set('post', NAMELESS_POST);
  let at = 12 + tables.size * ENTRY_BYTES;
  const file = new ArrayBuffer(at + sum([...tables.values()].map((table) => table.length)));
  const out = Buffer.from(file);
  out.set(read(offset, 4));
  out.writeUInt16BE(tables.size, 4);
  [...tables].forEach(([tag, table], i) => {
    out.write(tag, 12 + i * ENTRY_BYTES, 'latin1');
    out.writeUInt32BE(at, 12 + i * ENTRY_BYTES + 8);
    out.writeUInt32BE(table.length, 12 + i * ENTRY_BYTES + 12);
    out.set(table, at);
    at += table.length;
  });
  return { file, cmap };
}
