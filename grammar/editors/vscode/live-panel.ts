import path from 'node:path';
import { env, Uri, ViewColumn, type WebviewPanel, window, workspace } from 'vscode';
import type { Launch } from './find-edipc.js';
import { type Simulation, simulateArguments, startSimulation } from './simulation.js';

const STYLE = `
  body { display: flex; flex-direction: column; height: 100vh; margin: 0; padding: 0; }
  iframe { flex: 1; border: 0; }
  p, pre, footer { margin: 12px 12px 0; }
  pre { font-family: var(--vscode-editor-font-family); white-space: pre-wrap; }
  footer { margin: 3px 12px; color: var(--vscode-descriptionForeground); }`;

function escaped(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function documentWith(body: string, frameOrigin = "'none'"): string {
  const policy = `default-src 'none'; style-src 'unsafe-inline'; frame-src ${frameOrigin}`;
  return `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${escaped(policy)}">
<style>${STYLE}</style></head><body>${body}</body></html>`;
}

function failureDocument(summary: string, details: string): string {
  return documentWith(`<p><b>${summary}</b></p><pre>${escaped(details)}</pre>
<p>To try again, run the command Open Live Page to the Side.</p>`);
}

/** In a remote window or in code-server, the editor forwards the port and gives the page another address. */
async function pageDocument(page: string, serialPort: string): Promise<string> {
  const { origin, pathname } = new URL(page);
  // Only the server's root is mapped, because not every kind of forwarding keeps the path.
  const address = new URL((await env.asExternalUri(Uri.parse(origin))).toString(true));
  address.pathname = address.pathname.replace(/\/$/, '') + pathname;
  return documentWith(
    `<iframe title="Live page" src="${escaped(address.href)}"></iframe>
<footer>Serial port: ${escaped(serialPort)}</footer>`,
    address.origin,
  );
}

/** The one panel that shows the live page. `edipc simulate` runs only while the panel is open. */
export class LivePanel {
  private shown?: { panel: WebviewPanel; source: string };
  private simulation?: Simulation;

  /** `launchOf` gives a message instead if edipc is not found. */
  constructor(private readonly launchOf: (args: readonly string[]) => Launch | string) {}

  get source(): string | undefined {
    return this.shown?.source;
  }

  /** If this source is already running, the display keeps its state. */
  async show(source: string): Promise<void> {
    const isRunning = this.simulation !== undefined && source === this.source;
    // The panel stays where the user has put it, unless it would hide the source there.
    const wouldHideSource = this.shown?.panel.viewColumn === window.activeTextEditor?.viewColumn;
    this.shown?.panel.reveal(wouldHideSource ? ViewColumn.Beside : undefined, true);
    this.shown = { panel: this.shown?.panel ?? this.createPanel(), source };
    if (!isRunning) await this.restart();
  }

  /** Does nothing if the panel is closed. */
  async restart(): Promise<void> {
    this.stop();
    if (!this.shown) return;
    const { panel, source } = this.shown;
    panel.title = `Live: ${path.basename(source)}`;
    panel.webview.html = documentWith(`<p>Compiling ${escaped(source)}…</p>`);
    try {
      await this.run(panel, source);
    } catch (error) {
      this.stop();
      if (this.shown?.panel !== panel) return;
      const details = error instanceof Error ? error.message : String(error);
      panel.webview.html = failureDocument('The live page could not be opened.', details);
    }
  }

  dispose(): void {
    this.stop();
    this.shown?.panel.dispose();
  }

  private async run({ webview }: WebviewPanel, source: string): Promise<void> {
    const launch = this.launchOf(simulateArguments(source));
    if (typeof launch === 'string') throw new Error(launch);
    // Relative paths in the settings start at the same folder as for the language server.
    const simulation = startSimulation(launch, workspace.workspaceFolders?.[0]?.uri.fsPath ?? path.dirname(source));
    this.simulation = simulation;
    // During each wait, the user may close the panel or choose another source.
    const isCurrent = (): boolean => this.simulation === simulation;

    const addresses = await simulation.started;
    void simulation.ended.then((details) => {
      if (!isCurrent()) return;
      this.simulation = undefined;
      webview.html = failureDocument(`edipc simulate ${addresses ? 'has stopped' : 'did not start'}.`, details);
    });
    if (!addresses || !isCurrent()) return;
    try {
      const html = await pageDocument(addresses.page, addresses.serialPort);
      if (isCurrent()) webview.html = html;
    } catch (error) {
      if (isCurrent()) throw error;
    }
  }

  private createPanel(): WebviewPanel {
    const panel = window.createWebviewPanel(
      'edipc.livePage',
      'Live',
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      // The frame inherits the right to run scripts. The panel itself has none, and reads no files.
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] },
    );
    panel.onDidDispose(() => {
      this.shown = undefined;
      this.stop();
    });
    return panel;
  }

  private stop(): void {
    this.simulation?.stop();
    this.simulation = undefined;
  }
}
