import { commands, type ExtensionContext, type Uri, window, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { findEdipc, type Launch, optionsOf } from './find-edipc.js';
import { LivePanel } from './live-panel.js';

let client: LanguageClient | undefined;
/** Starts and stops take turns, so that two quick changes of the setting leave one server. */
let turn: Promise<void> = Promise.resolve();

/** Adds the user's options to the arguments. If edipc is not found, the result is a message that says so. */
function launchOf(args: readonly string[]): Launch | string {
  const settings = workspace.getConfiguration('edipc');
  const setting = settings.get('path', '').trim();
  const options = optionsOf({
    includeFolders: settings.get('includeFolders', []),
    defines: settings.get('defines', []),
    target: settings.get('target', ''),
    language: settings.get('language', ''),
    otherOptions: settings.get('otherOptions', []),
  });
  const surroundings = {
    setting,
    folders: (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
    searchPath: process.env.PATH ?? '',
    isWindows: process.platform === 'win32',
  };
  return (
    findEdipc(surroundings, [...args, ...options]) ??
    (setting
      ? `The setting edipc.path names ${setting}, which was not found. Correct it, or clear it.`
      : 'edipc is not in node_modules/.bin or on the PATH, so only highlighting works. Install it and reload the window, or set edipc.path.')
  );
}

async function start(): Promise<void> {
  if (!workspace.isTrusted) return;
  const server = launchOf(['lsp', '--stdio']);
  if (typeof server === 'string') {
    void window.showWarningMessage(server);
    return;
  }
  // The client starts the server in the first workspace folder, so relative paths start there. The server asks the
  // client to watch every file, which covers pictures and translation tables.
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

/** Asks the language server which project an include belongs to. Tells the user if there is no answer. */
async function mainSourceOf(file: Uri): Promise<string | undefined> {
  if (/\.kmc$/i.test(file.fsPath)) return file.fsPath;
  await turn;
  const source = await client
    ?.sendRequest<string | null>('edipc/mainSource', { uri: file.toString() })
    .catch(() => undefined);
  if (source) return source;
  const cause =
    source === null
      ? `No .kmc file was found that includes ${file.fsPath}.`
      : `The language server did not say which project ${file.fsPath} belongs to. Its log is in the Output panel.`;
  void window.showErrorMessage(`${cause} Open the project's .kmc file, and run the command there.`);
  return undefined;
}

/** The title button passes its editor's file. The command palette passes nothing. */
async function openLivePage(panel: LivePanel, file = window.activeTextEditor?.document.uri): Promise<void> {
  if (!workspace.isTrusted) return;
  if (file?.scheme === 'file') {
    const source = await mainSourceOf(file);
    if (source) await panel.show(source);
  } else if (panel.source) await panel.show(panel.source);
  else void window.showErrorMessage('Open a saved .kmc or .kmi file, and run the command there.');
}

export function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const panel = new LivePanel(launchOf);
  subscriptions.push(
    panel,
    commands.registerCommand('edipc.openLivePage', (file?: Uri) => openLivePage(panel, file)),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration('edipc') && Promise.all([restart(), panel.restart()]),
    ),
  );
  return inTurn(start);
}

export function deactivate(): Promise<void> {
  return inTurn(stop);
}
