import { asBuffer, latin1Text } from '../../support/bytes.js';
import { attempt } from '../../support/errors.js';
import { BDF_HEAD_BYTES, isBdf } from '../formats/bdf.js';
import { inflated } from '../formats/inflate.js';
import { isPcf } from '../formats/pcf.js';

/** Gives a range of a font file, shorter where the file ends. Searching for a family must not read whole files. */
export type ReadRange = (offset: number, length: number) => Buffer;

export interface FaceInfo {
  /** Its place in a collection, or 0. */
  index: number;
  /** Its Windows family names first, then its full names. */
  names: string[];
  weight: number;
  bold: boolean;
  italic: boolean;
  /** It stands in for a family that was not found. */
  substitute?: boolean;
}

/** Gives a table by its tag, or undefined if the face has none. */
type ReadTable = (tag: string) => Buffer | undefined;

export const WEIGHTS = { regular: 400, bold: 700 };

const [FAMILY, FULL_NAME] = [1, 4];
const MOST_TABLE_BYTES = 0x20000;

/** TrueType, OpenType, OTB, a collection or WOFF. */
export function isSfnt(bytes: Uint8Array): boolean {
  return ['\0\x01\0\0', 'OTTO', 'true', 'ttcf', 'wOFF'].includes(latin1Text(bytes, 0, 4));
}

export function rangesOf(bytes: Uint8Array): ReadRange {
  return (offset, length) => asBuffer(bytes).subarray(offset, offset + length);
}

function entryOf(directory: Buffer, entryBytes: number, tag: string): Buffer | undefined {
  for (let at = 0; at < directory.length; at += entryBytes) {
    if (latin1Text(directory, at, at + 4) === tag) return directory.subarray(at);
  }
  return undefined;
}

function plainTables(read: ReadRange, offset: number): ReadTable {
  const directory = read(offset + 12, 16 * read(offset + 4, 2).readUInt16BE());
  // FreeType would pass over a table that is cut short, and draw without its hints.
  let end = 1;
  for (let at = 0; at < directory.length; at += 16)
    end = Math.max(end, directory.readUInt32BE(at + 8) + directory.readUInt32BE(at + 12));
  if (read(end - 1, 1).length === 0) throw new RangeError('the file is cut short');
  return (tag) => {
    const entry = entryOf(directory, 16, tag);
    return entry && read(entry.readUInt32BE(8), Math.min(entry.readUInt32BE(12), MOST_TABLE_BYTES));
  };
}

function woffTables(read: ReadRange): ReadTable {
  const directory = read(44, 20 * read(12, 2).readUInt16BE());
  return (tag) => {
    const entry = entryOf(directory, 20, tag);
    if (!entry) return undefined;
    const stored = read(entry.readUInt32BE(4), Math.min(entry.readUInt32BE(8), MOST_TABLE_BYTES));
    return entry.readUInt32BE(8) < entry.readUInt32BE(12) ? attempt(() => inflated(stored)) : stored;
  };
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

function faceOf(table: ReadTable, index: number): FaceInfo {
  const [head, names] = [table('head') ?? table('bhed'), table('name')];
  if (!head || !names) throw new RangeError('a table is missing');
  const style = head.readUInt16BE(44);
  const weight = table('OS/2')?.readUInt16BE(4) || (style & 1 ? WEIGHTS.bold : WEIGHTS.regular);
  const bold = (style & 1) !== 0 || weight === WEIGHTS.bold;
  return { index, names: namesIn(names), weight, bold, italic: (style & 2) !== 0 };
}

function sfntFaces(read: ReadRange): FaceInfo[] {
  const kind = latin1Text(read(0, 4));
  if (kind !== 'ttcf') return [faceOf(kind === 'wOFF' ? woffTables(read) : plainTables(read, 0), 0)];
  return Array.from({ length: Math.min(read(8, 4).readUInt32BE(), 256) }, (_, index) =>
    faceOf(plainTables(read, read(12 + 4 * index, 4).readUInt32BE()), index),
  );
}

/** The faces in a font file; none if it is damaged or of another kind. A BDF or PCF counts as one regular face. */
export function facesIn(read: ReadRange): FaceInfo[] {
  try {
    if (isSfnt(read(0, 4))) return sfntFaces(read);
  } catch (error) {
    if (error instanceof RangeError) return [];
    throw error;
  }
  const head = read(0, BDF_HEAD_BYTES);
  const format = isPcf(head) ? 'PCF' : isBdf(head) && 'BDF';
  return format ? [{ index: 0, names: [format], weight: WEIGHTS.regular, bold: false, italic: false }] : [];
}
