import { type ExtensionContext, window, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { findServer, optionsOf } from './find-server.js';

let client: LanguageClient | undefined;
/** Starts and stops take turns, so that two quick changes of the setting leave one server. */
let turn: Promise<void> = Promise.resolve();

async function start(): Promise<void> {
  if (!workspace.isTrusted) return;
  const settings = workspace.getConfiguration('edipc');
  const setting = settings.get('path', '').trim();
  // The client starts the server in the first workspace folder, so relative paths start there.
  const options = optionsOf({
    includeFolders: settings.get('includeFolders', []),
    defines: settings.get('defines', []),
    target: settings.get('target', ''),
    otherOptions: settings.get('otherOptions', []),
  });
  const server = findServer(
    {
      setting,
      folders: (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
      searchPath: process.env.PATH ?? '',
      isWindows: process.platform === 'win32',
    },
    options,
  );
  if (!server) {
    void window.showWarningMessage(
      setting
        ? `The setting edipc.path names ${setting}, which was not found. Correct it, or clear it.`
        : 'edipc is not in node_modules/.bin or on the PATH, so only highlighting works. Install it and reload the window, or set edipc.path.',
    );
    return;
  }
  client = new LanguageClient('edipc', 'edipc', server, { documentSelector: [{ scheme: 'file', language: 'kmc' }] });
  await client.start();
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  await running?.dispose();
}

function inTurn(step: () => Promise<void>): Promise<void> {
  // The client shows its own failures to the user; they must not block the next step.
  turn = turn.then(step).catch(console.error);
  return turn;
}

function restart(): Promise<void> {
  void inTurn(stop);
  return inTurn(start);
}

export function activate({ subscriptions }: ExtensionContext): Promise<void> {
  subscriptions.push(
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('edipc') && restart()),
  );
  return inTurn(start);
}

export function deactivate(): Promise<void> {
  return inTurn(stop);
}
