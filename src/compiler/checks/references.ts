import { KIT_ROM } from '../../defaults/fonts.js';
import { range } from '../../support/numbers.js';
import { directiveOf, isMacroKind, labelOf } from '../../targets/kinds.js';
import type { Target } from '../../targets/target.js';
import type { Checked } from '../build.js';
import type { PlacedInstruction } from '../definitions.js';

/** In a series an empty macro may be a pause, so only single calls count. */
export function checkEmptyMacros({ definitions, reporter }: Checked, instructions: readonly PlacedInstruction[]): void {
  const empty = new Map(definitions.all.map((definition) => [`${definition.kind} ${definition.number}`, definition]));
  for (const { kind, number, data } of definitions.all) if (data.length > 0) empty.delete(`${kind} ${number}`);
  for (const instruction of empty.size > 0 ? instructions : []) {
    const [named, ...others] = instruction.references;
    const macro = named && others.length === 0 && empty.get(`${named.kind} ${named.number}`);
    if (!macro) continue;
    empty.delete(`${named.kind} ${named.number}`);
    const { file, number } = macro.place.line;
    const message = `${labelOf(named)} has no commands, so it is not stored and this runs nothing`;
    reporter.warn(
      'empty-macro',
      instruction.place,
      message,
      `put its commands after ${file}:${number}, or remove this line`,
    );
  }
}

/** Reports the first use of each thing that no page defines. */
export function checkReferences(build: Checked, target: Target, instructions: readonly PlacedInstruction[]): void {
  const known = new Set(build.definitions.all.map(({ kind, number }) => `${kind} ${number}`));
  if (target.family === 'kit') for (const number of range(1, KIT_ROM.length)) known.add(`font ${number}`);
  for (const instruction of instructions) {
    const missing = instruction.references.find(({ kind, number }) => !known.has(`${kind} ${number}`));
    if (!missing) continue;
    const { kind, number } = missing;
    known.add(`${kind} ${number}`);
    build.reporter.warn(
      isMacroKind(kind) ? 'undefined-macro' : 'undefined-object',
      instruction.place,
      `${labelOf(missing)} is used but never defined`,
      `add a ${directiveOf(kind)}: ${number} line, or correct the number`,
    );
  }
}
