import { type Command, InvalidArgumentError, Option } from 'commander';
import { decodePicture } from '../../assets/pictures/files/decode.js';
import { encodePng } from '../../assets/pictures/files/sharp.js';
import { enlarge } from '../../assets/pictures/geometry.js';
import type { Picture } from '../../formats/picture.js';
import { translatorFor } from '../../project/for-simulator.js';
import { checkMacroName } from '../../project/macro-name.js';
import { LAYOUT_DIAGNOSTICS, type Project } from '../../project/open.js';
import { isName, sourceNames } from '../../project/source-names.js';
import { allScreens } from '../../simulator/script/all-screens.js';
import { compareScreens } from '../../simulator/script/compare-screens.js';
import type { SourceNames } from '../../simulator/script/names.js';
import { runScript } from '../../simulator/script/run-script.js';
import { type Sheet, screenSheets } from '../../simulator/script/screen-sheets.js';
import { STEP_RANGES, type Step, type StepNumber } from '../../simulator/script/step.js';
import { readInput, statOf } from '../../support/disk.js';
import { errorWithSubject, InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { listOf, plural } from '../../support/words.js';
import { PNG } from '../files/kinds.js';
import { sheetDestinations, sheetFile, surplusSheets, taggedPng, warnOfSurplusSheets } from '../files/sheets.js';
import { checkOutputs, FORCE_OPTION, type Guard, isStandardOutput, isStream, writeOutputs } from '../files/write.js';
import { examples, IMAGE_OR_SOURCE_ARGUMENT } from '../options/help-texts.js';
import { addCompileOptions, openInput, type SourceFlags } from '../options/source.js';
import { integer, optionParser, pair } from '../options/values.js';
import { printError, printMessage, printResult, reserveStandardOutput, UsageError } from '../terminal/output.js';

interface PreviewFlags extends SourceFlags {
  output?: string;
  scale?: number;
  all?: boolean;
  expect?: string;
  answers?: string;
  force?: boolean;
}

/** One screen with the answers that led to it, or the sheets of all. `numbered` has the captions of an image. */
function drawSheets(
  project: Project,
  steps: readonly Step[],
  flags: PreviewFlags,
): { sheets: Sheet[]; numbered?: Sheet[]; answers: string[] } {
  const program = project.readProgram();
  const onWarning = (message: string): void => printMessage('warning', message);
  const failsOnMistake = flags.W?.includes('error');
  if (flags.all) {
    const warnings = new Set<string>();
    const screens = allScreens(program, { onWarning: (message) => warnings.add(message), failsOnMistake });
    warnings.forEach(onWarning);
    const sheetsWith = (names?: SourceNames): Sheet[] => screenSheets(screens, program.target, flags.scale ?? 1, names);
    return { sheets: sheetsWith(sourceNames(project.output)), numbered: project.output && sheetsWith(), answers: [] };
  }
  const { screen, answers } = runScript(program, steps, {
    translator: translatorFor(project.output, onWarning, flags.W),
    failsOnMistake,
    keepsAnswers: flags.answers !== undefined,
    onWarning,
  });
  return { sheets: [{ width: screen.width, height: screen.height, draw: (): Picture => screen }], answers };
}

function checkScale(sheets: readonly Sheet[], scale: number): void {
  const most = Math.min(...sheets.map(({ width, height }) => Math.floor(Math.sqrt(LIMITS.pixels / (width * height)))));
  if (scale > most) {
    throw new InputError(
      `at --scale ${scale}, one screen is larger than the limit of ${LIMITS.pixels / 1e6} megapixels`,
      `use --scale ${most} or less`,
    );
  }
}

/** Whether the sheet matches its --expect file. If not, an error is printed, and a PNG marks the pixels that differ. */
async function meetsExpectation(
  picture: Picture,
  drawNumbered: (() => Picture) | undefined,
  index: number,
  expect: string,
  output: string | undefined,
  guard: Guard,
): Promise<boolean> {
  const golden = sheetFile(expect, index);
  if (!statOf(golden)) {
    printError(
      new InputError(
        `there is no ${golden} to compare with`,
        `create it with -o ${expect}, and check that the picture is right`,
      ),
    );
    return false;
  }
  const expected = await decodePicture(readInput(golden)).catch((error) =>
    Promise.reject(errorWithSubject(golden, error)),
  );
  const { count, picture: marked } = compareScreens(picture, expected);
  if (count === 0) return true;
  // A sheet that was made from the image, or by an earlier release, has numbers in its captions.
  if (drawNumbered && compareScreens(drawNumbered(), expected).count === 0) return true;
  const differences = taggedPng(sheetFile(output && !isStream(output) ? output : expect, index), 'diff');
  writeOutputs([{ file: differences, content: await encodePng(marked), replaces: PNG }], guard);
  const sizes = [picture, expected].map(({ width, height }) => `${width}x${height}`);
  const cause = sizes[0] === sizes[1] ? `in ${plural(count, 'pixel')}` : `in size: it is ${sizes[0]}, not ${sizes[1]}`;
  const message = `the screen differs from ${golden} ${cause}. ${differences} marks the differences in red`;
  printError(new InputError(message, `if the change is wanted, run again with -o ${expect} and without --expect`));
  return false;
}

async function preview(name: string, steps: readonly Step[], flags: PreviewFlags): Promise<void> {
  const { output, expect, scale = 1 } = flags;
  if (!output && !expect && !flags.answers)
    throw new UsageError(
      'there is nothing to write or compare',
      'pass -o out.png, --expect golden.png, or --answers -',
    );
  if (flags.answers && isStandardOutput(flags.answers)) reserveStandardOutput();
  const { project, compilation } = await openInput(name, flags, LAYOUT_DIAGNOSTICS);
  if (!project) return;
  const { sheets, numbered, answers } = drawSheets(project, steps, flags);
  checkScale(sheets, scale);
  const goldens = expect ? sheets.map((_, index) => sheetFile(expect, index)) : [];
  const unmatched = expect && flags.all ? surplusSheets(expect, sheets.length) : [];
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

  const draw = (sheet: Sheet): Picture => (scale === 1 ? sheet.draw() : enlarge(sheet.draw(), scale));
  let matches = true;
  for (const [index, sheet] of sheets.entries()) {
    const picture = draw(sheet);
    const drawNumbered = numbered && ((): Picture => draw(numbered[index]));
    if (output) {
      const { file } = destinations[index];
      writeOutputs([{ file, content: await encodePng(picture) }], guard);
      if (!expect && !flags.quiet) printResult(`Wrote ${file} (${picture.width}x${picture.height}).`);
    }
    if (expect && !(await meetsExpectation(picture, drawNumbered, index, expect, output, guard))) matches = false;
  }

  if (output && flags.all) warnOfSurplusSheets(output, sheets.length);
  if (unmatched.length > 0)
    throw new InputError(
      `this run makes ${plural(sheets.length, 'sheet')}, so there is nothing to compare with ${listOf(unmatched)}`,
      'if you removed those screens on purpose, delete their sheets',
    );
  if (expect && matches && !flags.quiet)
    printResult(
      sheets.length > 1
        ? `The ${sheets.length} sheets match ${expect} to ${goldens.at(-1)}.`
        : `The screen matches ${expect}.`,
    );
}

/** Seconds, as in 1.5 or 1.5s, or 1500ms. */
function milliseconds(text: string): number {
  const [, number, unit] = /^(\d*\.?\d+)(ms|s)?$/.exec(text) ?? [];
  const ms = Math.round(Number(number) * (unit === 'ms' ? 1 : 1000));
  if (ms <= STEP_RANGES.ms[1]) return ms;
  throw new InvalidArgumentError('Give seconds, such as 1.5, or milliseconds, such as 200ms. The limit is one hour.');
}

function inRange(text: string, field: StepNumber): number {
  const [low, high] = STEP_RANGES[field];
  return integer(low, high)(text);
}

function touchStep(type: 'touch' | 'hold', text: string): Step {
  if (isName(text)) return { type, key: text };
  const [x, y] = pair(text, /,/, "X,Y, or as the constant of a key's code", ...STEP_RANGES.x);
  return { type, x, y };
}

function voltageStep(channel: number, text: string): Step {
  return { type: 'voltage', channel, millivolts: inRange(text, 'millivolts') };
}

const STEP_OPTIONS: [flag: string, description: string, read: (text: string) => Step][] = [
  [
    '--macro <n>',
    'run a macro, given by its number or a constant such as MnStart. touch:5 means touch macro 5',
    (text) => ({ type: 'macro', text: checkMacroName(text) }),
  ],
  [
    '--page <n>',
    'switch to a page (a set of macros, pictures and strings, often a language), given by its number or a constant',
    (text) => ({ type: 'page', page: isName(text) ? text : inRange(text, 'page') }),
  ],
  [
    '--touch <key|x,y>',
    'touch and release a key, given by the constant of its code (KeyStart), or a point in pixels (120,80)',
    (text) => touchStep('touch', text),
  ],
  ['--hold <key|x,y>', 'touch a key or a point, and do not release it', (text) => touchStep('hold', text)],
  [
    '--send <command>',
    "send a command to the display as your microcontroller would, such as '#BA 1,50'",
    (text) => ({ type: 'commands', text }),
  ],
  [
    '--wait <seconds>',
    'let simulated time pass: 1.5 means seconds, and 200ms means milliseconds',
    (text) => ({ type: 'wait', ms: milliseconds(text) }),
  ],
  [
    '--inputs <levels>',
    'set the eight digital inputs, with one bit for each. 0b11111110 sets IN1 low and the others high',
    (text) => ({ type: 'inputs', levels: inRange(text, 'levels') }),
  ],
  ['--ain1 <millivolts>', 'set the voltage at analogue input 1, such as 2500', (text) => voltageStep(1, text)],
  ['--ain2 <millivolts>', 'set the voltage at analogue input 2', (text) => voltageStep(2, text)],
];

export function register(program: Command): void {
  // Commander keeps no order between options, so the steps are collected as they are parsed.
  const steps: Step[] = [];
  const stepOptions = STEP_OPTIONS.map(([flag, description, read]) =>
    new Option(flag, description).argParser(optionParser((text) => steps.push(read(text)))),
  );
  const all = new Option(
    '--all',
    'draw every screen of every page side by side. A large project gives several PNG files',
  );
  const command = program
    .command('preview')
    .description('save the simulated screen as a PNG file, or test it, after power-on and any steps that you give')
    .argument('<image|source>', IMAGE_OR_SOURCE_ARGUMENT)
    .addHelpText(
      'after',
      examples(
        'edipc preview main.kmc -o screen.png',
        'edipc preview main.kmc --touch KeyStart --wait 1.5 --expect test/started.png',
      ),
    )
    .option('-o, --output <file>', 'write the screen to this PNG file (required unless you give --expect or --answers)')
    .option(...FORCE_OPTION)
    .option('--scale <n>', 'enlarge the picture by this factor, from 1 to 16', integer(1, 16))
    .addOption(all.conflicts(['answers', ...stepOptions.map((option) => option.name())]))
    .option(
      '--expect <file>',
      'compare the screen with this PNG file. If they differ, fail and write a picture that marks the differences',
    )
    .option(
      '--answers <file>',
      'write what the display sent, such as key codes, to this file with one answer on each line. Use - for standard output',
    )
    .optionsGroup('Steps, which run in the order given (a page or an input that comes first is set before power-on):');
  for (const option of stepOptions) command.addOption(option);
  addCompileOptions(command).action((name, flags) => preview(name, steps, flags));
}
