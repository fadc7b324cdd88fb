import { InputError } from '../../support/errors.js';
import { clamp } from '../../support/numbers.js';
import { didYouMean } from '../../support/words.js';
import type { PageAction } from '../page/messages.js';
import type { LiveDisplay } from '../port/live-display.js';
import type { ProjectMacro } from './project.js';

/** The numbers that each action must bring. */
const NUMBERS: Record<PageAction['type'], string[]> = {
  down: ['x', 'y'],
  drag: ['x', 'y'],
  up: ['x', 'y'],
  page: ['value'],
  inputs: ['value'],
  macro: ['value'],
  matrix: ['value'],
  voltage: ['channel', 'value'],
  run: [],
  commands: [],
  power: [],
  reset: [],
  wake: [],
};

export function isAction(parsed: unknown): parsed is PageAction {
  const fields: Record<string, unknown> = Object(parsed);
  if (fields.type === 'run' || fields.type === 'commands') return typeof fields.text === 'string';
  const [, numbers] = Object.entries(NUMBERS).find(([type]) => type === fields.type) ?? [];
  return numbers?.every((name) => Number.isFinite(fields[name])) ?? false;
}

const whole = (value: number, most: number): number => clamp(Math.trunc(value), 0, most);

/** By its name in any letter case; a bare number is a plain macro's. */
function macroNamed({ macros }: LiveDisplay, text: string): Pick<ProjectMacro, 'kind' | 'number'> | undefined {
  const wanted = text.trim().toUpperCase();
  if (/^\d{1,3}$/.test(wanted) && Number(wanted) < 256) return { kind: 'macro', number: Number(wanted) };
  return macros.find(({ name }) => name.toUpperCase() === wanted);
}

/** The name is looked up each time, so that a replay follows a macro that has a new number. */
function runNamed(live: LiveDisplay, text: string): void {
  const macro = macroNamed(live, text);
  if (!macro || !live.display.runMacro(macro.kind, macro.number))
    live.log.add('notice', `there is no macro ${text} on page ${live.display.firmware.core.page}`);
}

function apply(live: LiveDisplay, action: PageAction): void {
  const { display } = live;
  const { page } = display.firmware.core;
  if (action.type === 'down' || action.type === 'drag' || action.type === 'up')
    display.touch(action.type, whole(action.x, 9999), whole(action.y, 9999));
  else if (action.type === 'page')
    display.powerOn(whole(action.value, 15)).firmware.core.page = whole(action.value, 15);
  else if (action.type === 'power') display.powerOn(page);
  else if (action.type === 'reset') display.powerOn(page, 'resetMacro');
  else if (action.type === 'run') runNamed(live, action.text);
  else if (action.type === 'wake') display.pullWakePin();
  else if (action.type === 'inputs') display.setInputs(whole(action.value, 255));
  else if (action.type === 'voltage') display.setVoltage(action.channel === 2 ? 2 : 1, whole(action.value, 5000));
  else if (action.type === 'matrix') display.pressMatrixKey(whole(action.value, 64));
  else if (action.type === 'macro' && !display.runMacro('macro', whole(action.value, 255)))
    display.notice(`macro ${whole(action.value, 255)} is not in the memory`);
}

/** Throws an InputError for a mistake in what the user typed. */
export function perform(live: LiveDisplay, action: PageAction): void {
  const { display, project } = live;
  if (action.type === 'commands') {
    if (!project.compile) throw new InputError('this simulator has no compiler for commands');
    // They become steps as the display reads them, like those from the serial port.
    const onWarning = (message: string): unknown => live.log.add('notice', message);
    display.receive(project.compile(action.text, display.target, { page: display.firmware.core.page, onWarning }));
    return;
  }
  if (action.type === 'run' && !macroNamed(live, action.text)) {
    const names = live.macros.map(({ name }) => name);
    throw new InputError(
      `there is no macro ${action.text}`,
      didYouMean(action.text, names) ?? 'choose one from the list',
    );
  }
  if (action.type === 'power' || action.type === 'reset' || action.type === 'page') live.forgetSteps();
  if (action.type === 'power') apply(live, action);
  else live.take(() => apply(live, action));
}
