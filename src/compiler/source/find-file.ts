import path from 'node:path';
import type { FileSystem } from '../../support/file-system.js';
import { nearest } from '../../support/words.js';

/** Windows ignores letter case, and macOS may store accents apart from their letters. */
const fold = (name: string): string => name.normalize('NFC').toLowerCase().replaceAll('\u00a0', ' ');
const partsOf = (written: string): string[] => written.split(/[\\/]+/).filter((part) => part !== '' && part !== '.');

export function isRooted(written: string): boolean {
  return /^(?:[A-Za-z]:|[\\/])/.test(written);
}

export function baseNameOf(written: string): string {
  return partsOf(written).at(-1) ?? '';
}

export interface Found {
  /** One file, or the files of a `???` series in order. */
  files: string[];
  /** The path was not found as written, but its last parts were found under a search folder. */
  byTail: boolean;
}

/** Finds files by paths that were written on Windows, with backslashes and in any letter case. */
export class FileFinder {
  private readonly listings = new Map<string, Map<string, string>>();
  private readonly steps = new Map<string, string | undefined>();

  constructor(private readonly fileSystem: FileSystem) {}

  /** The folders that were looked into, where a missing file might yet appear. */
  get searchedFolders(): string[] {
    return [...this.listings.keys()];
  }

  /** The names in a folder, each with its folded form. */
  private list(folder: string): Map<string, string> {
    const listing =
      this.listings.get(folder) ?? new Map(this.fileSystem.list(folder).map((name) => [name, fold(name)]));
    this.listings.set(folder, listing);
    return listing;
  }

  private lookUp(folder: string, name: string): string | undefined {
    // The exact name is tried first, because a folder may allow access without allowing a listing.
    const exact = path.join(folder, name);
    if (this.fileSystem.kindOf(exact)) return exact;
    const wanted = fold(name);
    for (const [each, folded] of this.list(folder)) if (folded === wanted) return path.join(folder, each);
    return undefined;
  }

  private step(folder: string, name: string): string | undefined {
    const key = `${folder}/${name}`;
    if (!this.steps.has(key)) this.steps.set(key, this.lookUp(folder, name));
    return this.steps.get(key);
  }

  private walk(root: string, parts: readonly string[]): string | undefined {
    return parts.reduce<string | undefined>((folder, part) => folder && this.step(folder, part), root);
  }

  /** The names in a folder that match `name`. `digits` gives the pattern for a run of question marks. */
  private matching(folder: string, name: string, digits: (count: number) => string): string[] {
    const escaped = fold(name).replace(/[.*+^${}()|[\]\\]/g, '\\$&');
    const pattern = new RegExp(`^${escaped.replace(/\?+/g, (run) => digits(run.length))}$`);
    const names = [...this.list(folder)].flatMap(([each, folded]) => (pattern.test(folded) ? each : []));
    return names.sort((a, b) => (fold(a) < fold(b) ? -1 : 1));
  }

  private series(folder: string, name: string): string[] {
    return this.matching(folder, name, (count) => `\\d{${count}}`).map((each) => path.join(folder, each));
  }

  /** The names that are left out of a series only because they have another number of digits. */
  leftOutOfSeries(folder: string, name: string): string[] {
    const taken = new Set(this.series(folder, name));
    return this.matching(folder, name, () => '\\d+')
      .filter((each) => !taken.has(path.join(folder, each)))
      .sort((a, b) => a.length - b.length);
  }

  private under(root: string, parts: readonly string[]): string[] {
    const name = parts.at(-1) ?? '';
    const folder = this.walk(root, parts.slice(0, -1));
    if (!folder) return [];
    if (name.includes('?')) return this.series(folder, name);
    const file = this.step(folder, name);
    return file ? [file] : [];
  }

  private start(written: string, folder: string): [root: string, parts: string[]] | undefined {
    if (!isRooted(written)) return [folder, partsOf(written)];
    const { root } = path.parse(written);
    return root ? [root, partsOf(written.slice(root.length))] : undefined;
  }

  /**
   * Looks for a/b/c.bmp in `folder`. If it is not there, looks for a/b/c.bmp, b/c.bmp and c.bmp under each of `roots`.
   */
  find(written: string, folder: string | undefined, roots: readonly string[]): Found | undefined {
    const start = folder === undefined ? undefined : this.start(written, folder);
    const direct = start ? this.under(...start) : [];
    if (direct.length > 0) return { files: direct, byTail: false };
    const parts = partsOf(written);
    for (let skip = parts.lastIndexOf('..') + 1; skip < parts.length; skip++) {
      for (const root of roots) {
        const files = this.under(root, parts.slice(skip));
        if (files.length > 0) return { files, byTail: skip > 0 || isRooted(written) };
      }
    }
    return undefined;
  }

  /** A path that need not exist. Each part that does exist is given in its real letter case, as Windows would match it. */
  resolve(root: string, written: string): string {
    const step = (parent: string, part: string): string => this.step(parent, part) ?? path.join(parent, part);
    return partsOf(written).reduce(step, root);
  }

  /**
   * The folder that changes when a missing file is put where its path says: the last folder of the path that exists.
   * A path on a Windows drive that is not there is taken by its longest tail that leads to a folder.
   */
  awaitingFolder(written: string, folder: string): string {
    const folders = partsOf(written).slice(0, -1);
    const [root, parts] = this.start(written, folder) ?? [];
    const paths = parts
      ? parts.map((_, count) => parts.slice(0, count)).reverse()
      : folders.map((_, skip) => folders.slice(skip));
    return paths.map((each) => this.walk(root ?? folder, each)).find(Boolean) ?? folder;
  }

  /** A name like the missing one, in the folder where it should have been. */
  nearMiss(written: string, folder: string): string | undefined {
    const [root, parts] = this.start(written, folder) ?? [folder, [baseNameOf(written)]];
    return nearest(baseNameOf(written), this.list(this.walk(root, parts.slice(0, -1)) ?? folder).keys());
  }
}
