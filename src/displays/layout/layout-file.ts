import { displayPath } from '../../support/disk.js';
import { decodeText, parseJson } from '../../support/encodings.js';
import { InputError, withErrorSubject } from '../../support/errors.js';
import { DISK, type FileSystem } from '../../support/file-system.js';
import { LIMITS } from '../../support/limits.js';
import { range } from '../../support/numbers.js';
import { type Kind, type KnownKind, PAGES } from '../kinds.js';
import { targetKeyOf } from '../targets/index.js';
import type { Target } from '../targets/target.js';
import type { DataFlashLayout, EepromLayout, Fact } from './layout.js';
import {
  AGAIN,
  blocksFor,
  checkDataFlashFields,
  checkEepromFields,
  type DataFlashFields,
  demand,
  type EepromFields,
  KINDS_IN_BLOCKS,
} from './layout-fields.js';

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
  for (const kind of KINDS_IN_BLOCKS.filter((each) => !blocks[each]).sort(
    (a, b) => Number(a === 'string') - Number(b === 'string'),
  )) {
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
  const { tables, length, crc, title, dataOffset, blank, unexplained = {} } = eeprom;
  return {
    format: 'EEP',
    standing: 'measured',
    tables: Object.entries(tables).map(([kind, table]) => ({
      ...table,
      kind: kind as KnownKind,
      standing: 'measured',
    })),
    assumedTables: assumed.assumedTables ?? assumed.tables,
    unexplained: Object.entries(unexplained).map(([at, bytes]) => ({
      offset: Number(at),
      data: Buffer.from(bytes, 'hex'),
    })),
    length,
    crc,
    title,
    dataOffset,
    blank,
    preamble,
  };
}

export function applyLayoutFile(target: Target, file: LayoutFile): Target {
  const { layout, name } = target;
  if (targetKeyOf(file.display) !== targetKeyOf(name)) {
    throw new InputError(
      `the layout file is for the ${file.display}, not the ${name}`,
      'adopt an image of this display or probe it, or leave --layout out',
    );
  }
  const foreign = layout.format === 'DF' ? 'eeprom' : 'blocks';
  demand(!file[foreign], `the layout file has "${foreign}", which does not apply to the ${name}`);
  return { ...target, layout: layout.format === 'DF' ? dataFlashLayout(layout, file) : eepromLayout(layout, file) };
}
