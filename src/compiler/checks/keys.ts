import { fileAndLine } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { PlacedInstruction } from '../program/definitions.js';

const BOXED_KEYS = ['AT', 'AK', 'AM'];
/** Keys next to each other often share the edge of their frames, which is no mistake. */
const SHARED_DOTS = 2;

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
    const message = `this key overlaps the key at ${fileAndLine(other.place.line)} by ${width}x${height} pixels, and a touch there reaches only one of the two`;
    reporter.warn('key-overlap', key.place, message, 'move one of the keys, or remove the first key with #AL');
    return;
  }
}

/** Compares the keys that one macro defines. A call may remove keys, so the comparison starts again after it. */
export function checkKeyOverlaps(
  reporter: Reporter,
  instructions: readonly PlacedInstruction[],
  maxKeys: number,
): void {
  let keys: PlacedInstruction[] = [];
  for (const instruction of instructions) {
    const { command, values } = instruction;
    const { letters } = command;
    if (letters === 'AL' && values[0] > 0) keys = keys.filter((key) => !codesOf(key).includes(values[0]));
    else if (command.calls || ['AL', 'AV', 'DO'].includes(letters)) keys = [];
    // A key with no codes is only drawn, and takes no touches.
    else if (BOXED_KEYS.includes(letters) && codesOf(instruction).some(Boolean)) {
      checkOverlap(reporter, instruction, keys);
      keys = [...keys.slice(-maxKeys), instruction];
    }
  }
}
