import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { edipc } from '../../helpers/in-process.js';
import { fixture, folderWith, outputOf } from '../../helpers/project.js';

async function runStrings(lines, ...flags) {
  const cwd = folderWith({ 'main.kmc': `eDIPTFT43-A "t"\n${lines}` });
  const run = (...more) => edipc(['strings', 'main.kmc', ...more], { cwd });
  return { ...(await run(...flags)), run, file: path.join(cwd, 'texts.csv') };
}

test('the table has names, a column for each page, and the texts as they are drawn', async () => {
  const { file, stderr } = await runStrings(
    'LANG_PT_BR = 2\nStA = 4\nn = 1\nString: StA "a|b\\|c\\\\"\nString: StA[LANG_PT_BR] "ã", 33\nString: n "007"\nn++',
  );
  expect(readFileSync(file, 'utf16le')).toBe(
    '\uFEFFname\tpage 0\tpage 1\tpt-br\tcomment\r\n1\t\'007\t\t\t\r\nStA\t"a\nb|c\\"\t\tã!\t\r\n',
  );
  expect(stderr).toContain('Remove the String: lines from main.kmc.');
  expect(stderr).toContain('Translations: <texts.csv>');
});

test('a string with a raw byte or a pressed label stays in the source', async () => {
  const { file, stderr } = await runStrings(
    'String: 1 "a"\nString: 1[1] "b", 200\nString: 2 "On~Off"\nString: 3 "\\~a"',
    '--separator=semicolon',
  );
  expect(readFileSync(file, 'utf8')).toBe('\uFEFFname;page 0;page 1;comment\r\n3;~a;;\r\n');
  expect(stderr).toContain('main.kmc:3: string 1 is left out of the table, because it has the byte 200');
  expect(stderr).toContain('except those of 1 and 2');
});

test('strings under several code tables get a warning', async () => {
  const { stderr } = await runStrings('String: 1 "ä"\nCodeTable: "cp1251"\nString: 1[1] "я"');
  expect(stderr).toContain('the source uses several code tables');
});

test("a translator's work is replaced only with --force", async () => {
  const { file, run } = await runStrings('String: 1 "a"');
  expect((await run()).stderr).toContain('Wrote');
  writeFileSync(file, 'name,en,de\n1,a,b');
  expect((await run('-o', 'texts.csv')).stderr).toContain('would be overwritten');
  expect(readFileSync(file, 'utf8')).toBe('name,en,de\n1,a,b');
  expect((await run('--force')).stderr).toContain('Wrote');
});

test('the table gives the same image as the lines that it replaces', async () => {
  const source = readFileSync(fixture('tables/main.kmc'), 'utf8');
  const { file } = await runStrings(source.slice(source.indexOf('\n')));
  const withTable = `${source.replace(/^String:.*\n/gm, '')}Translations: <texts.csv>`;
  const after = await outputOf(withTable, { files: { 'texts.csv': readFileSync(file) } });
  expect(Buffer.from(after.image).equals((await outputOf(source)).image)).toBe(true);
});
