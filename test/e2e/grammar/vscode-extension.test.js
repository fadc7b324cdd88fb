// The extension, with a mock of the editor and the real edipc. Test files share their modules, so only this one loads it.
import { get } from 'node:http';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { activate, deactivate } from '../../../grammar/editors/vscode/extension.ts';
import { startEditorWithProcess } from '../../helpers/lsp-client.js';
import { EDIPC, edipc } from '../../helpers/process.js';
import { folderWith, MONO } from '../../helpers/project.js';

const editor = vi.hoisted(() => ({ servers: new Set() }));

vi.mock('vscode', () => ({
  ViewColumn: {},
  Uri: { parse: (text) => new URL(text) },
  env: { asExternalUri: async ({ port }) => new URL(`https://editor.example/proxy/${port}/`) },
  commands: { registerCommand: (_name, runCommand) => Object.assign(editor, { runCommand }) },
  workspace: {
    get isTrusted() {
      return editor.isTrusted;
    },
    getConfiguration: () => ({ get: (name, otherwise) => editor.settings[name] ?? otherwise }),
    onDidGrantWorkspaceTrust: (grantTrust) => Object.assign(editor, { grantTrust }),
    onDidChangeConfiguration: (changeSettings) => Object.assign(editor, { changeSettings }),
  },
  window: {
    showWarningMessage: (message) => editor.errors.push(message),
    showErrorMessage: (message) => editor.errors.push(message),
    createWebviewPanel() {
      const panel = { webview: {}, reveal() {}, onDidDispose: (dispose) => Object.assign(panel, { dispose }) };
      editor.panels.push(panel);
      return panel;
    },
  },
}));
vi.mock('vscode-languageclient/node', () => ({
  LanguageClient: class {
    constructor(_id, _name, launch) {
      this.launch = launch;
    }
    start = () => editor.servers.add(this.launch);
    dispose = () => editor.servers.delete(this.launch);
    sendRequest = (method, params) => editor.server.connection.sendRequest(method, params);
  },
}));

async function openProject(settings, isTrusted = true) {
  // The server looks three folders up for a main source, and must not find strangers' files there.
  const root = folderWith({
    'a/b/c/main.kmc': `${MONO} "First"\nInclude <parts/keys.kmi>\n`,
    'a/b/c/other.kmc': `${MONO} "Second"\n`,
    'a/b/c/parts/keys.kmi': 'Key = 1\n',
    'a/b/c/orphan.kmi': '',
  });
  const folder = `${root}/a/b/c`;
  Object.assign(editor, { settings: { path: EDIPC, ...settings }, isTrusted, panels: [], errors: [] });
  await activate({ subscriptions: [] });
  onTestFinished(deactivate);
  onTestFinished(() => editor.panels.at(-1)?.dispose());
  const runIn = (name) => {
    const fsPath = `${folder}/${name}`;
    return editor.runCommand({ scheme: 'file', fsPath, toString: () => pathToFileURL(fsPath).href });
  };
  return { folder, runIn };
}

function changeSettings(settings) {
  editor.settings = settings;
  return editor.changeSettings({ affectsConfiguration: (section) => section === 'edipc' });
}

const shownHtml = () => editor.panels.at(-1).webview.html;

/** The address that the editor's proxy forwards the panel's frame to. */
function shownAddress() {
  const [, port, path] = /<iframe [^>]*src="https:\/\/editor\.example\/proxy\/(\d+)(.*?)"/.exec(shownHtml());
  return `http://127.0.0.1:${port}${path}`;
}

const titleAt = async (address) => (await (await fetch(`${address}state`)).json()).title;
const untilStopped = (address) => vi.waitFor(() => expect(fetch(address)).rejects.toThrow(), 10_000);

test('edipc runs only once the workspace is trusted, and the server follows the settings', async () => {
  const { runIn } = await openProject({}, false);
  const folder = folderWith({ one: '', two: '' });
  await changeSettings({ path: `${folder}/one` });
  await runIn('main.kmc');
  expect([...editor.servers, ...editor.panels]).toEqual([]);
  editor.isTrusted = true;
  await editor.grantTrust();
  expect([...editor.servers]).toEqual([{ command: `${folder}/one`, args: ['lsp', '--stdio'] }]);

  await changeSettings({
    path: `${folder}/two`,
    includeFolders: ['my lib', ''],
    defines: ['A=1'],
    target: 'eDIP240-7',
    language: 'de',
    otherOptions: ['-Werror'],
  });
  const options = ['--include=my lib', '--define=A=1', '--target=eDIP240-7', '--language=de', '-Werror'];
  expect([...editor.servers]).toEqual([{ command: `${folder}/two`, args: ['lsp', '--stdio', ...options] }]);
  await changeSettings({ path: `${folder}/gone` });
  expect([...editor.servers]).toEqual([]);
  expect(editor.errors).toEqual([expect.stringContaining(`${folder}/gone`)]);
});

test('one panel shows the project of the file, and edipc runs only while it is shown', async () => {
  const { folder, runIn } = await openProject();
  editor.server = await startEditorWithProcess(folder);
  onTestFinished(editor.server.stop);
  await runIn('orphan.kmi');
  expect(editor.errors).toEqual([expect.stringContaining('No .kmc file was found that includes')]);
  expect(editor.panels).toEqual([]);

  await runIn('parts/keys.kmi');
  const first = shownAddress();
  expect(await titleAt(first)).toBe('First');
  await runIn('main.kmc');
  expect(shownAddress()).toBe(first);

  await runIn('other.kmc');
  const second = shownAddress();
  expect(await titleAt(second)).toBe('Second');
  expect(new URL(second).pathname).not.toBe(new URL(first).pathname);
  expect(editor.panels).toHaveLength(1);
  await untilStopped(first);
  editor.panels[0].dispose();
  await untilStopped(second);
});

test('the panel shows why edipc did not start, and tries again when a setting changes', async () => {
  const { runIn } = await openProject({ target: '<b>' });
  await runIn('main.kmc');
  expect(shownHtml()).toMatch(/did not start.*&#60;b&#62;/s);
  await changeSettings({ path: '/no/edipc' });
  expect(shownHtml()).toContain('edipc.path names /no/edipc');
});

test('the embedded page may be framed behind a proxy, but answers only to its secret', async () => {
  await (await openProject()).runIn('main.kmc');
  const address = shownAddress();
  const proxied = await new Promise((resolve) => get(address, { headers: { host: 'editor.example' } }, resolve));
  expect(proxied.resume().statusCode).toBe(200);
  expect(proxied.headers['content-security-policy']).not.toContain('frame-ancestors');

  const { origin } = new URL(address);
  for (const wrong of [`${origin}/`, `${origin}/state`, address.replace(/.\/$/, 'x/')])
    expect((await fetch(wrong)).status).toBe(403);
  const post = async (url, type) =>
    (await fetch(url, { method: 'POST', headers: { 'content-type': type }, body: '{"type":"reset"}' })).status;
  expect(await post(`${address}action`, 'application/json')).toBe(204);
  expect(await post(`${address}action`, 'text/plain')).toBe(403);
  expect(await post(`${origin}/action`, 'application/json')).toBe(403);
});

test('simulate --embed stops when its input ends', async () => {
  expect(await edipc(['simulate', '--embed', '--target', MONO])).toMatchObject({ status: 0 });
});
