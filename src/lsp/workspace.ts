import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { CompileOptions } from '../compiler/options.js';
import { identityOf } from '../support/files.js';
import type { Analysis } from './analysis.js';
import { isMainSource, nearbySources } from './nearby-sources.js';
import { type Files, Project } from './project.js';

const isFile = (uri: string): boolean => uri.startsWith('file:');

/** A text that has never been saved counts as a main source in the working folder. */
export function fileOf(uri: string): string {
  return isFile(uri) ? fileURLToPath(uri) : path.resolve(`${encodeURIComponent(uri)}.kmc`);
}

/** Knows through which project each open text is understood. */
export class Workspace implements Files {
  folders: string[] = [];
  private readonly projects = new Map<string, Project>();
  /** The project that was last found to include a URI; undefined where none does. */
  private readonly owners = new Map<string, Project | undefined>();

  constructor(
    private readonly documents: { all(): TextDocument[] },
    private readonly options: CompileOptions,
  ) {}

  private documentOf(file: string): TextDocument | undefined {
    const identity = identityOf(file);
    return this.documents.all().find(({ uri }) => identityOf(fileOf(uri)) === identity);
  }

  unsaved(file: string): string | undefined {
    return this.documentOf(file)?.getText();
  }

  uriOf(file: string): string {
    return this.documentOf(file)?.uri ?? pathToFileURL(file).href;
  }

  noteEdit(uri: string): void {
    for (const project of this.projects.values()) project.noteEdit(uri);
  }

  /** Also for a text that is opened or closed, which may differ from its file. */
  noteDiskChange(): void {
    const inUse = new Set([...this.owners.values(), ...this.openSources.map((each) => this.projects.get(each))]);
    for (const [source, project] of this.projects) {
      if (inUse.has(project)) project.noteDiskChange();
      else this.projects.delete(source);
    }
    this.owners.clear();
  }

  private get openSources(): string[] {
    return this.documents
      .all()
      .map(({ uri }) => fileOf(uri))
      .filter(isMainSource);
  }

  private projectOf(source: string): Project {
    const project = this.projects.get(source) ?? new Project(source, this.options, this);
    this.projects.set(source, project);
    return project;
  }

  private async *including(uri: string, sources: readonly string[]): AsyncGenerator<Project, undefined> {
    for (const source of new Set(sources)) {
      const project = this.projectOf(source);
      if ((await project.analyse()).has(uri)) yield project;
    }
  }

  private async ownerOf(uri: string): Promise<Project | undefined> {
    const file = fileOf(uri);
    if (isMainSource(file)) return this.projectOf(file);
    const last = this.owners.get(uri);
    const others = last ? [last.source] : [];
    let owner = (await this.including(uri, [...this.openSources, ...others]).next()).value;
    if (!owner && (last || !this.owners.has(uri)))
      owner = (await this.including(uri, nearbySources(file, this.folders)).next()).value;
    this.owners.set(uri, owner);
    return owner;
  }

  /** An include that belongs to no project is read by itself, and is an orphan. */
  async analyse(uri: string): Promise<{ analysis: Analysis; isOrphan: boolean }> {
    const owner = await this.ownerOf(uri);
    return { analysis: await (owner ?? this.projectOf(fileOf(uri))).analyse(), isOrphan: !owner };
  }

  /** All projects in reach that read a file. */
  async sharing(uri: string): Promise<Analysis[]> {
    const file = fileOf(uri);
    const sources = isMainSource(file) ? [] : nearbySources(file, this.folders);
    const analyses: Analysis[] = [];
    for await (const project of this.including(uri, [...this.openSources, ...sources]))
      analyses.push(await project.analyse());
    return analyses;
  }
}
