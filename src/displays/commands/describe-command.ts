import { listOf } from '../../support/words.js';
import { nounOf } from '../kinds.js';
import type { Operand, Target } from '../targets/target.js';
import { fieldBytes, signatureOf } from './instruction.js';

/** One meaning of a command, with the targets on which it has that meaning. */
export interface CommandDescription {
  displays: string[];
  signature: string;
  summary: string;
  operands: [name: string, values: string][];
}

/** The values that an operand may have, such as "0..40, 43 or 45". */
export function operandRange(target: Target, operand: Operand): string {
  const spans = operand.spans ?? [[0, 256 ** fieldBytes(target, operand) - 1]];
  const parts = spans.map(([low, high]) => (low === high ? low : `${low}..${high}`));
  return listOf(parts, 'or');
}

// Coordinates are given as XMAX and YMAX, so that targets of different sizes can share a description.
function valuesOf(target: Target, operand: Operand): string {
  const { type, axis, refers, none } = operand;
  if (type === 'text') return 'a text; the compiler adds its NUL';
  if (type === 'bytes') return 'bytes; the compiler adds their count';
  if (type === 'coordinates') return 'coordinates; the compiler adds their count';
  if (type === 'picture' || type === 'glyph') return `the bytes of a ${type}`;
  if (axis) return axis === 'x' ? '0..XMAX' : '0..YMAX';
  if (!refers) return operandRange(target, operand);
  const range = operand.spans ? `${operandRange(target, operand)}, ` : '';
  return `${range}the number of a stored ${nounOf(refers)}${none === undefined ? '' : ` (${none} needs none)`}`;
}

/** One description for each meaning that these upper-case letters have on any of the displays. */
export function describeCommand(letters: string, targets: readonly Target[]): CommandDescription[] {
  const meanings = new Map<string, CommandDescription>();
  for (const target of targets) {
    const command = target.commands.get(letters);
    if (!command) continue;
    const operands = command.operands.map((operand): [string, string] => [operand.name, valuesOf(target, operand)]);
    const meaning = { signature: signatureOf(command), summary: command.summary, operands };
    const key = JSON.stringify(meaning);
    meanings.set(key, { ...meaning, displays: [...(meanings.get(key)?.displays ?? []), target.name] });
  }
  return [...meanings.values()];
}
