import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTable } from '../../../../src/compiler/translations/read-table.ts';
import { protectText } from '../../../../src/compiler/translations/spreadsheet-text.ts';
import { encodeTable } from '../../../../src/compiler/translations/write-table.ts';
import { fixture } from '../../../helpers/project.js';

const read = (content, encoding) => readTable(Buffer.from(content), encoding);
const rowsOf = ({ rows }) => rows.map(({ name, cells }) => [name.text, ...cells.map(({ text }) => text)]);
const latin1 = (text) => Buffer.from(text, 'latin1');

function mistakeIn(content) {
  try {
    return rowsOf(read(content));
  } catch ({ place, message, fix }) {
    expect(fix).toBeTruthy();
    return place ? `${place.line}:${place.column} ${message}` : message;
  }
}

// LibreOffice opened the table that `edipc strings` makes of fixtures/tables/main.kmc, and saved it as these files.
test.each(['comma-utf8', 'semicolon-cp1252', 'tab-utf16'])('texts come back unchanged from LibreOffice: %s', (form) => {
  const [first, ...others] = rowsOf(read(readFileSync(fixture(`tables/${form}.csv`))));
  expect(first).toEqual(['StStart', 'Start, now; go', 'Größe\n"groß" 5 €']);
  expect(others.map(([, text]) => text).join('¦')).toBe(
    "=1+1¦+5 V¦-¦@home¦007¦1.50¦1/2¦TRUE¦'007¦'tis¦ Temp: ¦¦50%¦Jan 5¦12:30 PM¦1E5¦C:\\log a|b¦(5)",
  );
});

test.each([
  ["Excel's UTF-8", '\uFEFFname;en;de\r\nStA;a, b;ä\r\n'],
  ['CP1252', latin1('name;en;de\r\nStA;a, b;ä')],
  ['CR line ends', 'name,en,de\rStA,"a, b",ä\r'],
  ['a sep= line', 'sep=;\nname;en;de\nStA;a, b;ä'],
  ['a separator that only sep= names', 'sep=|\nname|en|de\nStA|a, b|ä'],
  ['a title, and empty rows and columns', ';Texts, version 2;;;\n;;;;\n;NAME;EN;;De\n\n;StA;a, b;;ä\n;;;;'],
  ['a German header', 'Bezeichner;Englisch;Kommentar;Deutsch\nStA;a, b;x;ä'],
  ['spaces after the separators', 'name, en, de\n StA , "a, b" , ä '],
  ['spaces around names and headings', 'name ;en ; de\n StA\u00a0;a, b;ä'],
  ['ragged rows', 'name;en;de;comment\nStA;a, b;ä\n;;;;;;'],
  ['comment rows', 'comment;name;en;de\nKeys\n;# Keys;x\n;StA;a, b;ä'],
])('a table is read with %s', (_, content) => {
  expect(rowsOf(read(content))).toEqual([['StA', 'a, b', 'ä']]);
});

test('each cell has its line and column in the file', () => {
  const { rows } = read('Title\r\nname,en,de\r\nStA,"ä\r\n""b""",c\r\n\r\nStB,3/4" long');
  const places = rows.flatMap(({ cells }) => cells.map(({ line, column, length }) => `${line}:${column}+${length}`));
  expect(places).toEqual(['3:5+2', '4:8+1', '6:5+9', '6:14+0']);
});

test('only a cell that nobody filled in is empty', () => {
  expect(read("name,en,de,fr,it\nStA,', ,").rows[0].cells.map(({ isEmpty }) => isEmpty)).toEqual([
    false,
    true,
    true,
    true,
  ]);
});

test('each language has a constant', () => {
  const { languages } = read('name,pt-BR,Deutsch (CH),Français,Русский,page 4,ENG');
  expect(languages.map(({ constant }) => constant).join(' ')).toBe(
    'LANG_PT_BR LANG_DEUTSCH_CH LANG_FRANCAIS LANG_RU LANG_PAGE_4 LANG_ENG',
  );
});

test('--encoding applies only to a table that is not UTF-8', () => {
  expect(rowsOf(read(latin1('name,pl\nStA,J\xeazyk'), 'cp1250'))).toEqual([['StA', 'Język']]);
  expect(rowsOf(read('name,pl\nStA,Język', 'cp1250'))).toEqual([['StA', 'Język']]);
});

test.each([
  ['PK\x03\x04[Content_Types].xml', 'this is an Excel workbook (.xlsx)'],
  ['PK\x03\x04mimetypeapplication/vnd.oasis.opendocument', 'this is a LibreOffice spreadsheet (.ods)'],
  [latin1('\xd0\xcf\x11\xe0'), 'this is an Excel workbook (.xls)'],
  [';;\n', 'the table is empty'],
  ['\nStA,Start,Starten', '2:1 the table has no header'],
  ['StA,a,b\nname,en,de', '1:1 this row has texts, but is above the header'],
  ['name,en\nStA,a\nname,en', '3:1 this row repeats the header'],
  ['name,en,max length,de', '1:9 the heading "max length" is not a known language'],
  ['name,en,de;fr', '1:9 the heading "de;fr" is not a known language'],
  ['name,ID,en\nStA,1,a', '1:6 the column "ID" contains only numbers'],
  ['name,de,DE', '1:9 the language "DE" has two columns'],
  ['name,en\nStA,a\nsta,b', '3:1 sta already has a row, on line 2'],
  ['name,en\n7,a\n007,b', '3:1 007 already has a row'],
  ['name,en\nStA,Hello, world', '2:11 "world" is in a column that has no heading'],
  ['name,en\n,a', '2:2 this row has a text but no name'],
  ['name,en\nStA;a', '2:1 "StA;a" is not a name'],
  ['name,en\nStA,"a\nStB,b', 'this cell starts with a quote'],
  ['name,en\nStA,"a\nStB,"b"', '2:5 this cell starts with a quote'],
  ['name,en\nStA,#NAME?', "2:5 this cell contains the spreadsheet's error"],
  [latin1('name,pl\nStA,J\xeazyk'), '2:5 the table is not UTF-8'],
  [latin1('name,de\nStA,Gr\x94\xe1e'), '2:5 the table is not UTF-8'],
  ['name,ru\nStA,????', '2:5 "????" has lost letters'],
  ['name,de\nStA,GrÃ¶ÃŸe', '2:5 "GrÃ¶ÃŸe" is UTF-8 that has been mixed up'],
])('%j is refused', (content, message) => {
  expect(mistakeIn(content)).toContain(message);
});

test('any text that is written is read again', () => {
  const text = fc.string({ unit: fc.constantFrom(...'\'"=-,;\t\n 07/aä#'), maxLength: 6 });
  const property = fc.property(text, text, fc.constantFrom(',', ';', '\t'), (a, b, separator) => {
    const table = { languages: ['en', 'de'], rows: [['StA', protectText(a), protectText(b)]] };
    expect(rowsOf(readTable(encodeTable(table, separator)))).toEqual([['StA', a, b]]);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_ROUNDS ?? 300) });
});
