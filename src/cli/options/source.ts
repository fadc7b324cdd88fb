// The options that say how a source is compiled, and the functions that compile or open a source with them.
import { type Command, Option } from 'commander';
import type { AssetCache } from '../../assets/jobs/cache.js';
import { type Compilation, type CompileOptions, parseWarningFlag } from '../../compiler/index.js';
import { requireTarget, TARGET_NAMES } from '../../displays/targets/index.js';
import { isImage, openProject, type Project } from '../../project/open.js';
import { statOf } from '../../support/disk.js';
import { decodeAs } from '../../support/encodings.js';
import { DIAGNOSTIC_FORMATS, type DiagnosticFormat, printDiagnostics } from '../terminal/diagnostics.js';
import { EXIT, UsageError } from '../terminal/output.js';
import { optionParser, repeated } from './values.js';

/** The options of every subcommand that takes a source. */
export interface SourceFlags {
  include?: string[];
  define?: string[];
  target?: string;
  fontDir?: string[];
  encoding?: string;
  language?: string;
  layout?: string;
  adopted?: boolean;
  W?: string[];
  diagnostics?: DiagnosticFormat;
  quiet?: boolean;
}

/** A parser for an option whose value stays text. `check` throws if the value is wrong. */
const validated = (check: (text: string) => unknown): ((text: string) => string) =>
  optionParser((text) => {
    check(text);
    return text;
  });

export const LAYOUT_OPTION = [
  '--layout <file>',
  'use the memory layout in this file, which edipc adopt or edipc probe wrote',
] as const;
export const targetOption = (description: string): Option =>
  new Option('--target <name>', `${description}: ${TARGET_NAMES.join(', ')}`).argParser(validated(requireTarget));

/** Adds the options for reading a source. `adopt` has only these, because it finds the layout itself. */
export function addSourceOptions(command: Command): Command {
  return command
    .optionsGroup('Options for compiling a source:')
    .option(
      '-I, --include <dir>',
      'also search this folder for include files, pictures and fonts (may be repeated)',
      repeated(String),
    )
    .option(
      '-D, --define <name=value>',
      'set a constant, as in -D Variant=2. This replaces its first assignment in the source (may be repeated)',
      repeated(String),
    )
    .addOption(targetOption('the display to use if the source does not name a display'))
    .option(
      '--font-dir <dir>',
      'also search this folder for TrueType and OpenType fonts (may be repeated)',
      repeated(String),
    )
    .option(
      '--encoding <name>',
      'the code page of source files that are not Unicode, such as cp437',
      validated((name) => decodeAs(Uint8Array.of(), name)),
    )
    .option(
      '--language <name>',
      'the language to build from the translation table, such as de. This is for monochrome displays, which store only one language',
    )
    .addOption(new Option('--diagnostics <format>', 'the format of errors and warnings').choices(DIAGNOSTIC_FORMATS))
    .option('-q, --quiet', 'print only errors and warnings');
}

/** Adds all the options in SourceFlags. */
export function addCompileOptions(command: Command): Command {
  return addSourceOptions(command)
    .option(...LAYOUT_OPTION)
    .option('--no-adopted', 'ignore the .adopted folder that edipc adopt wrote beside the source')
    .option(
      '-W <warning>',
      '-Wno-NAME switches a warning off, -Werror=NAME turns it into an error, and -Werror turns all warnings into errors',
      repeated(validated(parseWarningFlag)),
    );
}

/** `NAME=5` gives the name and its value. As with a C compiler, a bare name has the value 1. */
function splitDefine(text: string): [string, string] {
  const at = text.indexOf('=');
  return at < 0 ? [text, '1'] : [text.slice(0, at), text.slice(at + 1)];
}

/** `muted` names the warnings that do not concern this subcommand. A -W flag can switch them on again. */
export function compileOptions(flags: SourceFlags, muted: readonly string[] = []): CompileOptions {
  const missing = flags.fontDir?.find((folder) => !statOf(folder)?.isDirectory());
  if (missing) throw new UsageError(`--font-dir ${missing} is not a folder`, 'correct the path');
  return {
    target: flags.target,
    includeDirs: flags.include,
    fontDirs: flags.fontDir,
    defines: Object.fromEntries(flags.define?.map(splitDefine) ?? []),
    encoding: flags.encoding,
    language: flags.language,
    layout: flags.layout,
    adopted: flags.adopted,
    warnings: [...muted.map((name) => `no-${name}`), ...(flags.W ?? [])],
  };
}

/** Opens a source or an image and prints the diagnostics. If there are errors, the exit status is set. */
export async function openInput(
  name: string,
  flags: SourceFlags,
  muted?: readonly string[],
  cache?: AssetCache,
): Promise<{ project?: Project; compilation?: Compilation }> {
  // The flags for a source are ignored for an image, even if they are wrong.
  const options = isImage(name) ? { layout: flags.layout } : compileOptions(flags, muted);
  const { project, compilation } = await openProject(name, options, { cache });
  if (compilation) printDiagnostics(compilation.diagnostics, flags);
  if (!project) process.exitCode = EXIT.failed;
  return { project, compilation };
}
