import { canChangePage } from '../../displays/rules/macro-flow.js';
import type { Definition, Definitions } from '../program/definitions.js';
import type { Needs } from './code-plan.js';
import type { CodeTables } from './code-tables.js';
import type { Typed } from './typed.js';

/**
 * The macros during which the page may change, so that their texts can be drawn with any page's fonts.
 * Every call counts, even to a disabled macro, because the host can enable it and a wrong code would draw a wrong letter.
 */
function pageChangers(macros: readonly Definition[]): Set<Definition> {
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
  add(
    constants.flat().filter((each) => !used.has(each)),
    () => true,
  );
  const instructions = all.flatMap(({ macro }) => macro?.instructions ?? []);
  return {
    pages,
    regions: all.flatMap(({ automaticCodes }) => automaticCodes ?? []),
    reserved: new Set(instructions.filter(({ command }) => command.letters === 'ST').map(({ values }) => values[0])),
  };
}
