import type { Output } from '../compiler/compile.js';
import { InputError } from '../support/errors.js';
import { didYouMean, listOf } from '../support/words.js';
import { type MacroKind, NUMBERED_MACRO_KINDS, nounOf } from '../targets/kinds.js';

export interface MacroName {
  /** Undefined where no prefix says it. */
  kind?: MacroKind;
  /** A number, or the name of a constant in the source. */
  which: number | string;
}

/** `5`, `MnMain`, or with a kind, `touch:5`. */
export function parseMacroName(text: string): MacroName {
  const [, prefix, name = ''] = /^(?:([a-z]+):)?([$%]?\w+)$/i.exec(text) ?? [];
  const kind = NUMBERED_MACRO_KINDS.find((each) => each === (prefix ? `${prefix.toLowerCase()}Macro` : 'macro'));
  const which = /^[A-Za-z]/.test(name) ? name : Number(name.replace(/^\$/, '0x').replace(/^%/, '0b'));
  if (name && kind && (typeof which === 'string' || which <= 255)) return { kind: prefix ? kind : undefined, which };
  throw new InputError(
    `"${text}" names no macro`,
    'give a number from 0 to 255 or a constant, with touch:, menu:, port:, bit:, matrix:, analog: or process: before it for those kinds',
  );
}

function macroNumber({ which }: MacroName, output?: Output): number {
  if (typeof which === 'number') return which;
  const constants = output?.numbers;
  if (!constants)
    throw new InputError(`an image has no names such as ${which}`, "give the macro's number, or the source");
  const [, value] = [...constants].find(([name]) => name.toUpperCase() === which.toUpperCase()) ?? [];
  if (value === undefined)
    throw new InputError(
      `the source has no constant ${which}`,
      didYouMean(which, constants.keys()) ?? "give the macro's number",
    );
  return value;
}

/** Without a prefix, a name means the kind of macro that it opened in the source. */
function macroKind({ kind, which }: MacroName, output?: Output): MacroKind {
  if (kind) return kind;
  const opened = output?.macroNames.get(String(which).toUpperCase()) ?? [];
  if (opened.length === 0 || opened.includes('macro')) return 'macro';
  if (opened.length === 1) return opened[0];
  const prefixed = opened.map((each) => `${each.replace('Macro', '')}:${which}`);
  throw new InputError(
    `${which} names ${listOf(opened.map((each) => `${nounOf(each)}s`))}`,
    `write ${listOf(prefixed, 'or')}`,
  );
}

export function findMacro(name: MacroName, output?: Output): { kind: MacroKind; number: number } {
  return { number: macroNumber(name, output), kind: macroKind(name, output) };
}
