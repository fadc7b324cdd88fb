/** Finds the macro that a user names on the command line, in the library or on the live page. */
import type { Output } from '../compiler/index.js';
import { labelOf, MACRO_KINDS, type MacroKind, NUMBERED_MACRO_KINDS, nounOf } from '../displays/kinds.js';
import type { MacroId } from '../simulator/script/step.js';
import { InputError } from '../support/errors.js';
import { listOf } from '../support/words.js';
import { findConstant, isName } from './source-names.js';

interface MacroName {
  /** Undefined if the name does not say it. */
  kind?: MacroKind;
  /** A number, or the name of a constant in the source. */
  which: number | string;
}

const withPrefix = (kind: MacroKind, which: number | string): string => `${kind.replace('Macro', '')}:${which}`;

/** The form in which edipc itself lists macros: `touch macro 5` or `power-on macro`. */
function parseLabel(text: string): MacroName | undefined {
  const number = Number(/ (\d+)$/.exec(text)?.[1] ?? 0);
  const kind = MACRO_KINDS.find(
    (each) => labelOf({ kind: each, number, page: 0 }).toLowerCase() === text.toLowerCase(),
  );
  return kind && number <= 255 ? { kind, which: number } : undefined;
}

/** Reads `31`, `$1F` or `%11111`. Gives NaN for any other text. */
function numberIn(text: string): number {
  return /^[$%]?\w+$/.test(text) ? Number(text.replace(/^\$/, '0x').replace(/^%/, '0b')) : Number.NaN;
}

/** Reads `5`, `MnMain`, `touch:5`, `touch:TmStart` or `touch macro 5`. */
function parseMacroName(text: string): MacroName {
  const labelled = parseLabel(text);
  if (labelled) return labelled;
  const [, prefix, name = ''] = /^(?:([a-z]+):)?(.+)$/i.exec(text) ?? [];
  const kind = NUMBERED_MACRO_KINDS.find((each) => each === (prefix ? `${prefix.toLowerCase()}Macro` : 'macro'));
  const which = isName(name) ? name : numberIn(name);
  if (name && kind && (typeof which === 'string' || which <= 255)) return { kind: prefix ? kind : undefined, which };
  throw new InputError(
    `"${text}" is not a macro number or name`,
    'give a number from 0 to 255 or a constant. For another kind of macro, put touch:, menu:, port:, bit:, matrix:, analog: or process: before it, as in touch:5',
  );
}

/** Returns the text if it has the form of a macro's name, and throws an InputError if not. */
export function checkMacroName(text: string): string {
  parseMacroName(text);
  return text;
}

function macroNumber({ which }: MacroName, output?: Output): number {
  return typeof which === 'number' ? which : findConstant(which, "give the macro's number", output).value;
}

/** Without a prefix, a constant means the kind of macro that it names in the source, as in `TouchMacro: TmStart`. */
function macroKind({ kind, which }: MacroName, output?: Output): MacroKind {
  if (kind) return kind;
  const opened = output?.macroNames.get(String(which).toUpperCase()) ?? [];
  if (opened.length === 0 || opened.includes('macro')) return 'macro';
  if (opened.length === 1) return opened[0];
  const prefixed = opened.map((each) => withPrefix(each, which));
  throw new InputError(
    `${which} is ambiguous, because it names ${listOf(opened.map((each) => `${nounOf(each)}s`))}`,
    `write ${listOf(prefixed, 'or')}`,
  );
}

/** `output` is undefined for an image, which has no constants. */
export function findMacro(text: string, output?: Output): MacroId {
  const name = parseMacroName(text);
  return { number: macroNumber(name, output), kind: macroKind(name, output) };
}

/** A name that `findMacro` understands: the constant that names the macro in the source, or else its label. */
export function nameOfMacro({ kind, number }: MacroId, output?: Output): string {
  const kindsOf = (constant: string): MacroKind[] => output?.macroNames.get(constant.toUpperCase()) ?? [];
  const [constant] =
    [...(output?.numbers ?? [])].findLast(([name, value]) => value === number && kindsOf(name).includes(kind)) ?? [];
  if (!constant) return labelOf({ kind, number, page: 0 });
  return kind === 'macro' || kindsOf(constant).length === 1 ? constant : withPrefix(kind, constant);
}
