import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node.js';
import { EDIPC } from '../helpers/process.js';

/** Starts `edipc lsp` on a folder. Files go by their names in it. */
export async function startEditor(folder, flags = []) {
  const child = spawn(process.execPath, [EDIPC, 'lsp', ...flags], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
  const [texts, published, logged] = [new Map(), new Map(), []];
  let [version, onPublished] = [0, () => {}];
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    published.set(params.uri, params.diagnostics);
    onPublished(params);
  });
  connection.onNotification('window/logMessage', ({ message }) => logged.push(message));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: uriOf(''), capabilities: {} });
  await connection.sendNotification('initialized', {});

  const ask = (method, name, params) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, ...params });
  return {
    uriOf,
    ask,
    logged,
    diagnosticsOf: (name) => published.get(uriOf(name)),
    /** Opens a file or replaces its text, and gives its diagnostics. */
    type(name, text = readFileSync(path.join(folder, name), 'utf8')) {
      const textDocument = { uri: uriOf(name), version: ++version };
      if (texts.has(name))
        connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
      else
        connection.sendNotification('textDocument/didOpen', {
          textDocument: { ...textDocument, languageId: 'kmc', text },
        });
      texts.set(name, text);
      return new Promise((resolve) => {
        onPublished = (params) => params.version === version && resolve(params.diagnostics);
      });
    },
    /** Asks at the | in a piece of an open file's text. */
    at(method, name, piece, params) {
      const text = texts.get(name);
      const lines = text.slice(0, text.indexOf(piece.replace('|', '')) + piece.indexOf('|')).split('\n');
      return ask(method, name, { position: { line: lines.length - 1, character: lines.at(-1).length }, ...params });
    },
    async stop() {
      await connection.sendRequest('shutdown');
      connection.sendNotification('exit');
      return (await once(child, 'exit'))[0];
    },
  };
}
