import { decodePicture } from '../assets/decoders/index.js';
import { encodePng } from '../assets/decoders/sharp.js';
import type { Picture } from '../assets/picture.js';
import { enlarge } from '../assets/pixels/geometry.js';
import { type FlowStep, runFlow } from '../flow/run-flow.js';
import type { StoredProgram } from '../image/read-image.js';
import { LAYOUT_DIAGNOSTICS, type Project } from '../project/open.js';
import { allScreens } from '../simulator/preview/all-screens.js';
import { compareScreens } from '../simulator/preview/compare-screens.js';
import { type Sheet, screenSheets } from '../simulator/preview/screen-sheets.js';
import { about, InputError } from '../support/errors.js';
import { readInput, statOf } from '../support/files.js';
import { LIMITS } from '../support/limits.js';
import { listOf, plural } from '../support/words.js';
import type { SourceFlags } from './compile-source.js';
import { PNG } from './file-kinds.js';
import { openInput } from './open-input.js';
import { printError, printMessage, printResult, reserveStandardOutput, UsageError } from './output.js';
import { sheetFile, surplusSheets, taggedPng } from './sheet-files.js';
import {
  checkOutputs,
  type Destination,
  type Guard,
  isStandardOutput,
  isStream,
  writeOutputs,
} from './write-outputs.js';

interface PreviewFlags extends SourceFlags {
  output?: string;
  scale?: number;
  all?: boolean;
  expect?: string;
  answers?: string;
  force?: boolean;
}

function allSheets(program: StoredProgram, scale: number): Sheet[] {
  const notices = new Set<string>();
  const screens = allScreens(program, (message) => notices.add(message));
  for (const message of notices) printMessage('warning', message);
  return screenSheets(screens, program.target, scale);
}

/** One screen with the answers that led to it, or the sheets of all. */
function run(
  program: StoredProgram,
  steps: readonly FlowStep[],
  project: Project,
  flags: PreviewFlags,
): { sheets: Sheet[]; answers: string[] } {
  if (flags.all) return { sheets: allSheets(program, flags.scale ?? 1), answers: [] };
  const { screen, answers } = runFlow(program, steps, {
    output: project.output,
    warnings: flags.W,
    keepsAnswers: flags.answers !== undefined,
    onWarning: (message) => printMessage('warning', message),
  });
  return { sheets: [{ width: screen.width, height: screen.height, draw: (): Picture => screen }], answers };
}

function checkScale(sheets: readonly Sheet[], scale: number): void {
  const most = Math.min(...sheets.map(({ width, height }) => Math.floor(Math.sqrt(LIMITS.pixels / (width * height)))));
  if (scale > most) {
    throw new InputError(
      `at --scale ${scale}, one screen is past the limit of ${LIMITS.pixels / 1e6} megapixels`,
      `use --scale ${most} or less`,
    );
  }
}

/** The user named the first sheet alone. */
function sheetDestinations(output: string, count: number): Destination[] {
  if (count > 1 && isStream(output))
    throw new InputError(`${output} is not a regular file, and there are ${count} sheets to write`, 'name a PNG file');
  return Array.from({ length: count }, (_, index) => ({
    file: sheetFile(output, index),
    replaces: index > 0 ? PNG : undefined,
  }));
}

/** How the picture differs from the golden one, if it does. Where it differs is drawn into `differences`. */
async function mismatch(
  picture: Picture,
  golden: string,
  differences: string,
  guard: Guard,
): Promise<string | undefined> {
  const expected = await decodePicture(readInput(golden)).catch((error) => Promise.reject(about(golden, error)));
  const { count, picture: marked } = compareScreens(picture, expected);
  if (count === 0) return undefined;
  writeOutputs([{ file: differences, content: await encodePng(marked), replaces: PNG }], guard);
  const sizes = [picture, expected].map(({ width, height }) => `${width}x${height}`);
  const cause = sizes[0] === sizes[1] ? `in ${plural(count, 'pixel')}` : `in size: it is ${sizes[0]}, not ${sizes[1]}`;
  return `the screen differs from ${golden} ${cause}; ${differences} shows where, in red`;
}

/** Prints an error, and gives false, unless the sheet of this index is as expected. */
async function meetsExpectation(
  picture: Picture,
  index: number,
  expect: string,
  output: string | undefined,
  guard: Guard,
): Promise<boolean> {
  const golden = sheetFile(expect, index);
  if (!statOf(golden)) {
    printError(new InputError(`there is no ${golden} to compare with`, `make it with -o ${expect}, and look at it`));
    return false;
  }
  const beside = output && !isStream(output) ? output : expect;
  const problem = await mismatch(picture, golden, taggedPng(sheetFile(beside, index), 'diff'), guard);
  if (problem)
    printError(new InputError(problem, `if the change is wanted, run again with -o ${expect} and without --expect`));
  return !problem;
}

export async function preview(name: string, steps: readonly FlowStep[], flags: PreviewFlags): Promise<void> {
  const { output, expect, scale = 1 } = flags;
  if (!output && !expect && !flags.answers)
    throw new UsageError(
      'there is nothing to write or compare',
      'pass -o out.png, --expect golden.png, or --answers -',
    );
  if (flags.answers && isStandardOutput(flags.answers)) reserveStandardOutput();
  const { project, compilation } = await openInput(name, flags, LAYOUT_DIAGNOSTICS);
  if (!project) return;
  const program = project.readProgram();
  const { sheets, answers } = run(program, steps, project, flags);
  checkScale(sheets, scale);
  const surplusOf = (first?: string): string[] => (first && flags.all ? surplusSheets(first, sheets.length) : []);
  const goldens = expect ? sheets.map((_, index) => sheetFile(expect, index)) : [];
  const unmatched = surplusOf(expect);
  const inputs = [name, ...goldens, ...unmatched, flags.layout, ...(compilation?.dependencies ?? [])];
  const guard = { inputs, force: flags.force };
  const destinations = output ? sheetDestinations(output, sheets.length) : [];
  const answerFiles = flags.answers
    ? [{ file: flags.answers, content: answers.map((line) => `${line}\n`).join('') }]
    : [];
  checkOutputs([...destinations, ...answerFiles], guard);
  writeOutputs(answerFiles, guard);
  if (flags.answers && !isStream(flags.answers) && !flags.quiet)
    printResult(`Wrote ${flags.answers} (${plural(answers.length, 'answer')}).`);

  let matches = true;
  for (const [index, sheet] of sheets.entries()) {
    const picture = scale === 1 ? sheet.draw() : enlarge(sheet.draw(), scale);
    if (output) {
      const { file } = destinations[index];
      writeOutputs([{ file, content: await encodePng(picture) }], guard);
      if (!expect && !flags.quiet) printResult(`Wrote ${file} (${picture.width}x${picture.height}).`);
    }
    if (expect && !(await meetsExpectation(picture, index, expect, output, guard))) matches = false;
  }

  const made = `this run makes ${plural(sheets.length, 'sheet')}`;
  const stale = surplusOf(output);
  if (stale.length > 0)
    printMessage('warning', `${made}, and leaves ${listOf(stale)} out of date`, 'delete what an earlier run left');
  if (unmatched.length > 0)
    throw new InputError(
      `${made}, and none to compare with ${listOf(unmatched)}`,
      'if those screens are meant to be gone, delete their sheets',
    );
  if (expect && matches && !flags.quiet)
    printResult(
      sheets.length > 1
        ? `The ${sheets.length} sheets match ${expect} to ${goldens.at(-1)}.`
        : `The screen matches ${expect}.`,
    );
}
