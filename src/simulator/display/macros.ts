import type { MacroKind } from '../../displays/kinds.js';
import { FLOW_RULES } from '../../displays/rules/macro-flow.js';
import { type Behaviour, type Behaviours, stores } from './behaviour.js';
import { CYCLIC, ONCE, PING_PONG, Sequence } from './common/timers.js';
import type { Core } from './core.js';

/** The commands for timed macros, processes, pages and disabled macros. Firmware itself handles calls such as #MN. */
export function macroBehaviours(core: Core): Behaviours {
  const processes = new Map<number, { sequence: Sequence; tenths: number }>();
  const processKind = core.target.kinds.includes('processMacro') ? 'processMacro' : 'macro';

  // While the display is busy, a timed macro that is already waiting is not queued again.
  const tick = (kind: MacroKind, number: number, isAutomatic: boolean): void => {
    if (!core.queue.some((call) => call.kind === kind && call.number === number))
      core.trigger(kind, number, isAutomatic);
  };
  const automatic =
    (mode: number): Behaviour =>
    ([first, last, tenths]) => {
      const sequence = new Sequence(first, last, mode);
      const step = (): void => {
        tick('macro', sequence.current, true);
        if (sequence.advance()) core.timers.set('automatic', tenths, step);
      };
      core.timers.cancel('automatic');
      step();
    };
  const schedule = (number: number): void => {
    const process = processes.get(number);
    core.timers.cancel(`process ${number}`);
    if (!process?.tenths) return;
    core.timers.set(`process ${number}`, process.tenths, () => {
      if (core.processesRun) {
        tick(processKind, process.sequence.current, false);
        if (!process.sequence.advance()) processes.delete(number);
      }
      schedule(number);
    });
  };
  const flowBehaviours = Object.entries(FLOW_RULES).map(([letters, rule]): [string, Behaviour] => [
    letters,
    (values): void => {
      core.flow = rule(core.flow, values, core.target);
    },
  ]);

  return {
    MG: ([number, tenths]) => core.timers.set('automatic', tenths, () => tick('macro', number, true)),
    ME: automatic(ONCE),
    MA: automatic(CYCLIC),
    MJ: automatic(PING_PONG),
    MD: ([number, mode, first, last, tenths]): void => {
      processes.set(number, { sequence: new Sequence(first, last, mode), tenths });
      schedule(number);
    },
    MZ: ([number, tenths]): void => {
      const process = processes.get(number);
      if (process) process.tenths = tenths;
      schedule(number);
    },
    MS: stores(core, 'processesRun'),
    ...Object.fromEntries(flowBehaviours),
  };
}
