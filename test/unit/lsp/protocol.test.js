// What the server owes to any editor: positions in the editor's own text, few builds, and the rules of LSP 3.17.
import path from 'node:path';
import { PassThrough } from 'node:stream';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  createConnection,
  createProtocolConnection,
  ErrorCodes,
  LSPErrorCodes,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Analyser } from '../../../src/compiler/index.ts';
import { serve } from '../../../src/lsp/server.ts';
import { memoryFileSystem } from '../../../src/support/file-system.ts';
import { startEditor } from '../../helpers/lsp-client.js';

const FOLDER = path.resolve('/work/R&D (copy)');

function connect(files = {}) {
  const contents = Object.entries(files).map(([name, content]) => [path.join(FOLDER, name), content]);
  const [toServer, toEditor] = [new PassThrough(), new PassThrough()];
  const server = createConnection(new StreamMessageReader(toServer), new StreamMessageWriter(toEditor));
  serve(server, {}, memoryFileSystem(Object.fromEntries(contents)));
  return createProtocolConnection(toEditor, toServer);
}

async function opened(files, initialize) {
  const editor = await startEditor(connect(files), FOLDER, initialize);
  onTestFinished(() => expect(editor.logged).toEqual([]));
  return editor;
}

const documentOf = (text) => TextDocument.create('', 'kmc', 0, text);
const textIn = (text, { range }) => documentOf(text).getText(range);
const edited = (text, edits) => TextDocument.applyEdits(documentOf(text), edits);
const errorsIn = (diagnostics) => diagnostics.filter(({ severity }) => severity === 1);

describe.each([
  ['separate accents', 'o\u0308a\u0308u\u0308'.repeat(3), '\n'],
  ['Korean letters that join', '\u1112\u1161\u11ab'.repeat(4), '\r\n'],
  ['a letter that splits, and one outside the BMP', `${'\u0958'.repeat(8)}\u{1d11e}`, '\r'],
  ['byte order marks', '\uFEFF'.repeat(8), '\n\uFEFF'],
  ['CR CR LF', 'a', '\r\r\n'],
])('positions count in a text with %s', (_, odd, lineEnd) => {
  const sourceWith = (name) =>
    [
      'eDIPTFT43-A',
      'CodeTable: "auto"',
      'WIDTH = 5',
      'Macro: 0',
      `#ZL 1,1,"${odd}",!STR(${name},2)! ; ${odd}`,
      '',
    ].join(lineEnd);
  const [right, wrong] = [sourceWith('WIDTH'), sourceWith('WIDHT')];

  test('diagnostics and quick fixes', async () => {
    const editor = await opened();
    const error = (await editor.type('main.kmc', wrong)).find(({ message }) => message.includes('WIDHT'));
    expect(textIn(wrong, error)).toBe('WIDHT');
    const [{ edit }] = await editor.ask('codeAction', 'main.kmc', { range: error.range, context: { diagnostics: [] } });
    expect(edited(wrong, edit.changes[editor.uriOf('main.kmc')])).toBe(right);
  });

  test('requests', async () => {
    const editor = await opened();
    await editor.type('main.kmc', right);
    const at = (method, params) => editor.at(method, 'main.kmc', '(WID|TH', params);
    expect((await at('hover')).contents.value).toContain('WIDTH = 5');
    const places = [...(await at('definition')), ...(await at('references', { context: {} }))];
    places.push({ range: await at('prepareRename') });
    expect(places.map((place) => textIn(right, place))).toEqual(['WIDTH', 'WIDTH', 'WIDTH']);
    const { changes } = await at('rename', { newName: 'W' });
    expect(edited(right, changes[editor.uriOf('main.kmc')])).toBe(right.replaceAll('WIDTH', 'W'));
    const { textEdit } = (await at('completion')).find(({ label }) => label === 'WIDTH');
    expect(edited(right, [textEdit])).toBe(sourceWith('WIDTHTH'));
    const [, macro] = await editor.ask('documentSymbol', 'main.kmc');
    expect(textIn(right, macro)).toBe(right.slice(right.indexOf('Macro'), -lineEnd.length));
  });

  test.each(['utf8', 'utf16le'])('a closed file in %s, whose byte order mark the editor hides', async (encoding) => {
    const include = `#ZL 1,1,"${odd}",!STR(N,2)!${lineEnd}#GP N,N`;
    const editor = await opened({ 'a.kmi': Buffer.from(`\uFEFF${include}`, encoding) });
    await editor.type('main.kmc', 'eDIPTFT43-A\nN = 1\nMacro: 0\nInclude <a.kmi>');
    const { changes } = await editor.at('rename', 'main.kmc', '|N =', { newName: 'Count' });
    expect(edited(include, changes[editor.uriOf('a.kmi')])).toBe(include.replaceAll('N', 'Count'));
  });
});

test('an include keeps its errors when the editor spells its URI in another way', async () => {
  const [main, include] = ['eDIP240-7\nInclude <a.kmi>', 'x = 1\ny = x/0'];
  const editor = await opened({ 'a.kmi': include, 'main.kmc': main });
  const respelt = editor.uriOf('a.kmi').replace('&', '%26').replace('(', '%28');
  const expectError = async () => {
    // The answer comes after all diagnostics that were sent before.
    expect(await editor.ask('documentSymbol', respelt)).toHaveLength(2);
    expect(errorsIn(editor.diagnosticsOf('a.kmi'))).toMatchObject([
      { relatedInformation: [{ location: { uri: editor.uriOf('main.kmc'), range: { start: { line: 1 } } } }] },
    ]);
  };
  await editor.type('main.kmc', main);
  await expectError();
  await editor.type(respelt, include);
  await expectError();
  await editor.type('main.kmc', main);
  await editor.close(respelt);
  await expectError();
});

test('a file on another computer is checked by itself', async () => {
  const editor = await opened({}, { rootUri: 'file://server/share' });
  expect(errorsIn(await editor.type('file://server/share/main.kmc', 'eDIP240-7\nx = 1/0'))).toHaveLength(1);
});

test('a hover shows a string as text, whatever it holds', async () => {
  const editor = await opened();
  await editor.type('main.kmc', 'eDIPTFT43-A\nString: 1 "it`s **b** ``z"\n!T! = "```"');
  const hover = async (piece) => (await editor.at('hover', 'main.kmc', piece)).contents.value;
  expect(await hover(': |1')).toBe('string 1: ```"it`s **b** ``z"```');
  expect(await hover('!|T')).toBe('````kmc\n!T! = "```"\n````');
});

describe('many edits', () => {
  const sourceWith = (value) => `eDIP240-7\nx = ${value}`;
  function spyOnBuilds() {
    const builds = vi.spyOn(Analyser.prototype, 'analyse');
    onTestFinished(() => builds.mockRestore());
    return builds;
  }
  /** Types 40 times without waiting, and asks for a hover and a completion after each. */
  function typeFast(editor) {
    const [hovers, completions] = [[], []];
    let diagnostics;
    for (let value = 1; value <= 40; value++) {
      diagnostics = editor.type('main.kmc', sourceWith(value));
      hovers.push(editor.at('hover', 'main.kmc', '|x =').catch(({ code }) => code));
      completions.push(editor.at('completion', 'main.kmc', 'x = |'));
    }
    return Promise.all([Promise.all(hovers), Promise.all(completions), diagnostics]);
  }

  test('that arrive at once cause one build, and no hover for an old text', async () => {
    const editor = await opened();
    await editor.type('main.kmc', sourceWith(0));
    const builds = spyOnBuilds();
    const [hovers, completions] = await typeFast(editor);
    expect(builds).toHaveBeenCalledTimes(1);
    expect(hovers.pop().contents.value).toContain('x = 40');
    expect(new Set(hovers)).toEqual(new Set([LSPErrorCodes.ContentModified]));
    expect(completions[0]).not.toEqual([]);
  });

  test('during a build cause one more', async () => {
    const editor = await opened();
    const { analyse } = Analyser.prototype;
    const builds = spyOnBuilds();
    const typed = new Promise((resolve) =>
      builds.mockImplementationOnce(async function (files) {
        resolve(typeFast(editor));
        // This request is refused at once, so its answer shows that the server has read all the edits.
        await editor.connection.sendRequest('unknown').catch(() => {});
        return analyse.call(this, files);
      }),
    );
    editor.type('main.kmc', sourceWith(0));
    const [hovers] = await typed;
    expect(hovers.at(-1).contents.value).toContain('x = 40');
    expect(builds).toHaveBeenCalledTimes(2);
  });
});

test('requests are answered only between initialize and shutdown', async () => {
  const connection = connect();
  const published = vi.fn();
  connection.onNotification('textDocument/publishDiagnostics', published);
  connection.listen();
  const textDocument = { uri: 'untitled:1', languageId: 'kmc', version: 1, text: 'x = 1' };
  const params = { textDocument, processId: null, capabilities: {} };
  const outcomes = (...methods) =>
    Promise.all(methods.map((method) => connection.sendRequest(method, params).catch(({ code }) => code)));
  const OUTLINE = 'textDocument/documentSymbol';

  await connection.sendNotification('textDocument/didOpen', params);
  expect(await outcomes(OUTLINE, 'unknown', 'shutdown')).toEqual(Array(3).fill(ErrorCodes.ServerNotInitialized));
  await outcomes('initialize');
  expect(await outcomes(OUTLINE, 'unknown', 'initialize')).toEqual([
    [],
    ErrorCodes.MethodNotFound,
    ErrorCodes.InvalidRequest,
  ]);
  expect(await outcomes('shutdown')).toEqual([null]);
  await connection.sendNotification('textDocument/didOpen', params);
  expect(await outcomes(OUTLINE, 'initialize', 'shutdown')).toEqual(Array(3).fill(ErrorCodes.InvalidRequest));
  expect(published).not.toHaveBeenCalled();
});

describe('what the editor understands', () => {
  const TEXT = 'eDIP240-7\nLeft = 1\nPicture: 1 <no.bmp>\nInclude <a.kmi>\nMacro: 0\n#GP Left, Letf';
  const LAST_LINE = { start: { line: 5, character: 0 }, end: { line: 5, character: 0 } };

  test('an editor with no capabilities gets only the oldest forms', async () => {
    const editor = await opened({ 'a.kmi': 'y = 1/0' }, { capabilities: {} });
    expect(editor.capabilities).toMatchObject({
      positionEncoding: 'utf-16',
      renameProvider: true,
      codeActionProvider: false,
    });
    await editor.type('main.kmc', TEXT);
    const at = (method) => editor.at(method, 'main.kmc', '#GP L|eft');
    expect((await at('hover')).contents).toEqual({ kind: 'plaintext', value: 'Left = 1' });
    expect((await at('signatureHelp')).signatures[0].parameters.map(({ label }) => label)).toEqual(['x', 'y']);
    const [items, symbols] = [await at('completion'), await at('documentSymbol')];
    expect([...items, ...symbols].filter(({ kind, insertTextFormat }) => kind > 18 || insertTextFormat)).toEqual([]);
    expect(Object.keys(symbols[0])).toEqual(['name', 'kind', 'location']);
    expect(editor.diagnosticsOf('a.kmi')[0]).not.toHaveProperty('relatedInformation');
  });

  test('without code action literals, a quick fix is a command', async () => {
    const editor = await opened({}, { capabilities: { workspace: { applyEdit: true } } });
    let text = TEXT;
    editor.connection.onRequest('workspace/applyEdit', ({ edit }) => {
      text = edited(text, edit.changes[editor.uriOf('main.kmc')]);
      return { applied: true };
    });
    await editor.type('main.kmc', TEXT);
    const [command] = await editor.ask('codeAction', 'main.kmc', { range: LAST_LINE, context: { diagnostics: [] } });
    expect(editor.capabilities.executeCommandProvider.commands).toEqual([command.command]);
    await editor.connection.sendRequest('workspace/executeCommand', command);
    expect(text).toBe(TEXT.replace('Letf', 'Left'));
  });

  test('a current editor gets prepareRename, and only the kind of action that it asks for', async () => {
    const editor = await opened();
    expect(editor.capabilities.renameProvider).toEqual({ prepareProvider: true });
    await editor.type('main.kmc', TEXT);
    const actions = (only) =>
      editor.ask('codeAction', 'main.kmc', { range: LAST_LINE, context: { diagnostics: [], only } });
    expect(await actions(['quickfix'])).toHaveLength(1);
    expect(await actions(['source.fixAll'])).toEqual([]);
  });
});

test.each([true, false])('completion items have labelDetails only if the editor supports them: %s', async (isOn) => {
  const capabilities = { textDocument: { completion: { completionItem: { labelDetailsSupport: isOn } } } };
  const editor = await opened({}, { capabilities });
  await editor.type('main.kmc', 'eDIPTFT43-A\nMacro: 1\n#D');
  const answer = await editor.at('completion', 'main.kmc', '#D|');
  const { detail, labelDetails } = (answer.items ?? answer).find(({ label }) => label === 'DL');
  expect(detail).toMatch(/clear/i);
  expect(labelDetails).toEqual(isOn ? { description: detail } : undefined);
});
