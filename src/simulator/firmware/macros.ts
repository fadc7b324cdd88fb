import { range } from '../../support/numbers.js';
import type { MacroKind } from '../../targets/kinds.js';
import { type Behaviour, type Behaviours, stores } from './behaviour.js';
import type { Core } from './core.js';
import { CYCLIC, ONCE, PING_PONG, Sequence } from './timers.js';

/** Timed macros, processes, pages and disabling. Plain calls are the runner's own business. */
export function macroBehaviours(core: Core): Behaviours {
  const processes = new Map<number, { sequence: Sequence; tenths: number }>();
  const processKind = core.target.kinds.includes('processMacro') ? 'processMacro' : 'macro';
  let savedPage = 0;

  // A display that is busy does not pile timed macros up.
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
  const switchSpan =
    (change: 'add' | 'delete'): Behaviour =>
    ([type, first, last]) => {
      const letter = String.fromCharCode(type).toUpperCase();
      for (const { letters, calls } of core.target.commands.values()) {
        if (calls && (letter === 'A' || letter === letters[1]))
          for (const number of range(first, last)) core.disabled[change](`${calls} ${number}`);
      }
    };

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
    ML: switchSpan('add'),
    MU: switchSpan('delete'),
    MK: ([page]): void => {
      core.page = page & 15;
    },
    MW: (): void => {
      savedPage = core.page;
    },
    MR: (): void => {
      core.page = savedPage;
    },
  };
}
