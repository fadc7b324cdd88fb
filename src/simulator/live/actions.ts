/** Reads the steps that the live page posts, and carries them out. */
import { InputError, unlessInputError } from '../../support/errors.js';
import { clamp } from '../../support/numbers.js';
import { didYouMean } from '../../support/words.js';
import { applyStep, STEP_RANGES, type Step, type StepNumber } from '../script/step.js';
import type { LiveDisplay } from './live-display.js';

/** The steps that the page may post, each with the fields that it must have. */
const FIELDS: Partial<Record<Step['type'], (StepNumber | 'text')[]>> = {
  down: ['x', 'y'],
  drag: ['x', 'y'],
  up: ['x', 'y'],
  macro: ['text'],
  commands: ['text'],
  powerOnPage: ['page'],
  inputs: ['levels'],
  voltage: ['channel', 'millivolts'],
  matrix: ['key'],
  power: [],
  reset: [],
  wake: [],
};

/** Undefined if the JSON is not a step. A number that is out of range is replaced by the nearest one in range. */
export function stepFromJson(json: unknown): Step | undefined {
  const posted: Record<string, unknown> = Object(json);
  const [type, fields] = Object.entries(FIELDS).find(([each]) => each === posted.type) ?? [];
  if (!fields) return undefined;
  const step: Record<string, unknown> = { type };
  for (const field of fields) {
    const value = posted[field];
    if (field === 'text' && typeof value === 'string') step.text = type === 'macro' ? value.trim() : value;
    else if (field !== 'text' && typeof value === 'number' && Number.isFinite(value))
      step[field] = clamp(Math.trunc(value), STEP_RANGES[field][0], STEP_RANGES[field][1]);
    else return undefined;
  }
  return step as Step;
}

/** Throws an InputError for a mistake in what the user typed. */
export function perform(live: LiveDisplay, step: Step): void {
  const { display, translator } = live;
  if (step.type === 'macro' && !unlessInputError(() => translator.findMacro(step.text))) {
    const names = live.macros.map(({ name }) => name);
    throw new InputError(`there is no macro ${step.text}`, didYouMean(step.text, names) ?? 'choose one from the list');
  }
  if (step.type === 'power' || step.type === 'reset' || step.type === 'powerOnPage') live.forgetSteps();
  // A replay starts with power-on anyway. Commands are recorded when the display reads them, like those of a host.
  if (step.type === 'power' || step.type === 'commands') applyStep(display, step, translator);
  else live.take(step);
}
