import { writeInstruction } from '../commands/instruction.js';
import type { Output } from '../compiler/compile.js';
import { compileCommands } from '../compiler/compile-commands.js';
import type { Definition } from '../compiler/definitions.js';
import type { Entry } from '../image/program.js';
import type { SourceLine } from '../simulator/page/messages.js';
import type { Project, ProjectMacro } from '../simulator/web/project.js';
import { asBuffer, ByteWriter } from '../support/bytes.js';
import { isMacroKind, labelOf, type MacroKind } from '../targets/kinds.js';
import type { Target } from '../targets/target.js';

/** `Bytes:` may stand between commands, so each command is looked for after the one before. */
function linesOf(target: Target, { data, macro }: Entry & Partial<Definition>): Map<number, SourceLine> {
  const lines = new Map<number, SourceLine>();
  let from = 0;
  for (const instruction of macro?.instructions ?? []) {
    const bytes = new ByteWriter();
    writeInstruction(target, instruction, bytes);
    const offset = asBuffer(data).indexOf(bytes.finish(), from);
    if (offset < 0) continue;
    lines.set(offset, instruction.place.line);
    from = offset + bytes.length;
  }
  return lines;
}

/** The constant that opened each macro. One that opened several kinds is told apart as in `touch:Name`. */
function namesOf(output?: Output): Map<string, string> {
  const names = new Map<string, string>();
  for (const [name, number] of output?.numbers ?? []) {
    const kinds = output?.macroNames.get(name.toUpperCase()) ?? [];
    const isPlain = (kind: MacroKind): boolean => kinds.length === 1 || kind === 'macro';
    for (const kind of kinds)
      names.set(`${kind} ${number}`, isPlain(kind) ? name : `${kind.replace('Macro', '')}:${name}`);
  }
  return names;
}

/** `output` is undefined for an image, whose `stored` entries have neither names nor lines. */
export function simulatedProject(stored: readonly Entry[], output?: Output): Project {
  const names = namesOf(output);
  const entries: readonly (Entry & Partial<Definition>)[] = output?.program.entries ?? stored;
  const macros = entries.flatMap((entry): ProjectMacro[] => {
    const { kind, number, page, data, place } = entry;
    if (!isMacroKind(kind)) return [];
    const name = names.get(`${kind} ${number}`) ?? labelOf({ kind, number, page: 0 });
    const lines = output ? linesOf(output.program.target, entry) : new Map();
    return [{ kind, number, page, name, lines, length: data.length, header: place?.line }];
  });
  return { macros, compile: (text, target, options) => compileCommands(text, target, output, options) };
}
