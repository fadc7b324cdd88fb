import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { solid } from '../helpers/pictures.js';
import { edipc } from '../helpers/process.js';
import { fixture, folderWith, PROJECTS } from '../helpers/project.js';
import { startEditor } from './client.js';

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

async function opened(more = {}, flags = []) {
  const files = {
    'defaults.kmi': 'Include <default_font.kmi>\nInclude <default_border.kmi>\nInclude <default_pattern.kmi>',
    'main.kmc': MAIN,
    'parts/names.kmi': NAMES,
    'art/logo.png': await solid('r', 12, 5),
    ...more,
  };
  const folder = folderWith(files);
  const editor = await startEditor(folder, flags);
  const listing = () => readdirSync(folder, { recursive: true });
  const before = listing();
  onTestFinished(async () => {
    expect(await editor.stop()).toBe(0);
    expect(editor.logged).toEqual([]);
    expect(listing()).toEqual(before);
    expect(readFileSync(path.join(folder, 'main.kmc'), 'utf8')).toBe(MAIN);
  });
  return editor;
}
const serious = (diagnostics) => diagnostics.filter(({ severity }) => severity < 3).map(({ message }) => message);
const places = (locations) =>
  locations.map(({ uri, range: { start } }) => `${path.basename(uri)}:${start.line + 1}:${start.character + 1}`);

test('diagnostics come from unsaved text, and go when it is right', async () => {
  const editor = await opened({}, ['--stdio']);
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
  expect(await editor.type('alone.kmi')).toMatchObject([{ severity: 3, message: expect.stringContaining('no .kmc') }]);
});

test('a file that is not UTF-8 is judged by the bytes that the editor will save', async () => {
  // The ä and ° of CP437, as an editor shows them that falls back to Latin-1.
  const text = `${MAIN}#ZL 0,0,"\x84 20\xf8"\n`;
  const editor = await opened({ 'dos.kmc': Buffer.from(text, 'latin1') });
  const { stderr } = await edipc(['check', fileURLToPath(editor.uriOf('dos.kmc')), '--diagnostics', 'json']);
  const firstLines = (diagnostics) => diagnostics.map(({ message }) => message.split('\n')[0]);
  expect(firstLines(await editor.type('dos.kmc', text))).toEqual(
    firstLines(JSON.parse(stderr).filter(({ file }) => file.endsWith('dos.kmc'))),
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

test('completion offers what fits the place and the display', async () => {
  const editor = await opened();
  const offered = async (line, head = MAIN) => {
    await editor.type('main.kmc', `${head}${line}\nLater = 1`);
    return (await editor.at('completion', 'main.kmc', `${line}|\nLater`)).map(({ label }) => label);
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
  await editor.type('main.kmc');
  const at = (method, piece) => editor.at(method, 'main.kmc', piece, { context: { includeDeclaration: true } });
  const operand = async (piece) => {
    const { signatures, activeParameter } = await at('signatureHelp', piece);
    return signatures[0].label.slice(...signatures[0].parameters[activeParameter].label);
  };
  expect([await operand('#UI LE|FT'), await operand('LEFT,| 0'), await operand('"G|o"')]).toEqual(['x', 'y', 'text']);

  const hover = async (piece) => (await at('hover', piece)).contents.value;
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
  await editor.type('main.kmc');
  const rename = (newName, piece = 'LE|FT') => editor.at('rename', 'main.kmc', piece, { newName });
  const edited = ({ changes }) =>
    places(Object.entries(changes).flatMap(([uri, edits]) => edits.map(({ range }) => ({ uri, range }))));
  expect(edited(await rename('Edge'))).toEqual(['names.kmi:3:1', 'main.kmc:6:7', 'other.kmc:3:7']);
  expect(edited(await rename('Hi', '!HE|LLO'))).toEqual(['names.kmi:4:2', 'main.kmc:7:14']);
  await expect(rename('own')).rejects.toThrow('own is taken');
  await expect(rename('2x')).rejects.toThrow('is no name');
  await expect(rename('x', '#M|N')).rejects.toThrow('only a constant');
  await editor.type('main.kmc', `${MAIN}#GP (LEFT`);
  await expect(rename('Edge')).rejects.toThrow('does not parse');
  await editor.type('main.kmc', `${MAIN}#ZL 0,0,"e\u0301",LEFT`);
  await expect(rename('Edge')).rejects.toThrow('loose accents');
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
