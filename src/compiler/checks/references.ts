import { KIT_ROM } from '../../defaults/fonts.js';
import { range } from '../../support/numbers.js';
import { type Address, directiveOf, isMacroKind, labelOf } from '../../targets/kinds.js';
import type { Target } from '../../targets/target.js';
import type { Checked } from '../build.js';
import type { PlacedInstruction } from '../definitions.js';

/** The first thing that an instruction names and `known` lacks. */
function missingFrom(known: ReadonlySet<string>, { command, values }: PlacedInstruction): Address | undefined {
  for (const [index, { refers: kind, none, name }] of command.operands.entries()) {
    if (!kind || values[index] === none || name === 'last') continue;
    const other = values[name === 'first' ? index + 1 : index];
    for (let number = Math.min(values[index], other); number <= Math.max(values[index], other); number++)
      if (!known.has(`${kind} ${number}`)) return { kind, number, page: 0 };
  }
  return undefined;
}

/** Reports the first use of each thing that no page defines. */
export function checkReferences(build: Checked, target: Target, instructions: readonly PlacedInstruction[]): void {
  const known = new Set(build.definitions.all.map(({ kind, number }) => `${kind} ${number}`));
  if (target.family === 'kit') for (const number of range(1, KIT_ROM.length)) known.add(`font ${number}`);
  for (const instruction of instructions) {
    const missing = missingFrom(known, instruction);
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
