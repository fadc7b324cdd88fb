/**
 * Runs a list of steps on virtual time, for `edipc preview` and the library. After each step the display finishes its
 * macros, so the result is the same on every run.
 */

import type { Target } from '../../displays/targets/target.js';
import type { Picture } from '../../formats/picture.js';
import type { StoredProgram } from '../../image/read-image.js';
import { type Answer, decodeAnswers, describeAnswer } from '../../serial/protocol/answers.js';
import { concat, ESC } from '../../support/bytes.js';
import { InputError, withErrorSubject } from '../../support/errors.js';
import type { Mistake } from '../display/core.js';
import { type DisplayOptions, VirtualDisplay } from '../display/display.js';
import { applyStep, pageOf, type Step, type Translator } from './step.js';

const MAX_PIECES = 200_000;
const MAX_BYTES = 16 << 20;
/** A grey hard copy is sent as a header and two layers. */
const MAX_PIECES_OF_AN_ANSWER = 3;

/** Collects what a display sends. Each piece is kept apart, so that two #SB commands in a row give two lines. */
class Answers {
  private readonly pieces: Uint8Array[] = [];
  private bytes = 0;

  constructor(private readonly target: Target) {}

  private get isFull(): boolean {
    return this.pieces.length > MAX_PIECES || this.bytes > MAX_BYTES;
  }

  add(piece: Uint8Array): void {
    if (piece.length === 0 || this.isFull) return;
    this.pieces.push(piece);
    this.bytes += piece.length;
  }

  private answerAt(index: number): { answer: Answer; pieces: number } {
    const bytes = this.pieces[index];
    for (let pieces = 1; bytes[0] === ESC && pieces <= MAX_PIECES_OF_AN_ANSWER; pieces++) {
      const [answer, ...more] = decodeAnswers(this.target, concat(this.pieces.slice(index, index + pieces)));
      if (answer.type !== 'bytes' && more.length === 0) return { answer, pieces };
    }
    return { answer: { type: 'bytes', bytes }, pieces: 1 };
  }

  /** One line for each answer, with all of its bytes. */
  lines(): string[] {
    if (this.isFull)
      throw new InputError(
        'the display sent too many answers to list',
        'wait for a shorter time, or look for a macro that sends in an endless loop',
      );
    const lines: string[] = [];
    for (let index = 0; index < this.pieces.length; ) {
      const { answer, pieces } = this.answerAt(index);
      lines.push(describeAnswer(answer, Number.POSITIVE_INFINITY));
      index += pieces;
    }
    return lines;
  }
}

export interface WarningOptions {
  onWarning: (message: string) => void;
  /** Whether a mistake, such as a touch that hits nothing or a value for an undefined bar, is an error. */
  failsOnMistake?: boolean;
}

interface ScriptOptions extends WarningOptions {
  translator: Translator;
  keepsAnswers?: boolean;
}

/** Do not call this while the display runs, because the display takes an InputError for damaged data and goes on. */
export function reportMistake({ message, fix }: Mistake, when: string, options: WarningOptions): void {
  if (options.failsOnMistake) throw new InputError(`${message} (${when})`, fix);
  options.onWarning(`${message} (${when}); ${fix}`);
}

/** A display that holds the program and has finished its power-on macro. */
export function switchOn({ target, file }: StoredProgram, page = 0, options?: DisplayOptions): VirtualDisplay {
  return new VirtualDisplay(target, { ...options, memory: file.memory }).powerOn(page).finishMacros();
}

/** Reports the mistakes that can be seen before the display runs. */
function checkSteps(steps: readonly Step[], target: Target, translator: Translator): void {
  for (const step of steps) {
    if (step.type === 'macro') translator.findMacro(step.text);
    if (step.type === 'page') pageOf(step, translator);
    if (step.type === 'commands' && step.text.trim() === '')
      throw new InputError('there is nothing to send', "give a command, such as '#BA 1,50'");
  }
  if (!target.hasPages && steps.some((step) => step.type === 'page' && pageOf(step, translator) > 0))
    throw new InputError(
      `the ${target.name} has no pages`,
      'leave --page out. To choose a translation, use --language',
    );
}

/** Steps at the start that set the page or an input hold from power-on. A second value for the same one is a change. */
function powerOnFor(display: VirtualDisplay, steps: readonly Step[], translator: Translator): void {
  const alreadySet = new Set<string | number>();
  let page = 0;
  for (const step of steps) {
    const subject = step.type === 'voltage' ? step.channel : step.type;
    if (alreadySet.has(subject)) break;
    alreadySet.add(subject);
    if (step.type === 'page') page = pageOf(step, translator);
    else if (step.type === 'inputs') display.inputs = step.levels;
    else if (step.type === 'voltage') display.millivolts[step.channel - 1] = step.millivolts;
    else break;
  }
  display.powerOn(page).finishMacros();
}

/** The screen after power-on and the steps, and a line for each answer that the display sent meanwhile. */
export function runScript(
  { target, file }: StoredProgram,
  steps: readonly Step[],
  { translator, onWarning, failsOnMistake, keepsAnswers }: ScriptOptions,
): { screen: Picture; answers: string[] } {
  checkSteps(steps, target, translator);
  const answers = new Answers(target);
  const onSend = keepsAnswers ? (bytes: Uint8Array): void => answers.add(bytes) : undefined;
  const mistakes: Mistake[] = [];
  const onMistake = (mistake: Mistake): unknown => mistakes.push(mistake);
  const reportMistakes = (when: string): void => {
    for (const mistake of mistakes.splice(0)) reportMistake(mistake, when, { onWarning, failsOnMistake });
  };
  const display = new VirtualDisplay(target, { onWarning, onMistake, onSend, memory: file.memory });
  powerOnFor(display, steps, translator);
  reportMistakes('at power-on');
  // The first steps run as well. The inputs then stay as they are, but the power-on macro may have changed the page.
  for (const [index, step] of steps.entries()) {
    const misses: string[] = [];
    const apply = (): void => applyStep(display, step, translator, (cause) => misses.push(cause));
    const onMiss = (cause: string): void => {
      const message = `${cause} (step ${index + 1})`;
      if (failsOnMistake)
        throw new InputError(message, 'look at the screen after the earlier steps, and touch a key that is on it');
      onWarning(message);
    };
    // Commands go one by one, because each may choose the page whose character codes the next one needs.
    if (step.type === 'commands')
      for (const text of step.text.split('\n')) applyStep(display.finishMacros(), { ...step, text }, translator);
    else if ('key' in step) withErrorSubject(`step ${index + 1}`, apply);
    else apply();
    misses.forEach(onMiss);
    if (step.type !== 'wait') display.finishMacros();
    reportMistakes(`step ${index + 1}`);
  }
  return { screen: display.render(), answers: answers.lines() };
}
