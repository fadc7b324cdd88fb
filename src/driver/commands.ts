// Makes a C function of each row of a display's command table. The functions only line up their operands. Whatever
// needs checking or converting is done by the hand-written C in c/edip_text.c.

import type { TextCodes } from '../compiler/index.js';
import { operandRange } from '../displays/commands/describe-command.js';
import { functionNameOf } from '../displays/commands/find-commands.js';
import { fieldBytes, isSingle } from '../displays/commands/instruction.js';
import { drawsText } from '../displays/rules/text-placement.js';
import type { Command, Operand, Target } from '../displays/targets/target.js';
import { hostedCall } from './hosted.js';
import { whyNotHosted } from './hosted-checks.js';

export interface CFunction {
  group: string;
  comment: string;
  signature: string;
  statements: string[];
}

type Parameter = [type: string, name: string];

/** A last operand that is not one number: its parameters, and the function in edip_text.c that sends it. */
interface Tail {
  sender: string;
  parameters: Parameter[];
}

const NO_TAIL: Tail = { sender: 'edip_send', parameters: [] };
const STORED_STRING: Tail = { sender: 'edip_with_stored_string', parameters: [['uint8_t ', 'string']] };

/** The commands that change how later texts are sent, and the function in edip_text.c that takes note of each. */
const FOLLOWERS: Readonly<Record<string, string>> = {
  MK: 'edip_after_page',
  MW: 'edip_after_saving_page',
  MR: 'edip_after_restoring_page',
  ST: 'edip_after_string_code',
};

function tailOf({ letters, operands }: Command): Tail {
  const last = operands.at(-1);
  if (!last || isSingle(last)) return NO_TAIL;
  const { type, name } = last;
  if (type === 'text') {
    const sender = letters === 'ZT' ? 'edip_with_terminal_text' : 'edip_with_text';
    return { sender, parameters: [['const char *', name]] };
  }
  const element = type === 'bytes' ? 'void' : type === 'coordinates' ? 'uint16_t' : 'uint8_t';
  const parameters: Parameter[] = [
    [`const ${element} *`, name],
    ['size_t ', 'length'],
  ];
  return { sender: `edip_with_${type}`, parameters };
}

/** Such as " (bar 1..20)". It leaves out the operands that take any value. */
function rangesOf(target: Target, operands: readonly Operand[]): string {
  const limited = operands.filter((operand) => operand.spans && operandRange(target, operand) !== '0..255');
  const ranges = limited.map((operand) => `${operand.name} ${operandRange(target, operand)}`);
  return ranges.length > 0 ? ` (${ranges.join(', ')})` : '';
}

/** After a call of a macro that may change the page, the driver must not trust the page that it was told. */
function forgetPage({ calls }: Command, { pages, pageChangers }: TextCodes, number: string): string[] {
  const numbers = new Set(pageChangers.filter(({ kind }) => kind === calls).map((macro) => macro.number));
  if (pages.length === 1 || numbers.size === 0) return [];
  const condition = [...numbers].map((each) => `${number} == ${each}`).join(' || ');
  return [`if (${condition}) display->macro_page = EDIP_PAGE_NOT_TOLD;`];
}

function functionOf(target: Target, codes: TextCodes, isHosted: boolean, command: Command, tail: Tail): CFunction {
  const singles = command.operands.filter(isSingle);
  const isWord = (operand: Operand): boolean => fieldBytes(target, operand) === 2;
  const numbers = singles.map((operand): Parameter => [isWord(operand) ? 'uint16_t ' : 'uint8_t ', operand.name]);
  const parameters = [...numbers, ...tail.parameters];
  const names = parameters.map(([, name]) => name);

  const letters = Array.from(command.letters, (letter) => `'${letter}'`);
  const fields = singles.map((operand) => (isWord(operand) ? `EDIP_WORD(${operand.name})` : operand.name));
  const send = `${tail.sender}(${['display', 'head', 'sizeof head', ...names.slice(singles.length)].join(', ')})`;
  const follower = FOLLOWERS[command.letters];
  const sending = [
    `const uint8_t head[] = {${['EDIP_ESC', ...letters, ...fields].join(', ')}};`,
    ...forgetPage(command, codes, names[0]),
    `return ${follower ? `${follower}(${['display', send, ...names].join(', ')})` : send};`,
  ];
  const hosted = isHosted ? hostedCall(target, command, names) : undefined;
  const declared = ['edip *display', ...parameters.map(([type, name]) => type + name)];
  return {
    group: command.group,
    comment: `#${command.letters}: ${command.summary}${rangesOf(target, singles)}.`,
    signature: `edip_status ${functionNameOf(command)}(${declared.join(', ')})`,
    statements: hosted ? [`return ${hosted};`] : sending,
  };
}

/** Where the display stores strings, each command that draws a text gets a second function that draws one of those. */
export function functionsOf(target: Target, codes: TextCodes, isHosted: boolean): CFunction[] {
  const commands = [...target.commands.values()].filter((command) => !(isHosted && whyNotHosted(target, command)));
  return commands.flatMap((command) => {
    const plain = functionOf(target, codes, isHosted, command, tailOf(command));
    if (!target.kinds.includes('string') || !drawsText({ command })) return [plain];
    const stored = functionOf(target, codes, isHosted, { ...command, name: `${command.name}_stored` }, STORED_STRING);
    return [plain, { ...stored, comment: `#${command.letters}: The same, with a stored string as its text.` }];
  });
}
