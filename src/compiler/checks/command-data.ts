// Checks the text or data that ends a command: that the display takes all of it, and nothing after it.

import { wholeG16 } from '../../displays/commands/decode.js';
import { signatureOf } from '../../displays/commands/instruction.js';
import type { Target } from '../../displays/targets/target.js';
import { measureBlh } from '../../formats/blh.js';
import { G16_COMMAND_BYTES, measureG16, parseG16 } from '../../formats/g16.js';
import { rowBytes } from '../../formats/rows.js';
import type { StoredFont } from '../../formats/stored-font.js';
import { Truncated } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { largest } from '../../support/numbers.js';
import { plural } from '../../support/words.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { CheckContext } from '../pass.js';
import type { Definitions, PlacedInstruction } from '../program/definitions.js';
import { firstOperands } from './walk/walk.js';

const ENDINGS: Record<number, string> = { 0: 'the byte 0', 10: 'LF', 13: 'CR' };
const QUOTES = [34, 39];

export function isCharacterOfAnyFont(definitions: Definitions, code: number): boolean {
  return definitions.all.some((each) => each.kind === 'font' && definitions.knownFont(each).has(code));
}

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
    return isCharacterOfAnyFont(this.build.definitions, code) || this.definedCodes.includes(code);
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
    const effect = this.ends(instruction, data[0])
      ? 'ends the text before it begins'
      : 'becomes the first character of the text';
    const message = `#${command.letters} takes ${plural(command.operands.length - 1, 'number')} before its text, so this ${data[0]} ${effect}`;
    const asByte = data[0]
      ? `. If you mean this byte as part of the text, write it as {${data[0].toString(16).padStart(2, '0')}}`
      : '';
    const fix = `write ${signatureOf(command)}${asByte}`;
    this.build.reporter.warn('surplus-operand', leadingNumber.place, message, fix);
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

const DIGIT = 48;

/** `wanted` is undefined where the data ends before it tells its length. */
function reportLength(reporter: Reporter, instruction: PlacedInstruction, subject: string, wanted?: number): void {
  const { command, data, place, isContinued } = instruction;
  if (wanted === data.length || isContinued) return;
  const isShort = wanted === undefined || wanted > data.length;
  const effect = isShort
    ? 'the display reads the bytes that follow as the missing data'
    : 'the rest is left over as stray bytes';
  const message = `#${command.letters} has ${plural(data.length, 'byte')} of data, but ${subject} takes ${wanted ?? 'more'}, so ${effect}`;
  const fix = wanted ? `give the command ${plural(wanted, 'byte')}` : 'give the command all bytes of the picture';
  reporter.warn('data-length', place, message, fix);
}

function g16Length(data: Uint8Array): number {
  const g16 = parseG16(wholeG16(data));
  const plainEnds = g16.entries.map((entry) =>
    entry && !entry.compressed ? entry.offset + rowBytes(entry.width, g16.bits) * entry.height : 0,
  );
  const end = largest(plainEnds);
  return (end > g16.bytes.length ? end : measureG16(g16)) - G16_COMMAND_BYTES;
}

/** The picture that follows #UL. */
export function checkPictureData(reporter: Reporter, target: Target, instruction: PlacedInstruction): void {
  const { command, data, place, isContinued } = instruction;
  if (command.operands.at(-1)?.type !== 'picture' || isContinued) return;
  try {
    const length = target.pictureFormat === 'G16' ? g16Length(data) : measureBlh(data);
    reportLength(reporter, instruction, 'its picture', length);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error instanceof Truncated) reportLength(reporter, instruction, 'its picture');
    else {
      const message = 'the data of #UL is not a G16 picture, so its length is unknown';
      reporter.warn('data-length', place, message, 'give #UL the bytes of a G16 file, starting at the letters "G16"');
    }
  }
}

/** The rows that follow the KIT240's #E, which have to suit one of the fonts that can be in use. */
export function checkGlyphData(
  reporter: Reporter,
  instruction: PlacedInstruction,
  fonts: readonly { number: number; font: StoredFont }[],
): void {
  const sizes = fonts.map(({ font }) => rowBytes(font.width(DIGIT) || 8, 1) * font.height);
  if (sizes.length > 0 && !sizes.includes(instruction.data.length))
    reportLength(reporter, instruction, `a character of font ${fonts[0].number}`, sizes[0]);
}
