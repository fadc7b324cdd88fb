// Finds the objects and screens that look different in two programs.

import { type Address, isObjectKind, keyOf, nounOf } from '../../displays/kinds.js';
import { entriesNotIn } from '../../image/inspect/compare.js';
import type { StoredObject } from '../../image/inspect/object-pictures.js';
import type { StoredEntry, StoredProgram } from '../../image/read-image.js';
import { groupBy } from '../../support/numbers.js';
import { type MacroScreen, macroScreens } from '../script/all-screens.js';
import { NO_NAMES, type SourceNames } from '../script/names.js';
import type { Change } from './change-sheets.js';
import { objectChange } from './object-change.js';

type Pair<Item> = [before: Item | undefined, after: Item | undefined];

export type Names = readonly [before: SourceNames, after: SourceNames];

/** Each item with the one that has the same key on the other side, if there is one. */
function pairUp<Item>(before: readonly Item[], after: readonly Item[], key: (item: Item) => string): Pair<Item>[] {
  const [old, now] = [before, after].map((items) => new Map(items.map((item) => [key(item), item])));
  return [...new Set([...old.keys(), ...now.keys()])].map((each) => [old.get(each), now.get(each)]);
}

const eitherOf = <Item>([before, after]: Pair<Item>): Item => (after ?? before) as Item;

function verbOf<Item>([before, after]: Pair<Item>): string {
  if (!before) return 'added';
  return after ? 'changed' : 'removed';
}

/** A caption is about both versions, so a number that has a different name in each is shown as a number. */
function commonName(names: Names, nameIn: (side: SourceNames) => string | undefined): string | undefined {
  const [before, after] = names.map(nameIn);
  return before && after && before !== after ? undefined : (after ?? before);
}

const pageName = (page: number, names: Names): string | number =>
  commonName(names, (side) => side.ofPage(page)) ?? page;

function objectLabel(pair: Pair<Address>, names: Names): string {
  const address = eitherOf(pair);
  const { kind, number, page } = address;
  // On the side that lacks the object, the number would find the object of page 0.
  const name = commonName([pair[0] ? names[0] : NO_NAMES, pair[1] ? names[1] : NO_NAMES], (side) =>
    side.ofStored(address),
  );
  return `${nounOf(kind)} ${name ?? number}${page ? `[${pageName(page, names)}]` : ''}`;
}

function objectChanges(a: StoredProgram, b: StoredProgram, names: Names): Change[] {
  const objectsNotIn = (own: StoredProgram, other: StoredProgram): (StoredEntry & StoredObject)[] =>
    [...entriesNotIn(own, other)]
      .filter(({ kind }) => isObjectKind(kind))
      .map((entry) => ({ ...entry, target: own.target }));
  return pairUp(objectsNotIn(a, b), objectsNotIn(b, a), keyOf)
    .map((pair) => objectChange(`${objectLabel(pair, names)}: ${verbOf(pair)}`, ...pair))
    .filter(({ isVisible }) => isVisible);
}

/**
 * Screens are paired by the macro that draws them, before any are dropped as repeats. Otherwise a macro that goes from
 * showing one known screen to showing another would be missed.
 */
function screenChanges(
  a: StoredProgram,
  b: StoredProgram,
  onWarning: (message: string) => void,
  names: Names,
): Change[] {
  const edited = new Set([...entriesNotIn(a, b), ...entriesNotIn(b, a)].map(keyOf));
  // A macro that draws only a part, such as a message box, is not a screen. But an edit to it would show nowhere else.
  const isEditedPart = (screen?: MacroScreen): boolean => screen?.part !== undefined && edited.has(keyOf(screen.part));
  const isWorthDrawing = (pair: Pair<MacroScreen>): boolean => {
    const [before, after] = pair;
    if (before?.fingerprint === after?.fingerprint) return false;
    return pair.some(isEditedPart) || (before && after ? before.isScreen || after.isScreen : eitherOf(pair).isListed);
  };
  const [old, now] = [a, b].map((program) => macroScreens(program, onWarning));
  const hasPages = [...old, ...now].some(({ page }) => page > 0);
  const pairs = pairUp(old, now, ({ page, label }) => `${page} ${label}`)
    .filter(isWorthDrawing)
    .sort((left, right) => eitherOf(left).page - eitherOf(right).page);
  const alike = groupBy(pairs, (pair) => pair.map((screen) => screen?.fingerprint).join());
  return [...alike.values()].map((group) => {
    const [first] = group;
    const pages = [...new Set(group.map((pair) => pageName(eitherOf(pair).page, names)))];
    const place = hasPages ? ` in page${pages.length > 1 ? 's' : ''} ${pages.join(', ')}` : '';
    const { macro, label } = eitherOf(first);
    const name = macro && commonName(names, (side) => side.ofStored(macro));
    const caption = `screen after ${name ?? label}${place}: ${verbOf(first)}`;
    return { caption, before: first[0]?.draw, after: first[1]?.draw };
  });
}

/** The objects come first, because they are often the reason why a screen has changed. */
export function findChanges(
  a: StoredProgram,
  b: StoredProgram,
  onWarning: (message: string) => void,
  names: Names = [NO_NAMES, NO_NAMES],
): Change[] {
  return [...objectChanges(a, b, names), ...screenChanges(a, b, onWarning, names)];
}
