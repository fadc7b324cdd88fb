import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Analyser, type CompileOptions, savedTextOf, withUnsavedTexts } from '../compiler/index.js';
import type { FileSystem } from '../support/file-system.js';
import { Analysis, type EditorFiles } from './analysis.js';
import { EditorText } from './editor-text.js';

const LEVELS_UP = 3;
// These keep the search short in a large workspace: each source that is found may have to be compiled.
const MAX_FOLDERS = 500;
const MAX_SOURCES = 40;
// The protocol's library hands over one message in each turn of the event loop. Some messages, such as cancellations,
// never reach us, so one turn without a message does not show that none is waiting.
const QUIET_TURNS = 16;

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

/**
 * A main source with its includes. After a change it is compiled again, but only once someone asks for it. At most one
 * build runs and one waits. The waiting build reads the texts when it starts, so it covers all edits until then.
 */
class Project {
  private readonly analyser: Analyser;
  private latest?: Promise<Analysis>;
  private finished?: Analysis;
  private isStale = true;
  private isBuildWaiting = false;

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
    if (!this.latest || (this.isStale && !this.isBuildWaiting)) this.latest = this.compileAfter(this.latest);
    return this.latest;
  }

  private async compileAfter(previous?: Promise<Analysis>): Promise<Analysis> {
    this.isBuildWaiting = true;
    await Promise.allSettled([previous]);
    await this.workspace.untilMessagesAreRead();
    this.isBuildWaiting = false;
    this.isStale = false;
    this.finished = undefined;
    const files = this.workspace.snapshot();
    this.finished = new Analysis(await this.analyser.analyse(files.fileSystem), files);
    return this.finished;
  }
}

/** A text with no path on this computer counts as a file in the working folder: a main source, unless it is a .kmi. */
export function fileOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    // Examples are `untitled:1` and, except on Windows, `file://server/share/main.kmc`.
    return path.resolve(encodeURIComponent(uri) + (/\.kmi$/i.test(uri) ? '' : '.kmc'));
  }
}

/** The open texts at one moment, laid over the disk. Later edits do not move the positions of a finished build. */
class Snapshot implements EditorFiles {
  readonly fileSystem: FileSystem;
  /** The keys of `uris` and `openTexts` are the files' identities. The other two maps have paths as keys. */
  private readonly uris = new Map<string, string>();
  private readonly openTexts = new Map<string, string>();
  private readonly identities = new Map<string, string>();
  private readonly editorTexts = new Map<string, EditorText>();

  constructor(
    documents: readonly TextDocument[],
    private readonly disk: FileSystem,
    private readonly options: CompileOptions,
  ) {
    const texts: Record<string, string> = {};
    for (const document of documents) {
      const file = fileOf(document.uri);
      texts[file] = document.getText();
      this.uris.set(this.identityOf(file), document.uri);
      this.openTexts.set(this.identityOf(file), texts[file]);
    }
    this.fileSystem = withUnsavedTexts(disk, texts, options);
  }

  /** Remembered, because a file gets a new identity when an editor saves it by replacing it. */
  private identityOf(file: string): string {
    const identity = this.identities.get(file) ?? this.disk.identityOf(file);
    this.identities.set(file, identity);
    return identity;
  }

  uriOf(file: string): string {
    const uri = this.uris.get(this.identityOf(file)) ?? pathToFileURL(file).href;
    this.uris.set(this.identityOf(file), uri);
    return uri;
  }

  respell(uri: string): string {
    return this.uriOf(fileOf(uri));
  }

  textOf(file: string): EditorText {
    const text =
      this.editorTexts.get(file) ??
      new EditorText(this.openTexts.get(this.identityOf(file)) ?? savedTextOf(this.disk, file, this.options));
    this.editorTexts.set(file, text);
    return text;
  }
}

/** Finds the project that each open text belongs to. An include only makes sense as part of a main source. */
export class Workspace {
  private messages = 0;
  private readonly projects = new Map<string, Project>();
  /** For each include, the project that it last belonged to. Undefined if the search found none. */
  private readonly owners = new Map<string, Project | undefined>();

  constructor(
    readonly documents: TextDocuments<TextDocument>,
    private readonly folders: readonly string[],
    private readonly options: CompileOptions,
    readonly disk: FileSystem,
  ) {}

  snapshot(): Snapshot {
    return new Snapshot(this.documents.all(), this.disk, this.options);
  }

  /** A build blocks the server, so edits pile up meanwhile. Reading them all first saves a build for each of them. */
  async untilMessagesAreRead(): Promise<void> {
    for (let quietTurns = 0; quietTurns < QUIET_TURNS; ) {
      const before = this.messages;
      await setImmediate();
      quietTurns = this.messages === before ? quietTurns + 1 : 0;
    }
  }

  noteEdit(uri: string): void {
    this.messages++;
    for (const project of this.projects.values()) project.noteEdit(uri);
  }

  /** Is also called when a text is opened or closed, since the text may differ from its file. */
  noteDiskChange(): void {
    this.messages++;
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
    this.messages++;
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
