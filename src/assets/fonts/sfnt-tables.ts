import { latin1Text } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { range } from '../../support/numbers.js';
import { inflated } from '../formats/inflate.js';

/** Gives a range of a font file, shorter where the file ends. Searching for a family must not read whole files. */
export type ReadRange = (offset: number, length: number) => Buffer;

/** Gives a table by its tag, or undefined if the face has none. */
export type ReadTable = (tag: string) => Buffer | undefined;

const MOST_FACES = 256;

export function unreadableFont(cause: string): InputError {
  return new InputError(`cannot be read as a font: ${cause}`, 'copy the file again, or use another font');
}

/** Turns a read past the end of the data into a message. */
export function withinBounds<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof RangeError ? unreadableFont('it is damaged or cut short') : error;
  }
}

export function faceCount(read: ReadRange): number {
  return latin1Text(read(0, 4)) === 'ttcf' ? Math.min(read(8, 4).readUInt32BE(), MOST_FACES) : 1;
}

/** The tables of one face. opentype.js opens no collection, and would read every table. */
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
  // FreeType would pass over a table that is cut short, and draw without its hints.
  const end = places.reduce((most, entry) => Math.max(most, offset(entry) + storedBytes(entry)), 1);
  if (read(end - 1, 1).length === 0) throw unreadableFont('it is cut short');
  return (tag) => {
    const entry = places.find((place) => tags.startsWith(tag, place));
    if (entry === undefined) return undefined;
    const stored = read(offset(entry), storedBytes(entry));
    return stored.length < directory.readUInt32BE(entry + 12) ? inflated(stored) : stored;
  };
}
