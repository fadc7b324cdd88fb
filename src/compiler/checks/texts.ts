import { beforeNul } from '../../support/bytes.js';
import { markupOf } from '../../targets/characters.js';
import { CALL_LEVELS, keyOf } from '../../targets/kinds.js';
import type { Target } from '../../targets/target.js';
import type { Checked } from '../build.js';
import { reportLacking } from '../characters/advice.js';
import type { Definition, PlacedInstruction } from '../definitions.js';
import { runnableOn, startupMacros } from './calls.js';
import { Surroundings } from './surroundings.js';
import { TextFit } from './text-fit.js';
import { drawsText } from './text-room.js';
import { afterHost, fontChoices, type Settings, settingsAtReset, settledSettings } from './text-settings.js';
import { checkWriting } from './writing.js';

/** Bounds the time on programs whose calls fan out into ever new settings. */
const MOST_STEPS = 2_000_000;

/** Runs macros on paper, following the settings that shape text. */
class TextWalk {
  private readonly walked = new Map<string, Settings>();
  private steps = 0;

  constructor(
    private readonly build: Checked,
    private readonly fit: TextFit,
    private readonly surroundings: Surroundings,
  ) {}

  /** Gives the settings after the macro. */
  run(macro: Definition, before: Settings, level = 1): Settings {
    const settings = { ...before };
    let savedPage = settings.MK;
    for (const instruction of macro.macro?.instructions ?? []) {
      if (this.steps++ > MOST_STEPS) break;
      const { command, values } = instruction;
      const page = (settings.MK?.[0] ?? 0) & 15;
      this.surroundings.check(instruction, settings);
      if (command.letters in settings) settings[command.letters] = values;
      else if (command.letters === 'MW') savedPage = settings.MK;
      else if (command.letters === 'MR') settings.MK = savedPage;
      else if (command.letters === 'E') this.fit.checkGlyph(instruction, settings);
      else if (drawsText(instruction)) this.fit.check(instruction, settings, page);
      else if (command.calls && level < CALL_LEVELS) {
        const callee = this.build.definitions.visible(command.calls, values[0], page);
        if (callee) Object.assign(settings, this.call(callee, settings, level + 1));
      }
    }
    return settings;
  }

  private call(macro: Definition, settings: Settings, level: number): Settings {
    const key = `${keyOf(macro)} ${Object.values(settings).join(' ')}`;
    const after = this.walked.get(key) ?? this.run(macro, settings, level);
    this.walked.set(key, after);
    return after;
  }
}

/** What needs no settings, for every text whether or not a macro reaches it. */
function checkEachText({ definitions, reporter }: Checked, target: Target, fit: TextFit): void {
  const { all } = definitions;
  const fonts = [...new Set(all.filter(({ kind }) => kind === 'font').map(({ number }) => number))];
  for (const definition of all) {
    const { page, place, text, macro, lacking } = definition;
    if (lacking) reportLacking(reporter, place, lacking);
    const instructions = macro?.instructions ?? [];
    for (const instruction of instructions) if (instruction.command.letters === 'ZT') fit.checkTerminal(instruction);
    for (const drawn of text ? [{ data: beforeNul(definition.data), text, place }] : instructions.filter(drawsText)) {
      checkWriting(reporter, drawn.text, markupOf(target));
      fit.checkUnmet(drawn.data, drawn.text, page, drawn.place, fonts);
    }
  }
}

/** Checks every text on every page that can be chosen, wherever its font is certain. */
export function checkTexts(
  build: Checked,
  target: Target,
  macros: readonly Definition[],
  instructions: readonly PlacedInstruction[],
  pages: readonly number[],
  chosenPages: readonly number[],
): void {
  const fit = new TextFit(build, target);
  const walk = new TextWalk(build, fit, new Surroundings(build, target, instructions));
  const startup = startupMacros(build, target);
  const [afterStartup = settingsAtReset(target)] = startup.map((macro) => walk.run(macro, settingsAtReset(target)));
  fit.choices = fontChoices(target, afterStartup, instructions);
  const settled = settledSettings(afterStartup, instructions);
  // A macro that others call has their settings, and is checked through them.
  const called = new Set(
    instructions.filter(({ command }) => command.calls === 'macro').map(({ values }) => values[0]),
  );
  const roots = macros.filter(
    (macro) => !startup.includes(macro) && !(macro.kind === 'macro' && called.has(macro.number)),
  );
  const named = new Set(
    instructions
      .flatMap(({ references }) => references)
      .flatMap(({ kind, number }) => (kind === 'macro' ? number : [])),
  );
  const isHosts = ({ kind, number }: Definition): boolean => kind === 'macro' && !named.has(number);
  const showsPageZero = chosenPages.includes(0) || (afterStartup.MK?.[0] ?? 0) === 0;
  for (const page of pages.filter((each) => each > 0 || showsPageZero)) {
    const settings = { ...settled, MK: [page] };
    for (const macro of runnableOn(build, roots, page))
      walk.run(macro, isHosts(macro) ? afterHost(settings) : settings);
    // The host or a key may choose another page and then run what start-up ran.
    for (const macro of startup) if (pages.length > 1) walk.run(macro, { ...settingsAtReset(target), MK: [page] });
  }
  checkEachText(build, target, fit);
}
