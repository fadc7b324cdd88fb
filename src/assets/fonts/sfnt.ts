import { asBuffer, latin1Text } from '../../support/bytes.js';
import { attempt } from '../../support/errors.js';
import { range } from '../../support/numbers.js';
import { BDF_HEAD_BYTES, isBdf } from '../formats/bdf.js';
import { isPcf } from '../formats/pcf.js';
import { parseTables } from './opentype-reader.js';
import { faceCount, type ReadRange, type ReadTable, tablesOf, unreadableFont, withinBounds } from './sfnt-tables.js';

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

export const WEIGHTS = { regular: 400, bold: 700 };

/** The ids of the family name and the full name. */
const NAME_IDS = [1, 4];
const [UNICODE, WINDOWS] = [0, 3];
const US_ENGLISH = 0x409;

/** TrueType, OpenType, OTB, a collection or WOFF. */
export function isSfnt(bytes: Uint8Array): boolean {
  return ['\0\x01\0\0', 'OTTO', 'true', 'ttcf', 'wOFF'].includes(latin1Text(bytes, 0, 4));
}

export function rangesOf(bytes: Uint8Array): ReadRange {
  return (offset, length) => asBuffer(bytes).subarray(offset, offset + length);
}

/**
 * The name table with only the records that we want, since opentype.js would decode whole licences. It passes over those
 * of symbol fonts and of the Unicode platform, so they are labelled as Windows Unicode, which is the same UTF-16.
 */
function wantedNames(table: Buffer): Buffer {
  const copy = Buffer.from(table);
  let count = 0;
  for (let at = 6, end = 6 + 12 * table.readUInt16BE(2); at < end; at += 12) {
    if (!NAME_IDS.includes(table.readUInt16BE(at + 6))) continue;
    const [platform, to] = [table.readUInt16BE(at), 6 + 12 * count++];
    table.copy(copy, to, at, at + 12);
    if (platform === UNICODE || platform === WINDOWS) copy.set([0, WINDOWS, 0, 1], to);
    if (platform === UNICODE) copy.writeUInt16BE(US_ENGLISH, to + 4);
  }
  copy.writeUInt16BE(count, 2);
  return copy;
}

function faceOf(table: ReadTable, index: number): FaceInfo {
  const [head, name] = [table('head') ?? table('bhed'), table('name')];
  if (!head || !name) throw unreadableFont('a table is missing');
  const font = parseTables({ 'OS/2': table('OS/2'), head, name: wantedNames(name) });
  const names = ['fontFamily', 'fullName'].flatMap((kind) =>
    Object.values(font.names).flatMap((platform) => Object.values(platform[kind] ?? {})),
  );
  const style = font.tables.head.macStyle;
  const weight = font.tables.os2?.usWeightClass || (style & 1 ? WEIGHTS.bold : WEIGHTS.regular);
  const bold = (style & 1) !== 0 || weight === WEIGHTS.bold;
  return { index, names, weight, bold, italic: (style & 2) !== 0 };
}

function sfntFaces(read: ReadRange): FaceInfo[] {
  return withinBounds(() => range(0, faceCount(read) - 1).map((index) => faceOf(tablesOf(read, index), index)));
}

/** The faces in a font file; none if it is damaged or of another kind. A BDF or PCF counts as one regular face. */
export function facesIn(read: ReadRange): FaceInfo[] {
  if (isSfnt(read(0, 4))) return attempt(() => sfntFaces(read)) ?? [];
  const head = read(0, BDF_HEAD_BYTES);
  const format = isPcf(head) ? 'PCF' : isBdf(head) && 'BDF';
  return format ? [{ index: 0, names: [format], weight: WEIGHTS.regular, bold: false, italic: false }] : [];
}
