import { CALL_LEVELS, labelOf } from '../../displays/kinds.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Walk } from './walk/walk.js';

/** Reports macros that never end, and calls that nest too deep. */
export function checkCalls(reporter: Reporter, walk: Walk): void {
  for (const { instruction, callee } of walk.recursiveCalls) {
    const message = `recursion: this runs ${labelOf(callee)}, which is already running`;
    const fix = 'macros have no conditions, so this never ends; repeat with #MA or #MD';
    reporter.warn('recursion', instruction.place, message, fix);
  }
  for (const macro of walk.endlessStartups) {
    const message = `the ${labelOf(macro)} never ends, so the display would take no commands, not even an upload`;
    const fix = 'end the loop; a display that is locked starts without this macro while its DPOM pin is low';
    reporter.warn('endless-startup', macro.place, message, fix);
  }
  for (const chain of walk.deepChains) {
    const macros = [chain[0].caller, ...chain.map(({ callee }) => callee)];
    const message = `macros nest more than ${CALL_LEVELS} levels deep: ${macros.map(labelOf).join(' -> ')}`;
    reporter.warn('call-depth', chain[0].instruction.place, message, 'call some of them one after the other');
  }
}
