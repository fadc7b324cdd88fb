/**
 * A step is one thing that is done to a simulated display, such as a touch or a command from the host. The flags of
 * `edipc preview`, the library's `simulate` and the live page all make steps, and `applyStep` carries them out.
 */

import { labelOf, type MacroKind, PAGES } from '../../displays/kinds.js';
import type { Target } from '../../displays/targets/target.js';
import { InputError } from '../../support/errors.js';
import type { VirtualDisplay } from '../display/display.js';
import { findKey } from './named-keys.js';
import type { SourceNames } from './names.js';

export type Step =
  /** A touch that should hit a touch area. `hold` does not release it. */
  | { type: 'touch' | 'hold'; x: number; y: number }
  /** The same for the key whose code is the constant `key`. */
  | { type: 'touch' | 'hold'; key: string }
  /** A movement of the mouse on the live page, which may be anywhere. */
  | { type: 'down' | 'drag' | 'up'; x: number; y: number }
  /** `text` names a macro, such as `touch:5`, or holds commands in source syntax, such as `#BA 1,50`. */
  | { type: 'macro' | 'commands'; text: string }
  | { type: 'bytes'; bytes: Uint8Array }
  /** A string is the name of a constant. */
  | { type: 'page'; page: number | string }
  | { type: 'powerOnPage'; page: number }
  | { type: 'wait'; ms: number }
  | { type: 'inputs'; levels: number }
  | { type: 'voltage'; channel: number; millivolts: number }
  | { type: 'matrix'; key: number }
  | { type: 'power' | 'reset' | 'wake' };

/** The lowest and the highest value of each number in a step. All are whole numbers. */
export const STEP_RANGES = {
  x: [0, 0xffff],
  y: [0, 0xffff],
  page: [0, PAGES - 1],
  ms: [0, 3_600_000],
  levels: [0, 255],
  channel: [1, 2],
  millivolts: [0, 5000],
  key: [0, 64],
} as const;

export type StepNumber = keyof typeof STEP_RANGES;

export interface MacroId {
  kind: MacroKind;
  number: number;
}

export interface Constant {
  value: number;
  /** Whether another name is this constant, or one was copied from the other, as in `KeyBack = TmHome`. */
  isCalled(name: string): boolean;
}

/** Turns the text of a step into numbers and bytes, which needs the compiler. A mistake throws an InputError. */
export interface Translator {
  names: SourceNames;
  findMacro(name: string): MacroId;
  findPage(name: string): number;
  /** `otherWay` is for the error's fix, and says what to give instead of a name. */
  findConstant(name: string, otherWay: string): Constant;
  /** The codes of a text's characters can differ from page to page. */
  compile(commands: string, target: Target, page: number): Uint8Array;
}

type OnMiss = (message: string) => void;

export function pageOf({ page }: { page: number | string }, translator: Translator): number {
  return typeof page === 'number' ? page : translator.findPage(page);
}

function checkTouch({ target, firmware }: VirtualDisplay, x: number, y: number, onMiss?: OnMiss): void {
  const { width, height, name } = target;
  if (x >= width || y >= height)
    throw new InputError(
      `the touch at ${x},${y} is off the screen of the ${name}`,
      `use 0..${width - 1} and 0..${height - 1}`,
    );
  const { touch: panel, screen } = firmware.core;
  if (panel.modal) return;
  if (!panel.at(...screen.fromPanel(x, y))) onMiss?.(`there is no touch area at ${x},${y}`);
  else if (!panel.enabled) onMiss?.(`the touch panel is switched off, so the touch at ${x},${y} does nothing`);
}

function runMacro(display: VirtualDisplay, macro: MacroId): void {
  if (display.runMacro(macro.kind, macro.number)) return;
  throw new InputError(
    `${labelOf({ ...macro, page: display.firmware.core.page })} is not in the image`,
    'run edipc inspect to list the macros. Note that an empty macro is not stored',
  );
}

/** Throws an InputError if the step is not possible. `onMiss` is called for a `touch` or `hold` that hits nothing. */
export function applyStep(display: VirtualDisplay, step: Step, translator: Translator, onMiss?: OnMiss): void {
  const { core } = display.firmware;
  if (step.type === 'touch' || step.type === 'hold') {
    const { x, y } = 'key' in step ? findKey(core, step.key, translator, onMiss) : step;
    checkTouch(display, x, y, onMiss);
    display.touch('down', x, y);
    if (step.type === 'touch') display.finishMacros().touch('up', x, y);
  } else if (step.type === 'down' || step.type === 'drag' || step.type === 'up')
    display.touch(step.type, step.x, step.y);
  else if (step.type === 'macro') runMacro(display, translator.findMacro(step.text));
  else if (step.type === 'commands') display.receive(translator.compile(step.text, display.target, core.page));
  else if (step.type === 'bytes') display.receive(step.bytes);
  else if (step.type === 'page') core.page = pageOf(step, translator);
  else if (step.type === 'wait') display.advance(step.ms);
  else if (step.type === 'inputs') display.setInputs(step.levels);
  else if (step.type === 'voltage') display.setVoltage(step.channel, step.millivolts);
  else if (step.type === 'matrix') display.pressMatrixKey(step.key);
  else if (step.type === 'wake') display.pullWakePin();
  else if (step.type === 'power') display.powerOn(core.page);
  else if (step.type === 'reset') display.powerOn(core.page, 'resetMacro');
  // The page is set again afterwards, because the power-on macro may choose another one.
  else if (step.type === 'powerOnPage') display.powerOn(step.page).firmware.core.page = step.page;
}
