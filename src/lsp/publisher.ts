import { setImmediate } from 'node:timers/promises';
import type { Connection, Diagnostic, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Analysis } from './analysis.js';
import { diagnosticsOf, ORPHAN } from './diagnostics.js';
import type { Workspace } from './workspace.js';

/** Sends the diagnostics of all open projects. Changes that come during one round share the next. */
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
    // By their text, since two projects may say the same of an include.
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
