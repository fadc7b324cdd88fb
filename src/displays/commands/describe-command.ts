import { ESC, hexBytes, latin1Bytes } from '../../support/bytes.js';
import { listOf } from '../../support/words.js';
import { nounOf } from '../kinds.js';
import type { Command, Operand, Target } from '../targets/target.js';
import { fieldBytes, isSingle, signatureOf } from './instruction.js';

/** One meaning of a command, with the targets on which it has that meaning. */
export interface CommandDescription {
  displays: string[];
  name: string;
  signature: string;
  summary: string;
  bytes: string;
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

/** The bytes that a host sends, such as "1B 47 50 x[2] y[2]". An operand takes one byte unless it shows a size. */
function bytesOf(target: Target, { letters, operands }: Command): string {
  const fields = operands.map((operand) => {
    const size = fieldBytes(target, operand);
    const field = size > 1 ? `${operand.name}[${size}]` : operand.name;
    if (isSingle(operand)) return field;
    if (operand.type === 'text') return `${field}... 00`;
    return operand.type === 'bytes' || operand.type === 'coordinates' ? `count ${field}...` : `${field}...`;
  });
  return [hexBytes(Uint8Array.of(ESC, ...latin1Bytes(letters)), ' '), ...fields].join(' ');
}

/** One description for each form of a command. `commandOn` gives the command on a target, if the target has it. */
export function describeForms(
  commandOn: (target: Target) => Command | undefined,
  targets: readonly Target[],
): CommandDescription[] {
  const meanings = new Map<string, CommandDescription>();
  for (const target of targets) {
    const command = commandOn(target);
    if (!command) continue;
    const { name, summary } = command;
    const operands = command.operands.map((operand): [string, string] => [operand.name, valuesOf(target, operand)]);
    const meaning = { name, signature: signatureOf(command), summary, bytes: bytesOf(target, command), operands };
    const key = JSON.stringify(meaning);
    meanings.set(key, { ...meaning, displays: [...(meanings.get(key)?.displays ?? []), target.name] });
  }
  return [...meanings.values()];
}

/** One description for each meaning that these upper-case letters have on any of the displays. */
export function describeCommand(letters: string, targets: readonly Target[]): CommandDescription[] {
  return describeForms(({ commands }) => commands.get(letters), targets);
}
