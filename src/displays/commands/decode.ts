import { measureBlh } from '../../formats/blh.js';
import { G16_COMMAND_BYTES, measureG16, parseG16 } from '../../formats/g16.js';
import { ByteReader, concat, ESC, latin1Bytes, latin1Text, NO_BYTES, Truncated } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import type { Command, Operand, Target } from '../targets/target.js';
import { fieldBytes, type Instruction, isSingle } from './instruction.js';

interface DecodeContext {
  /** On the serial line, CR and LF end a text as NUL does. */
  fromHost?: boolean;
  /** The size of a character that the KIT240's #E defines, which depends on the current font. */
  glyphBytes?: number;
}

/** `incomplete` means that the bytes end too early, and may become a command when more arrive. */
export type Decoded = { instruction: Instruction; end: number } | 'incomplete' | 'invalid';

/** The longest command that the letters at `offset` spell. */
export function commandAt(
  target: Target,
  bytes: Uint8Array,
  offset: number,
): { command: Command; letters: string } | 'incomplete' | 'invalid' {
  const pair = latin1Text(bytes, offset, offset + 2);
  const upper = pair.replace(/[a-z]/g, (letter) => letter.toUpperCase());
  const command = target.commands.get(upper) ?? target.commands.get(upper.slice(0, 1));
  if (command) return { command, letters: pair.slice(0, command.letters.length) };
  return pair.length < 2 ? 'incomplete' : 'invalid';
}

/**
 * The data of #UL is a G16 picture without its first bytes, which are the command itself. This adds those bytes again.
 */
export function wholeG16(data: Uint8Array): Uint8Array {
  return concat([latin1Bytes('\x1bUL'.padEnd(G16_COMMAND_BYTES, '\0')), data]);
}

/** The length of the picture after ESC U L x y. */
function pictureLength(target: Target, data: Uint8Array): number {
  if (target.pictureFormat === 'BLH') return measureBlh(data);
  return measureG16(parseG16(wholeG16(data))) - G16_COMMAND_BYTES;
}

function readData(target: Target, operand: Operand, reader: ByteReader, context: DecodeContext): Uint8Array {
  const rest = reader.bytes.subarray(reader.offset);
  if (operand.type === 'picture') return reader.take(pictureLength(target, rest));
  if (operand.type === 'bytes') return reader.take(reader.u8() || (target.maxListBytes === 256 ? 256 : 0));
  if (operand.type === 'glyph')
    return reader.take(context.glyphBytes ?? (rest.includes(ESC) ? rest.indexOf(ESC) : rest.length));
  const length = context.fromHost
    ? rest.findIndex((byte) => byte === 0 || byte === 10 || byte === 13)
    : rest.indexOf(0);
  return reader.take((length < 0 ? rest.length : length) + 1).subarray(0, -1);
}

/** Decodes the command whose ESC is at `offset`. */
export function decodeInstruction(
  target: Target,
  bytes: Uint8Array,
  offset: number,
  context: DecodeContext = {},
): Decoded {
  const found = commandAt(target, bytes, offset + 1);
  if (typeof found === 'string') return found;
  const reader = new ByteReader(bytes, offset + 1 + found.letters.length);
  const instruction: Instruction = { command: found.command, letters: found.letters, values: [], data: NO_BYTES };
  try {
    for (const operand of found.command.operands) {
      const size = fieldBytes(target, operand);
      if (size === 0) instruction.data = readData(target, operand, reader, context);
      else
        for (let count = isSingle(operand) ? 1 : reader.u8(); count > 0; count--)
          instruction.values.push(reader.integer(size));
    }
  } catch (error) {
    if (error instanceof InputError) return error instanceof Truncated ? 'incomplete' : 'invalid';
    throw error;
  }
  return { instruction, end: reader.offset };
}

/** A macro's commands. Bytes that are no command come out as they are. */
export function decodeMacro(target: Target, body: Uint8Array): (Instruction | Uint8Array)[] {
  const items: (Instruction | Uint8Array)[] = [];
  for (let at = 0; at < body.length; ) {
    const decoded = body[at] === ESC ? decodeInstruction(target, body, at) : 'invalid';
    const next = body.indexOf(ESC, at + 1);
    const end = typeof decoded !== 'string' ? decoded.end : next < 0 ? body.length : next;
    items.push(typeof decoded === 'string' ? body.subarray(at, end) : decoded.instruction);
    at = end;
  }
  return items;
}
