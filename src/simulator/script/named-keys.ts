/** Gives the keys on the screen their names from the source, and finds where to touch the key with a given name. */
import { boxBetween, clipBox, turnPoint } from '../../displays/rules/boxes.js';
import type { Box } from '../../formats/picture.js';
import { InputError } from '../../support/errors.js';
import { listOf } from '../../support/words.js';
import type { TouchArea } from '../display/common/touch.js';
import type { Core } from '../display/core.js';
import { KEY_OPERANDS, NO_NAMES, type SourceNames } from './names.js';
import type { Constant, Translator } from './step.js';

interface Point {
  x: number;
  y: number;
}

/** The constant that was typed for this code in the command that defined the area. */
export function nameOfCode({ definedAt }: TouchArea, code: number, names: SourceNames): string | undefined {
  if (definedAt === undefined) return undefined;
  return names.operandsAt(definedAt).find(({ operand, value }) => KEY_OPERANDS.includes(operand) && value === code)
    ?.name;
}

/** Each code of an area, as its name or else as its number. Code 0 means none. */
export function codesOf(area: TouchArea, names: SourceNames): (string | number)[] {
  return [...new Set(area.codes)].filter((code) => code > 0).map((code) => nameOfCode(area, code, names) ?? code);
}

/** Where an area lies on the touch panel, which does not turn with #DO. */
export function boxOnPanel({ screen }: Core, { box: { x, y, width, height } }: TouchArea): Box {
  const onPanel = (u: number, v: number): number[] =>
    turnPoint({ x: 0, y: 0, ...screen.panel }, screen.orientation, u, v);
  return boxBetween([...onPanel(x, y), ...onPanel(x + width - 1, y + height - 1)]);
}

/** The point nearest to an area's middle that is on the panel and not under another area. */
function freePoint(core: Core, area: TouchArea): Point | undefined {
  const box = clipBox(boxOnPanel(core, area), core.screen.panel);
  const middle = { x: box.x + (box.width >> 1), y: box.y + (box.height >> 1) };
  let best: Point | undefined;
  let bestDistance = Number.POSITIVE_INFINITY;
  for (let y = box.y; y < box.y + box.height; y++) {
    for (let x = box.x; x < box.x + box.width; x++) {
      const distance = (x - middle.x) ** 2 + (y - middle.y) ** 2;
      if (distance < bestDistance && core.touch.at(...core.screen.fromPanel(x, y)) === area)
        [best, bestDistance] = [{ x, y }, distance];
    }
  }
  return best;
}

/** A key without a name is listed with a point, so that it can be touched too. */
function listKeys(core: Core, names: SourceNames): string {
  const keys = core.touch.areas.flatMap((area): string[] => {
    const codes = codesOf(area, names);
    const point = codes.length > 0 && freePoint(core, area);
    if (!point) return [];
    const named = codes.filter((code) => typeof code === 'string');
    return named.length > 0 ? named : [`code ${codes[0]} at ${point.x},${point.y}`];
  });
  if (keys.length === 0) return 'this screen has no keys, so check the earlier steps';
  return `use a key that is on the screen: ${listOf([...new Set(keys)], 'or')}`;
}

function keyConstant(core: Core, name: string, translator: Translator): Constant {
  try {
    return translator.findConstant(name, 'give the point as X,Y');
  } catch (error) {
    if (!(error instanceof InputError) || translator.names === NO_NAMES) throw error;
    throw new InputError(error.message, listKeys(core, translator.names));
  }
}

/**
 * A point on the key whose down code or up code is this constant. If several keys have the code, those that were
 * defined with this name come first. `onMiss` is called if the touch may not do what the name says.
 */
export function findKey(core: Core, name: string, translator: Translator, onMiss?: (message: string) => void): Point {
  const { names } = translator;
  const { value: code, isCalled } = keyConstant(core, name, translator);
  const keys = core.touch.areas.filter(({ codes }) => code > 0 && codes.includes(code)).reverse();
  if (keys.length === 0)
    throw new InputError(`no key on the screen has the code ${name} (${code})`, listKeys(core, names));
  const named = keys.filter((key) => isCalled(nameOfCode(key, code, names) ?? ''));
  for (const key of named.length > 0 ? named : keys) {
    const point = freePoint(core, key);
    if (!point) continue;
    const typed = nameOfCode(key, code, names);
    if (typed && !isCalled(typed)) onMiss?.(`${name} is ${code}, but the key with that code on the screen is ${typed}`);
    if (core.touch.modal && core.touch.modal !== key)
      onMiss?.(`a menu is open or the display is asleep, so the touch does not reach the key ${name}`);
    return point;
  }
  throw new InputError(
    `the key ${name} cannot be touched, because it lies under other touch areas or off the screen`,
    'move the key, or remove the areas over it with #AL',
  );
}
