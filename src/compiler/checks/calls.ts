import { range } from '../../support/numbers.js';
import { type Address, CALL_LEVELS, keyOf, labelOf, STARTUP_MACRO_KINDS } from '../../targets/kinds.js';
import type { Target } from '../../targets/target.js';
import type { Checked } from '../build.js';
import type { Definition, PlacedInstruction } from '../definitions.js';

/** What running a macro from one page comes to. */
interface Outcome {
  /** The longest chain of calls that starts with it. */
  chain: Definition[];
  firstCall?: PlacedInstruction;
  endless: boolean;
  pageAfter: number;
  /** The macros that it has disabled (true) or enabled (false) so far. */
  locks: Map<string, boolean>;
}

/** Beyond this the chain is too deep in any case, and following it would only strain our own stack. */
const DEEPEST = 300;

export function startupMacros(build: Checked, target: Target): Definition[] {
  const kinds = target.family === 'kit' ? (['macro'] as const) : STARTUP_MACRO_KINDS;
  return kinds.flatMap((kind) => build.definitions.visible(kind, 0, 0) ?? []);
}

const lockOf = ({ kind, number }: Pick<Address, 'kind' | 'number'>): string => `${kind} ${number}`;

/** The macros that #ML or #MU names. */
function spanOf({ commands }: Target, [type, first, last]: readonly number[]): string[] {
  const letter = String.fromCharCode(type).toUpperCase();
  return [...commands.values()].flatMap(({ letters, calls: kind }) =>
    kind && (letter === 'A' || letter === letters[1])
      ? range(first, last).map((number) => lockOf({ kind, number }))
      : [],
  );
}

class CallGraph {
  private readonly outcomes = new Map<string, Outcome>();
  private readonly stack: { key: string; outcome: Outcome }[] = [];
  readonly called = new Set<Definition>();

  constructor(
    private readonly build: Checked,
    private readonly target: Target,
  ) {}

  follow(macro: Definition, page: number): Outcome {
    const key = `${keyOf(macro)} ${page}`;
    const known = this.outcomes.get(key);
    if (known) return known;
    const outcome: Outcome = { chain: [macro], endless: false, pageAfter: page, locks: new Map() };
    if (this.stack.length > DEEPEST) return outcome;
    this.stack.push({ key, outcome });
    let savedPage = page;
    for (const instruction of macro.macro?.instructions ?? []) {
      const { command, values } = instruction;
      if (command.letters === 'MK') outcome.pageAfter = values[0] & 15;
      else if (command.letters === 'MW') savedPage = outcome.pageAfter;
      else if (command.letters === 'MR') outcome.pageAfter = savedPage;
      else if (command.letters === 'ML' || command.letters === 'MU')
        for (const each of spanOf(this.target, values)) outcome.locks.set(each, command.letters === 'ML');
      const callee = command.calls && this.build.definitions.visible(command.calls, values[0], outcome.pageAfter);
      if (callee && !outcome.locks.get(lockOf(callee))) this.call(instruction, callee, outcome);
    }
    this.stack.pop();
    this.outcomes.set(key, outcome);
    return outcome;
  }

  private call(instruction: PlacedInstruction, callee: Definition, outcome: Outcome): void {
    const start = this.stack.findIndex(({ key }) => key === `${keyOf(callee)} ${outcome.pageAfter}`);
    if (start >= 0) {
      const cycle = this.stack.slice(start).map((frame) => frame.outcome);
      const locks = new Map(cycle.flatMap((each) => [...each.locks]));
      if (cycle.some(({ chain }) => locks.get(lockOf(chain[0])))) return;
      outcome.endless = true;
      const message = `recursion: this runs ${labelOf(callee)}, which is already running`;
      this.build.reporter.warn(
        'recursion',
        instruction.place,
        message,
        'macros have no conditions, so this never ends; repeat with #MA or #MD',
      );
      return;
    }
    this.called.add(callee);
    const inner = this.follow(callee, outcome.pageAfter);
    outcome.pageAfter = inner.pageAfter;
    for (const [each, isLocked] of inner.locks) outcome.locks.set(each, isLocked);
    outcome.endless ||= inner.endless;
    if (inner.chain.length >= outcome.chain.length)
      Object.assign(outcome, { chain: [outcome.chain[0], ...inner.chain], firstCall: instruction });
  }
}

export function checkCalls(
  build: Checked,
  target: Target,
  macros: readonly Definition[],
  pages: readonly number[],
): void {
  const graph = new CallGraph(build, target);
  for (const macro of startupMacros(build, target)) {
    if (!graph.follow(macro, 0).endless) continue;
    const fix = 'end the loop; a display that is locked starts without this macro while its DPOM pin is low';
    build.reporter.warn(
      'endless-startup',
      macro.place,
      `the ${labelOf(macro)} never ends, so the display would take no commands, not even an upload`,
      fix,
    );
  }
  const callers = macros.filter(({ macro }) => macro?.instructions.some(({ command }) => command.calls));
  const outcomes = pages.flatMap((page) => runnableOn(build, callers, page).map((macro) => graph.follow(macro, page)));
  for (const { chain, firstCall } of outcomes) {
    if (chain.length <= CALL_LEVELS || !firstCall || graph.called.has(chain[0])) continue;
    const shown = chain
      .slice(0, CALL_LEVELS + 1)
      .map(labelOf)
      .join(' -> ');
    build.reporter.warn(
      'call-depth',
      firstCall.place,
      `macros nest more than ${CALL_LEVELS} levels deep: ${shown}`,
      'call some of them one after the other',
    );
  }
}

export function runnableOn(build: Checked, macros: readonly Definition[], page: number): Definition[] {
  return macros.filter(
    (macro) =>
      macro.page === page || (macro.page === 0 && build.definitions.visible(macro.kind, macro.number, page) === macro),
  );
}
