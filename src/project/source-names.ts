/** Collects the names that a source gives to numbers, and finds the constant that a user names in a step. */
import { Identifier } from '../../grammar/tokens.js';
import type { Definition, Output, PlacedInstruction } from '../compiler/index.js';
import { keyOf, PAGES } from '../displays/kinds.js';
import { findOnPage } from '../displays/rules/macro-flow.js';
import { parseIntactFile } from '../image/image-file.js';
import { findInMemory } from '../image/memory.js';
import { definedBy, type NamedOperand, NO_NAMES, type SourceNames } from '../simulator/script/names.js';
import type { Constant } from '../simulator/script/step.js';
import { InputError } from '../support/errors.js';
import { range } from '../support/numbers.js';
import { didYouMean, listOf } from '../support/words.js';

const NAME = new RegExp(`^${(Identifier.PATTERN as RegExp).source}$`);

/** Whether a user's text is meant as a constant, and not as a number or a point. */
export const isName = (text: string): boolean => NAME.test(text);

/** `otherWay` says what to give instead of a name. `output` is undefined for an image, which has no constants. */
export function findConstant(name: string, otherWay: string, output?: Output): Constant {
  if (!output)
    throw new InputError(
      `an image does not contain names such as ${name}`,
      `${otherWay}, or use the source instead of the image`,
    );
  const { symbols } = output.scope;
  const [, value] = [...output.numbers].find(([each]) => each.toUpperCase() === name.toUpperCase()) ?? [];
  if (value === undefined)
    throw new InputError(`the source has no constant ${name}`, didYouMean(name, output.numbers.keys()) ?? otherWay);
  const isCalled = (other: string): boolean => symbols.numbers.peek(other) === value && symbols.areAliases(name, other);
  return { value, isCalled };
}

export function findPage(page: number | string, output?: Output): number {
  if (typeof page === 'number') return page;
  const names = sourceNames(output);
  const known = range(0, PAGES - 1).flatMap((each) => names.ofPage(each) ?? []);
  const { value } = findConstant(page, `give ${listOf([...known, "the page's number"], 'or')}`, output);
  if (value >= 0 && value < PAGES) return value;
  throw new InputError(`${page} is ${value}, which is not a page`, `give a page from 0 to ${PAGES - 1}`);
}

function operandsOf({ command, values, names }: PlacedInstruction): NamedOperand[] {
  return command.operands
    .slice(0, values.length)
    .map(({ name }, index) => ({ operand: name, value: values[index], name: names?.[index]?.name }));
}

/**
 * Gives a typed constant in the spelling of its definition. A constant that changes its value, such as a counter, is
 * the name of nothing.
 */
function sureNames(output: Output, definitions: readonly Definition[]): (typed?: string) => string | undefined {
  const { numbers } = output.scope.symbols;
  const spellings = new Map(numbers.names.map((name) => [name.toUpperCase(), name]));
  const check = (typed: string | undefined, value: number): void => {
    if (typed && numbers.peek(typed) !== value) spellings.delete(typed.toUpperCase());
  };
  // A font's copy for another page may have the page constant of the original.
  const copies = new Set(definitions.flatMap(({ forPages }) => forPages ?? []));
  for (const { constant, number, pageConstant, page, macro } of definitions.filter((each) => !copies.has(each))) {
    check(constant, number);
    check(pageConstant, page);
    for (const { name, value } of macro?.instructions.flatMap(operandsOf) ?? []) check(name, value);
  }
  return (typed) => typed && spellings.get(typed.toUpperCase());
}

/** The stored commands by their addresses in the display's memory. */
function commandsByAddress(output: Output, definitions: readonly Definition[]): Map<number, PlacedInstruction> {
  const { memory } = parseIntactFile(output.image);
  const commands = new Map<number, PlacedInstruction>();
  for (const definition of definitions) {
    const { macro } = definition;
    const body = macro && findInMemory(output.program.target, memory, definition);
    if (!body) continue;
    let next = 0;
    // `lines` also holds the `Bytes:` lines, which have no instruction.
    for (const [offset, line] of macro.lines)
      if (macro.instructions[next]?.place.line === line)
        commands.set(body.byteOffset - memory.byteOffset + offset, macro.instructions[next++]);
  }
  return commands;
}

/** `output` is undefined for an image. */
export function sourceNames(output?: Output): SourceNames {
  if (!output) return NO_NAMES;
  const definitions = output.scope.definitions.all.filter(({ data }) => data.length > 0);
  const sure = sureNames(output, definitions);
  const stored = new Map(definitions.map((definition) => [keyOf(definition), definition]));
  const pages = new Map<number, string>();
  const namePage = (page: number, name?: string): void => {
    if (name && !pages.has(page) && output.scope.symbols.numbers.peek(name) === page) pages.set(page, name);
  };
  for (const { page, pageConstant } of definitions) namePage(page, sure(pageConstant));

  const numbered = new Map<string, string | undefined>();
  for (const instruction of definitions.flatMap(({ macro }) => macro?.instructions ?? [])) {
    for (const { operand, value, name } of operandsOf(instruction)) {
      if (instruction.command.name === 'set_page') namePage(value, sure(name));
      const kind = definedBy(instruction.command, operand);
      if (!kind) continue;
      const key = `${kind} ${value}`;
      numbered.set(key, numbered.has(key) && numbered.get(key) !== sure(name) ? undefined : sure(name));
    }
  }

  let commands: Map<number, PlacedInstruction> | undefined;
  return {
    ofStored: (address) => sure(findOnPage(address.page, (page) => stored.get(keyOf({ ...address, page })))?.constant),
    ofPage: (page) => pages.get(page),
    ofNumbered: (kind, number) => numbered.get(`${kind} ${number}`),
    operandsAt(address): NamedOperand[] {
      commands ??= commandsByAddress(output, definitions);
      const command = commands.get(address);
      return command ? operandsOf(command).map((each) => ({ ...each, name: sure(each.name) })) : [];
    },
  };
}
