import { commandAt, type Decoded, decodeInstruction } from '../../displays/commands/decode.js';
import { type Instruction, isSingle } from '../../displays/commands/instruction.js';
import type { Target } from '../../displays/targets/target.js';
import { addressBytes } from '../../image/write-image.js';
import { concat, ESC, getInteger, hasText, latin1Bytes, latin1Text, NO_BYTES } from '../../support/bytes.js';

const HASH = '#'.charCodeAt(0);

export type HostEvent =
  | { type: 'command'; instruction: Instruction }
  | { type: 'text'; bytes: Uint8Array }
  | { type: 'write'; address: number; bytes: Uint8Array }
  | { type: 'invalid'; letters: Uint8Array }
  | { type: 'restart' };

/** A command as plain text: `#GD0,0,479,271,`. Each number ends with one separator, and text with a line end. */
function decodeAscii(target: Target, bytes: Uint8Array): Decoded {
  const found = commandAt(target, bytes, 1);
  if (typeof found === 'string') return found;
  const text = latin1Text(bytes, 0, 4096);
  let at = 1 + found.letters.length;
  const take = (pattern: RegExp): string | undefined => {
    const match = pattern.exec(text.slice(at));
    at += match?.[0].length ?? 0;
    return match?.[1];
  };
  const takeNumber = (): number | undefined => {
    const digits = take(/^ *(\$[\dA-Fa-f]*|\d*)/) ?? '';
    const separator = take(/^(.)/s);
    return separator === undefined ? undefined : Number(digits.replace('$', '0x0'));
  };
  const instruction: Instruction = { ...found, values: [], data: NO_BYTES };
  const unfinished = bytes.length < 4096 ? 'incomplete' : 'invalid';
  // Any separators may stand before the first number, and # is one of them.
  if (found.command.operands[0]?.type !== 'text' && found.command.operands.length > 0) take(/^[^\dA-Za-z$]*/);
  for (const operand of found.command.operands) {
    if (operand.type === 'picture' || operand.type === 'glyph') return 'invalid';
    if (operand.type === 'text') {
      const line = take(/^([^\0\r\n]*)[\0\r\n]/);
      if (line === undefined) return unfinished;
      instruction.data = latin1Bytes(line);
      continue;
    }
    const first = takeNumber();
    const numbers = isSingle(operand) ? [first] : Array.from({ length: (first ?? 1) & 0xff }, takeNumber);
    if (first === undefined || numbers.includes(undefined)) return unfinished;
    const mask = operand.type === 'byte' ? 0xff : 0xffff;
    if (operand.type === 'bytes') instruction.data = Uint8Array.from(numbers as number[]);
    else instruction.values.push(...(numbers as number[]).map((value) => value & mask));
  }
  return { instruction, end: at };
}

/** Cuts the bytes from the host into commands, terminal text and memory writes. */
export class HostInput {
  /** The bytes of the latest event. */
  taken = NO_BYTES;
  private bytes = NO_BYTES;
  /** How many of `bytes` belong to an unfinished command. They do not count as being in the receive buffer. */
  private begun = 0;
  private write = { address: 0, left: 0 };

  constructor(private readonly target: Target) {}

  /** Bytes that wait in the receive buffer. */
  get waiting(): number {
    return this.bytes.length - this.begun;
  }

  add(bytes: Uint8Array): void {
    this.bytes = concat([this.bytes, bytes]);
  }

  private take(count: number): Uint8Array {
    this.taken = this.bytes.subarray(0, count);
    this.bytes = this.bytes.subarray(count);
    this.begun = 0;
    return this.taken;
  }

  private wait(): undefined {
    this.begun = this.bytes.length;
  }

  private memoryCommand(): HostEvent | undefined {
    const size = addressBytes(latin1Text(this.bytes, 2, 3));
    if (this.bytes.length < 4 + 2 * size) return this.wait();
    const header = this.take(4 + 2 * size);
    const action = latin1Text(header, header.length - 1);
    if (action === 'W') this.write = { address: getInteger(header, 3, size), left: getInteger(header, 3 + size, size) };
    return action === 'J' ? { type: 'restart' } : { type: 'text', bytes: NO_BYTES };
  }

  /** The next event, or undefined if more bytes are needed for it. */
  next(glyphBytes?: number): HostEvent | undefined {
    const { bytes, target, write } = this;
    if (this.waiting === 0) return undefined;
    if (write.left > 0) {
      const data = this.take(write.left);
      this.write = { address: write.address + data.length, left: write.left - data.length };
      return { type: 'write', address: write.address, bytes: data };
    }
    const isEscape = (byte: number): boolean => byte === ESC || (byte === HASH && target.takesTextCommands);
    if (!isEscape(bytes[0])) {
      const end = bytes.findIndex(isEscape);
      return { type: 'text', bytes: this.take(end < 0 ? bytes.length : end) };
    }
    if (hasText(bytes, 0, '\x1b&')) return this.memoryCommand();
    // Each record of an image starts by setting an eDIP's progress bar. The KIT240 would read that as its bar 65.
    if (hasText(bytes, 0, '\x1bBA\x01') && !target.takesTextCommands)
      return bytes.length < 5 ? this.wait() : { type: 'text', bytes: this.take(5).subarray(5) };
    if (hasText(bytes, 0, '##')) return { type: 'text', bytes: this.take(2).subarray(1) };
    // From the host, what follows ZT is terminal text like any other. An .EEP's preamble relies on that.
    if (hasText(bytes, 1, 'ZT') && target.takesTextCommands) return { type: 'text', bytes: this.take(3).subarray(3) };
    const decoded =
      bytes[0] === ESC
        ? decodeInstruction(target, bytes, 0, { fromHost: true, glyphBytes })
        : decodeAscii(target, bytes);
    if (decoded === 'incomplete') return this.wait();
    this.take(decoded === 'invalid' ? 1 : decoded.end);
    return decoded === 'invalid'
      ? { type: 'invalid', letters: bytes.subarray(1, 3) }
      : { type: 'command', instruction: decoded.instruction };
  }
}
