/** The library's `simulate`: it reads the public form of the steps, opens the project and runs the steps. */
import { inspect } from 'node:util';
import { encodePng } from '../assets/pictures/files/sharp.js';
import type { CompileOptions, Diagnostic } from '../compiler/index.js';
import { runScript } from '../simulator/script/run-script.js';
import { STEP_RANGES, type Step, type StepNumber } from '../simulator/script/step.js';
import { InputError, withErrorSubject } from '../support/errors.js';
import { translatorFor } from './for-simulator.js';
import { checkMacroName } from './macro-name.js';
import { type Input, LAYOUT_DIAGNOSTICS, openProject, type Project } from './open.js';
import { isName } from './source-names.js';

/**
 * As the flags of `edipc preview`. A key or a page may be given by a constant of the source, as in
 * `{ touch: 'KeyStart' }`. `wait` is in seconds, and `ain1` and `ain2` are in millivolts.
 */
export type SimulationStep =
  | { touch: readonly [x: number, y: number] | string }
  | { hold: readonly [x: number, y: number] | string }
  | { send: string }
  | { macro: number | string }
  | { page: number | string }
  | { wait: number }
  | { inputs: number }
  | { ain1: number }
  | { ain2: number };

export interface Simulation {
  /** Four bytes a pixel, in rows from the top. */
  screen: { width: number; height: number; rgba: Uint8Array };
  /** The screen as a PNG file. */
  png(): Promise<Uint8Array>;
  /** One line for each thing that the display sent. */
  answers: string[];
  warnings: string[];
}

function inRange(value: unknown, field: StepNumber): number {
  const [low, high] = STEP_RANGES[field];
  if (typeof value === 'number' && Number.isInteger(value) && value >= low && value <= high) return value;
  throw new InputError(`${inspect(value)} is not a valid value`, `give a whole number from ${low} to ${high}`);
}

function readStep(step: SimulationStep): Step {
  const entries = Object.entries(step ?? {});
  const [name, value]: [string?, unknown?] = entries.length === 1 ? entries[0] : [];
  if ((name === 'touch' || name === 'hold') && Array.isArray(value) && value.length === 2)
    return { type: name, x: inRange(value[0], 'x'), y: inRange(value[1], 'y') };
  const constant = typeof value === 'string' && isName(value) ? value : undefined;
  if ((name === 'touch' || name === 'hold') && constant) return { type: name, key: constant };
  if (name === 'send' && typeof value === 'string') return { type: 'commands', text: value };
  if (name === 'macro') return { type: 'macro', text: checkMacroName(String(value)) };
  if (name === 'page') return { type: 'page', page: constant ?? inRange(value, 'page') };
  if (name === 'inputs') return { type: 'inputs', levels: inRange(value, 'levels') };
  if (name === 'ain1' || name === 'ain2')
    return { type: 'voltage', channel: name === 'ain1' ? 1 : 2, millivolts: inRange(value, 'millivolts') };
  if (name === 'wait') {
    const seconds = STEP_RANGES.ms[1] / 1000;
    if (typeof value === 'number' && value >= 0 && value <= seconds)
      return { type: 'wait', ms: Math.round(value * 1000) };
    throw new InputError(`cannot wait for ${inspect(value)}`, `give seconds from 0 to ${seconds}`);
  }
  throw new InputError(
    `${inspect(step)} is not a step`,
    "write one of { touch: [x, y] }, { touch: 'KeyStart' }, { hold: [x, y] }, { send: '#DL' }, or macro, page, wait, inputs, ain1 or ain2 with a number",
  );
}

async function openOrThrow(
  input: Input,
  options: CompileOptions,
  onWarning: (message: string) => void,
): Promise<Project> {
  const warnings = [...LAYOUT_DIAGNOSTICS.map((name) => `no-${name}`), ...(options.warnings ?? [])];
  const { project, compilation } = await openProject(input, { ...options, warnings });
  const diagnostics = compilation?.diagnostics ?? [];
  const withPlace = ({ file, line, message }: Diagnostic): string => `${file}:${line}: ${message}`;
  for (const each of diagnostics) if (each.severity === 'warning') onWarning(withPlace(each));
  if (project) return project;
  const [first] = diagnostics.filter(({ severity }) => severity === 'error');
  throw new InputError(withPlace(first), first.fix);
}

/**
 * Switches a virtual display on and takes the steps, as `edipc preview` does. `input` is the path of a source or an
 * image, or an image's bytes. Rejects with an InputError for a mistake in it or in a step.
 */
export async function simulate(
  input: Input,
  steps: readonly SimulationStep[] = [],
  options: CompileOptions = {},
): Promise<Simulation> {
  if (!Array.isArray(steps)) throw new InputError('the steps are not an array', 'write [{ touch: [10, 20] }]');
  const script = steps.map((step, index) => withErrorSubject(`step ${index + 1}`, () => readStep(step)));
  const warnings: string[] = [];
  const onWarning = (message: string): unknown => warnings.push(message);
  const project = await openOrThrow(input, options, onWarning);
  const { screen, answers } = runScript(project.readProgram(), script, {
    translator: translatorFor(project.output, onWarning, options.warnings),
    onWarning,
    failsOnMistake: options.warnings?.includes('error'),
    keepsAnswers: true,
  });
  const { width, height, rgba } = screen;
  return { screen: { width, height, rgba }, png: () => encodePng(screen), answers, warnings };
}
