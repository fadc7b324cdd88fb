/**
 * The one walk through a program's macros. It follows them as a display would, from every place where one can start
 * and on every page, and lists each command with the state in force. The checks read this list, and follow no calls
 * or strings themselves.
 */
import { FLOW_AT_RESET, flowAfter, startupKindsOf } from '../../../displays/rules/macro-flow.js';
import { fontCommand, type Settings, settingsAtReset, type TextUse } from '../../../displays/rules/text-state.js';
import type { Target } from '../../../displays/targets/target.js';
import type { Definition, Definitions, PlacedInstruction } from '../../program/definitions.js';
import { type ExpandedText, TextExpander } from './expanded-text.js';
import { type Call, type CommandRun, MacroFollower, type State, type Steps, UNKNOWN_PAGE } from './macro-follower.js';

/** One command, in one state in which it can run. */
export interface Visit extends CommandRun {
  /** What the command draws, if it draws text. */
  text?: ExpandedText;
  /** What the command writes to the terminal. */
  terminalText?: ExpandedText;
}

export interface Walk {
  /** In the order in which they run. A macro that is called again in the same state is not listed again. */
  visits: Visit[];
  /** For each start of a macro on an idle display, all its visits in order, with those of every macro that it calls. */
  runs: Visit[][];
  /** Every text, once for each page on which it shows strings. This includes strings and macros that nothing uses. */
  texts: ExpandedText[];
  /** The fonts that may be in force where a visit's font is unknown. */
  possibleFonts: Record<TextUse, number[]>;
  /** For each endless loop, the call that closes it. */
  recursiveCalls: Call[];
  endlessStartups: Definition[];
  /** Chains of calls, from a macro that no other calls down to the call that is too deep to run. */
  deepChains: Call[][];
}

/** The settings that a host commonly changes before it runs a macro. */
const HOST_SETTINGS = ['F', 'ZF', 'AF', 'NF', 'ZZ', 'AZ', 'ZY', 'AY', 'ZJ', 'AE'];

/** What still holds of the state after start-up whenever a later macro begins, because no command changes it. */
function lastingState(target: Target, afterStartup: State, instructions: readonly PlacedInstruction[]): State {
  const settings = { ...afterStartup.settings };
  let { flow } = afterStartup;
  for (const instruction of instructions) {
    const { command, values } = instruction;
    const differs = settings[command.letters]?.some((value, index) => index < values.length && value !== values[index]);
    if (differs) settings[command.letters] = undefined;
    if (command.letters === 'MU') flow = flowAfter(target, flow, instruction);
  }
  return { flow, settings };
}

/** Another macro may have saved any page. Since every page is tried, taking the current one covers them all. */
function onPage({ flow, settings }: State, page: number): State {
  return { flow: { ...flow, page, savedPage: page }, settings };
}

/** For a macro that only the host runs. The host may first choose fonts or a page, or enable macros. */
function stateAfterHost({ settings }: State, page: number): State {
  const unknown = HOST_SETTINGS.filter((letters) => letters in settings).map((letters) => [letters, undefined]);
  return onPage(
    { flow: FLOW_AT_RESET, settings: { ...settings, ...Object.fromEntries(unknown) } },
    page === 0 ? UNKNOWN_PAGE : page,
  );
}

/** The first operand of each command with these letters. */
export function firstOperands(instructions: readonly PlacedInstruction[], letters: string): number[] {
  return instructions.filter(({ command }) => command.letters === letters).map(({ values }) => values[0]);
}

function possibleFonts(
  target: Target,
  afterStartup: Settings,
  instructions: readonly PlacedInstruction[],
): Walk['possibleFonts'] {
  const fontsFor = (use: TextUse): number[] => {
    const letters = fontCommand(target, use);
    return [...new Set([...(afterStartup[letters]?.slice(0, 1) ?? []), ...firstOperands(instructions, letters)])];
  };
  return { Z: fontsFor('Z'), A: fontsFor('A'), N: fontsFor('N') };
}

/** Bounds the time on programs whose calls fan out, where a run is far longer than the list of visits. */
const MAX_RUN_VISITS = 1_000_000;

function runsOf(started: Iterable<Steps>): Visit[][] {
  let left = MAX_RUN_VISITS;
  const append = (run: Visit[], steps: Steps): Visit[] => {
    for (const step of steps) {
      if (--left < 0) break;
      if (Array.isArray(step)) append(run, step);
      else run.push(step);
    }
    return run;
  };
  return Array.from(started, (steps) => append([], steps));
}

/** `instructions` are those of all macros. */
export function walkMacros(target: Target, definitions: Definitions, instructions: readonly PlacedInstruction[]): Walk {
  const { all } = definitions;
  const follower = new MacroFollower(target, definitions);
  const atReset = { flow: FLOW_AT_RESET, settings: settingsAtReset(target) };
  const startups = startupKindsOf(target).flatMap((kind) => definitions.visible(kind, 0, 0) ?? []);
  const startupResults = startups.map((macro) => follower.start(macro, atReset));
  const afterStartup = startupResults[0]?.state ?? atReset;
  const lasting = lastingState(target, afterStartup, instructions);

  const chosenPages = instructions
    .filter(({ command }) => command.letters === 'MK')
    .map((instruction) => flowAfter(target, FLOW_AT_RESET, instruction).page);
  const pages = [...new Set([0, ...all.map(({ page }) => page), ...chosenPages])].sort((a, b) => a - b);
  const showsPageZero = chosenPages.includes(0) || afterStartup.flow.page === 0;
  const shownPages = pages.filter((page) => page > 0 || showsPageZero);
  const macros = all.filter(({ macro }) => macro?.instructions.length);
  const runsOn = (macro: Definition, page: number): boolean =>
    macro.page === page || (macro.page === 0 && definitions.visible(macro.kind, macro.number, page) === macro);
  const macrosByPage = new Map(pages.map((page) => [page, macros.filter((macro) => runsOn(macro, page))]));
  const macrosOn = (page: number): Definition[] => macrosByPage.get(page) ?? [];

  // A normal macro that others call gets its state from them. One that no command names is there for the host.
  const called = new Set<number>();
  const named = new Set<number>();
  for (const { command, values, references } of instructions) {
    if (command.calls === 'macro') called.add(values[0]);
    for (const { kind, number } of references) if (kind === 'macro') named.add(number);
  }
  for (const page of shownPages) {
    const [afterEvent, afterHost] = [onPage(lasting, page), stateAfterHost(lasting, page)];
    for (const macro of macrosOn(page)) {
      const isNormal = macro.kind === 'macro';
      if (startups.includes(macro) || (isNormal && called.has(macro.number))) continue;
      follower.start(macro, isNormal && !named.has(macro.number) ? afterHost : afterEvent);
    }
    // The host or a key may choose another page and then run what start-up ran.
    for (const macro of startups) follower.start(macro, onPage(atReset, page));
  }

  // The host can also run a macro that no call has reached, such as one that is disabled wherever it is called.
  for (const page of shownPages)
    for (const macro of macrosOn(page))
      if (!follower.hasRun(macro)) follower.start(macro, stateAfterHost(lasting, page));
  const expander = new TextExpander(definitions, [...new Set(firstOperands(instructions, 'ST'))]);
  const visits: Visit[] = [...follower.commands];
  for (const visit of visits) {
    visit.text = expander.textOf(visit);
    visit.terminalText = expander.terminalTextOf(visit);
  }
  const runs = runsOf(follower.started);

  // A macro's text need not suit a page on which nothing calls it, but a loop there would still lock the display.
  for (const page of pages)
    for (const macro of macrosOn(page))
      if (!follower.hasRun(macro, page) && macro.macro?.instructions.some(({ command }) => command.calls))
        follower.start(macro, stateAfterHost(lasting, page));

  return {
    visits,
    runs,
    texts: expander.allTexts(),
    possibleFonts: possibleFonts(target, afterStartup.settings, instructions),
    recursiveCalls: follower.recursiveCalls,
    endlessStartups: startups.filter((_, index) => startupResults[index].isEndless),
    deepChains: follower.deepChains,
  };
}
