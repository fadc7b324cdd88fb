import { createHash } from 'node:crypto';
import { decodeMacro } from '../../displays/commands/decode.js';
import { type Address, isMacroKind, isSystemMacro, labelOf, type MacroKind } from '../../displays/kinds.js';
import type { Picture } from '../../formats/picture.js';
import type { StoredProgram } from '../../image/read-image.js';
import type { Mistake } from '../display/core.js';
import type { VirtualDisplay } from '../display/display.js';
import { reportMistake, switchOn, type WarningOptions } from './run-script.js';

export interface Screen {
  /** Such as `power-on` or `touch macro 5`. */
  label: string;
  /** The macro that draws it. Undefined for the screen after power-on. */
  macro?: Address;
  page: number;
  /** Runs the display again, which gives the same picture. Keeping all the pictures would take too much memory. */
  draw: () => Picture;
}

interface Candidate extends Screen {
  fingerprint: string;
  /** Whether it is a complete screen, and not just a change to the previous one. */
  standsAlone: boolean;
  /** The macro, if it draws only a part of the screen and is not a helper. */
  part?: Address;
  /** What the display has reported since it was switched on. */
  mistakes: Mistake[];
}

/** What the display shows after power-on, or after power-on and one macro. */
export interface MacroScreen extends Candidate {
  /** Whether it counts as a screen, even if it repeats an earlier one. */
  isScreen: boolean;
  /** Whether `allScreens` lists it. */
  isListed: boolean;
}

/** A macro that paints this much of the screen makes a screen of its own. */
const SCREEN_SHARE = 0.5;

/** Macros whose callers always draw more afterwards, such as a common header. They do not make a complete screen. */
function helperMacros({ target, entries }: StoredProgram): Set<string> {
  const [early, last] = [new Set<string>(), new Set<string>()];
  for (const { data } of entries.filter(({ kind }) => isMacroKind(kind))) {
    decodeMacro(target, data).forEach((item, index, all) => {
      if ('command' in item && item.command.calls)
        (index === all.length - 1 ? last : early).add(`${item.command.calls} ${item.values[0]}`);
    });
  }
  return new Set([...early].filter((key) => !last.has(key)));
}

const fingerprintOf = (display: VirtualDisplay): string =>
  createHash('sha1').update(display.render().rgba).digest('hex');

/** The display after power-on and one macro, and the count of pixels that the macro painted. */
function afterMacro(
  program: StoredProgram,
  page: number,
  { kind, number }: Address,
): { display: VirtualDisplay; painted: number; mistakes: Mistake[] } {
  const mistakes: Mistake[] = [];
  const display = switchOn(program, page, { onMistake: (mistake) => mistakes.push(mistake) });
  const { core } = display.firmware;
  const before = core.screen.work;
  core.page = page;
  display.runMacro(kind as MacroKind, number);
  display.finishMacros();
  return { display, painted: core.screen.work - before, mistakes };
}

function withoutRepeats(candidates: readonly Candidate[]): Candidate[] {
  const firsts = new Map<string, Candidate>();
  for (const each of candidates) if (!firsts.has(each.fingerprint)) firsts.set(each.fingerprint, each);
  return [...firsts.values()];
}

function screensOfPage(
  program: StoredProgram,
  page: number,
  helpers: Set<string>,
  onWarning: (message: string) => void,
): MacroScreen[] {
  const { target, entries } = program;
  const mistakes: Mistake[] = [];
  const start = switchOn(program, page, { onWarning, onMistake: (mistake) => mistakes.push(mistake) });
  const found: Candidate[] = [];
  if (page === 0 || start.firmware.core.page === page) {
    const draw = (): Picture => switchOn(program, page).render();
    found.push({ label: 'power-on', page, draw, fingerprint: fingerprintOf(start), standsAlone: true, mistakes });
  }
  const usable = entries.filter((entry) => entry.page === 0 || entry.page === page);
  const callable = usable.filter(({ kind }) => isMacroKind(kind) && !isSystemMacro(kind));
  const macros = new Map(callable.map((entry) => [`${entry.kind} ${entry.number}`, entry]));
  for (const [key, macro] of macros) {
    const { display, painted, mistakes } = afterMacro(program, page, macro);
    // A key that chooses another language shows that page's screen.
    if (display.firmware.core.page !== page) continue;
    const isLarge = painted >= SCREEN_SHARE * target.width * target.height;
    found.push({
      label: labelOf({ ...macro, page: 0 }),
      macro: { kind: macro.kind, number: macro.number, page },
      page,
      draw: (): Picture => afterMacro(program, page, macro).display.render(),
      fingerprint: fingerprintOf(display),
      standsAlone: isLarge && !helpers.has(key),
      part: painted > 0 && !isLarge && !helpers.has(key) ? macro : undefined,
      mistakes,
    });
  }
  const screens = withoutRepeats(found.filter(({ standsAlone }) => standsAlone));
  // Where no macro makes a whole screen, every macro that changes anything is shown.
  const showsParts = screens.length <= 1;
  const listed = showsParts ? withoutRepeats([...screens, ...found]) : screens;
  return [...new Set([...listed, ...found])].map((each) => ({
    ...each,
    isScreen: each.standsAlone || showsParts,
    isListed: listed.includes(each),
  }));
}

/** The result of each macro, in each page that holds anything. */
export function macroScreens(program: StoredProgram, onWarning: (message: string) => void): MacroScreen[] {
  const pages = [...new Set([0, ...program.entries.map(({ page }) => page)])].sort((a, b) => a - b);
  const helpers = helperMacros(program);
  return pages.flatMap((page) => screensOfPage(program, page, helpers, onWarning));
}

/** Each screen that a macro draws after power-on, in each page that holds anything. Each mistake is reported once. */
export function allScreens(program: StoredProgram, options: WarningOptions): Screen[] {
  const screens = macroScreens(program, options.onWarning).filter(({ isListed }) => isListed);
  const reported = new Set<string>();
  for (const { label, page, mistakes } of screens) {
    for (const mistake of mistakes.filter(({ message }) => !reported.has(message))) {
      reported.add(mistake.message);
      reportMistake(mistake, `after ${label}${page > 0 ? ` on page ${page}` : ''}`, options);
    }
  }
  return screens;
}
