// The code table of a finished project as plain data, so that firmware can convert texts as the compiler does.

import { type Address, PAGES } from '../../displays/kinds.js';
import { decodeCp1252 } from '../../support/encodings.js';
import { range } from '../../support/numbers.js';
import { codesOn, type PageCodes, pageChangers } from '../code-tables/code-plan.js';
import { codeOf, ROM_CHARACTERS } from '../code-tables/font-characters.js';
import { characterOf, isTyped } from '../code-tables/typed.js';
import type { Output } from '../compile.js';
import { NO_BREAK_SPACES } from '../expressions/text.js';

/** In each table, an ASCII character that is not listed keeps its code. */
export interface TextCodes {
  /** One table for all pages, or one for each page. */
  pages: PageCodes[];
  terminal: PageCodes;
  /** The codes that the macros set with #ST. */
  stringCodes: number[];
  /** The macros that may change the page, by themselves or through a call. */
  pageChangers: Address[];
  macrosSavePage: boolean;
  /** The string constants, as they were typed. Plain ASCII ones count too, since another --language may change them. */
  constants: Map<string, string>;
}

const SPACES = Array.from(NO_BREAK_SPACES, (character) => [character, 32] as const);

function projectCodes({ scope: { codes } }: Output): PageCodes[] {
  const { current, plan } = codes;
  if (codes.isAutomatic && plan)
    return range(0, plan.size > 1 ? PAGES - 1 : 0).map((page) => new Map([...codesOn(plan, page), ...SPACES]));
  if (current?.name) return [new Map([...current.codes, ...SPACES])];
  const cp1252 = range(128, 255).map((code) => [decodeCp1252(Uint8Array.of(code)), code] as const);
  return [new Map([...cp1252, ...SPACES, ...(current?.codes ?? [])])];
}

function terminalCodes(): PageCodes {
  const characters = range(127, 255).flatMap((code) => ROM_CHARACTERS.at(code) ?? []);
  const codes = characters.flatMap((character) => {
    const code = codeOf(ROM_CHARACTERS, character);
    return code === undefined ? [] : [[character, code] as const];
  });
  return new Map([...codes, ...SPACES]);
}

function typedConstants({ scope }: Output): Map<string, string> {
  const constants = new Map<string, string>();
  for (const [name, text] of scope.symbols.texts.own()) {
    // A code beyond ASCII that was given as a number stands for no known character.
    if (text.some((unit) => !isTyped(unit) && unit > 127)) continue;
    const typed = text.map(characterOf).join('');
    constants.set(name, typed);
  }
  return constants;
}

/** Uses the code table that is selected at the end of the source, as `edipc send` does. */
export function textCodesOf(output: Output): TextCodes {
  const { all } = output.scope.definitions;
  const instructions = all.flatMap(({ macro }) => macro?.instructions ?? []);
  const withLetters = (letters: string): typeof instructions =>
    instructions.filter(({ command }) => command.letters === letters);
  return {
    pages: projectCodes(output),
    terminal: terminalCodes(),
    stringCodes: [...new Set(withLetters('ST').map(({ values }) => values[0]))].filter((code) => code > 0),
    pageChangers: [...pageChangers(all)],
    macrosSavePage: withLetters('MW').length > 0,
    constants: typedConstants(output),
  };
}
