import type { Picture } from '../../assets/picture.js';
import type { StoredProgram } from '../../image/read-image.js';
import { InputError } from '../../support/errors.js';
import { labelOf, type MacroKind } from '../../targets/kinds.js';
import { type DisplayOptions, VirtualDisplay } from '../firmware/display.js';

export type Step =
  | { type: 'macro'; kind: MacroKind; number: number }
  | { type: 'page'; page: number }
  | { type: 'touch' | 'hold'; x: number; y: number }
  /** Each command's bytes may depend on the page that the display is on by then. */
  | { type: 'send'; commands: readonly ((page: number) => Uint8Array)[] }
  | { type: 'wait'; ms: number }
  | { type: 'inputs'; levels: number }
  | { type: 'voltage'; channel: number; millivolts: number };

export interface Listeners extends Pick<DisplayOptions, 'onNotice' | 'onSend'> {
  /** A touch hit nothing. Without this listener, that is a notice. */
  onMiss?: (message: string) => void;
}

export function switchOn({ target, file }: StoredProgram, page: number, options?: DisplayOptions): VirtualDisplay {
  const display = new VirtualDisplay(target, { ...options, memory: file.memory });
  return display.powerOn(page).settle();
}

function touch(
  display: VirtualDisplay,
  x: number,
  y: number,
  releases: boolean,
  miss: (message: string) => void,
): void {
  const { width, height, name } = display.target;
  if (x >= width || y >= height)
    throw new InputError(
      `the touch at ${x},${y} is off the screen of the ${name}`,
      `use 0..${width - 1} and 0..${height - 1}`,
    );
  const { touch: panel, screen } = display.firmware.core;
  if (!panel.modal) {
    if (!panel.at(...screen.fromPanel(x, y))) miss(`there is no touch area at ${x},${y}`);
    else if (!panel.enabled) miss(`the touch panel is switched off, so the touch at ${x},${y} does nothing`);
  }
  display.touch('down', x, y);
  if (releases) display.settle().touch('up', x, y);
}

function apply(display: VirtualDisplay, step: Step, miss: (message: string) => void): void {
  const { core } = display.firmware;
  if (step.type === 'wait') display.advance(step.ms);
  else if (step.type === 'page') core.page = step.page;
  else if (step.type === 'inputs') display.setInputs(step.levels);
  else if (step.type === 'voltage') display.setVoltage(step.channel, step.millivolts);
  else if (step.type === 'send') {
    for (const bytesOn of step.commands) display.settle().receive(bytesOn(display.firmware.core.page));
  } else if (step.type !== 'macro') touch(display, step.x, step.y, step.type === 'touch', miss);
  else if (!display.runMacro(step.kind, step.number)) {
    throw new InputError(
      `${labelOf({ ...step, page: core.page })} is not in the image`,
      'edipc inspect lists the macros; an empty one is not stored',
    );
  }
}

/** The page and the inputs that come first. A second value for one of them is a change. */
function stepsBeforePowerOn(steps: readonly Step[]): readonly Step[] {
  const subjects = steps.map((step) => (step.type === 'voltage' ? step.channel : step.type));
  const end = steps.findIndex(
    ({ type }, index) => !['page', 'inputs', 'voltage'].includes(type) || subjects.indexOf(subjects[index]) < index,
  );
  return end < 0 ? steps : steps.slice(0, end);
}

/** The screen after power-on and the steps. */
export function preview(program: StoredProgram, steps: readonly Step[], listeners: Listeners = {}): Picture {
  const { onNotice, onSend, onMiss = onNotice } = listeners;
  if (steps.some((step) => step.type === 'page' && step.page > 0) && !program.target.commands.has('MK')) {
    throw new InputError(`the ${program.target.name} has no pages`, 'leave --page out');
  }
  const display = new VirtualDisplay(program.target, { onNotice, onSend, memory: program.file.memory });
  let page = 0;
  for (const step of stepsBeforePowerOn(steps)) {
    if (step.type === 'page') page = step.page;
    else if (step.type === 'inputs') display.inputs = step.levels;
    else if (step.type === 'voltage') display.millivolts[step.channel - 1] = step.millivolts;
  }
  display.powerOn(page).settle();
  // Those inputs now change nothing, but the page is chosen again, in case the start-up macro chose another.
  for (const [index, step] of steps.entries()) {
    apply(display, step, (message) => onMiss?.(`${message} (step ${index + 1})`));
    if (step.type !== 'wait') display.settle();
  }
  return display.render();
}
