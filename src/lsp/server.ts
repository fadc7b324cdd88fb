// The language server behind `edipc lsp`. On each change the real compiler runs over the editor's unsaved text, and
// every request is answered from that result (analysis.ts). workspace.ts decides which project a file belongs to. The
// server never writes a file.

import {
  CodeActionKind,
  Command,
  type Connection,
  DidChangeWatchedFilesNotification,
  type Disposable,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocuments,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { type CompileOptions, loadHelpTexts } from '../compiler/index.js';
import { InputError } from '../support/errors.js';
import { DISK, type FileSystem } from '../support/file-system.js';
import type { Analysis } from './analysis.js';
import { APPLY_FIX_COMMAND, type ClientFeatures, capabilitiesFor, featuresOf } from './client.js';
import { complete, operandHelp } from './completion.js';
import { hover } from './describe.js';
import { Publisher, quickFixes } from './diagnostics.js';
import { definitions, outline, references } from './navigation.js';
import { rename, renameRange } from './rename.js';
import { fileOf, Workspace } from './workspace.js';

function refuse(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new ResponseError(LSPErrorCodes.RequestFailed, `${error.message}; ${error.fix}`);
}

function answerRequests(connection: Connection, workspace: Workspace, client: ClientFeatures): Disposable[] {
  const analysisOf = async (uri: string): Promise<Analysis> => (await workspace.analyse(uri).catch(refuse)).analysis;

  /** For a request about a place. Edits that arrive before the answer is ready may have moved that place. */
  const answerAtPlace =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      respond: (analysis: Analysis, uri: string, params: Params) => Result | Promise<Result>,
    ) =>
    async (params: Params): Promise<Result> => {
      const { uri } = params.textDocument;
      const version = workspace.documents.get(uri)?.version;
      const analysis = await analysisOf(uri);
      if (workspace.documents.get(uri)?.version !== version)
        throw new ResponseError(LSPErrorCodes.ContentModified, 'the text has changed since this request');
      try {
        return await respond(analysis, uri, params);
      } catch (error) {
        return refuse(error);
      }
    };

  /** For help while typing. The editor still wants the answer after more keys, so the line is read at once. */
  const answerWhileTyping =
    <Result>(
      respond: (analysis: Analysis, before: string, params: TextDocumentPositionParams) => Result | Promise<Result>,
    ) =>
    async (params: TextDocumentPositionParams): Promise<Result> => {
      const { textDocument, position } = params;
      const range = { start: { ...position, character: 0 }, end: position };
      // A position past the end of the line means the end of the line.
      const [before] = (workspace.documents.get(textDocument.uri)?.getText(range) ?? '').split(/[\r\n]/);
      return respond(await analysisOf(textDocument.uri), before, params);
    };

  return [
    connection.onCompletion(
      answerWhileTyping(async (analysis, before, at) =>
        complete({ disk: workspace.disk, analysis, help: await loadHelpTexts() }, at, before, client),
      ),
    ),
    connection.onSignatureHelp(
      answerWhileTyping(({ compiled }, before) => operandHelp(compiled.target, before, client)),
    ),
    connection.onHover(
      answerAtPlace(async (analysis, uri, { position }) =>
        hover(analysis, uri, position, client, await loadHelpTexts()),
      ),
    ),
    connection.onDefinition(answerAtPlace((analysis, uri, { position }) => definitions(analysis, uri, position))),
    connection.onReferences(
      answerAtPlace((analysis, uri, { position, context }) =>
        references(analysis, uri, position, context.includeDeclaration),
      ),
    ),
    connection.onDocumentSymbol(async ({ textDocument: { uri } }) => outline(await analysisOf(uri), uri, client)),
    connection.onCodeAction(
      answerAtPlace((analysis, uri, { range, context }) => {
        const isWanted = context.only?.some((kind) => kind === CodeActionKind.QuickFix || kind === '') ?? true;
        const fixes = isWanted && client.quickFixForm ? quickFixes(analysis, uri, range, client) : [];
        if (client.quickFixForm === 'edit') return fixes;
        return fixes.map(({ title, edit }) => Command.create(title, APPLY_FIX_COMMAND, edit));
      }),
    ),
    connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
      if (command !== APPLY_FIX_COMMAND || !edit)
        throw new ResponseError(ErrorCodes.InvalidParams, `the only command is ${APPLY_FIX_COMMAND}, with an edit`);
      await connection.workspace.applyEdit({ edit });
    }),
    // Our own request. The VS Code extension asks which source to simulate. Null for an include of no project.
    connection.onRequest('edipc/mainSource', async ({ uri }: TextDocumentIdentifier) => {
      const { analysis, isOrphan } = await workspace.analyse(uri).catch(refuse);
      return isOrphan ? null : analysis.compiled.source;
    }),
    connection.onPrepareRename(answerAtPlace((analysis, uri, { position }) => renameRange(analysis, uri, position))),
    connection.onRenameRequest(
      answerAtPlace((analysis, uri, { position, newName }) => rename(workspace, analysis, uri, position, newName)),
    ),
  ];
}

function followChanges(connection: Connection, workspace: Workspace, client: ClientFeatures): Disposable[] {
  const { documents } = workspace;
  const publisher = new Publisher(connection, workspace, client);
  const diskChanged = (): void => {
    workspace.noteDiskChange();
    publisher.publishSoon();
  };
  return [
    publisher,
    connection.onInitialized(() => {
      if (!client.watchesFiles) return;
      const watchers = [{ globPattern: '**/*' }];
      // If the editor refuses, a changed picture is still noticed at the next keystroke.
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    }),
    connection.onDidChangeWatchedFiles(diskChanged),
    ...[documents.onDidOpen, documents.onDidSave, documents.onDidClose].map((listen) => listen(diskChanged)),
    documents.onDidChangeContent(({ document }) => {
      workspace.noteEdit(document.uri);
      publisher.publishSoon();
    }),
    documents.listen(connection),
  ];
}

/**
 * Serves one editor until it ends the connection. The handlers exist only between `initialize` and `shutdown`. At other
 * times a notification is dropped, and a request gets the error that the protocol prescribes.
 */
export function serve(connection: Connection, options: CompileOptions, disk: FileSystem = DISK): void {
  let phase: 'new' | 'running' | 'shut down' = 'new';
  let handlers: Disposable[] = [];

  const refusalOf = (method: string): ResponseError => {
    if (phase === 'new') return new ResponseError(ErrorCodes.ServerNotInitialized, 'send initialize first');
    if (phase === 'shut down') return new ResponseError(ErrorCodes.InvalidRequest, 'the server has been shut down');
    return new ResponseError(ErrorCodes.MethodNotFound, `the server does not support ${method}`);
  };
  connection.onRequest(refusalOf);

  connection.onInitialize(({ workspaceFolders, rootUri, capabilities }) => {
    if (phase !== 'new') throw new ResponseError(ErrorCodes.InvalidRequest, 'initialize may be sent only once');
    const client = featuresOf(capabilities);
    const folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    const workspace = new Workspace(new TextDocuments(TextDocument), folders.map(fileOf), options, disk);
    handlers = [...followChanges(connection, workspace, client), ...answerRequests(connection, workspace, client)];
    phase = 'running';
    return { capabilities: capabilitiesFor(client), serverInfo: { name: 'edipc' } };
  });

  connection.onShutdown(() => {
    if (phase !== 'running') throw refusalOf('shutdown');
    phase = 'shut down';
    for (const handler of handlers) handler.dispose();
  });

  connection.listen();
}
