import { AssetCache } from '../assets/convert/cache.js';
import type { Carried } from '../compiler/build.js';
import { runBuild } from '../compiler/compile.js';
import type { CompileOptions } from '../compiler/options.js';
import { Analysis } from './analysis.js';

/** The editor's side of the files. */
export interface Files {
  unsaved(file: string): string | undefined;
  uriOf(file: string): string;
}

/** A main source, compiled again when it is asked for after a change. */
export class Project {
  private readonly carried: Carried;
  private latest?: Promise<Analysis>;
  private finished?: Analysis;
  private isStale = true;

  constructor(
    readonly source: string,
    private readonly options: CompileOptions,
    private readonly files: Files,
  ) {
    this.carried = { cache: new AssetCache(), unsaved: (file) => files.unsaved(file) };
  }

  noteEdit(uri: string): void {
    // A compilation that is under way may have read any file.
    this.isStale ||= this.finished?.has(uri) ?? true;
  }

  noteDiskChange(): void {
    this.isStale = true;
    this.carried.fonts = undefined;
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
    const { build } = await runBuild(this.source, this.options, this.carried);
    // With the last codes of "auto", one pass is enough unless the characters have changed.
    this.carried.plan = build.codes.needsPlan ? build.codes.plan : undefined;
    this.carried.fonts = build.sources.files.fonts;
    this.finished = new Analysis(build, (file) => this.files.uriOf(file));
    return this.finished;
  }
}
