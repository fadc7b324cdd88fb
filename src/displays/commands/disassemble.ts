import { hexBytes } from '../../support/bytes.js';
import { FONT_LETTERS } from '../characters.js';
import type { Target } from '../targets/target.js';
import { decodeMacro } from './decode.js';
import { type Instruction, isSingle } from './instruction.js';

const LETTER_OF = new Map([...FONT_LETTERS].map(([letter, code]) => [code, letter]));

/**
 * Writes bytes as a KMC text. With `letters`, umlauts appear as letters, which needs the default code table to compile.
 */
export function quoteBytes(bytes: Uint8Array, letters = true): string {
  // A string is a run of characters, and a number is a byte that cannot stand between quotes.
  const parts: (string | number)[] = [];
  for (const byte of bytes) {
    const isPlain = byte >= 32 && byte < 127 && byte !== 34;
    const character = isPlain ? String.fromCharCode(byte) : letters && LETTER_OF.get(byte);
    if (character && typeof parts.at(-1) === 'string') parts[parts.length - 1] += character;
    else parts.push(character || byte);
  }
  return parts.map((part) => (typeof part === 'string' ? `"${part}"` : part)).join(',') || '""';
}

/** Whether the instruction can be written as source. An empty list cannot. */
function isWritable({ command, values, data }: Instruction): boolean {
  const last = command.operands.at(-1);
  if (!last || isSingle(last) || last.type === 'text') return true;
  return last.type === 'coordinates' ? values.length >= command.operands.length : data.length > 0;
}

function formatInstruction({ command, letters, values, data }: Instruction): string {
  const type = command.operands.at(-1)?.type;
  const operands = values.map(String);
  if (type === 'text' || type === 'bytes') operands.push(quoteBytes(data));
  if (type === 'picture' || type === 'glyph') operands.push(`{${hexBytes(data, '')}}`);
  return `#${letters} ${operands.join(',')}`.trimEnd();
}

/** Source lines that compile back to the same bytes. */
export function disassemble(target: Target, body: Uint8Array): string[] {
  const raw = (bytes: Uint8Array): string => `Bytes: {${hexBytes(bytes, '')}}`;
  const items = decodeMacro(target, body);
  if (!items.every((item) => item instanceof Uint8Array || isWritable(item))) return [raw(body)];
  return items.map((item) => (item instanceof Uint8Array ? raw(item) : formatInstruction(item)));
}
