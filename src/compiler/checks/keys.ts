import { isTyped } from '../characters/typed.js';
import type { PlacedInstruction } from '../definitions.js';
import type { Reporter } from '../reporter.js';

/** Where the alignment letter stands in the text of each kind of key. */
const ALIGNMENT_AT: Record<string, number> = { AT: 0, AK: 0, AU: 0, AJ: 0, AM: 1 };
const BOXED_KEYS = ['AT', 'AK', 'AM'];
/** Neighbours often share the line of their frames. */
const SHARED_DOTS = 2;

function checkLabel(reporter: Reporter, { command, text }: PlacedInstruction): void {
  const at = ALIGNMENT_AT[command.letters];
  const [first, second] = [text[at], text[at + 1]];
  if (!isTyped(first) || !isTyped(second) || first.quote !== second.quote) return;
  if (!'LCR'.includes(first.character) || !/\p{Ll}/u.test(second.character)) return;
  const { quote, character } = first;
  const start = quote.text.indexOf(character + second.character);
  const [lead, label] = [quote.text.slice(0, start), quote.text.slice(start)];
  const message = `the ${character} is taken as the label's alignment, so the key shows "${label.slice(1)}"`;
  const fix = `write "${lead}C${label}" to centre the whole word, or "${lead}${character}","${label.slice(1)}" if this is meant`;
  reporter.warn('label-alignment', quote.place, message, fix);
}

function sharedDots(a: readonly number[], b: readonly number[], axis: number): number {
  const low = Math.max(Math.min(a[axis], a[axis + 2]), Math.min(b[axis], b[axis + 2]));
  const high = Math.min(Math.max(a[axis], a[axis + 2]), Math.max(b[axis], b[axis + 2]));
  return high - low + 1;
}

const codesOf = ({ values }: PlacedInstruction): number[] => values.slice(4);

function checkOverlap(reporter: Reporter, key: PlacedInstruction, earlier: readonly PlacedInstruction[]): void {
  for (const other of earlier) {
    const [width, height] = [0, 1].map((axis) => sharedDots(key.values, other.values, axis));
    if (Math.min(width, height) <= SHARED_DOTS || codesOf(key).join() === codesOf(other).join()) continue;
    const { file, number } = other.place.line;
    const message = `this key overlaps that at ${file}:${number} by ${width}x${height} dots, where a touch can reach only one`;
    reporter.warn('key-overlap', key.place, message, 'move one of them, or remove the first with #AL');
    return;
  }
}

/** The keys that one macro defines. */
export function checkKeys(reporter: Reporter, instructions: readonly PlacedInstruction[], most: number): void {
  let keys: PlacedInstruction[] = [];
  for (const instruction of instructions) {
    const { command, values } = instruction;
    const { letters } = command;
    if (letters in ALIGNMENT_AT) checkLabel(reporter, instruction);
    if (letters === 'AL' && values[0] > 0) keys = keys.filter((key) => !codesOf(key).includes(values[0]));
    else if (command.calls || ['AL', 'AV', 'DO'].includes(letters)) keys = [];
    // One with no codes is only drawn.
    else if (BOXED_KEYS.includes(letters) && codesOf(instruction).some(Boolean)) {
      checkOverlap(reporter, instruction, keys);
      keys = [...keys.slice(-most), instruction];
    }
  }
}
