// Makes a table of translations from a project's strings, for `edipc strings`. A string that a cell cannot hold is left
// out with a warning. Its `String:` lines then stay in the source, so the screens remain the same.

import { stringify } from 'csv-stringify/sync';
import { splitLines } from '../../displays/rules/text-layout.js';
import type { Markup } from '../../displays/targets/target.js';
import { cp1252Code } from '../../support/encodings.js';
import { range } from '../../support/numbers.js';
import { characterOf, isTyped, type Text, type Typed } from '../code-tables/typed.js';
import type { Output } from '../compile.js';
import { fileAndLine } from '../diagnostics/diagnostics.js';
import type { Definition } from '../program/definitions.js';
import { isLanguageHeading, languageConstantOf } from './headings.js';
import { protectText } from './spreadsheet-text.js';

export interface StringTable {
  languages: string[];
  /** A name, and then a cell for each language. */
  rows: string[][];
  /** The strings that the table cannot hold, each with the place and the reason. */
  leftOut: { name: string; place: string; reason: string }[];
  /** The files with the `String:` lines that the table replaces. */
  files: string[];
  /** The tables that the project has already, whose texts are in this one too. */
  tables: string[];
  /** The strings may have been typed under several code tables, while a table is read under one. */
  mayMixCodeTables: boolean;
  /** Some letters come from a source that is not UTF-8, and is only assumed to be CP1252. */
  isGuessed: boolean;
}

const textOf = ({ text = [] }: Definition): Text => text;
const filesOf = (strings: readonly Definition[]): string[] => [...new Set(strings.map(({ place }) => place.line.file))];

function whyNotInCell(text: Text): string | undefined {
  const byte = text.find((unit) => !isTyped(unit) && (unit < 32 || unit > 126));
  if (byte !== undefined) return `it has the byte ${byte}, which is given as a number and not as a character`;
  const unescaped = text.map(characterOf).join('').replace(/\\./gs, '');
  return unescaped.includes('~') ? "it has a ~, which divides a key's label into two states" : undefined;
}

/** The text as the display draws it: with line breaks, and without the backslashes that escape a character. */
function literalText(text: Text, markup: Markup): string {
  const characters = text.map(characterOf);
  // Only ASCII can be markup, so the codes of the other characters do not matter.
  const codes = Uint8Array.from(characters, (character) => Math.min(character.charCodeAt(0), 128));
  return splitLines(codes, markup)
    .map((line) => line.map(({ index }) => characters[index]).join(''))
    .join('\n');
}

/** A counter such as the `n` of `String: n "text"` has moved on since, and so does not name the string. */
function nameOf(versions: readonly Definition[], { scope }: Output): string {
  const named = versions.find(({ constant, number }) => constant && scope.symbols.numbers.peek(constant) === number);
  return named?.constant ?? String(versions[0].number);
}

/** A page is headed by the language that its constant names, or else by its number. */
function headingsOf(strings: readonly Definition[], { numbers }: Output): string[] {
  const headings: string[] = [];
  for (const page of range(0, Math.max(0, ...strings.map((each) => each.page)))) {
    const constants = [
      ...strings.filter((each) => each.page === page).flatMap((each) => each.pageConstant ?? []),
      ...[...numbers.keys()].filter((name) => /^LANG_/i.test(name) && numbers.get(name) === page),
    ];
    const isFree = (heading: string): boolean =>
      !headings.map(languageConstantOf).includes(languageConstantOf(heading));
    const language = constants
      .map((name) => name.replace(/^(language|lang|sprache|page|pg)_?/i, ''))
      .map((name) => name.toLowerCase().replaceAll('_', '-'))
      .find((heading) => isLanguageHeading(heading) && isFree(heading));
    headings.push(language ?? `page ${page}`);
  }
  return headings;
}

/** A string does not record its code table, so this tries the last one of the source, and having none. */
function mayMixCodeTables(letters: readonly Typed[], { scope }: Output): boolean {
  if (letters.every(({ code }) => code === undefined)) return false;
  return ![scope.codes.current, undefined].some((table) =>
    letters.every(
      ({ character, code }) =>
        code !== undefined &&
        code === (table?.codes.get(character) ?? (table?.name ? undefined : cp1252Code(character))),
    ),
  );
}

export function tableOfStrings(output: Output): StringTable {
  const strings = output.scope.definitions.all.filter(({ kind }) => kind === 'string');
  const languages = headingsOf(strings, output);
  const rows: string[][] = [];
  const leftOut: StringTable['leftOut'] = [];
  const taken: Definition[] = [];
  for (const number of [...new Set(strings.map((each) => each.number))].sort((a, b) => a - b)) {
    const versions = strings.filter((each) => each.number === number);
    const name = nameOf(versions, output);
    const [obstacle] = versions.flatMap((each) => {
      const reason = whyNotInCell(textOf(each));
      return reason ? [{ name, place: fileAndLine(each.place.line), reason }] : [];
    });
    if (obstacle) {
      leftOut.push(obstacle);
      continue;
    }
    const cells = languages.map(() => '');
    for (const each of versions)
      cells[each.page] = protectText(literalText(textOf(each), output.program.target.markup));
    rows.push([name, ...cells]);
    taken.push(...versions);
  }
  const letters = taken
    .flatMap(textOf)
    .filter(isTyped)
    .filter(({ character }) => character > '\x7f');
  return {
    languages,
    rows,
    leftOut,
    files: filesOf(taken.filter(({ place }) => !place.language)),
    tables: filesOf(taken.filter(({ place }) => place.language)),
    mayMixCodeTables: mayMixCodeTables(letters, output),
    isGuessed: letters.some(({ quote }) => quote.place.line.isGuessed),
  };
}

/**
 * With tabs, the file is UTF-16. Excel opens that form by double click in every country, whereas it expects commas in
 * some countries and semicolons in others. A first line `sep=,` is no cure, because Excel then ignores UTF-8's mark.
 */
export function encodeTable({ languages, rows }: StringTable, separator: string): Uint8Array {
  const records = [['name', ...languages, 'comment'], ...rows.map((row) => [...row, ''])];
  // LibreOffice's import splits at all three separators unless it is told otherwise.
  const text = stringify(records, {
    delimiter: separator,
    record_delimiter: 'windows',
    quoted_match: /[,;\t\n]|^ | $/,
  });
  return Buffer.from(`\uFEFF${text}`, separator === '\t' ? 'utf16le' : 'utf8');
}
