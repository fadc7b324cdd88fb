import { isDeepStrictEqual } from 'node:util';
import {
  type CodeAction,
  CodeActionKind,
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  type Location,
  type Range,
} from 'vscode-languageserver';
import type { Diagnostic as Reported } from '../compiler/index.js';
import { type Analysis, FILE_START } from './analysis.js';
import type { ClientFeatures } from './client.js';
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
  message:
    'no .kmc was found that includes this file, so it is not checked\nfix: open the .kmc that includes this file',
};

type ReportedPlace = Pick<Reported, 'file' | 'line' | 'column'>;

/** Undefined for a place in a built-in include. */
function locationOf(analysis: Analysis, { file, line, column }: ReportedPlace, length = 0): Location | undefined {
  const uri = analysis.uris.get(file);
  if (!uri) return undefined;
  return { uri, range: analysis.rangeOf({ file, number: line }, { start: column - 1, end: column - 1 + length }) };
}

/** A diagnostic in a built-in include is shown at the user's Include line. */
function convert(
  analysis: Analysis,
  reported: Reported,
  client: ClientFeatures,
): { uri: string; diagnostic: Diagnostic } {
  const { severity, name, fix, excerpt, includedFrom } = reported;
  const mainSource = { uri: analysis.files.uriOf(analysis.compiled.source), range: FILE_START };
  const [{ uri, range } = mainSource, ...includeLines] = [
    locationOf(analysis, reported, excerpt?.length),
    ...includedFrom.map((place) => locationOf(analysis, place)),
  ].filter((location) => location !== undefined);
  const message = fix ? `${reported.message}\nfix: ${fix}` : reported.message;
  const diagnostic: Diagnostic = { range, severity: SEVERITIES[severity], code: name, source: 'edipc', message };
  if (client.relatedInformation && includeLines.length > 0)
    diagnostic.relatedInformation = includeLines.map((location) => ({ location, message: 'included from here' }));
  return { uri, diagnostic };
}

export function quickFixes(
  analysis: Analysis,
  uri: string,
  { start, end }: Range,
  client: ClientFeatures,
): CodeAction[] {
  return analysis.compiled.diagnostics.flatMap((reported) => {
    const { file, line, replacement } = reported;
    if (!replacement) return [];
    const { column, length, text } = replacement;
    const location = locationOf(analysis, { file, line, column }, length);
    if (location?.uri !== analysis.files.respell(uri)) return [];
    const { range } = location;
    if (range.start.line < start.line || range.start.line > end.line) return [];
    const diagnostics = [convert(analysis, reported, client).diagnostic];
    const edit = { changes: { [uri]: [{ range, newText: text }] } };
    return [{ title: `Change to ${text}`, kind: CodeActionKind.QuickFix, diagnostics, edit }];
  });
}

/** Sends the diagnostics of all open texts and their projects. Changes during one round are handled by the next. */
export class Publisher {
  private published: string[] = [];
  private isDue = false;
  private isRunning = false;
  private isDisposed = false;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly client: ClientFeatures,
  ) {}

  publishSoon(): void {
    this.isDue = true;
    if (!this.isRunning) void this.run();
  }

  dispose(): void {
    this.isDisposed = true;
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    while (this.isDue && !this.isDisposed) {
      await this.workspace.untilMessagesAreRead();
      this.isDue = false;
      await this.publish().catch((error) => this.connection.console.error(`a bug in edipc: ${error.stack}`));
    }
    this.isRunning = false;
  }

  private openVersions(): Map<string, number> {
    return new Map(this.workspace.documents.all().map(({ uri, version }) => [uri, version]));
  }

  /** Has one entry for each file, however its URI is spelt. Each open text has an entry. */
  private async diagnosticsByUri(openUris: string[]): Promise<Map<string, Map<string, Diagnostic>>> {
    const files = this.workspace.snapshot();
    const found = new Map(openUris.map((uri) => [files.respell(uri), new Map<string, Diagnostic>()]));
    const add = ({ uri, diagnostic }: { uri: string; diagnostic: Diagnostic }): void => {
      // Two projects may report the same mistake in a shared include, each with its own Include line.
      const key = JSON.stringify([diagnostic.range, diagnostic.message]);
      const spelling = files.respell(uri);
      found.set(spelling, (found.get(spelling) ?? new Map()).set(key, diagnostic));
    };
    const analyses = new Set<Analysis>();
    for (const uri of openUris) {
      const { analysis, isOrphan } = await this.workspace.analyse(uri);
      if (isOrphan) add({ uri, diagnostic: ORPHAN });
      else analyses.add(analysis);
    }
    for (const analysis of analyses)
      for (const reported of analysis.compiled.diagnostics) add(convert(analysis, reported, this.client));
    return found;
  }

  private async publish(): Promise<void> {
    const versions = this.openVersions();
    const found = await this.diagnosticsByUri([...versions.keys()]);
    // After an edit the positions may be wrong, and another round follows anyway.
    if (this.isDisposed || !isDeepStrictEqual(versions, this.openVersions())) return;
    // The old URIs are cleared first, because the editor may take an old and a new spelling for the same file.
    const outdated = this.published.filter((uri) => !found.has(uri));
    this.published = [...found.keys()];
    await Promise.all(
      [...outdated, ...this.published].map((uri) => {
        const diagnostics = [...(found.get(uri)?.values() ?? [])];
        return this.connection.sendDiagnostics({ uri, version: versions.get(uri), diagnostics });
      }),
    );
  }
}
