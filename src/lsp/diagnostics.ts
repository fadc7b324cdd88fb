import { setImmediate } from 'node:timers/promises';
import {
  type CodeAction,
  CodeActionKind,
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
  type TextDocuments,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic as Reported } from '../compiler/index.js';
import { type Analysis, rangeOf } from './analysis.js';
import type { Workspace } from './workspace.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

const ORPHAN: Diagnostic = {
  range: rangeOf(0, { start: 0, end: 0 }),
  severity: DiagnosticSeverity.Information,
  source: 'edipc',
  message: 'no .kmc was found that includes this file, so it is not checked\nfix: open the one that does',
};

/** A diagnostic in a built-in include is shown at the user's Include line. */
function placeOf({ uris, compiled }: Analysis, reported: Reported): { uri?: string; range: Range } {
  const place = [reported, ...reported.includedFrom].find(({ file }) => uris.has(file));
  const { file, line, column } = place ?? { file: compiled.source, line: 1, column: 1 };
  const length = (place === reported && reported.excerpt?.length) || 0;
  return { uri: uris.get(file), range: rangeOf(line - 1, { start: column - 1, end: column - 1 + length }) };
}

function toProtocol({ severity, name, message, fix }: Reported, range: Range): Diagnostic {
  const text = fix ? `${message}\nfix: ${fix}` : message;
  return { range, severity: SEVERITIES[severity], code: name, source: 'edipc', message: text };
}

function diagnosticsOf(analysis: Analysis): { uri: string; diagnostic: Diagnostic; reported: Reported }[] {
  return analysis.compiled.diagnostics.flatMap((reported) => {
    const { uri, range } = placeOf(analysis, reported);
    return uri ? [{ uri, diagnostic: toProtocol(reported, range), reported }] : [];
  });
}

export function quickFixes(analysis: Analysis, uri: string, { start, end }: Range): CodeAction[] {
  return diagnosticsOf(analysis).flatMap(({ uri: where, diagnostic, reported }) => {
    const { line } = diagnostic.range.start;
    const isAsked = where === uri && analysis.uris.has(reported.file) && line >= start.line && line <= end.line;
    const { replacement } = reported;
    if (!isAsked || !replacement) return [];
    const { column, length, text } = replacement;
    const edit = { range: rangeOf(line, { start: column - 1, end: column - 1 + length }), newText: text };
    const title = `Change to ${text}`;
    return [{ title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], edit: { changes: { [uri]: [edit] } } }];
  });
}

/** Sends the diagnostics of all open projects. All changes that arrive during one round are handled by the next. */
export class Publisher {
  private published: string[] = [];
  private isDue = false;
  private isRunning = false;

  constructor(
    private readonly connection: Connection,
    private readonly documents: TextDocuments<TextDocument>,
    private readonly workspace: Workspace,
  ) {}

  async request(): Promise<void> {
    this.isDue = true;
    if (this.isRunning) return;
    this.isRunning = true;
    while (this.isDue) {
      await setImmediate();
      this.isDue = false;
      await this.publish().catch((error) => this.connection.console.error(`a bug in edipc: ${error.stack}`));
    }
    this.isRunning = false;
  }

  private async publish(): Promise<void> {
    const versions = new Map(this.documents.all().map(({ uri, version }) => [uri, version]));
    // Two projects may report the same mistake in a shared include, so each diagnostic's JSON is its key.
    const found = new Map([...versions.keys()].map((uri) => [uri, new Map<string, Diagnostic>()]));
    const add = (uri: string, diagnostic: Diagnostic): unknown =>
      found.set(uri, (found.get(uri) ?? new Map()).set(JSON.stringify(diagnostic), diagnostic));
    const analyses = new Set<Analysis>();
    for (const uri of versions.keys()) {
      const { analysis, isOrphan } = await this.workspace.analyse(uri);
      if (isOrphan) add(uri, ORPHAN);
      else analyses.add(analysis);
    }
    for (const { uri, diagnostic } of [...analyses].flatMap(diagnosticsOf)) add(uri, diagnostic);
    for (const uri of new Set([...found.keys(), ...this.published])) {
      const diagnostics = [...(found.get(uri)?.values() ?? [])];
      await this.connection.sendDiagnostics({ uri, version: versions.get(uri), diagnostics });
    }
    this.published = [...found.keys()];
  }
}
