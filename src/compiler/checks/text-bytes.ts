import { signatureOf } from '../../displays/commands/instruction.js';
import type { Target } from '../../displays/targets/target.js';
import { plural } from '../../support/words.js';
import type { CheckContext } from '../pass.js';
import type { PlacedInstruction } from '../program/definitions.js';
import { firstOperands } from './walk/walk.js';

const ENDINGS: Record<number, string> = { 0: 'the byte 0', 10: 'LF', 13: 'CR' };
const QUOTES = [34, 39];

/** Finds the bytes in a command's closing text that were not meant as text. */
export class TextBytes {
  private readonly stringCodes: number[];
  /** The characters that the KIT240's #E defines. */
  private readonly definedCodes: number[];

  constructor(
    private readonly build: CheckContext,
    private readonly target: Target,
    instructions: readonly PlacedInstruction[],
  ) {
    this.stringCodes = firstOperands(instructions, 'ST').filter((code) => code > 0);
    this.definedCodes = firstOperands(instructions, 'E');
  }

  check(instruction: PlacedInstruction): void {
    if (instruction.command.operands.at(-1)?.type !== 'text') return;
    if (!this.checkSurplus(instruction)) this.checkEnding(instruction);
  }

  private isCharacter(code: number): boolean {
    const { definitions } = this.build;
    const draws = definitions.all.some((each) => each.kind === 'font' && definitions.knownFont(each).has(code));
    return draws || this.definedCodes.includes(code);
  }

  /** A number in front of the quotes is fine for a character that cannot be typed, and for the string code. */
  private isSurplus({ command, data: [code], leadingNumber }: PlacedInstruction): boolean {
    if (code === 0) return true;
    if (command.letters === 'ZT' || this.stringCodes.includes(code)) return false;
    if (code < 32) return !this.isCharacter(code);
    return code < 127 && !QUOTES.includes(code) && leadingNumber?.isDecimal === true;
  }

  private checkSurplus(instruction: PlacedInstruction): boolean {
    const { command, data, leadingNumber } = instruction;
    if (!leadingNumber || !this.isSurplus(instruction)) return false;
    const effect = this.ends(instruction, data[0]) ? 'ends the text before it begins' : 'becomes its first character';
    const message = `#${command.letters} takes ${plural(command.operands.length - 1, 'number')} before its text, so this ${data[0]} ${effect}`;
    const fix = `write ${signatureOf(command)}; if the byte is meant, write it as {${data[0].toString(16).padStart(2, '0')}}`;
    this.build.reporter.warn(
      'surplus-operand',
      leadingNumber.place,
      message,
      data[0] ? fix : `write ${signatureOf(command)}`,
    );
    return true;
  }

  /** Whether this byte ends the command's text. In the terminal's text, CR and LF only move the cursor. */
  private ends({ command }: PlacedInstruction, byte: number): boolean {
    return byte === 0 || (byte in ENDINGS && this.target.takesTextCommands && command.letters !== 'ZT');
  }

  private checkEnding(instruction: PlacedInstruction): void {
    const { data, place } = instruction;
    const strings = data.findIndex((byte) => this.stringCodes.includes(byte));
    const isEnd = (byte: number, index: number): boolean =>
      strings >= 0 && index >= strings ? byte === 0 : this.ends(instruction, byte);
    const end = data.findIndex(isEnd);
    if (end < 0 || data.subarray(end).every((byte) => byte in ENDINGS)) return;
    const message = `${ENDINGS[data[end]]} ends a text on the ${this.target.name}, so the rest is left over as ${plural(data.length - end - 1, 'stray byte')}`;
    this.build.reporter.warn('text-cut', place, message, data[end] ? 'write | for a new line' : 'remove the 0');
  }
}
