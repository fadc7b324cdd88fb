import { wholeG16 } from '../../displays/commands/decode.js';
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
import type { PlacedInstruction } from '../program/definitions.js';

const DIGIT = 48;

/** `wanted` is undefined where the data ends before it tells its length. */
function reportLength(reporter: Reporter, instruction: PlacedInstruction, subject: string, wanted?: number): void {
  const { command, data, place, isContinued } = instruction;
  if (wanted === data.length || isContinued) return;
  const isShort = wanted === undefined || wanted > data.length;
  const effect = isShort ? 'the display takes what follows as the rest' : 'the rest is left over as stray bytes';
  const message = `#${command.letters} has ${plural(data.length, 'byte')} of data, but ${subject} takes ${wanted ?? 'more'}, so ${effect}`;
  reporter.warn(
    'data-length',
    place,
    message,
    wanted ? `give it ${plural(wanted, 'byte')}` : 'give it the whole picture',
  );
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
    reportLength(
      reporter,
      instruction,
      'its picture',
      target.pictureFormat === 'G16' ? g16Length(data) : measureBlh(data),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error instanceof Truncated) reportLength(reporter, instruction, 'its picture');
    else
      reporter.warn(
        'data-length',
        place,
        'the data of #UL is no G16 picture, so its length is unknown',
        'give it a G16 file\'s bytes from "G16" on',
      );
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
