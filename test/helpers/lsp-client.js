import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node.js';
import { EDIPC } from './process.js';

/** What a current editor, such as VS Code, says that it understands. */
const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ['markdown', 'plaintext'] },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
    completion: { completionItemKind: { valueSet: [] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [] } },
    publishDiagnostics: { relatedInformation: true, versionSupport: true },
    rename: { prepareSupport: true },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
  },
};

/** Plays an editor that has opened a folder. Files go by their names in that folder. */
export async function startEditor(connection, folder, initialize = {}) {
  const uriOf = (name) => (/^(untitled|file):/.test(name) ? name : pathToFileURL(path.join(folder, name)).href);
  const [texts, published, logged, registered] = [new Map(), new Map(), [], []];
  let [version, onPublished] = [0, () => {}];
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    published.set(decodeURIComponent(params.uri), params.diagnostics);
    onPublished(params);
  });
  connection.onNotification('window/logMessage', ({ message }) => logged.push(message));
  connection.onRequest('client/registerCapability', ({ registrations }) => {
    registered.push(...registrations.map(({ method }) => method));
  });
  connection.listen();
  const { capabilities } = await connection.sendRequest('initialize', {
    processId: null,
    rootUri: uriOf(''),
    capabilities: CAPABILITIES,
    ...initialize,
  });
  await connection.sendNotification('initialized', {});

  const ask = (method, name, params) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, ...params });
  /** Resolves with the next diagnostics of the text that was typed last. */
  const notify = (method, params) =>
    new Promise((resolve) => {
      onPublished = (answer) => answer.version === version && resolve(answer.diagnostics);
      connection.sendNotification(method, params);
    });
  return {
    connection,
    capabilities,
    uriOf,
    ask,
    logged,
    registered,
    /** Like VS Code, this editor takes all spellings of a URI for the same file. */
    diagnosticsOf: (name) => published.get(decodeURIComponent(uriOf(name))),
    /** Opens a file or replaces its text, and gives its diagnostics. */
    type(name, text) {
      const textDocument = { uri: uriOf(name), version: ++version };
      const isOpen = texts.has(name);
      texts.set(name, text);
      return isOpen
        ? notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] })
        : notify('textDocument/didOpen', { textDocument: { ...textDocument, languageId: 'kmc', text } });
    },
    close(name) {
      texts.delete(name);
      return notify('textDocument/didClose', { textDocument: { uri: uriOf(name) } });
    },
    reportDiskChange: () => notify('workspace/didChangeWatchedFiles', { changes: [] }),
    /** Asks at the | in a piece of an open file's text. */
    at(method, name, piece, params) {
      const text = texts.get(name);
      const lines = text.slice(0, text.indexOf(piece.replace('|', '')) + piece.indexOf('|')).split(/\r\n|\r|\n/);
      return ask(method, name, { position: { line: lines.length - 1, character: lines.at(-1).length }, ...params });
    },
  };
}

/** An editor that has started `edipc lsp` as a process, in the folder `cwd` if that is given. `stop` gives the exit status. */
export async function startEditorWithProcess(folder, flags = [], cwd = undefined) {
  const child = spawn(process.execPath, [EDIPC, 'lsp', ...flags], { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  return {
    ...(await startEditor(connection, folder)),
    async stop() {
      await connection.sendRequest('shutdown');
      connection.sendNotification('exit');
      return (await once(child, 'exit'))[0];
    },
  };
}
