// The language server behind `edipc lsp`. On each change the real compiler runs over the editor's unsaved text, and
// every request is answered from that result (analysis.ts). workspace.ts decides which project a file belongs to. The
// server never writes a file.

import {
  CodeActionKind,
  type Connection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { CompileOptions } from '../compiler/index.js';
import { InputError } from '../support/errors.js';
import { DISK, type FileSystem } from '../support/file-system.js';
import type { Analysis } from './analysis.js';
import { complete, operandHelp } from './completion.js';
import { hover } from './describe.js';
import { publisher, quickFixes } from './diagnostics.js';
import { definitions, outline, references } from './navigation.js';
import { rename, renameRange } from './rename.js';
import { fileOf, Workspace } from './workspace.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['#', '<', '/', '\\', '!'] },
  signatureHelpProvider: { triggerCharacters: [' ', ','] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  renameProvider: { prepareProvider: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
};

function refuse(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new ResponseError(LSPErrorCodes.RequestFailed, `${error.message}; ${error.fix}`);
}

function answerRequests(connection: Connection, workspace: Workspace): void {
  const answer =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      respond: (analysis: Analysis, uri: string, params: Params) => Result,
    ) =>
    (params: Params): Promise<Result> => {
      const { uri } = params.textDocument;
      return workspace
        .analyse(uri)
        .then(({ analysis }) => respond(analysis, uri, params))
        .catch(refuse);
    };
  const textBefore = ({ textDocument, position }: TextDocumentPositionParams): string =>
    workspace.documents.get(textDocument.uri)?.getText({ start: { ...position, character: 0 }, end: position }) ?? '';

  connection.onCompletion(
    answer((analysis, uri, at) => complete(workspace.disk, analysis, uri, at.position, textBefore(at))),
  );
  connection.onSignatureHelp(answer(({ compiled }, _, at) => operandHelp(compiled.target, textBefore(at))));
  connection.onHover(answer((analysis, uri, { position }) => hover(analysis, uri, position)));
  connection.onDefinition(answer((analysis, uri, { position }) => definitions(analysis, uri, position)));
  connection.onReferences(
    answer((analysis, uri, { position, context }) => references(analysis, uri, position, context.includeDeclaration)),
  );
  connection.onDocumentSymbol(answer(outline));
  connection.onCodeAction(answer((analysis, uri, { range }) => quickFixes(analysis, uri, range)));
  connection.onPrepareRename(answer((analysis, uri, { position }) => renameRange(analysis, uri, position)));
  connection.onRenameRequest(({ textDocument, position, newName }) =>
    rename(workspace, textDocument.uri, position, newName).catch(refuse),
  );
}

/** Serves one editor until it ends the connection. */
export function serve(connection: Connection, options: CompileOptions, disk: FileSystem = DISK): void {
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents, options, disk);
  const publish = publisher(connection, workspace);

  connection.onInitialize(({ workspaceFolders, rootUri, capabilities }) => {
    const folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.folders = folders.map(fileOf);
    if (capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = [{ globPattern: '**/*' }];
      // If the editor refuses, a changed picture is still noticed at the next keystroke.
      connection.onInitialized(() =>
        connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {}),
      );
    }
    return { capabilities: CAPABILITIES, serverInfo: { name: 'edipc' } };
  });

  const diskChanged = (): void => {
    workspace.noteDiskChange();
    publish();
  };
  connection.onDidChangeWatchedFiles(diskChanged);
  for (const listen of [documents.onDidOpen, documents.onDidSave, documents.onDidClose]) listen(diskChanged);
  documents.onDidChangeContent(({ document }) => {
    workspace.noteEdit(document.uri);
    publish();
  });

  answerRequests(connection, workspace);
  documents.listen(connection);
  connection.listen();
}
