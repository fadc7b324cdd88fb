import { decodePicture } from '../assets/decoders/index.js';
import { encodePng } from '../assets/decoders/sharp.js';
import type { Picture } from '../assets/picture.js';
import { enlarge } from '../assets/pixels/geometry.js';
import { allScreens, screenSheet } from '../simulator/preview/all-screens.js';
import { compareScreens, preview as runSteps, type Step } from '../simulator/preview/preview.js';
import { about, InputError } from '../support/errors.js';
import { readInput, refuseToOverwrite, statOf, writeOutput } from '../support/files.js';
import { checkPixels } from '../support/limits.js';
import { plural } from '../support/words.js';
import type { SourceFlags } from './compile-source.js';
import { programOf } from './open-image.js';
import { LAYOUT_DIAGNOSTICS, macroNumber, openInput } from './open-input.js';
import { printMessage, printResult, UsageError } from './output.js';
import type { MacroName } from './usage/parse-values.js';

export type PreviewStep = Step | ({ type: 'named macro' } & MacroName);

interface PreviewFlags extends SourceFlags {
  output?: string;
  scale?: number;
  all?: boolean;
  expect?: string;
}

async function compareWith(golden: string, picture: Picture, output: string): Promise<void> {
  if (!statOf(golden))
    throw new InputError(`there is no ${golden} to compare with`, `make it with -o ${golden}, and look at it`);
  const expected = await decodePicture(readInput(golden)).catch((error) => Promise.reject(about(golden, error)));
  const { count, picture: marked } = compareScreens(picture, expected);
  if (count === 0) return;
  const differences = output.replace(/(\.png)?$/i, '.diff.png');
  writeOutput(differences, await encodePng(marked));
  const sizes = [picture, expected].map(({ width, height }) => `${width}x${height}`);
  const cause = sizes[0] === sizes[1] ? `in ${plural(count, 'pixel')}` : `in size: it is ${sizes[0]}, not ${sizes[1]}`;
  throw new InputError(
    `the screen differs from ${golden} ${cause}; ${differences} shows where, in red`,
    `if the change is wanted, run again with -o ${golden} and without --expect`,
  );
}

export async function preview(name: string, steps: readonly PreviewStep[], flags: PreviewFlags): Promise<void> {
  const { output, expect, scale = 1 } = flags;
  if (!output && !expect)
    throw new UsageError('there is nothing to write or compare', 'pass -o out.png, or --expect golden.png');
  const input = await openInput(name, flags, LAYOUT_DIAGNOSTICS);
  if (!input.file) return;
  if (output)
    refuseToOverwrite(output, [name, ...(expect ? [expect] : []), ...(input.compilation?.dependencies ?? [])]);
  const program = programOf(name, input.file, flags.layout);
  const notices = new Set<string>();
  const notice = (message: string): unknown => notices.add(message);
  const numbered = steps.map(
    (step): Step =>
      step.type === 'named macro' ? { type: 'macro', kind: step.kind, number: macroNumber(step, input) } : step,
  );
  const screen = flags.all ? screenSheet(allScreens(program, notice)) : runSteps(program, numbered, notice);
  for (const message of notices) printMessage('warning', message);
  checkPixels(screen.width * scale, screen.height * scale);
  const picture = enlarge(screen, scale);
  if (output) writeOutput(output, await encodePng(picture));
  if (expect) await compareWith(expect, picture, output ?? expect);
  if (!flags.quiet)
    printResult(expect ? `The screen matches ${expect}.` : `Wrote ${output} (${picture.width}x${picture.height}).`);
}
