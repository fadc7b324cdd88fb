import type { AssetCache } from '../assets/convert/cache.js';
import { type Compilation, compileProject } from '../compiler/compile.js';
import type { Diagnostic } from '../compiler/diagnostics.js';
import type { CompileOptions } from '../compiler/options.js';
import { statOf } from '../support/files.js';
import { painter, printStatus, UsageError } from './output.js';
import { type DiagnosticFormat, renderDiagnostics } from './render-diagnostics.js';

/** The options of every command that takes a source. */
export interface SourceFlags {
  include?: string[];
  define?: string[];
  target?: string;
  fontDir?: string[];
  encoding?: string;
  layout?: string;
  adopted?: boolean;
  W?: string[];
  diagnostics?: DiagnosticFormat;
  quiet?: boolean;
}

function splitDefine(text: string): [string, string] {
  const at = text.indexOf('=');
  return at < 0 ? [text, '1'] : [text.slice(0, at), text.slice(at + 1)];
}

/** `muted` names diagnostics that do not concern the command. */
export function compileOptions(flags: SourceFlags, muted: readonly string[] = []): CompileOptions {
  const missing = flags.fontDir?.find((folder) => !statOf(folder)?.isDirectory());
  if (missing) throw new UsageError(`--font-dir ${missing} is no folder`, 'correct the path');
  return {
    target: flags.target,
    includeDirs: flags.include,
    fontDirs: flags.fontDir,
    defines: Object.fromEntries(flags.define?.map(splitDefine) ?? []),
    encoding: flags.encoding,
    layout: flags.layout,
    adopted: flags.adopted,
    warnings: [...muted.map((name) => `no-${name}`), ...(flags.W ?? [])],
  };
}

export function compileWithFlags(
  source: string,
  flags: SourceFlags,
  muted?: readonly string[],
  cache?: AssetCache,
): Promise<Compilation> {
  return compileProject(source, compileOptions(flags, muted), cache);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], flags: SourceFlags): void {
  const shown = diagnostics.filter(({ severity }) => !(flags.quiet && severity === 'note'));
  if (shown.length > 0 || flags.diagnostics === 'json')
    printStatus(renderDiagnostics(shown, flags.diagnostics, painter()));
}
