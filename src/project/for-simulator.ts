/** The simulator does not know the compiler. This file hands it what it needs from a source: names and lines. */
import path from 'node:path';
import type { CompileOptions } from '../compiler/index.js';
import { compileCommands, type Definition, type Diagnostic, type Output } from '../compiler/index.js';
import { isMacroKind, keyOf } from '../displays/kinds.js';
import { whyUnplaced } from '../displays/layout/layout.js';
import type { Target } from '../displays/targets/target.js';
import type { Entry } from '../image/program.js';
import type { StoredProgram } from '../image/read-image.js';
import type { LiveProject, ProjectMacro } from '../simulator/live/live-display.js';
import type { Problem } from '../simulator/live/page/messages.js';
import type { Translator } from '../simulator/script/step.js';
import { InputError } from '../support/errors.js';
import { DISK, overlayFileSystem } from '../support/file-system.js';
import { range } from '../support/numbers.js';
import { printable } from '../support/words.js';
import { findMacro, nameOfMacro } from './macro-name.js';
import { openProject } from './open.js';
import { findConstant, findPage, sourceNames } from './source-names.js';

/** `output` is undefined for an image. `warnings` holds what follows -W on the command line. */
export function translatorFor(
  output: Output | undefined,
  onWarning: (message: string) => void,
  warnings?: readonly string[],
  names = sourceNames(output),
): Translator {
  return {
    names,
    findConstant: (name, otherWay) => findConstant(name, otherWay, output),
    findPage: (page) => findPage(page, output),
    findMacro: (name) => findMacro(name, output),
    compile: (commands, target, page) => compileCommands(commands, target, output, { page, warnings, onWarning }),
  };
}

/** `output` is undefined for an image, whose macros have neither constants nor source lines. */
export function liveProject(entries: readonly Entry[], output?: Output): LiveProject {
  const sources = new Map(output?.sourceMap.map((source) => [keyOf(source), source]));
  const described: readonly (Entry & Partial<Definition>)[] = output?.program.entries ?? entries;
  const macros = described.flatMap(({ kind, number, page, data, macro }): ProjectMacro[] => {
    if (!isMacroKind(kind)) return [];
    const source = sources.get(keyOf({ kind, number, page }));
    // A `Bytes:` line is left out, because the live page shows the decoded command for it.
    const commandLines = new Set(macro?.instructions.map(({ place }) => place.line));
    const lines = new Map([...(source?.lines ?? [])].filter(([, line]) => commandLines.has(line)));
    const name = nameOfMacro({ kind, number }, output);
    return [{ kind, number, page, name, length: data.length, header: source?.header, lines }];
  });
  const names = sourceNames(output);
  return {
    macros,
    names,
    translator: (onWarning, isOverwritten) => ({
      ...translatorFor(output, onWarning, undefined, names),
      findMacro: (name) => findMacro(name, isOverwritten ? undefined : output),
    }),
  };
}

/** A long source line is cut to this many characters on either side of the marked part. */
const EXCERPT_CONTEXT = 100;

function excerptOf({ excerpt, column }: Diagnostic): Problem['excerpt'] {
  if (!excerpt?.text) return undefined;
  const [start, end] = [column - 1, column - 1 + Math.min(excerpt.length, EXCERPT_CONTEXT)];
  const part = (from: number, to: number): string => printable(excerpt.text.slice(Math.max(0, from), to));
  return [part(start - EXCERPT_CONTEXT, start).trimStart(), part(start, end), part(end, end + EXCERPT_CONTEXT)];
}

/** The errors and warnings of a build, as the live page shows them. */
export function liveProblems(diagnostics: readonly Diagnostic[]): Problem[] {
  return diagnostics.flatMap((diagnostic): Problem[] => {
    const { severity, name, message, fix, file, line, column } = diagnostic;
    if (severity === 'note') return [];
    const named = name ? `${message} [${name}]` : message;
    return [{ severity, place: `${file}:${line}:${column}`, message: named, excerpt: excerptOf(diagnostic), fix }];
  });
}

const SOURCE = ['constant', 'font', 'pattern', 'border'].map((name) => `Include <default_${name}.kmi>\n`).join('');
/** It exists only in memory. It has a folder of its own, so that no default files in the working folder are used. */
const SOURCE_PATH = path.resolve('(default files)', 'shipped.kmc');

/** What a new display has stored: the default fonts, patterns and borders. The KIT240 has everything in ROM. */
export async function shippedProgram(
  target: Target,
  { includeDirs, layout }: CompileOptions = {},
): Promise<StoredProgram | undefined> {
  if (target.romFonts.has(1)) return undefined;
  // A learnt layout may have no place for the fonts, which are numbered up to 7 or 8.
  if (range(1, 8).some((number) => whyUnplaced(target, { kind: 'font', number, page: 0 }))) return undefined;
  const fileSystem = overlayFileSystem(DISK, { [SOURCE_PATH]: SOURCE });
  const { project, compilation } = await openProject(
    SOURCE_PATH,
    { target: target.name, includeDirs, layout },
    { fileSystem, vendorGlyphsOnly: true },
  );
  if (project) return project.readProgram();
  const [{ message, fix }] = compilation.diagnostics.filter(({ severity }) => severity === 'error');
  throw new InputError(`the default fonts, patterns and borders cannot be stored: ${message}`, fix);
}
