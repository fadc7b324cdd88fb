import { clamp } from '../../support/numbers.js';
import type { VirtualDisplay } from '../firmware/display.js';
import type { PageAction } from '../page/messages.js';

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
  power: [],
  reset: [],
  wake: [],
};

export function isAction(parsed: unknown): parsed is PageAction {
  const fields: Record<string, unknown> = Object(parsed);
  const [, numbers] = Object.entries(NUMBERS).find(([type]) => type === fields.type) ?? [];
  return numbers?.every((name) => Number.isFinite(fields[name])) ?? false;
}

const whole = (value: number, most: number): number => clamp(Math.trunc(value), 0, most);

export function perform(display: VirtualDisplay, action: PageAction): void {
  const { page } = display.firmware.core;
  if (action.type === 'down' || action.type === 'drag' || action.type === 'up')
    display.touch(action.type, whole(action.x, 9999), whole(action.y, 9999));
  else if (action.type === 'page')
    display.powerOn(whole(action.value, 15)).firmware.core.page = whole(action.value, 15);
  else if (action.type === 'power') display.powerOn(page);
  else if (action.type === 'reset') display.powerOn(page, 'resetMacro');
  else if (action.type === 'wake') display.pullWakePin();
  else if (action.type === 'inputs') display.setInputs(whole(action.value, 255));
  else if (action.type === 'voltage') display.setVoltage(action.channel === 2 ? 2 : 1, whole(action.value, 5000));
  else if (action.type === 'matrix') display.pressMatrixKey(whole(action.value, 64));
  else if (action.type === 'macro' && !display.runMacro('macro', whole(action.value, 255)))
    display.notice(`macro ${whole(action.value, 255)} is not in the memory`);
}
