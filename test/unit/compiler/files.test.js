import path from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { TARGETS } from '../../../src/displays/targets/index.ts';
import { blockFont, compileInMemory, hex, outputOf } from '../../helpers/project.js';

const SOURCE = 'Größe = 4\nMacro: 0\n#ZL Größe, 2, "Tür é" ; schön\n';
const imageFrom = async (source, options) => hex((await outputOf(source, options)).image);

test.each([
  ['CP1252', iconv.encode(SOURCE, 'cp1252')],
  ['UTF-8 with a BOM', `\ufeff${SOURCE}`],
  ...['utf16le', 'utf16be'].flatMap((name) => [
    [name, iconv.encode(SOURCE, name)],
    [`${name} with a BOM`, iconv.encode(`\ufeff${SOURCE}`, name)],
  ]),
  ['CRLF', SOURCE.replaceAll('\n', '\r\n')],
  ['CR', SOURCE.replaceAll('\n', '\r')],
  ['no last line end', SOURCE.trimEnd()],
  ['a closing Ctrl-Z', `${SOURCE}\x1a`],
  ['no-break spaces', SOURCE.replaceAll(' ', '\u00a0')],
  ['decomposed accents', SOURCE.normalize('NFD')],
  ['CP437', iconv.encode(SOURCE, 'cp437'), { encoding: 'cp437' }],
])('a source saved as %s gives the same image', async (...[, saved, options]) => {
  expect(await imageFrom(saved, options)).toBe(await imageFrom(SOURCE));
});

test('paths resolve with backslashes and in any letter case', async () => {
  const files = { 'My Parts/Schön.kmi': 'Include <..\\B.KMI>', 'b.kmi': 'x = 3' };
  const { numbers } = await outputOf('Include <.\\my parts\\SCHÖN.kmi>', { files });
  expect(numbers.get('x')).toBe(3);
});

test('a path that is not there is found by its tail, with a note', async () => {
  const { output, notes } = await compileInMemory(
    'Include <C:\\Users\\x\\parts\\a.kmi>\nInclude <D:\\old\\LIB\\b.kmi>',
    {
      files: { 'parts/a.kmi': 'x = 1', '/shared/lib/b.kmi': 'y = 2' },
      includeDirs: ['/shared'],
    },
  );
  expect([...output.numbers.values()]).toEqual([1, 2]);
  expect(notes.map(({ name }) => name)).toEqual(['path-fallback', 'path-fallback']);
});

test('Path ends with its own file', async () => {
  const files = { 'a.kmi': 'Path <sub>\nInclude <x.kmi>', 'sub/x.kmi': 'a = 1', 'x.kmi': 'b = 2' };
  const { numbers } = await outputOf('Include <a.kmi>\nInclude <x.kmi>', { files });
  expect(Object.fromEntries(numbers)).toEqual({ a: 1, b: 2 });
});

test("Destination on somebody else's drive keeps only its name", async () => {
  const { output, folder } = await compileInMemory('Destination <C:\\out\\panel.df>');
  expect(output.defaultPath).toBe(path.resolve(folder, 'panel.df'));
});

const VENDOR = '..\\..\\Programme\\ELECTRONIC_ASSEMBLY_LCD_Tools\\Data';

test.each(TARGETS)('the default includes have stand-ins for the $name', async ({ name, family, width }) => {
  const names = ['constant', 'font', ...(family === 'tft' ? ['pattern', 'border'] : [])];
  const source = `${names.map((each) => `Include <${VENDOR}\\default_${each}.kmi>\n`).join('')}x = XMAX`;
  const { output, notes, warnings } = await compileInMemory(source, { target: name });
  const numbers = (kind) => output.program.entries.filter((entry) => entry.kind === kind).map(({ number }) => number);
  expect(output.numbers.get('x')).toBe(width - 1);
  expect(notes.filter((note) => note.name === 'default-used')).toHaveLength(1);
  expect(warnings.filter((warning) => warning.name !== 'unconfirmed-layout')).toEqual([]);
  expect(numbers('font')).toEqual(expect.arrayContaining([1, 2, 3]));
  expect(numbers('pattern')).toHaveLength(family === 'tft' ? 20 : 0);
  expect(numbers('border')).toHaveLength(family === 'tft' ? 43 : 0);
});

test('a vendor install given with -I wins over the stand-ins', async () => {
  const files = { '/install/default_font.kmi': 'Font: 9 <6x8.fxt>', '/install/6x8.FXT': blockFont('a', 2, 2) };
  const { output, notes } = await compileInMemory(`Include <${VENDOR}\\default_font.kmi>`, {
    files,
    includeDirs: ['/install'],
  });
  expect(output.program.entries).toMatchObject([{ kind: 'font', number: 9 }]);
  expect(notes.map(({ name }) => name)).not.toContain('default-used');
});

test('a series names the frames that it leaves out', async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><rect width="2" height="2"/></svg>';
  const gaps = async (numbers, pattern) => {
    const frames = Object.fromEntries(numbers.map((number) => [`fan_${number}.svg`, svg]));
    const { warnings } = await compileInMemory(`Animation: 1 <fan_${pattern}.svg>`, { files: frames });
    return warnings.filter(({ name }) => name === 'series-gap').map(({ message }) => message.split('leaves out ')[1]);
  };
  expect(await gaps([1, 2, 10, 11, 12], '?')).toEqual(['fan_10.svg, fan_11.svg and fan_12.svg']);
  expect(await gaps([9, 10, 11], '??')).toEqual(['fan_9.svg']);
  expect(await gaps(['09', 10, 11], '??')).toEqual([]);
});
