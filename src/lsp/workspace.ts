import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Analyser, type CompileOptions, withUnsavedTexts } from '../compiler/index.js';
import type { FileSystem } from '../support/file-system.js';
import { Analysis } from './analysis.js';

const LEVELS_UP = 3;
// These keep the search short in a large workspace: each source that is found may have to be compiled.
const MAX_FOLDERS = 500;
const MAX_SOURCES = 40;

const isMainSource = (file: string): boolean => /\.kmc$/i.test(file);

function entriesOf(disk: FileSystem, folder: string): string[] {
  return disk
    .list(folder)
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .map((name) => path.join(folder, name));
}

/** The main sources that might include a file: those beside and above it, then those of the workspace. */
function nearbySources(disk: FileSystem, file: string, workspaceFolders: readonly string[]): string[] {
  const above = [path.dirname(file)];
  while (above.length <= LEVELS_UP) above.push(path.dirname(above[above.length - 1]));
  const below = [...workspaceFolders];
  for (let i = 0; i < below.length && below.length < MAX_FOLDERS; i++)
    below.push(...entriesOf(disk, below[i]).filter((entry) => disk.kindOf(entry) === 'folder'));
  const folders = new Set([...above, ...below.slice(0, MAX_FOLDERS)]);
  return [...folders]
    .flatMap((folder) => entriesOf(disk, folder))
    .filter(isMainSource)
    .slice(0, MAX_SOURCES);
}

/** A main source with its includes. After a change it is compiled again, but only once someone asks for it. */
class Project {
  private readonly analyser: Analyser;
  private latest?: Promise<Analysis>;
  private finished?: Analysis;
  private isStale = true;

  constructor(
    readonly source: string,
    options: CompileOptions,
    private readonly workspace: Workspace,
  ) {
    this.analyser = new Analyser(source, options);
  }

  noteEdit(uri: string): void {
    // While a build is running, it is not yet known which files it reads.
    this.isStale ||= this.finished?.has(uri) ?? true;
  }

  noteDiskChange(): void {
    this.isStale = true;
    this.analyser.forgetFonts();
  }

  analyse(): Promise<Analysis> {
    if (this.isStale || !this.latest) {
      const compile = (): Promise<Analysis> => this.compile();
      this.isStale = false;
      this.latest = this.latest?.then(compile, compile) ?? compile();
    }
    return this.latest;
  }

  private async compile(): Promise<Analysis> {
    this.finished = undefined;
    const compiled = await this.analyser.analyse(this.workspace.currentFiles());
    this.finished = new Analysis(compiled, (file) => this.workspace.uriOf(file));
    return this.finished;
  }
}

/** A text that has never been saved counts as a main source in the working folder. */
export function fileOf(uri: string): string {
  return uri.startsWith('file:') ? fileURLToPath(uri) : path.resolve(`${encodeURIComponent(uri)}.kmc`);
}

/** Finds the project that each open text belongs to. An include only makes sense as part of a main source. */
export class Workspace {
  folders: string[] = [];
  private readonly projects = new Map<string, Project>();
  /** For each include, the project that it last belonged to. Undefined if the search found none. */
  private readonly owners = new Map<string, Project | undefined>();

  constructor(
    readonly documents: TextDocuments<TextDocument>,
    private readonly options: CompileOptions,
    readonly disk: FileSystem,
  ) {}

  private documentOf(file: string): TextDocument | undefined {
    const identity = this.disk.identityOf(file);
    return this.documents.all().find(({ uri }) => this.disk.identityOf(fileOf(uri)) === identity);
  }

  /** The disk, with the texts that are open in the editor laid over it. */
  currentFiles(): FileSystem {
    const texts = this.documents.all().map((document) => [fileOf(document.uri), document.getText()]);
    return withUnsavedTexts(this.disk, Object.fromEntries(texts), this.options);
  }

  textOf(file: string): string {
    return this.documentOf(file)?.getText() ?? Buffer.from(this.disk.read(file)).toString();
  }

  uriOf(file: string): string {
    return this.documentOf(file)?.uri ?? pathToFileURL(file).href;
  }

  noteEdit(uri: string): void {
    for (const project of this.projects.values()) project.noteEdit(uri);
  }

  /** Is also called when a text is opened or closed, since the text may differ from its file. */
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

  private async *projectsIncluding(uri: string, sources: readonly string[]): AsyncGenerator<Project, undefined> {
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
    let owner = (await this.projectsIncluding(uri, [...this.openSources, ...others]).next()).value;
    if (!owner && (last || !this.owners.has(uri)))
      owner = (await this.projectsIncluding(uri, nearbySources(this.disk, file, this.folders)).next()).value;
    this.owners.set(uri, owner);
    return owner;
  }

  /** An include that belongs to no project is an orphan, and is compiled by itself. */
  async analyse(uri: string): Promise<{ analysis: Analysis; isOrphan: boolean }> {
    const owner = await this.ownerOf(uri);
    return { analysis: await (owner ?? this.projectOf(fileOf(uri))).analyse(), isOrphan: !owner };
  }

  /** All open or nearby projects that read a file. */
  async sharing(uri: string): Promise<Analysis[]> {
    const file = fileOf(uri);
    const sources = isMainSource(file) ? [] : nearbySources(this.disk, file, this.folders);
    const analyses: Analysis[] = [];
    for await (const project of this.projectsIncluding(uri, [...this.openSources, ...sources]))
      analyses.push(await project.analyse());
    return analyses;
  }
}
