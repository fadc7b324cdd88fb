import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Analyser, compileProject, withUnsavedTexts } from '../../../src/compiler/index.ts';
import { dependencyFile } from '../../../src/package.ts';
import { memoryFileSystem } from '../../../src/support/file-system.ts';
import { fixture, TFT } from '../../helpers/project.js';

const MAIN = path.resolve('/project/main.kmc');

function compileInMemory(source, files = {}, options = {}) {
  const fileSystem = memoryFileSystem({ [MAIN]: source, ...files });
  return compileProject(MAIN, { target: TFT, ...options }, { fileSystem });
}

/** A copy of a folder on the disk, at /project in memory. */
function copyOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(path.join(folder, name)).isFile());
  return memoryFileSystem(
    Object.fromEntries(names.map((name) => [path.join('/project', name), readFileSync(path.join(folder, name))])),
  );
}

test('a project with includes, pictures and fonts gives the same image in memory as on the disk', async () => {
  const onDisk = await compileProject(fixture('cases/tft/main.kmc'));
  const fileSystem = copyOf(fixture('cases'));
  const inMemory = await compileProject('/project/tft/main.kmc', {}, { fileSystem });
  expect(Buffer.from(inMemory.output.image).equals(onDisk.output.image)).toBe(true);
});

test("edipc's own fonts work for a project in memory", async () => {
  const { output, diagnostics } = await compileInMemory(
    'Include <default_font.kmi>\nWinFont: 9, "DejaVu Sans", 0, 0, 48-57, 12',
  );
  expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  expect(output.program.entries.map(({ number }) => number)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test('a font family is found in memory', async () => {
  const font = path.resolve('/project/fonts/own.ttf');
  const files = { [font]: readFileSync(dependencyFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')) };
  const { output, dependencies } = await compileInMemory('WinFont: 1, "DejaVu Sans", 0, 0, 48-57, 12', files);
  expect(output).toBeDefined();
  expect(dependencies).toEqual([MAIN, font]);
});

test('the adopted folder and its layout file are read in memory', async () => {
  const files = {
    '/project/main.adopted/pins.json': '{ "version": 1, "pins": [] }',
    '/project/main.adopted/layout.json': JSON.stringify({ version: 2, display: TFT, stringSlot: 'address' }),
  };
  const { output } = await compileInMemory('Macro: 0\n#DL', files);
  expect(output.program.target.layout.stringSlot).toEqual({ value: 'address', standing: 'measured' });
});

test('the source map gives the line of each byte, even where Bytes: looks like the next command', async () => {
  const source = 'TouchMacro: 3[1]\n#DL\nBytes: 27, "DI"\nInclude <more.kmi>\n#ZL 0,0,"ab"\n#DL';
  const { output } = await compileInMemory(source, { '/project/more.kmi': '; inverts\n#DI' });
  const [{ kind, number, page, header, lines }] = output.sourceMap;
  expect([kind, number, page, header.number]).toEqual(['touchMacro', 3, 1, 1]);
  expect([...lines].map(([offset, line]) => `${offset} ${path.basename(line.file)}:${line.number}`)).toEqual([
    '0 main.kmc:2',
    '3 main.kmc:3',
    '6 more.kmi:2',
    '9 main.kmc:5',
    '19 main.kmc:6',
  ]);
});

test('a diagnostic carries its replacement', async () => {
  const { diagnostics } = await compileInMemory('Width = 1\nA = 2 + Widht\nB = 0x1F\nC = 1 / 0');
  expect(diagnostics.map(({ replacement }) => replacement)).toEqual([
    { column: 9, length: 5, text: 'Width' },
    { column: 5, length: 4, text: '$1F' },
    undefined,
  ]);
});

test.each([
  ['CP1252', 'latin1', undefined, true],
  ['UTF-8', 'utf8', undefined, false],
  ['the code page of --encoding', 'latin1', 'cp437', false],
])('the unsaved text of a file in %s is read as it will be saved', async (_, savedAs, encoding, isGuessed) => {
  const saved = memoryFileSystem({ [MAIN]: Buffer.from('!A! = "ä"', savedAs) });
  const options = { target: TFT, encoding };
  const fileSystem = withUnsavedTexts(saved, { [MAIN]: '!A! = "ö€"' }, options);
  const { lines } = await new Analyser(MAIN, options).analyse(fileSystem);
  expect(lines.map(({ line }) => line)).toMatchObject([{ text: '!A! = "ö€"', isGuessed }]);
});
