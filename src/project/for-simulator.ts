/** The simulator does not know the compiler. This file hands it what it needs from a source: names and lines. */
import { compileCommands, type Definition, type Output } from '../compiler/index.js';
import { isMacroKind, keyOf } from '../displays/kinds.js';
import type { Entry } from '../image/program.js';
import type { LiveProject, ProjectMacro } from '../simulator/live/live-display.js';
import type { Translator } from '../simulator/script/step.js';
import { findMacro, nameOfMacro } from './macro-name.js';

/** `output` is undefined for an image. `warnings` holds what follows -W on the command line. */
export function translatorFor(
  output: Output | undefined,
  onWarning: (message: string) => void,
  warnings?: readonly string[],
): Translator {
  return {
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
  return {
    macros,
    translator: (onWarning, isOverwritten) => ({
      ...translatorFor(output, onWarning),
      findMacro: (name) => findMacro(name, isOverwritten ? undefined : output),
    }),
  };
}
