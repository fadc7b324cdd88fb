// The bytes of a CSV file to rows of cells, each with its place in the file. read-table.ts gives the cells their meaning.

import { isUtf8 } from 'node:buffer';
import { CsvError, parse } from 'csv-parse/sync';
import { hasText, latin1Text } from '../../support/bytes.js';
import { decodeCertain, decodeText, hasUtf8Mark, normaliseText } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';

/** Lines and columns count from 1, as a text editor shows them. */
export interface CellPlace {
  line: number;
  column: number;
  /** The number of characters that the cell takes on this line, with its quotes. */
  length: number;
  /** The whole line of the file. */
  lineText: string;
}

export interface Cell extends CellPlace {
  /** A line break is \n. */
  text: string;
}

/** A mistake in a table. Without a place, it concerns the whole file. */
export class TableError extends InputError {
  constructor(
    readonly place: CellPlace | undefined,
    message: string,
    fix: string,
  ) {
    super(message, fix);
  }
}

export const SAVE_AS_UTF8 =
  'save the table as "CSV UTF-8" in Excel, or as "Text CSV" with the character set UTF-8 in LibreOffice';

function otherFormatOf(bytes: Uint8Array): string | undefined {
  const start = latin1Text(bytes.subarray(0, 200));
  if (hasText(bytes, 0, 'PK\x03\x04'))
    return start.includes('opendocument') ? 'a LibreOffice spreadsheet (.ods)' : 'an Excel workbook (.xlsx)';
  if (hasText(bytes, 0, '\xd0\xcf\x11\xe0')) return 'an Excel workbook (.xls)';
  return /^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html)/i.test(start) ? 'an XML or HTML file' : undefined;
}

/** `encoding` applies only to a file that is neither UTF-8 nor UTF-16, because it is given for the sources too. */
export function decodeTable(bytes: Uint8Array, encoding?: string): { text: string; isGuessed: boolean } {
  const format = otherFormatOf(bytes);
  if (format) throw new TableError(undefined, `this is ${format}, not a CSV file`, SAVE_AS_UTF8);
  const certain = decodeCertain(bytes, isUtf8(bytes) || hasUtf8Mark(bytes) ? undefined : encoding);
  const text = certain === undefined ? decodeText(bytes) : normaliseText(certain);
  if (text.includes('\0')) throw new TableError(undefined, 'this is a binary file, not a CSV file', SAVE_AS_UTF8);
  return { text, isGuessed: certain === undefined };
}

function badQuote(place: CellPlace): TableError {
  const fix = 'put the whole cell in quotes and double each quote inside it, as in "Press ""Start"""';
  return new TableError(place, 'this cell starts with a quote, but does not end with a quote', fix);
}

/** With `trimsSpaces`, spaces beside a separator are not part of a cell. */
export function readCells(text: string, separator: string, trimsSpaces: boolean): Cell[][] {
  const lines = text.split('\n');
  const rows: Cell[][] = [];
  let [offset, line, lineStart] = [0, 1, 0];

  const advance = (count: number): void => {
    for (const end = Math.min(offset + count, text.length); offset < end; offset++)
      if (text[offset] === '\n') [line, lineStart] = [line + 1, offset + 1];
  };
  const skipSpaces = (): void => {
    while (trimsSpaces && /[^\S\n]/.test(text[offset] ?? '')) advance(1);
  };
  const placeHere = (length: number): CellPlace => {
    const [lineText, start] = [lines[line - 1], offset - lineStart];
    return { line, column: start + 1, length: Math.min(length, lineText.length - start), lineText };
  };
  // csv-parse does not tell where a cell starts, so each value is found again in the text.
  const locate = (value: string): Cell => {
    skipSpaces();
    const quoted = `"${value.replaceAll('"', '""')}"`;
    const written = text.startsWith(quoted, offset) ? quoted : value;
    const cell = { ...placeHere(written.length), text: value };
    // A forgotten quote would otherwise join this cell with all up to the next quote.
    const joinsCells = written === value && (value.includes('\n') || value.includes(separator));
    if (joinsCells || !text.startsWith(written, offset)) throw badQuote(cell);
    advance(written.length);
    skipSpaces();
    advance(1);
    return cell;
  };

  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      trim: trimsSpaces,
      on_record: (values: string[]) => void rows.push(values.map(locate)),
    });
  } catch (error) {
    throw error instanceof CsvError ? badQuote(placeHere(text.length)) : error;
  }
  return rows;
}
