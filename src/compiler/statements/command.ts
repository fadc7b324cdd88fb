import type { Argument, Statement } from '../../../grammar/syntax.js';
import { operandRange } from '../../displays/commands/describe-command.js';
import {
  fieldBytes,
  isSingle,
  referencesOf,
  signatureOf,
  writeInstruction,
} from '../../displays/commands/instruction.js';
import { TARGETS, targetsWith } from '../../displays/targets/index.js';
import type { Command, Operand, Target } from '../../displays/targets/target.js';
import { unlessInputError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import { codeOf, ROM_CHARACTERS } from '../code-tables/font-characters.js';
import type { Text } from '../code-tables/typed.js';
import { SourceError, unknownWord } from '../diagnostics/diagnostics.js';
import { evaluate } from '../expressions/evaluate.js';
import { evaluateText, withFixedCodes } from '../expressions/text.js';
import type { Scope } from '../pass.js';
import type { PlacedInstruction } from '../program/definitions.js';

type CommandStatement = Statement & { type: 'command' };
type Operands = Pick<PlacedInstruction, 'values' | 'text' | 'leadingNumber'>;

const SEE_COMMANDS = 'docs/reference/commands/ lists the commands of each display';

/** A last operand that is a text or a list takes any number of further arguments. */
function takes({ operands }: Command, count: number): boolean {
  return count === operands.length || (count > operands.length && !operands.every(isSingle));
}

/** The commands with the same first letter or with both letters swapped, preferring those that take `count` operands. */
function similarCommands(target: Target, letters: string, count: number): string[] {
  const fits = (command: Command): boolean => takes(command, count);
  const similar = [...target.commands.values()].filter(
    (each) => each.letters[0] === letters[0] || each.letters === letters[1] + letters[0],
  );
  return (similar.some(fits) ? similar.filter(fits) : similar).map((each) => `#${each.letters}`).slice(0, 6);
}

/** The target's own commands for what these letters mean on other displays. */
function sameCommands(target: Target, letters: string): string[] {
  const names = TARGETS.map(({ commands }) => commands.get(letters)?.name);
  return [...target.commands.values()].filter(({ name }) => names.includes(name)).map((each) => `#${each.letters}`);
}

function lookUp(target: Target, statement: CommandStatement): Command {
  const letters = statement.letters.toUpperCase();
  const command = target.commands.get(letters);
  if (command) return command;
  const owners = targetsWith((other) => other.commands.has(letters));
  const similar = owners ? sameCommands(target, letters) : similarCommands(target, letters, statement.args.length);
  const message = owners
    ? `#${letters} is a command of the ${owners}, not of the ${target.name}`
    : `unknown command #${statement.letters}`;
  throw unknownWord(statement, message, similar, SEE_COMMANDS);
}

/**
 * No space is needed before an operand, so `#ZLL` parses as #ZL and the name L. If there is no such name, the user has
 * more likely misspelt the command.
 */
function checkSpelling({ symbols }: Scope, target: Target, statement: CommandStatement): void {
  const first = statement.args.at(0);
  if (first?.type !== 'name' || first.start !== statement.end || first.name.length > 2) return;
  if (unlessInputError(() => symbols.numbers.get(first.name, first)) !== undefined) return;
  const typed = (statement.letters + first.name).toUpperCase();
  const pairs = [...typed].flatMap((letter, index) => [...typed.slice(index + 1)].map((next) => letter + next));
  const likely = [...new Set([statement.letters.toUpperCase(), ...pairs])].filter((each) => target.commands.has(each));
  const fitting = likely.filter((each) => target.commands.get(each)?.operands.length === statement.args.length - 1);
  const guesses = (fitting.length > 0 ? fitting : likely).map((each) => `#${each}`);
  const span = { start: statement.start, end: first.end };
  throw unknownWord(span, `unknown command #${statement.letters}${first.name}`, guesses, SEE_COMMANDS);
}

function checkCount(command: Command, statement: CommandStatement): void {
  const { operands } = command;
  const { args } = statement;
  if (takes(command, args.length)) return;
  const surplus = args[operands.length];
  const span = surplus ? { start: surplus.start, end: args[args.length - 1].end } : statement;
  const message = `#${command.letters} takes ${plural(operands.length, 'operand')}, but has ${args.length}`;
  throw new SourceError(span, message, `write ${signatureOf(command)}`);
}

function numberFor(scope: Scope, target: Target, command: Command, operand: Operand, node: Argument): number {
  const value = evaluate(scope, node);
  const size = fieldBytes(target, operand);
  const limit = size === 1 ? 256 : 65536;
  if (value >= limit || value < -limit / 2) {
    const message = `${value} does not fit ${operand.name} of #${command.letters}, which is ${size === 1 ? 'one byte' : 'two bytes'}`;
    throw new SourceError(node, message, `use 0..${limit - 1}`);
  }
  const place = scope.sources.place(node);
  if (operand.axis) {
    // A display that can be turned may have either side along either axis.
    const side = operand.axis === 'x' ? target.width : target.height;
    const edge = target.canTurn ? Math.max(target.width, target.height) : side;
    if (value > edge || value < 0) {
      const message = `${operand.name} = ${value} lies off the ${target.width}x${target.height} screen`;
      scope.reporter.warn('off-screen', place, message, `use 0..${edge - 1}`);
    }
  } else if (operand.spans ? !operand.spans.some(([low, high]) => value >= low && value <= high) : value < 0) {
    const message = `${value} is outside the documented range of ${operand.name} in #${command.letters}`;
    scope.reporter.warn('operand-range', place, message, `use ${operandRange(target, operand)}`);
  }
  return value & (limit - 1);
}

/** Evaluates a last operand that takes the rest of the line. A list of coordinates is appended to `values` instead. */
function closingData(scope: Scope, target: Target, command: Command, rest: Argument[], values: number[]): Text {
  const operand = command.operands[values.length];
  const isList = operand.type === 'coordinates';
  if (isList) for (const node of rest) values.push(numberFor(scope, target, command, operand, node));
  const data = isList ? [] : evaluateText(scope, rest);
  const count = isList ? rest.length : data.length;
  if ((isList || operand.type === 'bytes') && (count < 1 || count > target.maxListBytes)) {
    const message = `#${command.letters} takes 1..${target.maxListBytes} values, but has ${count}`;
    const fix = count ? 'divide the values between several commands' : 'give the command at least one value';
    throw new SourceError({ start: rest[0].start, end: rest[rest.length - 1].end }, message, fix);
  }
  if (command.letters !== 'ZT') return data;
  return withFixedCodes(data, "the terminal's font", (character) => codeOf(ROM_CHARACTERS, character));
}

const isText = (node: Argument): boolean =>
  node.type === 'stringName' || node.type === 'stringCall' || node.type === 'quoted';

/**
 * The vendor's manual shows a #VE without a channel. We infer that the text is stored unchanged, so that the display
 * takes its first byte as the channel.
 */
function withoutChannel(scope: Scope, { letters }: Command, { args }: CommandStatement): Operands | undefined {
  const first = args.at(0);
  if (letters !== 'VE' || !first || !isText(first) || (first.type === 'quoted' && first.text.length < 2))
    return undefined;
  const text = evaluateText(scope, args);
  if (text.length === 0) return undefined;
  const [channel] = scope.codes.bytesOf(text.slice(0, 1), scope.definitions.textUser);
  const message = `#VE has no channel, so the first byte of the text, ${channel}, is used as the channel`;
  scope.reporter.warn('missing-operand', scope.sources.place(first), message, 'put 1 or 2 before the text');
  return { values: [channel], text: text.slice(1) };
}

function leadingNumberOf({ sources }: Scope, [first, ...rest]: Argument[]): Operands['leadingNumber'] {
  if (isText(first) || first.type === 'hex' || !rest.some(isText)) return undefined;
  return { place: sources.place(first), isDecimal: /^\d+$/.test(sources.line.text.slice(first.start, first.end)) };
}

function operandsOf(scope: Scope, target: Target, command: Command, statement: CommandStatement): Operands {
  checkCount(command, statement);
  const { args } = statement;
  const singles = command.operands.filter(isSingle);
  const values = singles.map((operand, index) => numberFor(scope, target, command, operand, args[index]));
  if (singles.length === command.operands.length) return { values, text: [] };
  const rest = args.slice(singles.length);
  const text = closingData(scope, target, command, rest, values);
  return { values, text, leadingNumber: leadingNumberOf(scope, rest) };
}

export function compileCommand(scope: Scope, statement: CommandStatement): void {
  const target = scope.targetChoice.require(statement);
  const command = lookUp(target, statement);
  checkSpelling(scope, target, statement);
  const { args, letters } = statement;
  const { values, text, leadingNumber } =
    withoutChannel(scope, command, statement) ?? operandsOf(scope, target, command, statement);
  const macro = scope.definitions.requireMacro(statement);
  const place = scope.sources.place({ start: statement.start, end: args.at(-1)?.end ?? statement.end });
  const data = scope.codes.bytesOf(text, scope.definitions.textUser);
  const references = referencesOf(command, values);
  const names = args.map((node) => (node.type === 'name' ? node : undefined));
  const instruction = { command, letters, values, data, place, references, names, text, leadingNumber };
  macro.lines.set(macro.body.length, place.line);
  writeInstruction(target, instruction, macro.body);
  macro.instructions.push(instruction);
  scope.definitions.count(data);
}
