// What the tables of translations have defined so far. directive.ts reads a table, and records it here.

import type { Span } from '../../../grammar/syntax.js';
import { InputError } from '../../support/errors.js';
import type { Text } from '../code-tables/typed.js';
import { SourceError } from '../diagnostics/diagnostics.js';

/** A constant that a cell of a table names: a row's name, or a language's heading. */
export interface TableName {
  name: string;
  isText: boolean;
  value: number | Text;
  /** The place of the cell, with its quotes. Lines and columns count from 1. */
  line: number;
  column: number;
  length: number;
  /** The texts of a row. A language's heading has none. */
  texts?: { language: string; text: string }[];
}

export interface UsedTable {
  /** The absolute path. */
  file: string;
  /** Empty if the table could not be read. */
  names: TableName[];
}

export class Translations {
  readonly tables: UsedTable[] = [];
  /** The language of each page, with its heading and its constant. */
  readonly languages: { text: string; constant: string }[] = [];
  /** The names of the rows that got a free number, by that number. */
  readonly numberedRows = new Map<number, string>();

  /** `chosen` is the value of --language. */
  constructor(readonly chosen?: string) {}

  /** A `String:` line may replace a row's text by the row's name. By another name, it would do so unnoticed. */
  checkString(span: Span, number: number, constant: string | undefined): void {
    const row = this.numberedRows.get(number);
    if (!row || row.toUpperCase() === constant?.toUpperCase()) return;
    const message = `the table of translations has given the string number ${number} to ${row}`;
    const fix = `move this line before the Translations line, so that the table does not use ${number}. If you mean ${row}, write its name`;
    throw new SourceError(span, message, fix);
  }

  /** After an assignment to a name that a table defined, the name would show another text. */
  checkAssignment(span: Span, name: string, value: number): void {
    const given = [...this.numberedRows, ...this.languages.map(({ constant }, page) => [page, constant] as const)];
    const [number] = given.find(([, each]) => each.toUpperCase() === name.toUpperCase()) ?? [value];
    if (number === value) return;
    const fix =
      'remove this line, or choose another name. To give a row this number, move the line before the Translations line';
    throw new SourceError(span, `the table of translations has defined ${name} as ${number}`, fix);
  }

  checkChoiceIsUsed(): void {
    if (this.chosen === undefined || this.tables.length > 0) return;
    const message = `--language ${this.chosen} is given, but the source has no table of translations`;
    throw new InputError(message, 'add a line such as Translations: <texts.csv>, or leave out --language');
  }
}
