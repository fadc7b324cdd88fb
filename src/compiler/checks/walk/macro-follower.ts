import { keyOf, type MacroKind } from '../../../displays/kinds.js';
import {
  callersAfterCall,
  type FlowState,
  flowAfter,
  flowKey,
  isDisabled,
} from '../../../displays/rules/macro-flow.js';
import { applySetting, type Settings } from '../../../displays/rules/text-state.js';
import type { Target } from '../../../displays/targets/target.js';
import type { Definition, Definitions, PlacedInstruction } from '../../program/definitions.js';

/** What the checks know of a display between two commands. */
export interface State {
  flow: FlowState;
  settings: Readonly<Settings>;
}

/** Stands for a page that the host has chosen. #MW and #MR pass it on like any other. */
export const UNKNOWN_PAGE = -1;

export interface CommandRun {
  macro: Definition;
  instruction: PlacedInstruction;
  /** The page before the command runs. Where it is not known, page 0 is used. */
  page: number;
  isPageKnown: boolean;
  /** The settings before the command runs. */
  settings: Readonly<Settings>;
}

export interface Call {
  caller: Definition;
  instruction: PlacedInstruction;
  callee: Definition;
}

/** What one macro does: its commands, and after each call the steps of the called macro. */
export type Steps = (CommandRun | Steps)[];

interface Result {
  state: State;
  steps: Steps;
  isEndless: boolean;
  /** The calls that lead from this macro to the first call that is too deep to run. */
  deepChain?: Call[];
}

interface Frame {
  macro: Definition;
  /** Its macro, with the flow state in which that began. */
  key: string;
  hasEnded: boolean;
}

/** Bounds time and memory on programs whose calls fan out into ever new states. A call takes longer than a command. */
const MAX_WORK = 1_000_000;
const WORK_OF_CALL = 8;
/** Calls that are too deep to run are followed to this depth, only to find long loops. */
const MAX_DEPTH = 300;

const pageOf = ({ page }: FlowState): number => (page === UNKNOWN_PAGE ? 0 : page);

/** Follows macros and their calls as a display would, without drawing, and records what runs. */
export class MacroFollower {
  readonly commands: CommandRun[] = [];
  /** The steps of each macro that was started on an idle display. */
  readonly started = new Set<Steps>();
  readonly recursiveCalls: Call[] = [];
  private readonly chains: Call[][] = [];
  private readonly results = new Map<string, Result>();
  private readonly settingsKeys = new Map<State['settings'], string>();
  /** The pages on which each macro has begun. */
  private readonly pagesRun = new Map<Definition, Set<number>>();
  private readonly called = new Set<Definition>();
  private readonly callsInLoops = new Set<PlacedInstruction>();
  /** Every macro that we are inside, even those whose level the display has given up or never had. */
  private readonly path: Frame[] = [];
  /** The call that each macro of `path` is making. */
  private readonly openCalls: Call[] = [];
  private work = 0;

  constructor(
    private readonly target: Target,
    private readonly definitions: Definitions,
  ) {}

  /** A chain that starts in a called macro is left out, because it is part of its caller's chain. */
  get deepChains(): Call[][] {
    return this.chains.filter(([{ caller }]) => !this.called.has(caller));
  }

  /** Whether a macro has begun on this page, or without a page, on any. */
  hasRun(macro: Definition, page?: number): boolean {
    const pages = this.pagesRun.get(macro);
    return pages !== undefined && (page === undefined || pages.has(page));
  }

  /** Runs a macro on an idle display. */
  start(macro: Definition, state: State): Result {
    const result = this.run(macro, state, []);
    this.started.add(result.steps);
    if (result.deepChain && !result.isEndless) this.chains.push(result.deepChain);
    return result;
  }

  /** `callers` are the macros that stay running on the display. Without them, the macro is too deep to run. */
  private run(macro: Definition, state: State, callers: readonly Frame[] | undefined): Result {
    const frame: Frame = { macro, key: `${keyOf(macro)} ${flowKey(state.flow)}`, hasEnded: false };
    const resultKey = callers ? `${frame.key} ${callers.length} ${this.settingsKey(state)}` : frame.key;
    const known = this.results.get(resultKey);
    if (known) return known;
    if (callers) this.pagesRun.set(macro, (this.pagesRun.get(macro) ?? new Set<number>()).add(pageOf(state.flow)));

    const result: Result = { state, steps: [], isEndless: false };
    const instructions = macro.macro?.instructions ?? [];
    const running = callers && [...callers, frame];
    this.path.push(frame);
    for (const instruction of instructions) {
      const { calls } = instruction.command;
      this.work += calls ? WORK_OF_CALL : 1;
      if (this.work > MAX_WORK) break;
      const { flow, settings } = result.state;
      const isPageKnown = flow.page !== UNKNOWN_PAGE;
      if (running) {
        const command = { macro, instruction, page: pageOf(flow), isPageKnown, settings };
        this.commands.push(command);
        result.steps.push(command);
      }
      frame.hasEnded = instruction === instructions.at(-1);
      const callee = calls && this.findCallee(flow, calls, instruction.values[0]);
      if (callee) this.call({ caller: macro, instruction, callee }, result, running);
      else result.state = this.stateAfter(result.state, instruction);
    }
    this.path.pop();
    this.results.set(resultKey, result);
    return result;
  }

  /** Equal settings have the same key. It is remembered, because most macros begin with the very same settings. */
  private settingsKey({ settings }: State): string {
    const key = this.settingsKeys.get(settings) ?? Object.values(settings).join(' ');
    this.settingsKeys.set(settings, key);
    return key;
  }

  /** Earlier commands keep their state, so a change makes a new one. */
  private stateAfter(state: State, instruction: PlacedInstruction): State {
    const flow = flowAfter(this.target, state.flow, instruction);
    if (flow !== state.flow) return { flow, settings: state.settings };
    if (!(instruction.command.letters in state.settings)) return state;
    const settings = { ...state.settings };
    applySetting(settings, instruction);
    return { flow, settings };
  }

  private findCallee(flow: FlowState, kind: MacroKind, number: number): Definition | undefined {
    return isDisabled(flow, kind, number) ? undefined : this.definitions.visible(kind, number, pageOf(flow));
  }

  /** Adds what a call does to the result of its caller. */
  private call(call: Call, result: Result, running: readonly Frame[] | undefined): void {
    this.openCalls.push(call);
    if (this.closesLoop(call, result.state.flow)) result.isEndless = true;
    else if (this.path.length < MAX_DEPTH) {
      this.called.add(call.callee);
      const callers = running && callersAfterCall(running, ({ macro }) => macro === call.callee);
      const inner = this.run(call.callee, result.state, callers);
      result.isEndless ||= inner.isEndless;
      if (callers) {
        result.state = inner.state;
        result.steps.push(inner.steps);
        if (inner.deepChain) result.deepChain ??= [call, ...inner.deepChain];
      } else result.deepChain ??= [call];
    }
    this.openCalls.pop();
  }

  /** Macros have no conditions, so a macro that is called from within itself in the same flow state never ends. */
  private closesLoop(call: Call, flow: FlowState): boolean {
    const key = `${keyOf(call.callee)} ${flowKey(flow)}`;
    const start = this.path.findIndex((frame) => frame.key === key);
    if (start < 0) return false;
    // A loop can be entered at any of its macros, but is reported once.
    const loop = new Set(this.openCalls.slice(start).map(({ instruction }) => instruction));
    const isNew = !this.callsInLoops.has(call.instruction);
    for (const instruction of loop) this.callsInLoops.add(instruction);
    // The state may repeat only in the second round, so go back to where a macro of the loop first ran again.
    const runsAgain = ({ instruction, callee }: Call, depth: number): boolean =>
      loop.has(instruction) && this.path.findIndex(({ macro }) => macro === callee) <= depth;
    if (isNew) this.recursiveCalls.push(this.openCalls.find(runsAgain) ?? call);
    return true;
  }
}
