import path from 'node:path';
import type { Span } from '../../../grammar/syntax.js';
import { defaultFile, isDefaultName } from '../../assets/defaults/index.js';
import { FontFinder } from '../../assets/fonts/find-font.js';
import { displayPath } from '../../support/disk.js';
import type { FileSystem } from '../../support/file-system.js';
import { listOf } from '../../support/words.js';
import { type Place, SourceError, unknownWord, withErrorSpan } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { CompileOptions } from '../options.js';
import type { Definition } from '../program/definitions.js';
import type { TargetChoice } from '../program/target-choice.js';
import { baseNameOf, FileFinder, isRooted } from './find-file.js';

export interface PathArgument extends Span {
  path: string;
}

/** A file that a directive names. It is read only when asked, so that a series need not sit in memory. */
export interface NamedFile {
  /** For messages. */
  name: string;
  /** Its name as the source has it, without folders. */
  written: string;
  /** Its path in the source, with its `Path`, in lower case and with slashes. A series keeps its question marks. */
  wholePath?: string;
  /** It lies outside the source's folder, so a copy of that folder lacks it. */
  isOutside?: boolean;
  /** For a missing file, the folder that changes when the file appears. */
  awaitedIn?: string;
  /** Undefined for one of our stand-ins, and for a missing file. */
  path?: string;
  /** The file was not found, so `read` throws. A pinned object does not read its files, and so does not need them. */
  isMissing?: boolean;
  span: Span;
  read(limit?: number): Uint8Array;
}

/** The source file that contains a path, as far as it matters for finding that path. */
export interface Origin {
  /** Undefined for one of our default includes. */
  folder?: string;
  /** The folder that `Path` gave, as written. */
  searchPath: string;
}

const MAX_NAMES = 4;

const standInName = (file: string): string => `<built-in>/${file}`;

/** Collects the vendor's files for which edipc used a stand-in, so that one note can name them all. */
class StandIns {
  private readonly used = new Map<string, { name: string; place: Place }>();
  private inTurn?: (action: () => void) => void;

  constructor(private readonly reporter: Reporter) {}

  /** Files that a built-in include names are not listed. The note names the include instead. */
  add(name: string, place: Place): void {
    if (place.line.builtIn || this.used.has(name.toLowerCase())) return;
    this.inTurn ??= this.reporter.keepTurn();
    this.used.set(name.toLowerCase(), { name, place });
  }

  report(definitions: readonly Definition[]): void {
    const isPinned = (name: string): boolean => {
      const objects = definitions.filter(({ place }) => place.line.file === standInName(name));
      return objects.length > 0 && objects.every((object) => object.isPinned);
    };
    const used = [...this.used.values()].filter(({ name }) => !isPinned(name));
    if (used.length === 0) return;
    const names = used.map(({ name }) => name);
    const shown =
      names.length > MAX_NAMES ? [...names.slice(0, MAX_NAMES - 1), `${names.length - MAX_NAMES + 1} more`] : names;
    const guess = names.some((name) => /^default_pictures/i.test(name)) ? ', and guesses the picture numbers' : '';
    const message = `edipc uses its own ${names.length > 1 ? 'stand-ins' : 'stand-in'} for ${listOf(shown)}${guess}`;
    const adopt = names.some((name) => !/^default_constant/i.test(name))
      ? ", or run edipc adopt on KitEditor's image"
      : '';
    const fix = `to use the vendor's files, pass KitEditor's folder with -I${adopt}`;
    this.inTurn?.(() => this.reporter.note('default-used', used[0].place, message, fix));
  }
}

/** Finds the files that a project names, or our stand-ins for them, and remembers what the build depends on. */
export class ProjectFiles {
  private readonly finder: FileFinder;
  private readonly used = new Set<string>();
  /** Keeps a note from being repeated for each file of a folder. */
  private readonly noted = new Set<string>();
  readonly standIns: StandIns;

  constructor(
    readonly fileSystem: FileSystem,
    readonly projectFolder: string,
    private readonly options: CompileOptions,
    private readonly targetChoice: TargetChoice,
    private readonly reporter: Reporter,
    private fontFinder?: FontFinder,
  ) {
    this.finder = new FileFinder(fileSystem);
    this.standIns = new StandIns(reporter);
  }

  get dependencies(): string[] {
    return [...this.used];
  }

  /** Where a missing file might yet appear. */
  get searchedFolders(): string[] {
    return [this.projectFolder, ...this.finder.searchedFolders];
  }

  get fonts(): FontFinder {
    const folders = [this.projectFolder, ...(this.options.fontDirs ?? [])];
    this.fontFinder ??= new FontFinder(folders, undefined, this.fileSystem);
    return this.fontFinder;
  }

  isInProject(file: string): boolean {
    const parts = path.relative(this.projectFolder, file).split(path.sep);
    return parts[0] !== '..' && !path.isAbsolute(parts[0]) && !parts.includes('node_modules');
  }

  /** The path starts at the project's folder if it can, so that it is the same on every machine. */
  private wholePathOf(written: string, { folder }: Origin): string {
    const start =
      folder && this.isInProject(folder) && !isRooted(written) ? path.relative(this.projectFolder, folder) : '';
    return path.posix.join(...[start, written].map((part) => part.replaceAll('\\', '/'))).toLowerCase();
  }

  /** Makes the build depend on a file. */
  use(file: string, span: Span, name = displayPath(file), fileSystem = this.fileSystem): NamedFile {
    this.used.add(file);
    return {
      name,
      written: path.basename(file),
      path: file,
      span,
      read: (limit): Uint8Array => withErrorSpan(span, () => fileSystem.read(file, limit)),
    };
  }

  private searchRoots({ folder }: Origin): string[] {
    const includeDirs = (this.options.includeDirs ?? []).map((each) => path.resolve(each));
    const { target } = this.targetChoice;
    // The vendor's install keeps each display's includes in a folder of that display's name.
    const byDisplay = target ? includeDirs.map((each) => path.join(each, target.name)) : [];
    return [...new Set([folder ?? this.projectFolder, this.projectFolder, ...includeDirs, ...byDisplay])];
  }

  /** The folders that a written folder may mean, whether or not they exist. */
  foldersOf(written: string, origin: Origin): string[] {
    const finder = new FileFinder(this.fileSystem);
    const roots = path.isAbsolute(written) ? [path.parse(written).root] : this.searchRoots(origin);
    return roots.map((root) => finder.resolve(root, isRooted(written) ? written : `${origin.searchPath}/${written}`));
  }

  /** Where the image is written: at the source's `Destination`, or else beside the source. */
  imagePath(destination: string | undefined, defaultName: string): string {
    if (!destination || !baseNameOf(destination)) return path.join(this.projectFolder, defaultName);
    // The source may name a folder on somebody else's Windows drive. Then only the file name is used.
    const folderExists = path.isAbsolute(destination) && this.fileSystem.kindOf(path.dirname(destination));
    const written = isRooted(destination) && !folderExists ? baseNameOf(destination) : destination;
    const { root } = path.parse(written);
    return new FileFinder(this.fileSystem).resolve(path.resolve(this.projectFolder, root), written.slice(root.length));
  }

  private standIn(argument: PathArgument, place: Place): NamedFile {
    const name = baseNameOf(argument.path);
    const target = this.targetChoice.require(argument);
    const read = (): Uint8Array => {
      this.standIns.add(name, place);
      return defaultFile(name, target);
    };
    return { name: standInName(name), written: name, span: argument, read };
  }

  private notFound(argument: PathArgument, written: string, origin: Origin, { line }: Place): SourceError {
    const guess = this.finder.nearMiss(written, origin.folder ?? this.projectFolder);
    const where = written === argument.path ? '' : ` under the Path ${origin.searchPath}`;
    const name = baseNameOf(written);
    const start = line.text.lastIndexOf(name, argument.end - name.length);
    const message = `cannot find ${argument.path}${where}`;
    const word = { start, end: start + name.length };
    const fix = 'correct the path, put the file beside the main source, or add its folder with -I';
    const error = unknownWord(argument, message, guess, fix, word);
    // A single file is not offered as the replacement for a series.
    return name.includes('?') ? new SourceError(argument, message, error.fix) : error;
  }

  private reportLeftOut(name: string, files: readonly string[], place: Place): void {
    const others = name.includes('?') ? this.finder.leftOutOfSeries(path.dirname(files[0]), name) : [];
    if (others.length === 0) return;
    const shown = others.length > 3 ? `${others[0]} to ${others.at(-1)}` : listOf(others);
    const message = `each ? stands for one digit, so ${name} leaves out ${shown}`;
    const fix =
      'add leading zeros so that all file names have the same number of digits, and write one ? for each digit';
    this.reporter.warn('series-gap', place, message, fix);
  }

  find(argument: PathArgument, origin: Origin, place: Place): NamedFile[] {
    const { searchPath } = origin;
    const written = searchPath && !isRooted(argument.path) ? `${searchPath}/${argument.path}` : argument.path;
    const name = baseNameOf(argument.path);
    if (name === '') throw new SourceError(argument, 'the file name is empty', 'put a name between < and >');
    const writtenFolder = written.slice(0, written.lastIndexOf(name)).replace(/(?<=[^\\/])[\\/]+$/, '');
    const found = this.finder.find(written, origin.folder, this.searchRoots(origin));
    if (!found && isDefaultName(name)) return [this.standIn(argument, place)];
    const wholePath = this.wholePathOf(written, origin);
    if (!found) {
      const error = this.notFound(argument, written, origin, place);
      const read = (): never => {
        throw error;
      };
      const awaitedIn = this.finder.awaitingFolder(written, origin.folder ?? this.projectFolder);
      return [{ name, written: name, wholePath, awaitedIn, span: argument, isMissing: true, read }];
    }
    const folder = path.dirname(found.files[0]);
    const move = `${writtenFolder} ${folder}`;
    if (found.byTail && !place.line.builtIn && !this.noted.has(move)) {
      this.noted.add(move);
      const message = `${name} was found in ${folder === path.resolve('.') ? 'the current folder' : displayPath(folder)}, not in ${writtenFolder}`;
      this.reporter.note('path-fallback', place, message, 'if that is the right file, write its path in the source');
    }
    this.reportLeftOut(name, found.files, place);
    return found.files.map((file) => ({ ...this.use(file, argument), wholePath, isOutside: !this.isInProject(file) }));
  }
}
