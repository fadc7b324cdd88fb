/** Runs a display's macros and commands. It joins the commands that all displays have with those of the family. */

import { decodeInstruction } from '../../displays/commands/decode.js';
import type { Instruction } from '../../displays/commands/instruction.js';
import { CALL_LEVELS, labelOf, type MacroKind } from '../../displays/kinds.js';
import { valuesOnScreen } from '../../displays/rules/boxes.js';
import { callersAfterCall, FLOW_RULES, isDisabled } from '../../displays/rules/macro-flow.js';
import { ESC } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { grouped } from '../../support/words.js';
import { IoPorts } from './common/io-ports.js';
import { systemBehaviours } from './common/system.js';
import { CYCLIC, ONCE, PING_PONG, Sequence } from './common/timers.js';
import { type Board, Core, type MacroCall } from './core.js';
import { type Behaviour, type Behaviours, type Family, joined, stores } from './family.js';
import { createKit } from './kit.js';
import { createMono } from './mono/index.js';
import { createTft } from './tft/index.js';

/** The commands for timed macros, processes, pages and disabled macros. `Firmware` itself handles calls such as #MN. */
function macroBehaviours(core: Core): Behaviours {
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

/** What macros may do without any time passing before they count as endless. */
const BUDGET = { commands: 100_000, pixels: 100_000_000 };

const FAMILIES = { tft: createTft, mono: createMono, kit: createKit };

interface Running extends MacroCall {
  body: Uint8Array;
  /** Where its next command starts. */
  at: number;
  hasEnded: boolean;
}

/** A display's program from one restart to the next: it runs commands and macros. */
export class Firmware {
  readonly core: Core;
  readonly family: Family;
  readonly ioPorts: IoPorts;
  readonly behaviours: Behaviours;
  /** The time at which the pause of an #X ends. */
  waitsUntil = 0;
  private stack: Running[] = [];

  constructor(board: Board) {
    const core = new Core(board);
    this.core = core;
    this.family = FAMILIES[board.target.family](core);
    this.ioPorts = new IoPorts(core);
    const calls = [...board.target.commands.values()].flatMap(({ letters, calls: kind }) =>
      kind ? [[letters, ([number]: number[]): void => this.call({ kind, number })]] : [],
    );
    const wait: Behaviour = ([tenths]) => {
      this.waitsUntil = board.now + tenths * 100;
    };
    this.behaviours = joined(
      systemBehaviours(core, this.family.terminal),
      macroBehaviours(core),
      this.ioPorts.behaviours(),
      Object.fromEntries(calls),
      { X: wait },
      this.family.behaviours,
    );
  }

  get isWaiting(): boolean {
    return this.waitsUntil > this.core.board.now;
  }

  get isBusy(): boolean {
    return this.isWaiting || this.stack.length > 0 || this.core.queue.length > 0;
  }

  private call({ kind, number }: MacroCall): void {
    const { core } = this;
    const body = core.find(kind, number);
    if (!body)
      core.warnHost(
        `there is no ${labelOf({ kind, number, page: 0 })}, so the host's call does nothing`,
        'check its number and page. Note that an empty macro is not stored',
      );
    if (!body || isDisabled(core.flow, kind, number)) return;
    const callers = callersAfterCall(this.stack, (running) => running.body.byteOffset === body.byteOffset);
    if (callers) this.stack = [...callers, { kind, number, body, at: 0, hasEnded: body.length === 0 }];
    else
      core.board.warn(`${labelOf({ kind, number, page: 0 })} was not run: macros nest only ${CALL_LEVELS} levels deep`);
  }

  /** Runs an action. Damaged data ends only that action, because a real display would keep running too. */
  survivingDamage(subject: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.core.board.warn(`${subject} found damaged data: ${error.message}`);
    }
  }

  execute(instruction: Instruction): void {
    const {
      command: { letters },
      data,
    } = instruction;
    const values = valuesOnScreen(instruction, this.core.screen.bounds);
    if (this.family.listens?.(letters) !== false)
      this.survivingDamage(`#${letters}`, () => this.behaviours[letters](values, data));
  }

  print(bytes: Uint8Array): void {
    if (this.family.listens?.(undefined) !== false)
      this.survivingDamage('the terminal', () => this.family.terminal.write(bytes));
  }

  private step(running: Running): void {
    const { body, at } = running;
    const decoded =
      body[at] === ESC ? decodeInstruction(this.core.target, body, at, { glyphBytes: this.glyphBytes() }) : 'invalid';
    running.at = typeof decoded === 'string' ? at + 1 : decoded.end;
    running.hasEnded = running.at >= body.length;
    const { tracer } = this.core.board;
    if (tracer) tracer.author = body.byteOffset + at + 1;
    this.core.touch.commandAddress = body.byteOffset + at;
    if (typeof decoded !== 'string') this.execute(decoded.instruction);
    else if (body[at] !== ESC) this.print(body.subarray(at, at + 1));
    this.core.touch.commandAddress = undefined;
    if (tracer) tracer.author = 0;
  }

  glyphBytes(): number | undefined {
    let bytes: number | undefined;
    if (this.family.glyphBytes) this.survivingDamage('the font', () => (bytes = this.family.glyphBytes?.()));
    return bytes;
  }

  /** Runs macros until they end or wait. */
  runMacros(): void {
    const { core } = this;
    const workBefore = core.screen.work;
    for (let commands = 0; this.isBusy && !this.isWaiting; ) {
      const running = this.stack.at(-1);
      if (!running) this.call(core.queue.shift() as MacroCall);
      else if (running.hasEnded) this.stack.pop();
      else if (++commands > BUDGET.commands) this.abandon(`${grouped(BUDGET.commands)} commands`);
      else if (core.screen.work - workBefore > BUDGET.pixels) this.abandon(`drawing ${grouped(BUDGET.pixels)} pixels`);
      else this.step(running);
    }
  }

  abandon(budget: string): void {
    const macro = this.stack[0] ?? this.core.queue[0];
    if (macro) this.core.board.warn(`${labelOf({ ...macro, page: 0 })} seems endless, and was stopped after ${budget}`);
    this.stack.length = 0;
    this.core.queue.length = 0;
    this.waitsUntil = 0;
  }
}
