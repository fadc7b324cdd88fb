import { InputError } from '../../support/errors.js';
import { range } from '../../support/numbers.js';
import { didYouMean } from '../../support/words.js';
import { isMacroKind, isSystemMacro, KINDS, type Kind, type KnownKind, PAGES } from '../kinds.js';
import { EDIPTFT43 } from '../targets/ediptft.js';
import { type EepromFrame, eepromSlotBytes, TITLE_ENDINGS, type TitleField } from './layout.js';

/** The fields of a TFT's layout file. For a field that is left out, edipc keeps its own assumption. */
export interface DataFlashFields {
  blocks?: Partial<Record<KnownKind, number>>;
  /** The directory entry of each page, or null where it is not known. */
  pages?: (number | null)[];
  stringSlot?: 'address' | 'sized';
  stringRegion?: 'D' | 'X';
}

/** A table that starts at `offset`, and has one slot for each number from `first` to `last`. */
export interface TableField {
  offset: number;
  first: number;
  last: number;
}

/** The fields of a monochrome display's layout file. Whatever is left out counts as unknown. */
export interface EepromFields extends EepromFrame {
  tables: Partial<Record<KnownKind, TableField>>;
  title?: TitleField;
  dataOffset: number;
  /** What unused header bytes hold, if not $FF. */
  blank?: 0;
  /** Header bytes of unknown meaning, in hex, by their offset. */
  unexplained?: Record<string, string>;
}

export const AGAIN = 'run edipc adopt or edipc probe again, or correct the file';
export const KINDS_IN_BLOCKS = EDIPTFT43.kinds.filter((kind) => !isSystemMacro(kind));

const isWithin = (value: unknown, low: number, high: number): boolean =>
  Number.isInteger(value) && (value as number) >= low && (value as number) <= high;
const isRecord = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);

export function demand(holds: unknown, message: string): void {
  if (!holds) throw new InputError(message, AGAIN);
}

function kindsIn<T>(field: string, record: Partial<Record<KnownKind, T>>, kinds: readonly Kind[]): [KnownKind, T][] {
  demand(isRecord(record), `"${field}" is missing`);
  const unknown = Object.keys(record).find((kind) => !kinds.includes(kind as Kind));
  if (unknown !== undefined)
    throw new InputError(`"${field}" names the unknown kind "${unknown}"`, didYouMean(unknown, kinds) ?? AGAIN);
  return Object.entries(record) as [KnownKind, T][];
}

/** The blocks that may hold a kind. Macros need 8..15, whose slots have a length. For strings, we do not know. */
export function blocksFor(kind: Kind): number[] {
  return kind === 'string' ? range(0, 15) : isMacroKind(kind) ? range(8, 15) : range(0, 7);
}

export function checkDataFlashFields({ blocks = {}, pages, stringSlot, stringRegion }: DataFlashFields): void {
  for (const [kind, block] of kindsIn('blocks', blocks, KINDS_IN_BLOCKS)) {
    const allowed = blocksFor(kind);
    demand(allowed.includes(block), `the block of "${kind}" must be ${allowed[0]}..${allowed.at(-1)}`);
  }
  demand(new Set(Object.values(blocks)).size === Object.keys(blocks).length, 'two kinds share a block');
  const isEntry = (entry: number | null, page: number): boolean =>
    entry === null || (isWithin(entry, 0, 15) && pages?.indexOf(entry) === page);
  demand(
    pages === undefined || (Array.isArray(pages) && pages.length === PAGES && pages.every(isEntry)),
    '"pages" must hold 16 different entries of 0..15, with null for one that is not known',
  );
  demand([undefined, 'address', 'sized'].includes(stringSlot), '"stringSlot" must be "address" or "sized"');
  demand([undefined, 'D', 'X'].includes(stringRegion), '"stringRegion" must be "D" or "X"');
}

export function checkEepromFields(fields: EepromFields): void {
  demand(isRecord(fields) && isWithin(fields.dataOffset, 2, 0xffff), '"eeprom" needs a "dataOffset" of 2..65535');
  const { tables, title, length, crc, unexplained = {}, dataOffset } = fields;
  const owners = new Array<string | undefined>(dataOffset);
  const claim = (what: string, offset: number, bytes: number): void => {
    demand(
      isWithin(bytes, 1, dataOffset) && isWithin(offset, 0, dataOffset - bytes),
      `${what} must lie before "dataOffset"`,
    );
    const other = owners.slice(offset, offset + bytes).find(Boolean);
    demand(!other, `${what} overlaps ${other}`);
    owners.fill(what, offset, offset + bytes);
  };
  demand([undefined, 'first', 'last'].includes(crc), '"crc" must be "first" or "last"');
  demand([undefined, 0].includes(fields.blank), '"blank" must be 0, or left out');
  if (crc === 'first') claim('the CRC', 0, 2);
  if (length !== undefined) claim('"length"', length?.offset, 2);
  if (title !== undefined) {
    claim('"title"', title?.offset, title?.bytes);
    demand(TITLE_ENDINGS.includes(title.ending), `the title's "ending" must be one of ${TITLE_ENDINGS.join(', ')}`);
  }
  for (const [kind, table] of kindsIn('tables', tables, KINDS)) {
    const what = `the table of "${kind}"`;
    demand(
      isWithin(table?.first, 0, 255) && isWithin(table.last, table.first, 255),
      `${what} needs a "first" and a "last" of 0..255`,
    );
    claim(what, table.offset, (table.last - table.first + 1) * eepromSlotBytes(kind));
  }
  demand(isRecord(unexplained), '"unexplained" must give bytes by their offset');
  for (const [offset, bytes] of Object.entries(unexplained)) {
    const what = `"unexplained" at ${offset}`;
    demand(typeof bytes === 'string' && /^([\dA-F]{2})+$/i.test(bytes), `${what} must be bytes in hex`);
    claim(what, Number(offset), bytes.length / 2);
  }
}
