import { InputError } from '../../support/errors.js';
import { didYouMean, listOf } from '../../support/words.js';
import { EDIP128, EDIP160, EDIP240 } from './edipmono.js';
import { EDIPTFT32, EDIPTFT43, EDIPTFT57, EDIPTFT70 } from './ediptft.js';
import { KIT240 } from './kit240.js';
import type { Target } from './target.js';

export const TARGETS: readonly Target[] = [
  EDIPTFT32,
  EDIPTFT43,
  EDIPTFT57,
  EDIPTFT70,
  EDIP240,
  EDIP160,
  EDIP128,
  KIT240,
];
export const TARGET_NAMES: readonly string[] = TARGETS.map(({ name }) => name);

/** The part of a name that tells targets apart: "EA eDIP240B-7LWTP" and "edip240" both give EDIP240. */
export function targetKeyOf(name: string): string {
  const upper = name.toUpperCase();
  return /(?:EDIP|KIT)[A-Z]*\d+/.exec(upper)?.[0] ?? upper.trim();
}

export function findTarget(name: string): Target | undefined {
  return TARGETS.find((target) => targetKeyOf(target.name) === targetKeyOf(name));
}

/** Real displays of these series whose commands or screen edipc does not have. */
const UNSUPPORTED = ['eDIP320-8', 'KIT120-5', 'KIT129-6', 'KIT160-6', 'KIT160-7', 'KIT240-6', 'KIT320-8'];

/** If `name` is that of a real display which edipc does not support, gives its full name. */
export function unsupportedTarget(name: string): string | undefined {
  const models = UNSUPPORTED.filter((model) => targetKeyOf(model) === targetKeyOf(name));
  const size = /-\d/.exec(name)?.[0];
  return models.find((model) => size && model.endsWith(size)) ?? (findTarget(name) ? undefined : models[0]);
}

/**
 * A warning for a name such as KIT240-6, which is close enough to select the target `taken` but means another display.
 */
export function wrongTargetWarning(name: string, taken: Target): [message: string, fix: string] | undefined {
  const model = unsupportedTarget(name);
  if (!model) return undefined;
  return [
    `the ${model} is a real display that edipc does not support, so the image is built for the ${taken.name}, with its ${taken.width}x${taken.height} screen`,
    `build the project with KitEditor, or write ${taken.name} if that is your display`,
  ];
}

export function requireTarget(name: string): Target {
  const target = findTarget(name);
  if (target) return target;
  const model = unsupportedTarget(name);
  if (model)
    throw new InputError(
      `the ${model} is a real display, but edipc does not support it`,
      `build the project with KitEditor. edipc supports ${listOf(TARGET_NAMES)}`,
    );
  const guess = didYouMean(name, TARGET_NAMES);
  throw new InputError(`unknown display "${name}"`, `${guess ? `${guess} ` : ''}edipc knows ${listOf(TARGET_NAMES)}`);
}

/** Lists the names of the targets that pass a test, for a message such as "only the ... have them". */
export function targetsWith(has: (target: Target) => boolean): string {
  return listOf(TARGETS.filter(has).map(({ name }) => name));
}
