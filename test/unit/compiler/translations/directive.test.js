import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { Analyser, constantsAsHeader, withUnsavedTexts } from '../../../../src/compiler/index.ts';
import { memoryFileSystem } from '../../../../src/support/file-system.ts';
import { compileInMemory, count, KIT, MONO, TFT } from '../../../helpers/project.js';

const TABLE = 'name,en,de\nStStart,Start,Starten\nStStop,Stop,Halt\n';
const USE = 'Translations: <texts.csv>';

const build = (table, source = USE, { files, ...options } = {}) =>
  compileInMemory(source, {
    files: { 'texts.csv': table, ...files },
    warnings: ['no-no-fonts', 'no-unconfirmed-layout'],
    ...options,
  });
const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');
const told = (diagnostics) =>
  diagnostics.map(({ file, line, column, message }) => `${file}:${line}:${column} ${message}`);
const rowsOf = (length) =>
  `name,en\n${count(length)
    .map((index) => `St${index},x\n`)
    .join('')}`;

function stringsOf({ output, errors }) {
  expect(errors).toEqual([]);
  const strings = output.program.entries.filter(({ kind }) => kind === 'string');
  return Object.fromEntries(strings.map(({ number, page, data }) => [`${number}[${page}]`, latin1(data).slice(0, -1)]));
}

describe('on a display with pages', () => {
  test('each language is a page, and the header has the constants', async () => {
    const result = await build(TABLE);
    expect(stringsOf(result)).toEqual({ '1[0]': 'Start', '1[1]': 'Starten', '2[0]': 'Stop', '2[1]': 'Halt' });
    const header = constantsAsHeader('ui.h', result.output, undefined, () => {});
    expect(header).toContain('#define LANG_EN 0\n#define LANG_DE 1\n#define StStart 1\n#define StStop 2\n');
    expect(result.dependencies).toContain(path.resolve('texts.csv'));
  });

  test('constants, numbers and earlier strings keep their numbers', async () => {
    const result = await build('name,en\nStA,a\nStB,b\n3,c\nStD,d\n', `StB = 1\nString: 2[5] "e"\n${USE}`);
    expect(stringsOf(result)).toEqual({ '1[0]': 'b', '2[5]': 'e', '3[0]': 'c', '4[0]': 'a', '5[0]': 'd' });
  });

  test('no row gets the number of LF, CR or ESC', async () => {
    const given = Object.keys(stringsOf(await build(rowsOf(252)))).map((key) => Number.parseInt(key, 10));
    expect(count(256).filter((number) => !given.includes(number))).toEqual([0, 10, 13, 27]);
  });

  test('an empty cell is left to page 0, but an apostrophe is an empty text', async () => {
    const result = await build("name,en,de\nStA,a,\nStB,b,'\n");
    expect(stringsOf(result)).toEqual({ '1[0]': 'a', '2[0]': 'b', '2[1]': '' });
    expect(told(result.warnings)).toEqual([
      'texts.csv:2:7 language de: StA has no text, so the display shows the text in en',
    ]);
  });

  test('a second table may order its languages differently', async () => {
    const files = { 'more.csv': 'name,en,pl,de\nStC,e,p,d\n' };
    const result = await build(TABLE, `${USE}\nTranslations: <more.csv>`, { files });
    expect(stringsOf(result)).toMatchObject({ '3[0]': 'e', '3[1]': 'd', '3[2]': 'p' });
  });

  test.each([
    ['', 'Grüße', 'Gr\xfc\xdfe'],
    ['CodeTable: "cp1251"', 'Да', '\xc4\xe0'],
    ['CodeTable: "auto"', 'ł', '\x80'],
    ["CodeTable: 1\n'Ö' = 92", 'Öl', '\\\\l'],
    ['', '"a|b\\c~d@\nnext"', 'a\\|b\\\\c\\~d@|next'],
  ])('under %j, the cell %j is stored as %j', async (codeTable, cell, stored) => {
    expect(stringsOf(await build(`name,en\nStA,${cell}\n`, `${codeTable}\n${USE}`))).toEqual({ '1[0]': stored });
  });

  test('Translations is still free as the name of a constant', async () => {
    expect(stringsOf(await build(TABLE, 'Translations = 4\nTranslations++\nString: Translations "a"'))).toEqual({
      '5[0]': 'a',
    });
  });
});

describe('on a display without pages', () => {
  test.each([
    [MONO, undefined, 'Start'],
    [MONO, 'DE', 'Starten'],
    [KIT, 'de', 'Starten'],
  ])('the %s with the language %s gets %s', async (target, language, text) => {
    const { output } = await build(TABLE, `${USE}\nMacro: 0\n#ZL 0, 0, !StStart!`, { target, language });
    expect(latin1(output.program.entries[0].data)).toContain(`${text}\0`);
  });

  test('only the chosen language warns of an empty cell, and takes the first', async () => {
    const table = 'name,en,de,fr\nStA,a@b&c,,\n';
    const { output, warnings } = await build(table, USE, { target: 'eDIP128-6', language: 'de' });
    expect(latin1(output.texts.get('StA'))).toBe('a\\@b\\&c');
    expect(told(warnings)).toEqual([expect.stringContaining('texts.csv:2:11 language de: StA has no text')]);
  });

  test("a language's code chooses the column that is headed with its name", async () => {
    const { output } = await build('name,English,Deutsch\nStA,on,ein\n', USE, { target: MONO, language: 'de' });
    expect(latin1(output.texts.get('StA'))).toBe('ein');
  });

  test('an unknown language lists the known ones', async () => {
    const { errors } = await build(TABLE, USE, { target: MONO, language: 'fr' });
    expect(errors.map(({ fix }) => fix)).toEqual(['choose en or de']);
  });
});

const SEVENTEEN = 'en,de,fr,it,es,pt,nl,sv,da,no,fi,pl,cs,hu,ro,ru,el';

test.each([
  ['a later string', TABLE, `${USE}\nString: 2[7] "x"`, /^main.kmc:2:1 .* number 2 to StStop/],
  ['a later assignment', TABLE, `${USE}\nStStop = 9`, /^main.kmc:2:1 .* StStop as 2/],
  ['a constant out of range', TABLE, `StStop = 0\n${USE}`, /^texts.csv:3:1 .* 1\.\.255/],
  ['two rows of one number', TABLE, `StStart = 5\nStStop = 5\n${USE}`, /^texts.csv:3:1 .* same string as StStart/],
  ['another page for a language', TABLE, `LANG_DE = 3\n${USE}`, /^texts.csv:1:9 de is page 1/],
  ['too many rows', rowsOf(253), USE, /^texts.csv:254:1 no string number is left/],
  ['too many languages', `name,${SEVENTEEN}\n`, USE, /^texts.csv:1:54 el is language 17/],
  ['a character with no code', 'name,en,pl\nStA,a,ł\n', USE, /^texts.csv:2:7 language pl: .* no code for ł/],
  [
    'a broken table',
    'name,en\nStA,"a\n',
    `${USE}\nMacro: 0\n#ZL 0, 0, StA, !StB!`,
    /^texts.csv:2:.* starts with a quote/,
  ],
  ['a missing table', TABLE, 'Translations: <none.csv>\nMacro: 0\n#MK LANG_DE', /^main.kmc:1:15 cannot find/],
  ['a numbered row without pages', 'name,en\n5,a\n', USE, /^texts.csv:2:1 .* no stored strings/, { target: MONO }],
  ['--language without a table', TABLE, 'Macro: 0', /has no table of translations/, { language: 'de' }],
])('%s gives one error', async (_, table, source, message, options = {}) => {
  expect(told((await build(table, source, options)).errors)).toEqual([expect.stringMatching(message)]);
});

test('an editor gets the names of an unsaved table', async () => {
  const [source, table] = ['main.kmc', 'texts.csv'].map((name) => path.resolve(name));
  const saved = memoryFileSystem({ [source]: USE, [table]: TABLE });
  const unsaved = withUnsavedTexts(saved, { [table]: 'name,en\nStNew,New\n' }, {});
  const { tables } = await new Analyser(source, { target: TFT }).analyse(unsaved);
  expect(tables).toMatchObject([{ file: table, names: [{ name: 'LANG_EN' }, { name: 'StNew', value: 1, line: 2 }] }]);
});
