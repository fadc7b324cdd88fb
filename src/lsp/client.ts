// What an editor says that it understands. Where it says nothing, LSP 3.17 allows only the protocol's oldest forms.

import {
  type ClientCapabilities,
  CodeActionKind,
  MarkupKind,
  PositionEncodingKind,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from 'vscode-languageserver';

export const APPLY_FIX_COMMAND = 'edipc.applyFix';

export interface ClientFeatures {
  hoverFormat: MarkupKind;
  /** A quick fix is sent as an edit if possible, or else as a command that asks the editor to make the edit. */
  quickFixForm?: 'edit' | 'command';
  relatedInformation: boolean;
  hierarchicalSymbols: boolean;
  prepareRename: boolean;
  /** An operand can be given by its place in the signature, and not only by its name. */
  labelOffsets: boolean;
  /** An editor that lists the kinds it knows must accept all others too. */
  allCompletionKinds: boolean;
  allSymbolKinds: boolean;
  /** A completion list can show a text beside every item, and not only beside the selected one. */
  labelDetails: boolean;
  watchesFiles: boolean;
}

export function featuresOf({ textDocument = {}, workspace = {} }: ClientCapabilities): ClientFeatures {
  const { hover, codeAction, publishDiagnostics, documentSymbol, rename, signatureHelp, completion } = textDocument;
  const commandForm = workspace.applyEdit ? 'command' : undefined;
  return {
    hoverFormat: hover?.contentFormat?.find(MarkupKind.is) ?? MarkupKind.PlainText,
    quickFixForm: codeAction?.codeActionLiteralSupport ? 'edit' : commandForm,
    relatedInformation: Boolean(publishDiagnostics?.relatedInformation),
    hierarchicalSymbols: Boolean(documentSymbol?.hierarchicalDocumentSymbolSupport),
    prepareRename: Boolean(rename?.prepareSupport),
    labelOffsets: Boolean(signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport),
    allCompletionKinds: Boolean(completion?.completionItemKind?.valueSet),
    allSymbolKinds: Boolean(documentSymbol?.symbolKind?.valueSet),
    labelDetails: Boolean(completion?.completionItem?.labelDetailsSupport),
    watchesFiles: Boolean(workspace.didChangeWatchedFiles?.dynamicRegistration),
  };
}

export function capabilitiesFor({ quickFixForm, prepareRename }: ClientFeatures): ServerCapabilities {
  return {
    // Every editor must support UTF-16, even one that prefers another encoding.
    positionEncoding: PositionEncodingKind.UTF16,
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    completionProvider: { triggerCharacters: ['#', '<', '/', '\\', '!'] },
    signatureHelpProvider: { triggerCharacters: [' ', ','] },
    codeActionProvider:
      quickFixForm === 'edit' ? { codeActionKinds: [CodeActionKind.QuickFix] } : quickFixForm === 'command',
    executeCommandProvider: quickFixForm === 'command' ? { commands: [APPLY_FIX_COMMAND] } : undefined,
    renameProvider: prepareRename ? { prepareProvider: true } : true,
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    documentSymbolProvider: true,
  };
}
