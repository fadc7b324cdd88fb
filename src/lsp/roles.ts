// To the compiler every constant is just a number. Completion wants to know which ones are fonts, colours or pages, and
// learns that from how the project uses them: `Font: Big <big.fxt>` makes Big a font, and `#BA Level, 0` makes Level a bar.

import type { Argument, Statement } from '../../grammar/syntax.js';
import { COLOR_NAMES } from '../assets/defaults/index.js';
import { findDirective, type SourceAnalysis, type TracedLine } from '../compiler/index.js';
import { isSingle } from '../displays/commands/instruction.js';
import { isColor } from '../displays/commands/operands.js';
import { directiveOf, KINDS, OBJECT_KINDS } from '../displays/kinds.js';
import type { Command, Target } from '../displays/targets/target.js';

/** A kind such as "font" or "touchMacro", or "colour", or the name of an operand such as "bar" or "page". */
export type Role = string;

/** The operands whose names do not say what they number. */
const ROLES_BY_NAME: Readonly<Record<string, Role>> = {
  code: 'touchMacro',
  menuCode: 'menuMacro',
  // This is one of the dials on the screen, and not the stored picture that `Instrument:` defines.
  instrument: 'dial',
};

function roleOfOperand({ operands, name }: Command, index: number, target: Target): Role | undefined {
  const last = operands.at(-1);
  const operand = operands[index] ?? (last && !isSingle(last) ? last : undefined);
  if (!operand) return undefined;
  if (isColor(operand)) return 'colour';
  // A text that uses stored strings starts with the string code, and their numbers follow.
  const isLaterInText = operand.type === 'text' && index >= operands.length;
  if (isLaterInText && target.kinds.includes('string')) return 'string';
  if (name === 'set_string_table_code') return 'text';
  return operand.refers ?? operand.mayRun ?? operand.axis ?? ROLES_BY_NAME[operand.name] ?? operand.name;
}

/** What the argument with this index stands for in a line. */
export function roleOfArgument(statement: Statement, index: number, target: Target): Role | undefined {
  if (statement.type === 'command') {
    const command = target.commands.get(statement.letters.toUpperCase());
    return command && roleOfOperand(command, index, target);
  }
  if (statement.type !== 'directive' || index > 0) return undefined;
  const name = findDirective(statement.name)?.name;
  return name === 'WinFont' ? 'font' : KINDS.find((kind) => directiveOf(kind) === name);
}

/** PICTURE_W takes a picture as its first argument, and so on. */
export function roleOfFunction(name: string): Role | undefined {
  return OBJECT_KINDS.find((kind) => name.toLowerCase().startsWith(`${kind}_`));
}

function namesUsedAs(role: Role, { statement }: TracedLine, target: Target): string[] {
  const args: Argument[] = statement && 'args' in statement ? statement.args : [];
  return args.flatMap((argument, index) => {
    if (argument.type === 'page') return role === 'page' && argument.page.type === 'name' ? [argument.page.name] : [];
    return argument.type === 'name' && statement && roleOfArgument(statement, index, target) === role
      ? [argument.name]
      : [];
  });
}

/** The constants that have a role, in upper case. The line that is being typed, `here`, says nothing about them yet. */
export function constantsWithRole(role: Role, compiled: SourceAnalysis, here?: TracedLine): Set<string> {
  const { target, lines, definitions, constants } = compiled;
  if (!target) return new Set();
  const names = [
    ...definitions.flatMap(({ kind, constant, place }) =>
      kind === role && constant && place.line !== here?.line ? [constant] : [],
    ),
    ...lines.flatMap((traced) => (traced === here ? [] : namesUsedAs(role, traced, target))),
    ...(role === 'colour' ? [...COLOR_NAMES.split(' '), 'NOCHANGE'] : []),
    ...(role === 'page' ? constants.numbers.names.filter((name) => /^LANG_/i.test(name)) : []),
  ];
  return new Set(names.map((name) => name.toUpperCase()));
}
