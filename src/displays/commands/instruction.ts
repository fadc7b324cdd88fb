// An instruction is one command together with its operands, such as `#RS 0,0,20,20`. This file turns an instruction
// into the bytes that a display takes. decode.ts does the reverse, and disassemble.ts turns the result into source
// text.

import { ByteWriter, ESC, latin1Bytes, latin1Text, NO_BYTES } from '../../support/bytes.js';
import { range } from '../../support/numbers.js';
import type { Address } from '../kinds.js';
import type { Command, Operand, Target } from '../targets/target.js';

/** One command with its operands. */
export interface Instruction {
  command: Command;
  /** As typed or stored: a display takes either letter case. */
  letters: string;
  /** The single operands, then any list of coordinates. */
  values: number[];
  /** The closing text or bytes, without a NUL or a count. */
  data: Uint8Array;
}

/** How many bytes one number of this operand takes. It is 0 for a text, a picture or other data. */
export function fieldBytes(target: Target, { type }: Operand): number {
  if (type === 'coordinate' || type === 'coordinates') return target.coordinateBytes;
  return type === 'word' ? 2 : Number(type === 'byte');
}

/**
 * Whether the operand is one number. An operand of any other type is a command's last, and takes the rest of the line.
 */
export function isSingle({ type }: Operand): boolean {
  return type === 'byte' || type === 'word' || type === 'coordinate';
}

/** The macros and objects that a command names with these values. */
export function referencesOf({ operands }: Command, values: readonly number[]): Address[] {
  return operands.flatMap(({ refers: kind, none, name }, index) => {
    if (!kind || values[index] === none || name === 'last') return [];
    const ends = [values[index], values[name === 'first' ? index + 1 : index]];
    return range(Math.min(...ends), Math.max(...ends)).map((number) => ({ kind, number, page: 0 }));
  });
}

export function signatureOf({ letters, operands }: Command): string {
  return `#${letters} ${operands.map((operand) => operand.name + (isSingle(operand) || operand.type === 'text' ? '' : '...')).join(', ')}`.trim();
}

export function writeInstruction(
  target: Target,
  { command, letters, values, data }: Instruction,
  out: ByteWriter,
): void {
  out.u8(ESC).text(letters);
  command.operands.forEach((operand, index) => {
    if (isSingle(operand)) out.integer(fieldBytes(target, operand), values[index]);
    else if (operand.type === 'coordinates')
      out.u8(values.length - index).integer(target.coordinateBytes, ...values.slice(index));
    else {
      if (operand.type === 'bytes') out.u8(data.length);
      out.bytes(data);
      if (operand.type === 'text') out.u8(0);
    }
  });
}

/** Doubles each # in the text of #ZT. On the serial line, a single # would start a command even there. */
export function escapedForLine(instruction: Instruction): Instruction {
  if (instruction.command.letters !== 'ZT') return instruction;
  return { ...instruction, data: latin1Bytes(latin1Text(instruction.data).replaceAll('#', '##')) };
}

/** The bytes of a command that edipc itself sends to a display. */
export function commandBytes(
  target: Target,
  letters: string,
  values: number[] = [],
  data: Uint8Array = NO_BYTES,
): Uint8Array {
  const command = target.commands.get(letters);
  if (!command) throw new Error(`the ${target.name} has no #${letters}`);
  const out = new ByteWriter();
  writeInstruction(target, { command, letters, values, data }, out);
  return out.finish();
}
