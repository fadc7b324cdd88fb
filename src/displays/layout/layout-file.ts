// A layout file is JSON that says where one display keeps things in its memory. This file checks a layout file, and
// puts its facts in place of those that edipc assumes.

import { displayPath } from '../../support/disk.js';
import { decodeText, parseJson } from '../../support/encodings.js';
import { InputError, withErrorSubject } from '../../support/errors.js';
import { DISK, type FileSystem } from '../../support/file-system.js';
import { LIMITS } from '../../support/limits.js';
import { range } from '../../support/numbers.js';
import { didYouMean } from '../../support/words.js';
import { isMacroKind, isSystemMacro, KINDS, type Kind, type KnownKind, PAGES } from '../kinds.js';
import { EDIPTFT43 } from '../targets/ediptft.js';
import { targetKeyOf } from '../targets/index.js';
import type { Target } from '../targets/target.js';
import {
  type DataFlashLayout,
  type EepromLayout,
  eepromSlotBytes,
  type Fact,
  type TableField,
  TITLE_ENDINGS,
} from './layout.js';

/** The fields of a TFT's layout file. For a field that is left out, edipc keeps its own assumption. */
export interface DataFlashFields {
  blocks?: Partial<Record<KnownKind, number>>;
  /** The directory entry of each page, or null where it is not known. */
  pages?: (number | null)[];
  stringSlot?: 'address' | 'sized';
  stringRegion?: 'D' | 'X';
}

/** The fields of a monochrome display's layout file. Whatever is left out counts as unknown. */
export interface EepromFields extends Pick<EepromLayout, 'length' | 'crc' | 'title' | 'dataOffset' | 'blank'> {
  tables: Partial<Record<KnownKind, TableField>>;
  /** Header bytes of unknown meaning, in hex, by their offset. */
  unexplained?: Record<string, string>;
}

const AGAIN = 'run edipc adopt or edipc probe again, or correct the file';
const KINDS_IN_BLOCKS = EDIPTFT43.kinds.filter((kind) => !isSystemMacro(kind));

const isWithin = (value: unknown, low: number, high: number): boolean =>
  Number.isInteger(value) && (value as number) >= low && (value as number) <= high;
const isRecord = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);

function demand(holds: unknown, message: string): void {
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

function checkDataFlashFields({ blocks = {}, pages, stringSlot, stringRegion }: DataFlashFields): void {
  for (const [kind, block] of kindsIn('blocks', blocks, KINDS_IN_BLOCKS)) {
    const allowed = blocksFor(kind);
    demand(allowed.includes(block), `the block of "${kind}" must be ${allowed[0]}..${allowed.at(-1)}`);
  }
  demand(new Set(Object.values(blocks)).size === Object.keys(blocks).length, 'two kinds share a block');
  const isEntry = (entry: number | null, page: number): boolean =>
    entry === null || (isWithin(entry, 0, 15) && pages?.indexOf(entry) === page);
  demand(
    pages === undefined || (Array.isArray(pages) && pages.length === PAGES && pages.every(isEntry)),
    '"pages" must contain 16 different entries of 0..15, with null for a page that is not known',
  );
  demand([undefined, 'address', 'sized'].includes(stringSlot), '"stringSlot" must be "address" or "sized"');
  demand([undefined, 'D', 'X'].includes(stringRegion), '"stringRegion" must be "D" or "X"');
}

function checkEepromFields(fields: EepromFields): void {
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

export const LAYOUT_VERSION = 2;

/** What `edipc adopt` or `edipc probe` measured of one target's memory layout. It holds no project data. */
export interface LayoutFile extends DataFlashFields {
  version: 1 | typeof LAYOUT_VERSION;
  display: string;
  firmware?: string;
  eeprom?: EepromFields;
  /** A template, with fields such as {title}. */
  preamble?: string;
}

function checkPreamble({ preamble, display }: LayoutFile): void {
  if (preamble === undefined) return;
  const model = typeof preamble === 'string' && /program ([ -~]+)\r\n.*#TP\{length\},\{crc\};/s.exec(preamble)?.[1];
  demand(
    model && targetKeyOf(model) === targetKeyOf(display),
    `"preamble" needs the line "program ${display}", and then #TP{length},{crc};`,
  );
}

export function parseLayoutFile(text: string): LayoutFile {
  const file = parseJson<LayoutFile>(text, AGAIN);
  if (file?.version > LAYOUT_VERSION)
    throw new InputError(`this layout file has version ${file.version}`, 'update edipc');
  demand(
    [1, LAYOUT_VERSION].includes(file?.version) && typeof file.display === 'string',
    'a layout file needs "version": 1 or 2, and a "display"',
  );
  demand(file.version > 1 || file.blocks, '"blocks" is missing');
  checkDataFlashFields(file);
  if (file.eeprom !== undefined) checkEepromFields(file.eeprom);
  checkPreamble(file);
  return file;
}

export function readLayoutFile(file: string, fileSystem: FileSystem = DISK): LayoutFile {
  const text = decodeText(fileSystem.read(file, LIMITS.textBytes));
  return withErrorSubject(displayPath(file), () => parseLayoutFile(text));
}

/** JSON with each table and the list of pages on one line. */
export function layoutFileText(file: LayoutFile): string {
  const text = JSON.stringify(file, undefined, 2);
  return `${text.replace(/\[\n[^\]]*\]|\{\n\s*"offset"[^}]*\}/g, (part) => part.replace(/\n\s*/g, ' '))}\n`;
}

function blocksOf(assumed: DataFlashLayout['blocks'], file: LayoutFile): DataFlashLayout['blocks'] {
  const blocks: DataFlashLayout['blocks'] = {};
  const isFree = (block: number): boolean => !Object.values(blocks).some((fact) => fact?.value === block);
  for (const [kind, value] of Object.entries(file.blocks ?? {})) blocks[kind as Kind] = { value, standing: 'measured' };
  for (const kind of KINDS_IN_BLOCKS)
    if (!blocks[kind] && isFree(assumed[kind]?.value ?? 0)) blocks[kind] = assumed[kind];
  if (file.version > 1) return blocks;
  // Under version 1, a kind that lost its assumed block to a measured one takes a free block.
  const displaced = KINDS_IN_BLOCKS.filter((kind) => !blocks[kind]);
  for (const kind of displaced.sort((a, b) => Number(a === 'string') - Number(b === 'string'))) {
    const value = blocksFor(kind).find(isFree);
    if (value === undefined) throw new InputError(`the layout file leaves no block for "${kind}"`, AGAIN);
    blocks[kind] = { value, standing: 'unknown' };
  }
  return blocks;
}

/**
 * If a measured page has the entry that was assumed for another page, that page gets a spare entry. Images can then be
 * read, but nothing is built on that page.
 */
function pagesOf(assumed: DataFlashLayout['pages'], { pages = [] }: LayoutFile): Fact<number>[] {
  const kept = assumed.map((fact, page): Fact<number> | undefined => {
    const value = pages[page];
    if (typeof value === 'number') return { value, standing: 'measured' };
    return pages.includes(fact.value) ? undefined : fact;
  });
  const spare = range(0, PAGES - 1).filter((entry) => !kept.some((fact) => fact?.value === entry));
  return kept.map((fact) => fact ?? { value: spare.shift() ?? 0, standing: 'unknown' });
}

function dataFlashLayout(assumed: DataFlashLayout, file: LayoutFile): DataFlashLayout {
  // If any block was found, the format of the records and of the directory must be right too.
  const isSeen = file.version > 1 ? file.blocks : Object.keys(file.blocks ?? {}).length > 0;
  return {
    format: 'DF',
    standing: isSeen ? 'measured' : assumed.standing,
    blocks: blocksOf(assumed.blocks, file),
    pages: pagesOf(assumed.pages, file),
    stringSlot: file.stringSlot ? { value: file.stringSlot, standing: 'measured' } : assumed.stringSlot,
    stringRegion: file.stringRegion,
    preamble: file.preamble,
  };
}

function eepromLayout(assumed: EepromLayout, { eeprom, preamble }: LayoutFile): EepromLayout {
  if (!eeprom) return assumed;
  const { tables, unexplained = {}, ...header } = eeprom;
  const standing = 'measured';
  return {
    ...header,
    format: 'EEP',
    standing,
    tables: Object.entries(tables).map(([kind, table]) => ({ ...table, kind: kind as KnownKind, standing })),
    assumedTables: assumed.assumedTables ?? assumed.tables,
    unexplained: Object.entries(unexplained).map(([at, hex]) => ({
      offset: Number(at),
      data: Buffer.from(hex, 'hex'),
    })),
    preamble,
  };
}

export function applyLayoutFile(target: Target, file: LayoutFile): Target {
  const { layout, name } = target;
  if (targetKeyOf(file.display) !== targetKeyOf(name)) {
    throw new InputError(
      `the layout file is for the ${file.display}, not the ${name}`,
      'run edipc adopt or edipc probe for this display, or leave out --layout',
    );
  }
  const foreign = layout.format === 'DF' ? 'eeprom' : 'blocks';
  demand(!file[foreign], `the layout file has "${foreign}", which does not apply to the ${name}`);
  return { ...target, layout: layout.format === 'DF' ? dataFlashLayout(layout, file) : eepromLayout(layout, file) };
}
