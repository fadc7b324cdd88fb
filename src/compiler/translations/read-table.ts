// Reads a table of translations as Excel or LibreOffice saves it, or as someone types it. What could be read in two ways
// is an error, because a wrong guess would put a wrong text on the display. This module knows nothing of the compiler.

import { isUtf8 } from 'node:buffer';
import { Identifier } from '../../../grammar/tokens.js';
import { cp1252Code } from '../../support/encodings.js';
import {
  isCommentHeading,
  isLanguageHeading,
  isNameHeading,
  languageConstantOf,
  needsMoreThanCp1252,
} from './headings.js';
import { type Cell, decodeTable, readCells, SAVE_AS_UTF8, TableError } from './read-cells.js';
import { unprotectText } from './spreadsheet-text.js';

export { type Cell, type CellPlace, TableError } from './read-cells.js';

/** The heading of a language's column. */
export interface Language extends Cell {
  /** Such as LANG_PT_BR. */
  constant: string;
}

export interface TextCell extends Cell {
  /** The cell has not been filled in. A cell with only an apostrophe is not empty: its text is meant to be "". */
  isEmpty: boolean;
}

export interface Row {
  /** A name that a constant can have, or a decimal number. No two rows have the same. */
  name: Cell;
  /** One for each language. */
  cells: TextCell[];
}

export interface Table {
  languages: Language[];
  rows: Row[];
}

/** What each column of the file holds, by its index. */
interface Columns {
  name: number;
  languages: Map<number, Language>;
  comments: Set<number>;
}

const SEPARATORS = [',', ';', '\t'];
const NAME_OR_NUMBER = new RegExp(`^(${(Identifier.PATTERN as RegExp).source}|\\d+)$`);
const SPREADSHEET_ERROR = /^(#(NAME\?|NOM\s?\?|(REF|VALUE|NUM|DIV\/0|BEZUG|WERT|ZAHL)!|N\/A|NV)|(Err|Fehler):\d{3})$/;
const HEADER_FIX = 'put a row such as name,en,de above the texts, with commas, semicolons or tabs between its cells';

const isFilled = (cell: Cell | undefined): cell is Cell => Boolean(cell?.text.trim());
const trimmed = (cell: Cell): Cell => ({ ...cell, text: cell.text.trim() });

function isHeader(texts: readonly string[]): boolean {
  const headings = texts.map((text) => text.trim()).filter(Boolean);
  return headings.length > 1 && headings.some(isNameHeading) && headings.some(isLanguageHeading);
}

/** The header decides the separator, since the texts may be full of commas. Excel's first line `sep=;` can add one. */
function splitIntoCells(text: string): Cell[][] {
  const declared = /^"?sep=([^"\n])/i.exec(text)?.[1];
  for (const line of text.split('\n')) {
    for (const separator of declared ? [declared, ...SEPARATORS] : SEPARATORS) {
      const headings = line.split(separator);
      if (!isHeader(headings.map((heading) => heading.replaceAll('"', '')))) continue;
      // Someone who types "name, en, de" does not mean the spaces in the other rows either.
      const isSpaced = separator !== '\t' && headings.slice(1).every((heading) => /^ |^$/.test(heading));
      return readCells(text, separator, isSpaced);
    }
  }
  return [];
}

function noHeader(text: string): TableError {
  const lines = text.split('\n');
  const index = lines.findIndex((line) => /[^\s,;"]/.test(line) && !/^"?sep=/i.test(line));
  if (index < 0) return new TableError(undefined, 'the table is empty', HEADER_FIX);
  const place = { line: index + 1, column: 1, length: lines[index].length, lineText: lines[index] };
  return new TableError(place, 'the table has no header with a column "name" and a language', HEADER_FIX);
}

/** Rows above the header are a title, and are ignored. So none of them may be a row of texts. */
function checkTitle(title: readonly Cell[][], { name, languages }: Columns): void {
  const row = title.find(
    (cells) =>
      NAME_OR_NUMBER.test(cells[name]?.text.trim() ?? '') &&
      [...languages.keys()].every((index) => isFilled(cells[index])),
  );
  if (row) throw new TableError(row[name], 'this row has texts, but is above the header', HEADER_FIX);
}

function readHeader(header: readonly Cell[]): Columns {
  const headings = header.map(trimmed);
  const name = headings.findIndex(({ text }) => isNameHeading(text));
  const columns: Columns = { name, languages: new Map(), comments: new Set() };
  for (const [index, heading] of headings.entries()) {
    if (index === name || !isFilled(heading)) continue;
    if (isCommentHeading(heading.text)) columns.comments.add(index);
    else columns.languages.set(index, readLanguage(heading, [...columns.languages.values()]));
  }
  return columns;
}

function readLanguage(heading: Cell, earlier: readonly Language[]): Language {
  if (!isLanguageHeading(heading.text) || /[,;\t]/.test(heading.text.replace(/\(.*\)/, ''))) {
    const fix = `use a language code as the heading, such as de or pt-BR. To make edipc ignore the column, use the heading "comment: ${heading.text}"`;
    throw new TableError(heading, `the heading "${heading.text}" is not a known language`, fix);
  }
  const constant = languageConstantOf(heading.text);
  if (earlier.some((language) => language.constant === constant)) {
    const fix = 'remove one of the two columns, or give them different headings, such as de and de-CH';
    throw new TableError(heading, `the language "${heading.text}" has two columns`, fix);
  }
  return { ...heading, constant };
}

function readText(cell: Cell): TextCell {
  if (SPREADSHEET_ERROR.test(cell.text)) {
    const fix = "type the text again with an apostrophe before it, as in '+5 V, so that it is not taken as a formula";
    throw new TableError(cell, `this cell contains the spreadsheet's error ${cell.text} in place of a text`, fix);
  }
  return { ...cell, text: isFilled(cell) ? unprotectText(cell.text) : '', isEmpty: !isFilled(cell) };
}

/** Undefined for a row that is empty, or is only a comment. */
function readRow(cells: readonly Cell[], columns: Columns): Row | undefined {
  const last = cells[cells.length - 1];
  const missing = { ...last, column: last.column + last.length, length: 0, text: '' };
  const name = trimmed(cells[columns.name] ?? missing);
  if (/^(#|\/\/)/.test(name.text)) return undefined;
  const hasHeading = (index: number): boolean =>
    index === columns.name || columns.languages.has(index) || columns.comments.has(index);
  const stray = cells.find((cell, index) => isFilled(cell) && !hasHeading(index));
  if (stray) {
    const fix = 'give the column a heading. If a text in this row contains the separator, put that text in quotes';
    throw new TableError(stray, `"${stray.text.trim()}" is in a column that has no heading`, fix);
  }
  const texts = [...columns.languages.keys()].map((index) => readText(cells[index] ?? missing));
  if (!isFilled(name)) {
    const text = texts.find(({ isEmpty }) => !isEmpty);
    if (!text) return undefined;
    throw new TableError(
      text,
      'this row has a text but no name',
      'give the row a name such as StStart, or remove the row',
    );
  }
  if (!NAME_OR_NUMBER.test(name.text)) {
    const fix = 'use letters, digits and _, as in StStart. To make edipc ignore the row, put # before its name';
    throw new TableError(name, `"${name.text}" is not a name or a whole number`, fix);
  }
  return { name, cells: texts };
}

function checkRepeats({ languages, rows }: Table): void {
  const lines = new Map<string, number>();
  for (const { name, cells } of rows) {
    const repeatsHeader = cells.every(({ text }, index) => text.trim() === languages[index].text);
    if (repeatsHeader && isNameHeading(name.text))
      throw new TableError(name, 'this row repeats the header', 'remove this row');
    const key = name.text.toUpperCase().replace(/^0+/, '');
    if (lines.has(key)) {
      const fix = 'remove one of the two rows, or rename one of them (upper and lower case count as the same)';
      throw new TableError(name, `${name.text} already has a row, on line ${lines.get(key)}`, fix);
    }
    lines.set(key, name.line);
  }
}

/** A heading such as "id" or "no" is a language's code, but more often stands over a numbering of the rows. */
function checkNumberColumns({ languages, rows }: Table): void {
  const numbering = languages.find(
    ({ text }, index) =>
      /^(id|no|nr|px)\.?$/i.test(text) &&
      rows.every(({ cells }) => /^\d*$/.test(cells[index].text)) &&
      rows.some(({ cells }) => !cells[index].isEmpty),
  );
  if (!numbering) return;
  const message = `the column "${numbering.text}" contains only numbers, but its heading would be taken as a language`;
  throw new TableError(
    numbering,
    message,
    `to make edipc ignore the column, use the heading "comment: ${numbering.text}"`,
  );
}

/** True for a text such as "GrÃ¶ÃŸe": UTF-8 that has been read as CP1252, by us or earlier by the spreadsheet. */
function isMisreadUtf8(text: string): boolean {
  const codes = [...text].map((character) => cp1252Code(character) ?? 0xff);
  return /[ÂÃÄÅÎÏÐÑâ]/.test(text) && isUtf8(Uint8Array.from(codes));
}

/** Excel's plain "CSV" is in the code page of the computer that saved it, with ? for every other character. */
function checkCharacters({ languages, rows }: Table, isGuessed: boolean, isUnicode: boolean): void {
  for (const [index, language] of languages.entries()) {
    const isAtRisk = !isUnicode && needsMoreThanCp1252(language.text);
    for (const cell of rows.map(({ cells }) => cells[index])) {
      const reopen = `open the last good copy, and ${SAVE_AS_UTF8}`;
      if (isMisreadUtf8(cell.text))
        throw new TableError(cell, `"${cell.text}" is UTF-8 that has been mixed up with another encoding`, reopen);
      if (isAtRisk && /\?[?\p{L}]/u.test(cell.text))
        throw new TableError(cell, `"${cell.text}" has lost letters, because the table was not saved as UTF-8`, reopen);
      // These are what the umlauts of Excel's "CSV (MS-DOS)" and "CSV (Macintosh)" look like in CP1252.
      const suspect = isAtRisk ? /[^\0-\x7f]/ : /[\x81\x8d\x8f\x90\x9d]|\p{Ll}[„”‚ŠŸŽ]\p{Ll}/u;
      if (isGuessed && suspect.test(cell.text)) {
        const message = `the table is not UTF-8, and this text in ${language.text} may be wrong when it is read as CP1252: "${cell.text}"`;
        throw new TableError(cell, message, `${SAVE_AS_UTF8}. Or name its code page, as in --encoding cp1250`);
      }
    }
  }
}

/** Throws a TableError at the first mistake. `encoding` is for a file that is neither UTF-8 nor UTF-16. */
export function readTable(bytes: Uint8Array, encoding?: string): Table {
  const { text, isGuessed } = decodeTable(bytes, encoding);
  const all = splitIntoCells(text);
  const at = all.findIndex((cells) => isHeader(cells.map((cell) => cell.text)));
  const columns = at < 0 ? undefined : readHeader(all[at]);
  if (!columns?.languages.size) throw noHeader(text);
  checkTitle(all.slice(0, at), columns);
  const rows = all.slice(at + 1).flatMap((cells) => readRow(cells, columns) ?? []);
  const table = { languages: [...columns.languages.values()], rows };
  checkRepeats(table);
  checkNumberColumns(table);
  // Plain ASCII does not count as Unicode here, since it may be what is left after the other letters were lost.
  const isUnicode = bytes.includes(0) || (isUtf8(bytes) && bytes.some((byte) => byte >= 0x80));
  checkCharacters(table, isGuessed, isUnicode);
  return table;
}
