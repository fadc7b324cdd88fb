// `Translations: <texts.csv>`. On a display with pages, each language is a page and each row a stored string. On the
// others, each row is a string constant in one language. Only a project with a table loads this file.

import { PAGES } from '../../displays/kinds.js';
import { numbersOf, type Target } from '../../displays/targets/target.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { range } from '../../support/numbers.js';
import { listOf } from '../../support/words.js';
import type { Text } from '../code-tables/typed.js';
import { fileAndLine, type Place, SourceError } from '../diagnostics/diagnostics.js';
import { locationOf } from '../diagnostics/reporter.js';
import type { Pass } from '../pass.js';
import type { NamedFile } from '../source/project-files.js';
import type { Arguments } from '../statements/arguments.js';
import { storeString } from '../statements/general.js';
import { textOfCell } from './cell-text.js';
import { languageCodeOf, languageConstantOf } from './headings.js';
import { type Cell, type CellPlace, type Row, readTable, type Table, TableError } from './read-table.js';
import type { TableName } from './translations.js';

/** LF and CR can end a text that the host sends, and ESC starts a command. So no row gets these numbers unasked. */
const UNSAFE_NUMBERS = [10, 13, 27];

const isNumber = ({ text }: Cell): boolean => /^\d+$/.test(text);

/** Defines what one table holds. A TableError ends the table, while a faulty text ends only its own cell. */
class TableCompiler {
  constructor(
    private readonly pass: Pass,
    private readonly target: Target,
    private readonly table: Table,
    private readonly directive: Place,
    private readonly placeOf: (cell: CellPlace) => Place,
    private readonly names: TableName[],
  ) {}

  run(): void {
    const pages = this.definePages();
    const chosen = this.chosenColumn();
    if (this.target.hasPages) this.defineStrings(pages);
    else for (const row of this.table.rows) this.defineConstant(row, chosen);
  }

  private record({ line, column, length }: Cell, name: string, value: number | Text, row?: Row): void {
    const texts = row?.cells.map(({ text }, index) => ({ language: this.table.languages[index].text, text }));
    this.names.push({ name, isText: typeof value !== 'number', value, line, column, length, texts });
  }

  /** Gives the page of each column. A language that an earlier table has keeps its page. */
  private definePages(): number[] {
    const { translations, symbols, reporter } = this.pass;
    const { languages } = translations;
    const pages = this.table.languages.map((language, column) => {
      const { constant, text } = language;
      if (!languages.some((each) => each.constant === constant)) languages.push(language);
      const page = languages.findIndex((each) => each.constant === constant);
      if (column === 0 && page > 0) {
        const message = `this table starts with ${text}, but an earlier table starts with ${languages[0].text}`;
        throw new TableError(language, message, `make ${languages[0].text} the first language of every table`);
      }
      if (page >= PAGES && this.target.hasPages) {
        const message = `${text} is language ${page + 1}, but the ${this.target.name} has only ${PAGES} pages`;
        throw new TableError(language, message, `remove a language, or change its heading to "comment: ${text}"`);
      }
      const known = symbols.numbers.peek(constant) ?? page;
      if (known !== page) {
        const message = `${text} is page ${page}, but ${constant} is already defined as ${known}`;
        throw new TableError(language, message, `remove that definition of ${constant}, or move this column`);
      }
      this.record(language, constant, symbols.numbers.set(constant, page, this.placeOf(language)));
      return page;
    });
    for (const { text } of languages.filter((_, page) => this.target.hasPages && !pages.includes(page))) {
      const message = `this table has no column for ${text}, so its texts are shown in ${languages[0].text}`;
      reporter.warn('untranslated', this.directive, message, `add a column with the heading ${text}`);
    }
    return pages;
  }

  /** The column that --language names, or else the first. */
  private chosenColumn(): number {
    const { chosen } = this.pass.translations;
    if (chosen === undefined) return 0;
    const { languages } = this.table;
    const wanted = languageConstantOf(chosen.replace(/^LANG_/i, ''));
    // "de" also names a column headed "Deutsch", unless two columns are German.
    const byCode = languages.filter(({ text }) => languageCodeOf(text) === chosen.toLowerCase());
    const language = languages.find(({ constant }) => constant === wanted) ?? (byCode.length === 1 && byCode[0]);
    if (!language) {
      const known = languages.map(({ text }) => text);
      throw new InputError(`--language ${chosen} is not a language of this table`, `choose ${listOf(known, 'or')}`);
    }
    if (this.target.hasPages) {
      const message = `--language has no effect, because the ${this.target.name} stores all languages`;
      const fix = `choose the language with #MK ${language.constant}, or in a preview with --page ${language.constant}`;
      this.pass.reporter.warn('ignored-directive', this.directive, message, fix);
    }
    return languages.indexOf(language);
  }

  /** The numbers of the rows whose name is a number or a constant. */
  private fixedNumbers(): Map<Row, number> {
    const [low, high] = numbersOf(this.target, 'string');
    const rows = new Map<number, Row>();
    for (const row of this.table.rows) {
      const { name } = row;
      const number = isNumber(name) ? Number(name.text) : this.pass.symbols.numbers.peek(name.text);
      if (number === undefined) continue;
      const subject = isNumber(name)
        ? `this row has the number ${number}`
        : `${name.text} is already a constant with the value ${number}`;
      const fix = isNumber(name) ? 'give the row a name, or another number' : 'rename the row, or change the constant';
      if (number < low || number > high)
        throw new TableError(name, `${subject}, but strings have the numbers ${low}..${high}`, fix);
      const other = rows.get(number)?.name;
      if (other)
        throw new TableError(name, `${subject}, and so is the same string as ${other.text} in line ${other.line}`, fix);
      rows.set(number, row);
    }
    return new Map([...rows].map(([number, row]) => [row, number]));
  }

  private defineStrings(pages: readonly number[]): void {
    const { definitions, symbols, translations } = this.pass;
    const fixed = this.fixedNumbers();
    const strings = definitions.all.filter(({ kind }) => kind === 'string');
    const taken = new Set([...UNSAFE_NUMBERS, ...fixed.values(), ...strings.map(({ number }) => number)]);
    const free = range(...numbersOf(this.target, 'string')).filter((number) => !taken.has(number));
    for (const row of this.table.rows) {
      const { name } = row;
      const number = fixed.get(row) ?? free.shift();
      if (number === undefined) {
        const message = `no string number is left for ${name.text}: a display has 255, and a table never uses ${listOf(UNSAFE_NUMBERS.map(String))}`;
        throw new TableError(name, message, 'remove rows, or use one row for texts that are the same');
      }
      const constant = isNumber(name) ? undefined : name.text;
      if (fixed.has(row)) this.checkNotGivenOut(name, number);
      else {
        symbols.numbers.set(name.text, number, this.placeOf(name));
        translations.numberedRows.set(number, name.text);
      }
      if (constant) this.record(name, constant, number, row);
      for (const [column, page] of pages.entries()) {
        // The display itself takes what a page lacks from page 0.
        if (this.isUntranslated(row, column) && column > 0) continue;
        const pageConstant = this.table.languages[column].constant;
        const address = { kind: 'string' as const, number, page, constant, pageConstant };
        this.withText(row, column, (text, place) => storeString(this.pass, definitions.define(address, place), text));
      }
    }
  }

  /** An earlier table may have given this number to another row. */
  private checkNotGivenOut(name: Cell, number: number): void {
    const row = this.pass.translations.numberedRows.get(number);
    if (!row || row.toUpperCase() === name.text.toUpperCase()) return;
    const message = `an earlier table has given the string number ${number} to ${row}`;
    throw new TableError(name, message, 'put the Translations line of this table first');
  }

  private defineConstant(row: Row, chosen: number): void {
    const { symbols, definitions, reporter } = this.pass;
    const { name } = row;
    if (isNumber(name)) {
      const message = `the ${this.target.name} has no stored strings, so a row cannot be named by a number`;
      throw new TableError(name, message, 'give the row a name such as StStart, and write !StStart! in the source');
    }
    const earlier = symbols.texts.placeOf(name.text)?.line;
    if (earlier && !earlier.builtIn) {
      const message = `!${name.text}! is defined twice, so this definition replaces the one at ${fileAndLine(earlier)}`;
      reporter.warn('duplicate', this.placeOf(name), message, 'remove one of the two definitions');
    }
    symbols.texts.markFailed(name.text);
    this.withText(row, this.isUntranslated(row, chosen) ? 0 : chosen, (text) => {
      definitions.count(text);
      this.record(name, name.text, symbols.texts.set(name.text, text, this.placeOf(name)), row);
    });
  }

  private textPlace({ cells }: Row, column: number): Place {
    return { ...this.placeOf(cells[column]), language: this.table.languages[column].text };
  }

  /** Also warns of the empty cell. */
  private isUntranslated(row: Row, column: number): boolean {
    if (!row.cells[column].isEmpty) return false;
    const shown = row.cells[0].isEmpty ? 'nothing' : `the text in ${this.table.languages[0].text}`;
    const message = `${row.name.text} has no text, so the display shows ${shown}`;
    const fix =
      'fill in the cell, even if the text stays the same. For an empty text, make the cell show a single apostrophe';
    this.pass.reporter.warn('untranslated', this.textPlace(row, column), message, fix);
    return true;
  }

  private withText(row: Row, column: number, define: (text: Text, place: Place) => void): void {
    const place = this.textPlace(row, column);
    try {
      define(textOfCell(this.pass, this.target, row.cells[column].text, place), place);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.pass.reporter.error(place, error.message, error.fix);
    }
  }
}

/** Gives the place of each cell of a file, for messages. */
function placesIn(file: NamedFile, directive: Place): (cell: CellPlace) => Place {
  const includedFrom = [locationOf(directive), ...directive.line.includedFrom];
  return ({ line, column, length, lineText }) => ({
    line: { file: file.name, number: line, text: lineText, includedFrom },
    span: { start: column - 1, end: column - 1 + length },
  });
}

export function defineTranslations(pass: Pass, args: Arguments): void {
  const { sources, symbols, translations, reporter, targetChoice } = pass;
  // If this line fails, the table's names are missing, and each use of one would be reported too.
  const wasIncomplete = symbols.setIncomplete(true);
  const file = sources.find(args.path());
  const names: TableName[] = [];
  translations.tables.push({ file: file.path ?? file.name, names });
  const directive = sources.place(file.span);
  const placeOf = placesIn(file, directive);
  try {
    const table = readTable(file.read(LIMITS.sourceBytes), sources.encoding);
    new TableCompiler(pass, targetChoice.require(args.span), table, directive, placeOf, names).run();
    symbols.setIncomplete(wasIncomplete);
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    if (!error.place) throw new SourceError(file.span, `${file.name}: ${error.message}`, error.fix);
    reporter.error(placeOf(error.place), error.message, error.fix);
  }
}
