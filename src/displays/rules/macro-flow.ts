/**
 * The display's rules for which macro runs next: pages, disabled macros, nested calls and start-up.
 * The compiler's checks, `edipc send` and the simulator all follow macros with these functions.
 */
import { CALL_LEVELS, type MacroKind, PAGES, STARTUP_MACRO_KINDS } from '../kinds.js';
import type { Command, Target } from '../targets/target.js';

/** What decides which macro a call runs. A state never changes: each command gives a new one. */
export interface FlowState {
  /** Chosen with #MK. */
  readonly page: number;
  /** Saved with #MW and restored with #MR. There is one for the whole display, not one for each macro. */
  readonly savedPage: number;
  /** For each kind of macro, bit n is set while #ML has disabled macro n. This holds on every page. */
  readonly disabled: Readonly<Partial<Record<MacroKind, bigint>>>;
}

export const FLOW_AT_RESET: FlowState = { page: 0, savedPage: 0, disabled: {} };

type FlowRule = (state: FlowState, values: readonly number[], target: Target) => FlowState;

/** `#ML 'T',3,5` names touch macros 3 to 5, because #MT runs touch macros. The letter A names all kinds. */
function switchMacros(disables: boolean): FlowRule {
  return (state, [type, first, last], target) => {
    if (first > last) return state;
    const letter = String.fromCharCode(type).toUpperCase();
    const span = (1n << BigInt(last + 1)) - (1n << BigInt(first));
    const disabled = { ...state.disabled };
    for (const { letters, calls: kind } of target.commands.values()) {
      if (!kind || (letter !== 'A' && letter !== letters[1])) continue;
      const before = disabled[kind] ?? 0n;
      disabled[kind] = disables ? before | span : before & ~span;
    }
    return { ...state, disabled };
  };
}

/** The commands that change the state, by their letters. */
export const FLOW_RULES: Readonly<Record<string, FlowRule>> = {
  MK: (state, [page]) => ({ ...state, page: page % PAGES }),
  MW: (state) => ({ ...state, savedPage: state.page }),
  MR: (state) => ({ ...state, page: state.savedPage }),
  ML: switchMacros(true),
  MU: switchMacros(false),
};

/** The state after any command. It is the same object if the command has nothing to do with the flow. */
export function flowAfter(
  target: Target,
  state: FlowState,
  { command, values }: { command: Command; values: readonly number[] },
): FlowState {
  return FLOW_RULES[command.letters]?.(state, values, target) ?? state;
}

export function canChangePage({ letters }: Command): boolean {
  return letters === 'MK' || letters === 'MR';
}

/** A disabled macro does not run, whether a command, a key or a timer asks for it. */
export function isDisabled({ disabled }: FlowState, kind: MacroKind, number: number): boolean {
  const bits = disabled[kind];
  return bits !== undefined && (bits >> BigInt(number)) % 2n === 1n;
}

/** Two states have the same key if they are equal. */
export function flowKey({ page, savedPage, disabled }: FlowState): string {
  const kinds = Object.entries(disabled).flatMap(([kind, bits]) => (bits ? `${kind}${bits.toString(32)}` : []));
  return `${page} ${savedPage} ${kinds.sort()}`;
}

/** A display looks for a macro, a string or an object on the current page first, and then on page 0. */
export function findOnPage<T>(page: number, storedOn: (page: number) => T | undefined): T | undefined {
  return storedOn(page) ?? (page === 0 ? undefined : storedOn(0));
}

/** The kinds of macro that can start a display, the one for power-on first. The macro's number is always 0. */
export function startupKindsOf(target: Target): readonly MacroKind[] {
  return target.startsWithMacro0 ? ['macro'] : STARTUP_MACRO_KINDS;
}

/**
 * The macros that stay running beneath a macro that is called, or undefined if the call nests too deep to run.
 * `running` starts with the outermost macro, and `hasEnded` says that the call was a macro's last command.
 *
 * The datasheets warn of endless loops, so we infer that a macro which ends by starting again uses no new level.
 */
export function callersAfterCall<T extends { hasEnded: boolean }>(
  running: readonly T[],
  isCalledMacro: (macro: T) => boolean,
): T[] | undefined {
  const earlier = running.findIndex(isCalledMacro);
  const startsAgain = earlier >= 0 && running.slice(earlier).every(({ hasEnded }) => hasEnded);
  const callers = running.slice(0, startsAgain ? earlier : running.length);
  return callers.length < CALL_LEVELS ? callers : undefined;
}
