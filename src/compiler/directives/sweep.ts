import type { Argument } from '../../../grammar/syntax.js';
import { MOST_FRAMES, type Sweep } from '../../assets/convert/job.js';
import { plural } from '../../support/words.js';
import { SourceError } from '../diagnostics.js';
import type { Arguments } from './arguments.js';

const MOST_DEGREES = 720;

/** What follows an instrument's files: `from, to, positions [, x, y]`. */
export function readSweep(args: Arguments, fileCount: number): Sweep {
  const first = args.peek() as Argument;
  if (first.type === 'quoted') throw args.error(first, 'expected a file name between < and >');
  if (fileCount !== 2)
    throw args.error(first, `angles need two files, a face and a needle, but follow ${plural(fileCount, 'file')}`);
  // Commas are optional, so 120 -120 is one operand.
  if (first.type === 'binary' && first.operator === '-' && args.count % 2 === 0)
    throw new SourceError(first, 'this is a subtraction, so a number is missing', 'put a comma between the two angles');
  const from = args.number('the first angle', -MOST_DEGREES, MOST_DEGREES);
  const last = args.peek() ?? args.span;
  const to = args.number('the last angle', -MOST_DEGREES, MOST_DEGREES);
  if (from === to)
    throw new SourceError(last, `both angles are ${to}, so the needle would not move`, 'for a full turn, write 0, 360');
  const positions = args.number('the number of positions', 2, MOST_FRAMES.instrument - 1);
  if (!args.peek()) return { from, to, positions };
  const pivot = { x: args.number("the pivot's x", 0, 0x7fff), y: args.number("the pivot's y", 0, 0x7fff) };
  args.end();
  return { from, to, positions, pivot };
}
