import { setImmediate } from 'node:timers/promises';
import {
  type CodeAction,
  CodeActionKind,
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from 'vscode-languageserver';
import type { Diagnostic as Reported } from '../compiler/index.js';
import { type Analysis, FILE_START, rangeOf } from './analysis.js';
import type { Workspace } from './workspace.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

const ORPHAN: Diagnostic = {
  range: FILE_START,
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

function diagnosticsOf(analysis: Analysis): { uri: string; diagnostic: Diagnostic; reported: Reported }[] {
  return analysis.compiled.diagnostics.flatMap((reported) => {
    const { uri, range } = placeOf(analysis, reported);
    const { severity, name, fix } = reported;
    const message = fix ? `${reported.message}\nfix: ${fix}` : reported.message;
    const diagnostic = { range, severity: SEVERITIES[severity], code: name, source: 'edipc', message };
    return uri ? [{ uri, diagnostic, reported }] : [];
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

/** The diagnostics of the projects that these texts belong to, by URI. Each of the texts has an entry. */
async function diagnosticsByUri(workspace: Workspace, uris: string[]): Promise<Map<string, Map<string, Diagnostic>>> {
  // Two projects may report the same mistake in a shared include, so each diagnostic's JSON is its key.
  const found = new Map(uris.map((uri) => [uri, new Map<string, Diagnostic>()]));
  const add = (uri: string, diagnostic: Diagnostic): unknown =>
    found.set(uri, (found.get(uri) ?? new Map()).set(JSON.stringify(diagnostic), diagnostic));
  const analyses = new Set<Analysis>();
  for (const uri of uris) {
    const { analysis, isOrphan } = await workspace.analyse(uri);
    if (isOrphan) add(uri, ORPHAN);
    else analyses.add(analysis);
  }
  for (const { uri, diagnostic } of [...analyses].flatMap(diagnosticsOf)) add(uri, diagnostic);
  return found;
}

/** Makes a function that sends all diagnostics. All calls that arrive during one round are handled by the next. */
export function publisher(connection: Connection, workspace: Workspace): () => Promise<void> {
  let published: string[] = [];
  let isDue = false;
  let isRunning = false;

  async function publish(): Promise<void> {
    const versions = new Map(workspace.documents.all().map(({ uri, version }) => [uri, version]));
    const found = await diagnosticsByUri(workspace, [...versions.keys()]);
    for (const uri of new Set([...found.keys(), ...published])) {
      const diagnostics = [...(found.get(uri)?.values() ?? [])];
      await connection.sendDiagnostics({ uri, version: versions.get(uri), diagnostics });
    }
    published = [...found.keys()];
  }

  return async (): Promise<void> => {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    while (isDue) {
      await setImmediate();
      isDue = false;
      await publish().catch((error) => connection.console.error(`a bug in edipc: ${error.stack}`));
    }
    isRunning = false;
  };
}
