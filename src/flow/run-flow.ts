import type { Picture } from '../assets/picture.js';
import type { Output } from '../compiler/compile.js';
import { compileCommands } from '../compiler/compile-commands.js';
import type { StoredProgram } from '../image/read-image.js';
import { findMacro, type MacroName } from '../project/macro-name.js';
import { Answers } from '../simulator/preview/answers.js';
import { preview, type Step } from '../simulator/preview/preview.js';
import { InputError } from '../support/errors.js';

/** A step, or one in the words of a source. */
export type FlowStep = Step | ({ type: 'named macro' } & MacroName) | { type: 'commands'; text: string };

interface FlowOptions {
  /** Undefined for an image without its source. */
  output?: Output;
  /** The forms of -W. */
  warnings?: readonly string[];
  keepsAnswers: boolean;
  onWarning: (message: string) => void;
}

function resolve(step: FlowStep, { target }: StoredProgram, { output, warnings, onWarning }: FlowOptions): Step {
  if (step.type === 'named macro') return { type: 'macro', ...findMacro(step, output) };
  if (step.type !== 'commands') return step;
  if (step.text.trim() === '') throw new InputError('there is nothing to send', "give a command, such as '#BA 1,50'");
  const commands = step.text
    .split('\n')
    .map((line) => (page: number) => compileCommands(line, target, output, { page, warnings, onWarning }));
  return { type: 'send', commands };
}

function refuseMiss(message: string): never {
  throw new InputError(message, 'look at the screen that the steps before it leave, and aim at a key');
}

/** The screen after power-on and the steps, and what the display sent meanwhile. */
export function runFlow(
  program: StoredProgram,
  steps: readonly FlowStep[],
  options: FlowOptions,
): { screen: Picture; answers: string[] } {
  const answers = new Answers(program.target);
  const screen = preview(
    program,
    steps.map((step) => resolve(step, program, options)),
    {
      onNotice: options.onWarning,
      onMiss: options.warnings?.includes('error') ? refuseMiss : options.onWarning,
      onSend: options.keepsAnswers ? (bytes): void => answers.add(bytes) : undefined,
    },
  );
  return { screen, answers: answers.lines() };
}
