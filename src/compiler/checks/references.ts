import { KIT_ROM } from '../../defaults/fonts.js';
import { range } from '../../support/numbers.js';
import { directiveOf, isMacroKind, type KnownKind, labelOf } from '../../targets/kinds.js';
import type { Target } from '../../targets/target.js';
import type { Build, Definition, PlacedInstruction } from '../build.js';

function referencesOf({ command: { operands }, values }: PlacedInstruction): { kind: KnownKind; number: number }[] {
  return operands.flatMap(({ refers: kind, none, name }, index) => {
    if (!kind || values[index] === none || name === 'last') return [];
    const ends =
      name === 'first' ? [values[index], values[index + 1]].sort((a, b) => a - b) : [values[index], values[index]];
    return range(ends[0], ends[1]).map((number) => ({ kind, number }));
  });
}

/** Reports the first use of each thing that no page defines. */
export function checkReferences(build: Build, target: Target, macros: readonly Definition[]): void {
  const known = new Set([...build.definitions.values()].map(({ kind, number }) => `${kind} ${number}`));
  if (target.family === 'kit') for (const number of range(1, KIT_ROM.length)) known.add(`font ${number}`);
  for (const instruction of macros.flatMap(({ macro }) => macro?.instructions ?? [])) {
    if (!instruction.command.operands.some(({ refers }) => refers)) continue;
    const missing = referencesOf(instruction).find(({ kind, number }) => !known.has(`${kind} ${number}`));
    if (!missing) continue;
    const { kind, number } = missing;
    known.add(`${kind} ${number}`);
    const message = `${labelOf({ kind, number, page: 0 })} is used but never defined`;
    build.reporter.warn(
      isMacroKind(kind) ? 'undefined-macro' : 'undefined-object',
      instruction.place,
      message,
      `add a ${directiveOf(kind)}: ${number} line, or correct the number`,
    );
  }
}
