import type { Font } from 'opentype.js';
import { asBuffer, latin1Text } from '../../support/bytes.js';
import { unlessInputError } from '../../support/errors.js';
import { range } from '../../support/numbers.js';
import { inflate } from '../inflate.js';
import { parseTables, unreadableFont } from './opentype-reader.js';
import { isPcf } from './pcf.js';
import { BDF_HEAD_BYTES, isBdf } from './x11-font.js';

// Reads the container that TrueType, OpenType, OTB and WOFF fonts share, which is called sfnt: its tables, and the name
// and style of each face in it.

/** Reads part of a font file; the result is shorter at the end of the file. A font search need not read whole files. */
export type ReadRange = (offset: number, length: number) => Buffer;

/** Gives a table by its tag, or undefined if the face has none. */
export type ReadTable = (tag: string) => Buffer | undefined;

const MAX_FACES = 256;

/** Reports a read past the end of the data as a damaged font. */
export function withinBounds<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof RangeError ? unreadableFont('it is damaged or cut short') : error;
  }
}

function faceCount(read: ReadRange): number {
  return latin1Text(read(0, 4)) === 'ttcf' ? Math.min(read(8, 4).readUInt32BE(), MAX_FACES) : 1;
}

/** The tables of one face. opentype.js cannot open font collections, and would read every table. */
export function tablesOf(read: ReadRange, index: number): ReadTable {
  const kind = latin1Text(read(0, 4));
  const isWoff = kind === 'wOFF';
  const start = kind === 'ttcf' ? read(12 + 4 * index, 4).readUInt32BE() : 0;
  const [countAt, directoryAt, entryBytes, placeAt] = isWoff ? [12, 44, 20, 4] : [start + 4, start + 12, 16, 8];
  const count = read(countAt, 2).readUInt16BE();
  const directory = read(directoryAt, count * entryBytes);
  const places = range(0, count - 1).map((i) => i * entryBytes);
  const tags = directory.toString('latin1');
  const offset = (entry: number): number => directory.readUInt32BE(entry + placeAt);
  const storedBytes = (entry: number): number => directory.readUInt32BE(entry + placeAt + 4);
  // FreeType would ignore a table that is cut short, and silently draw without hinting.
  const end = places.reduce((most, entry) => Math.max(most, offset(entry) + storedBytes(entry)), 1);
  if (read(end - 1, 1).length === 0) throw unreadableFont('it is cut short');
  return (tag) => {
    const entry = places.find((place) => tags.startsWith(tag, place));
    if (entry === undefined) return undefined;
    const stored = read(offset(entry), storedBytes(entry));
    return stored.length < directory.readUInt32BE(entry + 12) ? inflate(stored) : stored;
  };
}

export interface FaceInfo {
  /** The face's index in a font collection, or 0. */
  index: number;
  /** Which of a variable font's named styles this is, counted from 1. Undefined for the font's default shapes. */
  instance?: number;
  /** The lightest and the heaviest weight of a variable font. */
  weightRange?: [number, number];
  /** Its Windows family names first, then its full names. */
  names: string[];
  weight: number;
  bold: boolean;
  italic: boolean;
  /** True if this face replaces a family that was not found. */
  substitute?: boolean;
}

export const WEIGHTS = { regular: 400, bold: 700 };

/** The ids of the family name and the full name. */
const NAME_IDS = [1, 4];
/** The ids of the style name, and of the typographic family and style. A font's own names have ids from 256 on. */
const isStyleNameId = (id: number): boolean => [2, 16, 17].includes(id) || id >= 256;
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
 * The name table with only the records that are needed, since opentype.js would also decode whole licence texts. It
 * skips the records of symbol fonts and of the Unicode platform, so those are relabelled as Windows Unicode, which uses
 * the same UTF-16.
 */
function wantedNames(table: Buffer, isWanted: (id: number) => boolean): Buffer {
  const copy = Buffer.from(table);
  let count = 0;
  for (let at = 6, end = 6 + 12 * table.readUInt16BE(2); at < end; at += 12) {
    if (!isWanted(table.readUInt16BE(at + 6))) continue;
    const [platform, to] = [table.readUInt16BE(at), 6 + 12 * count++];
    table.copy(copy, to, at, at + 12);
    if (platform === UNICODE || platform === WINDOWS) copy.set([0, WINDOWS, 0, 1], to);
    if (platform === UNICODE) copy.writeUInt16BE(US_ENGLISH, to + 4);
  }
  copy.writeUInt16BE(count, 2);
  return copy;
}

function namesOf(font: Font, ...kinds: string[]): string[] {
  return kinds.flatMap((kind) => Object.values(font.names).flatMap((platform) => Object.values(platform[kind] ?? {})));
}

/** A variable font followed by its named styles, such as Light and Bold, as faces of their own. */
function withNamedStyles(face: FaceInfo, name: Buffer, fvar: Buffer): FaceInfo[] {
  const font = parseTables({ name: wantedNames(name, isStyleNameId), fvar });
  const { axes, instances } = font.tables.fvar;
  const styles = instances.slice(0, MAX_FACES).map(({ name = {}, coordinates }, i) => ({
    instance: i + 1,
    name: name.en ?? Object.values(name)[0] ?? '',
    coordinates,
    changed: axes.filter(({ tag, defaultValue }) => coordinates[tag] !== defaultValue).map(({ tag }) => tag),
  }));
  // The family name may include the default style, as in "Montserrat Thin".
  const ending = ` ${styles.find(({ changed }) => changed.length === 0)?.name ?? ''}`;
  const [stated = ''] = [...namesOf(font, 'preferredFamily'), ...face.names];
  const family = stated.endsWith(ending) ? stated.slice(0, -ending.length) : stated;
  const weightAxis = axes.find(({ tag }) => tag === 'wght');
  const variable: FaceInfo = { ...face, weightRange: weightAxis && [weightAxis.minValue, weightAxis.maxValue] };
  // Of equally good faces the first is taken, so "Bold" must come before "Condensed Bold".
  const otherChanges = (changed: string[]): number => changed.filter((tag) => tag !== 'wght').length;
  const named = styles
    .toSorted((a, b) => otherChanges(a.changed) - otherChanges(b.changed))
    .map(({ instance, name, coordinates: { wght: weight = face.weight, ital, slnt } }): FaceInfo => {
      const names = [family, `${family} ${name}`, `${family} ${name.replace(/ ?italic/i, '')}`];
      const italic = face.italic || Boolean(ital || slnt);
      return { ...variable, instance, names, weight, bold: weight === WEIGHTS.bold, italic };
    });
  return [variable, ...named];
}

/** One face, or several if the font is variable. */
function facesAt(table: ReadTable, index: number): FaceInfo[] {
  const [head, name] = [table('head') ?? table('bhed'), table('name')];
  if (!head || !name) throw unreadableFont('a table is missing');
  const font = parseTables({ 'OS/2': table('OS/2'), head, name: wantedNames(name, (id) => NAME_IDS.includes(id)) });
  const names = namesOf(font, 'fontFamily', 'fullName');
  const style = font.tables.head.macStyle;
  const weight = font.tables.os2?.usWeightClass || (style & 1 ? WEIGHTS.bold : WEIGHTS.regular);
  const bold = (style & 1) !== 0 || weight === WEIGHTS.bold;
  const face = { index, names, weight, bold, italic: (style & 2) !== 0 };
  const fvar = table('fvar');
  return (fvar && unlessInputError(() => withNamedStyles(face, name, fvar))) ?? [face];
}

/** The faces in a font file; none if it is damaged or of another kind. A BDF or PCF counts as one regular face. */
export function facesIn(read: ReadRange): FaceInfo[] {
  const faces = (): FaceInfo[] =>
    range(0, faceCount(read) - 1).flatMap((index) => facesAt(tablesOf(read, index), index));
  if (isSfnt(read(0, 4))) return unlessInputError(() => withinBounds(faces)) ?? [];
  const head = read(0, BDF_HEAD_BYTES);
  const format = isPcf(head) ? 'PCF' : isBdf(head) && 'BDF';
  return format ? [{ index: 0, names: [format], weight: WEIGHTS.regular, bold: false, italic: false }] : [];
}
