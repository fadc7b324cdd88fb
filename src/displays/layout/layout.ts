// A layout says where a target keeps each font, picture and macro in its memory. The vendor does not document this, so
// every fact carries its standing. A layout file from `edipc adopt` or `edipc probe` can replace what we assume.

import { InputError } from '../../support/errors.js';
import { type Address, isMacroKind, isSystemMacro, type Kind, type KnownKind, labelOf, nounOf } from '../kinds.js';
import type { Target } from '../targets/target.js';

/** How sure a fact is: measured in images that KitEditor built, inferred from those and the datasheets, or unknown. */
export type Standing = 'measured' | 'inferred' | 'unknown';

export interface Fact<T> {
  value: T;
  standing: Standing;
}

/** The memory of the TFTs, programmed by a .DF file. */
export interface DataFlashLayout {
  format: 'DF';
  /** How sure we are of the records, the header and the directory. */
  standing: Standing;
  blocks: Partial<Record<Kind, Fact<number>>>;
  /** The directory entry of each page. */
  pages: readonly Fact<number>[];
  /** Whether a string's slot holds an address alone, or an address and a length. */
  stringSlot: Fact<'address' | 'sized'>;
  /** The region that holds the strings. By default, it is D if their slots have a length, and otherwise X. */
  stringRegion?: 'D' | 'X';
  /** A template that replaces the usual preamble. */
  preamble?: string;
}

/** A table that starts at `offset`, and has one slot for each number from `first` to `last`. */
export interface TableField {
  offset: number;
  first: number;
  last: number;
}

export interface EepromTable extends TableField {
  kind: KnownKind;
  standing: Standing;
}

/** A slot holds an address of two bytes. The slot of a macro also holds a length of two bytes. */
export const eepromSlotBytes = (kind: Kind): number => (isMacroKind(kind) ? 4 : 2);

/** Where an EEPROM's content states its own length and CRC. Either may be absent. */
export interface EepromFrame {
  length?: { offset: number; countsCrc: boolean };
  /** The CRC of all other bytes is the first word or the last. */
  crc?: 'first' | 'last';
}

export const EDIP240_FRAME: EepromFrame = { length: { offset: 0, countsCrc: false }, crc: 'last' };

/** What follows a short title: NULs or spaces to the field's end, one NUL, or nothing. */
export const TITLE_ENDINGS = ['zeros', 'spaces', 'nul', 'none'] as const;

export interface TitleField {
  offset: number;
  bytes: number;
  ending: (typeof TITLE_ENDINGS)[number];
}

/** The memory of the monochrome displays, programmed by an .EEP file. */
export interface EepromLayout extends EepromFrame {
  format: 'EEP';
  standing: Standing;
  tables: readonly EepromTable[];
  /** The tables that a layout file replaced. They still say which numbers the display has. */
  assumedTables?: readonly EepromTable[];
  title?: TitleField;
  dataOffset: number;
  /** What unused header bytes hold, if not $FF. */
  blank?: 0;
  /** Header bytes of unknown meaning. */
  unexplained?: readonly { offset: number; data: Uint8Array }[];
  /** A template that replaces the usual preamble. */
  preamble?: string;
}

export type Layout = DataFlashLayout | EepromLayout;

/** The error to report if the target's layout has no known place for an entry. That can happen with a layout file. */
export function whyUnplaced({ layout, name }: Target, { kind, number, page }: Address): InputError | undefined {
  const unknown = (what: string, add = 'one'): InputError =>
    new InputError(
      `the layout file does not show where the ${name} keeps ${what}`,
      `add ${add} in KitEditor, build there, and run edipc adopt again`,
    );
  const all = isSystemMacro(kind) ? `its ${nounOf(kind)}` : `${nounOf(kind)}s`;
  if (layout.format === 'EEP') {
    const tables = layout.tables.filter((table) => table.kind === kind);
    if (tables.length === 0) return unknown(all);
    const hasSlot = tables.some(({ first, last }) => number >= first && number <= last);
    return hasSlot ? undefined : unknown(labelOf({ kind, number, page }), 'one with this number');
  }
  if (!layout.blocks[kind] && !isSystemMacro(kind) && !kind.startsWith('block')) return unknown(all);
  return layout.pages[page].standing === 'unknown' ? unknown(`page ${page}`, 'a macro on this page') : undefined;
}
