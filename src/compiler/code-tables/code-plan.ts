import { canChangePage } from '../../displays/rules/macro-flow.js';
import { cp1252Code } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import { range, sum } from '../../support/numbers.js';
import type { Definition, Definitions } from '../program/definitions.js';
import type { CodeTables } from './code-tables.js';
import type { Typed } from './typed.js';

/** The code of each character above ASCII. */
export type PageCodes = ReadonlyMap<string, number>;
/** The codes of page 0, and of each page that needs others. */
export type CodePlan = ReadonlyMap<number, PageCodes>;

interface PageNeeds {
  characters: ReadonlySet<string>;
  /** The characters of texts that page 0 shows too. They must have the same codes as on page 0. */
  shared: ReadonlySet<string>;
}

interface Needs {
  /** Page 0 comes first. */
  pages: ReadonlyMap<number, PageNeeds>;
  /** The codes that each WinFont's regions cover. */
  regions: readonly ReadonlySet<number>[];
  /** Codes that control the display, such as the string code. */
  reserved: ReadonlySet<number>;
}

/** A font with fewer codes above ASCII than this is not for text. It may hold just digits and a degree sign. */
const TEXT_FONT_CODES = 32;

export function codesOn(plan: CodePlan, page: number): PageCodes {
  return plan.get(page) ?? plan.get(0) ?? new Map();
}

export function samePlans(a: CodePlan, b: CodePlan): boolean {
  const written = (plan: CodePlan): string =>
    JSON.stringify([...plan].map(([page, codes]) => [page, [...codes].sort()]));
  return written(a) === written(b);
}

class Allotment {
  /** The codes that can be given out. Those that most text fonts cover come first. */
  private readonly codes: number[];
  /** The codes that at least one font covers. */
  readonly drawn: Set<number>;

  constructor({ regions, reserved }: Needs) {
    const usable = range(128, 255).filter((code) => !reserved.has(code));
    const sizes = regions.map((region) => usable.filter((code) => region.has(code)).length);
    const merit = (code: number): number =>
      sum(
        regions.map((region, font) => (!region.has(code) ? 0 : sizes[font] >= TEXT_FONT_CODES ? regions.length : -1)),
      );
    this.drawn = new Set(usable.filter((code) => regions.some((region) => region.has(code))));
    const isDrawn = (code: number): number => Number(this.drawn.has(code));
    this.codes = usable.sort((a, b) => isDrawn(b) - isDrawn(a) || merit(b) - merit(a));
  }

  /** Gives each character a code, in addition to the `fixed` ones. A character keeps its CP1252 code where it can. */
  give(page: number, characters: ReadonlySet<string>, fixed: PageCodes = new Map()): PageCodes {
    if (characters.size > this.codes.length) {
      throw new InputError(
        `${page === 0 ? 'page 0' : `page ${page}, with the texts that it takes from page 0,`} needs ${characters.size} different non-ASCII characters, but there are codes for only ${this.codes.length}`,
        'use fewer different characters. On a TFT, you can give each language or group of screens its own page',
      );
    }
    const codes = new Map(fixed);
    const taken = new Set(fixed.values());
    const free = new Set(this.codes.filter((code) => !taken.has(code)));
    const waiting = (): string[] => [...characters].filter((character) => !codes.has(character)).sort();
    const take = (character: string, code: number): void => {
      if (free.delete(code)) codes.set(character, code);
    };
    for (const character of waiting()) {
      const own = cp1252Code(character) ?? 0;
      if (this.drawn.has(own) || this.drawn.size === 0) take(character, own);
    }
    for (const character of waiting()) take(character, [...free][0]);
    return codes;
  }
}

/** One set of codes for all pages where that holds every character, and otherwise a set for each. */
export function planCodes(needs: Needs): CodePlan {
  const allotment = new Allotment(needs);
  const all = new Set([...needs.pages.values()].flatMap(({ characters }) => [...characters]));
  if (all.size <= allotment.drawn.size) return new Map([[0, allotment.give(0, all)]]);
  const plan = new Map<number, PageCodes>();
  for (const [page, { characters, shared }] of needs.pages) {
    const ofPageZero = [...codesOn(plan, 0)];
    if (page > 0 && [...characters].every((character) => codesOn(plan, 0).has(character))) continue;
    const fixed = new Map(ofPageZero.filter(([character]) => shared.has(character)));
    plan.set(page, allotment.give(page, characters, fixed));
  }
  return plan;
}

/**
 * The macros during which the page may change, so that their texts can be drawn with any page's fonts.
 * Every call counts, even to a disabled macro, because the host can enable it and a wrong code would draw a wrong letter.
 */
export function pageChangers(macros: readonly Definition[]): Set<Definition> {
  const changers = new Set<Definition>();
  const changing = new Set<string>();
  const changesPage = ({ macro }: Definition): boolean | undefined =>
    macro?.instructions.some(
      ({ command, values }) => canChangePage(command) || changing.has(`${command.calls} ${values[0]}`),
    );
  for (let known = -1; known < changers.size; ) {
    known = changers.size;
    for (const macro of macros.filter(changesPage)) {
      changers.add(macro);
      changing.add(`${macro.kind} ${macro.number}`);
    }
  }
  return changers;
}

/** What the texts of a pass need from `CodeTable: "auto"`. `constants` are the characters of each string constant. */
export function needsOf({ uses }: CodeTables, definitions: Definitions, constants: readonly Typed[][]): Needs {
  const { all } = definitions;
  const numbers = [0, ...all.map(({ page }) => page), ...uses.flatMap(({ page }) => (page === 'all' ? [] : [page]))];
  const pages = new Map(
    numbers.sort((a, b) => a - b).map((page) => [page, { characters: new Set<string>(), shared: new Set<string>() }]),
  );
  const add = (characters: readonly Typed[], isOn: (page: number) => boolean): void => {
    for (const [page, needs] of pages) {
      for (const { character } of isOn(page) ? characters : []) {
        needs.characters.add(character);
        if (isOn(0)) needs.shared.add(character);
      }
    }
  };
  const changers = pageChangers(all);
  for (const { characters, page, definition } of uses) {
    if (page === 'all' || (definition && changers.has(definition))) add(characters, () => true);
    else if (!definition) add(characters, (each) => each === page);
    else add(characters, (each) => definitions.visible(definition.kind, definition.number, each) === definition);
  }
  // A constant that no line uses is there for the firmware, which may send it on any page.
  const used = new Set(uses.flatMap(({ characters }) => characters));
  const unused = constants.flat().filter((each) => !used.has(each));
  add(unused, () => true);
  const instructions = all.flatMap(({ macro }) => macro?.instructions ?? []);
  return {
    pages,
    regions: all.flatMap(({ automaticCodes }) => automaticCodes ?? []),
    reserved: new Set(instructions.filter(({ command }) => command.letters === 'ST').map(({ values }) => values[0])),
  };
}
