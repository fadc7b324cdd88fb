import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import { pathToFileURL } from 'node:url';
import opentype from 'opentype.js';
import { expect, onTestFinished, test } from 'vitest';
import {
  createConnection,
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
  SymbolKind,
} from 'vscode-languageserver/node.js';
import { compileProject } from '../../../src/compiler/index.ts';
import { serve } from '../../../src/lsp/server.ts';
import { memoryFileSystem } from '../../../src/support/file-system.ts';
import { LIMITS } from '../../../src/support/limits.ts';
import { startEditor } from '../../helpers/lsp-client.js';
import { solid } from '../../helpers/pictures.js';
import { blockFont, fixture, PROJECTS } from '../../helpers/project.js';

const FOLDER = path.resolve('/work/project');
const MAIN = `eDIPTFT43-A "Test"
Include <defaults.kmi>
Include <parts/names.kmi>
Picture: Logo <art/logo.png>
Macro: Start
  #UI LEFT, 0, Logo
  #ZL 0, 0, !HELLO!
TouchMacro: 7
  #MN 3
  #AT 0, 0, 90, 40, 7, 0, "Go"
`;
const NAMES = 'Start = 3\nLogo = 1\nLEFT = 8 * 2\n!HELLO! = "Hi"\n';

const FILES = {
  'defaults.kmi': 'Include <default_font.kmi>\nInclude <default_border.kmi>\nInclude <default_pattern.kmi>',
  'main.kmc': MAIN,
  'parts/names.kmi': NAMES,
  'art/logo.png': await solid('r', 12, 5),
};

/** A server in this process, on a disk in memory. `store` changes files on that disk without telling the server. */
async function opened(more = {}, initialize = {}) {
  const [disk, contents] = [{}, {}];
  const store = (files) => {
    for (const [name, content] of Object.entries(files)) contents[path.join(FOLDER, name)] = content;
    Object.assign(disk, memoryFileSystem(contents));
  };
  store({ ...FILES, ...more });
  // Given bare streams, the server would end this process when they close.
  const [toServer, toEditor] = [new PassThrough(), new PassThrough()];
  serve(createConnection(new StreamMessageReader(toServer), new StreamMessageWriter(toEditor)), {}, disk);
  const editor = await startEditor(createProtocolConnection(toEditor, toServer), FOLDER, initialize);
  onTestFinished(() => expect(editor.logged).toEqual([]));
  return {
    ...editor,
    disk,
    store,
    open: (name) => editor.type(name, Buffer.from(disk.read(path.join(FOLDER, name))).toString()),
    hover: async (piece) => (await editor.at('hover', 'main.kmc', piece))?.contents.value,
  };
}
const serious = (diagnostics) => diagnostics.filter(({ severity }) => severity < 3).map(({ message }) => message);
const places = (locations) =>
  locations.map(({ uri, range: { start } }) => `${path.basename(uri)}:${start.line + 1}:${start.character + 1}`);

test('diagnostics come from unsaved text, and go when it is right', async () => {
  const editor = await opened();
  expect(await editor.type('main.kmc', `${MAIN}#MN Strat`)).toContainEqual({
    range: { start: { line: 10, character: 4 }, end: { line: 10, character: 9 } },
    severity: 1,
    source: 'edipc',
    message: 'unknown name Strat\nfix: did you mean Start?',
  });
  expect(serious(await editor.type('main.kmc', MAIN))).toEqual([]);
  expect(serious(await editor.type('new.kmc', MAIN))).toEqual([]);
});

test('an include is understood through its main source, which need not be open', async () => {
  const editor = await opened({ 'alone.kmi': '#AT 1' });
  expect(await editor.type('parts/names.kmi', NAMES.replace('LEFT', 'RIGHT'))).toEqual([]);
  expect(places(await editor.at('references', 'parts/names.kmi', 'Lo|go', { context: {} }))).toEqual([
    'main.kmc:4:10',
    'main.kmc:6:16',
  ]);
  expect(serious(editor.diagnosticsOf('main.kmc'))).toEqual([expect.stringContaining('unknown name LEFT')]);
  expect(await editor.open('alone.kmi')).toMatchObject([{ severity: 3, message: expect.stringContaining('no .kmc') }]);
});

test('a file that is not UTF-8 is judged by the bytes that the editor will save', async () => {
  // The ä and ° of CP437, as an editor shows them that falls back to Latin-1.
  const text = `${MAIN}#ZL 0,0,"\x84 20\xf8"\n`;
  const editor = await opened({ 'dos.kmc': Buffer.from(text, 'latin1') });
  const built = await compileProject(path.join(FOLDER, 'dos.kmc'), {}, { fileSystem: editor.disk });
  const firstLines = (diagnostics) => diagnostics.map(({ message }) => message.split('\n')[0]);
  expect(firstLines(await editor.type('dos.kmc', text))).toEqual(
    firstLines(built.diagnostics.filter(({ file }) => file.endsWith('dos.kmc'))),
  );
});

test.each([
  ['#MN 1+Strat', '#MN 1+Start'],
  ['#ZL 0,0,!HELO!', '#ZL 0,0,!HELLO!'],
  ['Marcro: 9', 'Macro: 9'],
  ['x = RANDOMM(1, 2)', 'x = RANDOM(1, 2)'],
  ['x = 0x1F', 'x = $1F'],
  ['Picture: 2 <art\\lgoo.png>', 'Picture: 2 <art\\logo.png>'],
  ['Picture: 2 < art\\lgoo.png > ; lgoo.png', 'Picture: 2 < art\\logo.png > ; lgoo.png'],
  ['#ZL 0,0,! HEXSRT(1,2)!', '#ZL 0,0,! HEXSTR(1,2)!'],
  ['#ZLL 0,0,"a"', '#ZL 0,0,"a"'],
  ['DL', '#DL'],
  ['Picture: 2 <art\\log?.png>', undefined],
  ['x = 0xZZ', undefined],
  ['#GQ 1,1,2,2', undefined],
])('the quick fix of %s is %s', async (line, fixed) => {
  const editor = await opened();
  const { range } = (await editor.type('main.kmc', MAIN + line)).find(({ severity }) => severity === 1);
  const actions = await editor.ask('codeAction', 'main.kmc', { range, context: { diagnostics: [] } });
  const results = actions
    .flatMap(({ edit }) => edit.changes[editor.uriOf('main.kmc')])
    .map(({ range: { start, end }, newText }) => line.slice(0, start.character) + newText + line.slice(end.character));
  expect(results).toEqual(fixed ? [fixed] : []);
});

test('completion finds a command by its letters first, and then by a word', async () => {
  const editor = await opened();
  const offered = async (line) => {
    await editor.type('main.kmc', `${MAIN}${line}\nLater = 1`);
    return editor.at('completion', 'main.kmc', `${line}|\nLater`);
  };
  const { isIncomplete, items } = await offered('  #key');
  expect(isIncomplete).toBe(true);
  expect(items[0]).toMatchObject({
    label: 'AT',
    detail: expect.stringContaining('Define a touch key'),
    filterText: 'key',
    textEdit: { newText: 'AT', range: { start: { character: 3 }, end: { character: 6 } } },
  });
  expect(items.map(({ label }) => label)).not.toContain('DL');
  // Each of these is also the start of a word. "bar" starts with the letters of #BA.
  for (const letters of ['at', 'RE', 'x'])
    expect((await offered(`#${letters}`)).items[0].label).toBe(letters.toUpperCase());
  expect((await offered('#bar')).items.map(({ label }) => label)).toContain('BR');
  expect(await offered('#MNSta')).toContainEqual(expect.objectContaining({ label: 'Start' }));
});

test.each([
  ['#ZF ', 'FONT4x6'],
  ['#FZ 1, ', 'TRANSPARENT'],
  ['#MN ', 'Start'],
  ['#MT ', 'KeyGo'],
  ['#AT 1, 2, 3 + 4, 5, K', 'KeyGo'],
  ['#UI 0 0 ', 'Logo'],
  ['#UI PICTURE_W(', 'Logo'],
  ['#MK ', 'German'],
  ['String: 9[', 'German'],
  ['#ZL 0, 0, 1, ', 'StGo'],
  ['#BS ', 'Level'],
])('completion after "%s" starts with %s', async (line, first) => {
  const editor = await opened();
  const names = 'Include <default_constant.kmi>\nKeyGo = 8\nGerman = 1\nStGo = 2\nLevel = 1\n';
  const uses = 'String: StGo[German] "Los"\nTouchMacro: KeyGo\n#BA Level, 0\n';
  await editor.type('main.kmc', `${MAIN}${names}${uses}${line}\nLater = 1`);
  const items = await editor.at('completion', 'main.kmc', `${line}|\nLater`);
  expect(items.toSorted((a, b) => a.sortText.localeCompare(b.sortText))[0].label).toBe(first);
});

test('hover and completion explain directives and functions', async () => {
  const editor = await opened();
  await editor.type('main.kmc', `${MAIN}x = MAX(1, 2)\nWinF`);
  expect(await editor.hover('Pic|ture:')).toMatch(/Store a picture.*Default: 0.*Example/s);
  expect(await editor.hover('M|AX(')).toContain('The largest of the values');
  const items = await editor.at('completion', 'main.kmc', 'WinF|');
  expect(items.find(({ label }) => label === 'WinFont').documentation).toContain('bold (1)');
  expect(items.map(({ label }) => label)).not.toContain('MenuMacro');
});

test('a table of translations has diagnostics in its cells, and its names lead there', async () => {
  const editor = await opened({ 'texts.csv': 'name,en,de\r\nStOld,Old,Alt\r\nStGo,Go,\r\n' });
  const source = `${MAIN}StOld = 9\nTranslations: <texts.csv>\n#ST 1\n#ZL 0, 0, 1, StGo\n#MK LANG_DE\n`;
  await editor.type('main.kmc', source);
  const untranslated = () => (editor.diagnosticsOf('texts.csv') ?? []).filter(({ code }) => code === 'untranslated');
  await expect.poll(untranslated).toMatchObject([{ range: { start: { line: 2, character: 8 } } }]);
  const cell = (line, from, to) => ({
    uri: editor.uriOf('texts.csv'),
    range: { start: { line, character: from }, end: { line, character: to } },
  });
  expect(await editor.at('definition', 'main.kmc', 'St|Go')).toEqual([cell(2, 0, 4)]);
  expect(await editor.at('definition', 'main.kmc', 'LANG|_DE')).toEqual([cell(0, 8, 10)]);
  const context = { includeDeclaration: false };
  expect(await editor.at('references', 'main.kmc', 'St|Old', { context })).toEqual([cell(1, 0, 5)]);
  expect((await editor.at('completion', 'main.kmc', '#MK |'))[0].label).toBe('LANG_EN');
  expect((await editor.at('completion', 'main.kmc', '1, |StGo'))[0].label).toBe('StOld');
  const rename = (piece) => editor.at('rename', 'main.kmc', piece, { newName: 'Other' });
  for (const piece of ['St|Go', 'St|Old', 'LANG|_DE']) await expect(rename(piece)).rejects.toThrow('in the table');

  editor.store({ 'texts.csv': 'name,en,de\nStGo,Go,Los\n' });
  await editor.reportDiskChange();
  await expect.poll(untranslated).toEqual([]);
  expect(await editor.hover('St|Go')).toMatch(/StGo = 1.*en: `"Go"`.*de: `"Los"`/s);

  editor.store({ 'texts.csv': 'StOld,Old,Alt\n' });
  await editor.reportDiskChange();
  await expect(rename('St|Old')).rejects.toThrow('cannot be read');
});

test('on a monochrome display, a string constant leads to its row', async () => {
  const editor = await opened({ 'texts.csv': 'name,en\nStGo,Go\n' });
  await editor.type('main.kmc', 'eDIP240-7\nTranslations: <texts.csv>\nMacro: 0\n#ZL 0, 0, !StGo!\n');
  expect(await editor.at('definition', 'main.kmc', 'St|Go')).toMatchObject([{ range: { start: { line: 1 } } }]);
  await expect(editor.at('rename', 'main.kmc', 'St|Go', { newName: 'Other' })).rejects.toThrow('in the table');
});

test('completion offers what fits the place and the display', async () => {
  const editor = await opened();
  const offered = async (line, head = MAIN) => {
    await editor.type('main.kmc', `${head}${line}\nLater = 1`);
    const answer = await editor.at('completion', 'main.kmc', `${line}|\nLater`);
    return (answer.items ?? answer).map(({ label }) => label);
  };
  expect(await offered('#')).toContain('FP');
  expect(await offered('#', 'eDIP240-7\n')).not.toContain('FP');
  expect(await offered('Pic')).toContain('Picture');
  expect(await offered('#MN St')).toEqual(expect.arrayContaining(['Start', 'PICTURE_W']));
  expect(await offered('#MN La')).not.toContain('Later');
  expect(await offered('#ZL 0,0,!H')).toEqual(['HELLO', 'STR', 'HEXSTR', 'BINSTR']);
  expect(await offered('Include <parts/')).toEqual(['names.kmi']);
  expect(await offered('Picture: 2 <ART\\l')).toEqual(['logo.png']);
  expect(await offered('Path <art>\nPicture: 2 <')).toEqual(['logo.png']);
  expect(await offered('#ZL 0,0,"St')).toEqual([]);
  expect(await offered('#DL ; St')).toEqual([]);
});

test('operand help, hover, definition, references and the outline', async () => {
  const editor = await opened();
  await editor.open('main.kmc');
  const at = (method, piece) => editor.at(method, 'main.kmc', piece, { context: { includeDeclaration: true } });
  const operand = async (piece) => {
    const { signatures, activeParameter } = await at('signatureHelp', piece);
    return signatures[0].label.slice(...signatures[0].parameters[activeParameter].label);
  };
  expect([await operand('#UI LE|FT'), await operand('LEFT,| 0'), await operand('"G|o"')]).toEqual(['x', 'y', 'text']);

  const { hover } = editor;
  expect(await hover('LE|FT')).toContain('LEFT = 16 ($10)');
  expect(await hover('!HE|LLO')).toContain('!HELLO! = "Hi"');
  expect(await hover('#M|N')).toContain('Run a normal macro');
  expect(await hover('lo|go.png')).toContain('picture 1: 12x5');
  expect(await hover('0, Lo|go')).toContain('picture 1: 12x5');

  expect(places(await at('definition', 'LE|FT'))).toEqual(['names.kmi:3:1']);
  expect(places(await at('definition', 'na|mes.kmi'))).toEqual(['names.kmi:1:1']);
  expect(places(await at('definition', '#MN |3'))).toEqual(['main.kmc:5:8']);
  expect(places(await at('definition', '40, |7'))).toEqual(['main.kmc:8:13']);
  expect(places(await at('references', 'Macro: St|art'))).toEqual(['names.kmi:1:1', 'main.kmc:5:8', 'main.kmc:9:7']);
  expect(places(await at('references', 'na|mes.kmi'))).toEqual(['main.kmc:3:9']);

  const symbols = await editor.ask('documentSymbol', 'main.kmc');
  expect(symbols.map(({ name, range }) => `${name} to ${range.end.line + 1}`)).toEqual([
    'Picture: Logo to 4',
    'Macro: Start to 7',
    'TouchMacro: 7 to 10',
  ]);
});

test('rename reaches every project that shares the name, and refuses what would change one', async () => {
  const editor = await opened({ 'other.kmc': 'eDIP240-7\nInclude <parts/names.kmi>\nOwn = left ; LEFT\n' });
  await editor.open('main.kmc');
  const rename = (newName, piece = 'LE|FT') => editor.at('rename', 'main.kmc', piece, { newName });
  const edited = ({ changes }) =>
    places(Object.entries(changes).flatMap(([uri, edits]) => edits.map(({ range }) => ({ uri, range }))));
  expect(edited(await rename('Edge'))).toEqual(['names.kmi:3:1', 'main.kmc:6:7', 'other.kmc:3:7']);
  expect(edited(await rename('Hi', '!HE|LLO'))).toEqual(['names.kmi:4:2', 'main.kmc:7:14']);
  await expect(rename('own')).rejects.toThrow('own is already used');
  await expect(rename('2x')).rejects.toThrow('is not a valid name');
  await expect(rename('x', '#M|N')).rejects.toThrow('only a constant');
  await editor.type('main.kmc', `${MAIN}#GP (LEFT`);
  await expect(rename('Edge')).rejects.toThrow('has a syntax error');
});

test('a constant has the value of its latest assignment before the line', async () => {
  const editor = await opened();
  const lines = ['eDIP240-7', 'Macro: 0', '#GP x, 0', 'x = 1', 'x = 2', '#GP x, 1', 'x = x + 1', '#GP x, 2', 'x = 9'];
  await editor.type('main.kmc', lines.join('\n'));
  const definitionOf = async (piece) => places(await editor.at('definition', 'main.kmc', piece));
  expect(await definitionOf('|x, 1')).toEqual(['main.kmc:5:1']);
  expect(await definitionOf('|x + 1')).toEqual(['main.kmc:5:1']);
  expect(await definitionOf('|x, 2')).toEqual(['main.kmc:7:1']);
  expect(await definitionOf('|x = 2')).toEqual(['main.kmc:5:1']);
  // A use that comes too early leads to the first assignment.
  expect(await definitionOf('|x, 0')).toEqual(['main.kmc:4:1']);
  expect(await editor.hover('|x, 1')).toContain('x = 2');
  expect(await editor.hover('|x, 0')).toBeUndefined();
  expect(await editor.at('completion', 'main.kmc', 'x|, 1')).toContainEqual(
    expect.objectContaining({ label: 'x', detail: '2' }),
  );
});

function triangleFont() {
  const outline = new opentype.Path();
  outline.moveTo(0, 0);
  outline.lineTo(400, 700);
  outline.lineTo(800, 0);
  const glyphs = [
    new opentype.Glyph({ name: '.notdef', advanceWidth: 800, path: new opentype.Path() }),
    new opentype.Glyph({ name: 'A', unicode: 65, advanceWidth: 800, path: outline }),
  ];
  const metrics = { unitsPerEm: 1000, ascender: 800, descender: -200 };
  const font = new opentype.Font({ familyName: 'Triangle', styleName: 'Regular', glyphs, ...metrics });
  return new Uint8Array(font.toArrayBuffer());
}

test('a font that is added to the project is found once the editor reports it', async () => {
  const editor = await opened();
  const text = 'eDIP240-7\nWinFont: 1 "Triangle", 0, 0, 65, 16';
  const missing = expect.stringContaining('Triangle');
  expect(serious(await editor.type('main.kmc', text))).toContainEqual(missing);
  editor.store({ 'fonts/triangle.otf': triangleFont() });
  // Searching for fonts is slow, so a keystroke does not repeat it.
  expect(serious(await editor.type('main.kmc', `${text} `))).toContainEqual(missing);
  expect(serious(await editor.reportDiskChange())).not.toContainEqual(missing);
});

test('a changed picture is read again, and an editor that can watch files is asked to', async () => {
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const editor = await opened({}, { capabilities });
  await editor.open('main.kmc');
  editor.store({ 'art/logo.png': await solid('r', 7, 3) });
  await editor.reportDiskChange();
  expect(await editor.hover('lo|go.png')).toContain('picture 1: 7x3');
  expect(editor.registered).toEqual(['workspace/didChangeWatchedFiles']);
});

test('closing a text drops its unsaved changes and its diagnostics', async () => {
  const editor = await opened();
  await editor.type('parts/names.kmi', `${NAMES.replace('LEFT', 'RIGHT')}x = 1/0`);
  expect(serious(await editor.open('main.kmc'))).toHaveLength(1);
  expect(serious(await editor.close('parts/names.kmi'))).toEqual([]);
  await editor.open('main.kmc');
  expect(editor.diagnosticsOf('parts/names.kmi')).toEqual([]);
});

test('a main source is searched for in the workspace folders, if there are any', async () => {
  const files = { 'app/app.kmc': 'eDIP240-7\nInclude <../lib/a.kmi>', 'lib/a.kmi': 'x = 1' };
  const workspaceFolders = [{ name: 'project', uri: pathToFileURL(FOLDER).href }];
  expect(await (await opened(files, { rootUri: null, workspaceFolders })).open('lib/a.kmi')).toEqual([]);
  expect(await (await opened(files, { rootUri: null })).open('lib/a.kmi')).toMatchObject([{ severity: 3 }]);
});

test('a text that has never been saved is checked', async () => {
  const editor = await opened();
  expect(serious(await editor.type('untitled:1', 'eDIP240-7\nx = 1/0'))).toEqual([expect.stringContaining('zero')]);
});

test('without a target, completion offers the targets and no commands', async () => {
  const editor = await opened();
  await editor.type('main.kmc', 'eD\n#DL');
  expect((await editor.at('completion', 'main.kmc', 'eD|')).map(({ label }) => label)).toContain('eDIP240-7');
  expect(await editor.at('completion', 'main.kmc', '#|')).toEqual([]);
  expect(await editor.hover('#D|L')).toBeUndefined();
});

test('hover, the outline and references know every kind of definition', async () => {
  const editor = await opened({ 'f.fxt': blockFont('AB', 3, 4) });
  const lines = [
    'eDIPTFT43-A',
    'Width = 20',
    'Font: 2 <f.fxt>',
    'Picture: 4 <art/logo.png>',
    'Picture: 5 <missing.png>',
    'String: 6 "A", 13',
    'PowerOnMacro:',
    '#GP PICTURE_W(4), PICTURE_H(Width - 16)',
    '#UI 0, 0, 5',
    '#ZZ 1, 1',
  ];
  await editor.type('main.kmc', lines.join('\n'));
  expect(await editor.hover('eD|IP')).toBe('eDIPTFT43-A: 480x272');
  expect(await editor.hover('Font: |2')).toMatch(/^font 2: 3x4, 2 characters, \d+ bytes$/);
  expect(await editor.hover('0, 0, |5')).toBe('picture 5');
  expect(await editor.hover('String: |6')).toBe('string 6: `"A{0d}"`');
  expect(await editor.hover('#Z|Z')).toContain(': 1..8');
  expect(places(await editor.at('references', 'main.kmc', 'Picture: |4', { context: {} }))).toEqual(['main.kmc:8:15']);
  const symbols = await editor.ask('documentSymbol', 'main.kmc');
  expect(symbols.map(({ name, kind }) => [name, kind])).toEqual([
    ['Width', SymbolKind.Constant],
    ['Font: 2', SymbolKind.Object],
    ['Picture: 4', SymbolKind.Object],
    ['Picture: 5', SymbolKind.Object],
    ['String: 6', SymbolKind.String],
    [expect.stringContaining('PowerOnMacro'), SymbolKind.Function],
  ]);
  expect(symbols[0].detail).toBe('20 ($14)');
});

test('rename shows the name, keeps it apart from command letters, and refuses what it cannot do safely', async () => {
  const editor = await opened();
  const text = 'eDIPTFT43-A\nInclude <default_constant.kmi>\nx = 1\nMacro: 0\n#GPx, XMAX\n#FD RED, 1\n';
  await editor.type('main.kmc', text);
  const rename = (newName, piece = '|x = 1') => editor.at('rename', 'main.kmc', piece, { newName });
  expect(await editor.at('prepareRename', 'main.kmc', '#GP|x')).toEqual({
    start: { line: 4, character: 3 },
    end: { line: 4, character: 4 },
  });
  expect(Object.values((await rename('y')).changes)[0].map(({ newText }) => newText)).toEqual(['y', ' y']);
  await expect(rename('random')).rejects.toThrow('random is a function');
  await expect(rename('y', 'R|ED')).rejects.toThrow('RED belongs to a default include');
  await editor.type('main.kmc', text + 'z = 1/0\n'.repeat(LIMITS.errors));
  await expect(rename('y')).rejects.toThrow('too many errors');
});

test('every prefix of a real line of each kind gets an answer to every request', async () => {
  const editor = await opened();
  const sources = [...PROJECTS, 'demos/greenhouse/assets.kmi'].map((name) => readFileSync(fixture(name), 'utf8'));
  const lines = sources.flatMap((text) => text.split(/\r?\n/));
  const byKind = new Map(lines.map((line) => [/^\s*(#\w\w|\w+:|\W?)/.exec(line)[1], line.trim()]));
  const prefixes = new Set([...byKind.values()].flatMap((line) => Array.from(line, (_, i) => line.slice(0, i + 1))));
  expect(prefixes.size).toBeGreaterThan(1000);
  const head = 'eDIPTFT43-A\nMacro: 0\n';
  for (const prefix of prefixes) {
    await editor.type('main.kmc', head + prefix);
    const position = { line: 2, character: prefix.length };
    const params = { position, range: { start: position, end: position }, context: { diagnostics: [] } };
    const methods = [
      'completion',
      'signatureHelp',
      'hover',
      'definition',
      'references',
      'codeAction',
      'documentSymbol',
    ];
    const answers = await Promise.allSettled(methods.map((method) => editor.ask(method, 'main.kmc', params)));
    expect(
      answers.filter(({ reason }) => reason),
      prefix,
    ).toEqual([]);
  }
});
