// The texts that the editor shows: the hover, and the descriptions that completion and the outline share with it.

import type { Hover, Position } from 'vscode-languageserver';
import { type Definition, findDirective, isTyped, type Text, type TracedLine } from '../compiler/index.js';
import { operandRange } from '../displays/commands/describe-command.js';
import { signatureOf } from '../displays/commands/instruction.js';
import { labelOf, nounOf } from '../displays/kinds.js';
import type { Command, Operand, Target } from '../displays/targets/target.js';
import { shapeOf } from '../image/shape.js';
import { unlessInputError } from '../support/errors.js';
import { plural } from '../support/words.js';
import { type Analysis, type Mention, touches } from './analysis.js';

const codeBlock = (text: string): string => `\`\`\`kmc\n${text}\n\`\`\``;

export function describeValue(value: number | Text): string {
  if (typeof value === 'number') return value > 9 ? `${value} ($${value.toString(16).toUpperCase()})` : `${value}`;
  const characters = value.map((unit) => (isTyped(unit) ? unit.character : `{${unit.toString(16).padStart(2, '0')}}`));
  return `"${characters.slice(0, 200).join('')}${characters.length > 200 ? '...' : ''}"`;
}

export function describeOperand(operand: Operand, target: Target): string {
  const { type, refers, spans, axis } = operand;
  if (refers) return `${nounOf(refers)} number`;
  if (axis) return `0..${(axis === 'x' ? target.width : target.height) - 1}`;
  return spans ? operandRange(target, operand) : type;
}

function describeCommand(command: Command, target: Target): string {
  const operands = command.operands.map((operand) => `- ${operand.name}: ${describeOperand(operand, target)}`);
  return [codeBlock(signatureOf(command)), command.summary, operands.join('\n')].join('\n\n').trim();
}

function describeDefinition(definition: Definition, target: Target): string {
  const { macro, text, data, failed, kind } = definition;
  const label = labelOf(definition);
  if (macro) return `${label}: ${plural(macro.instructions.length, 'command')}`;
  if (text) return `${label}: \`${describeValue(text)}\``;
  const shape = failed ? undefined : unlessInputError(() => shapeOf(target, definition));
  if (!shape?.width) return label;
  const { width, height, images = 1 } = shape;
  const count = images > 1 ? [plural(images, kind === 'font' ? 'character' : 'picture')] : [];
  return `${label}: ${[`${width}x${height}`, ...count, plural(data.length, 'byte')].join(', ')}`;
}

function describeMention({ compiled, mentions }: Analysis, { constant, key }: Mention): string[] {
  const { target } = compiled;
  if (constant) {
    const name = constant.isText ? `!${constant.name}!` : constant.name;
    return constant.value === undefined ? [] : [codeBlock(`${name} = ${describeValue(constant.value)}`)];
  }
  return mentions.flatMap((each) =>
    target && each.key === key && each.definition ? [describeDefinition(each.definition, target)] : [],
  );
}

function describeFirstWord({ compiled }: Analysis, { statement }: TracedLine): string[] {
  const { target } = compiled;
  if (statement?.type === 'command') {
    const command = target?.commands.get(statement.letters.toUpperCase());
    return target && command ? [describeCommand(command, target)] : [];
  }
  if (statement?.type === 'target') return target ? [`${target.name}: ${target.width}x${target.height}`] : [];
  const directive = statement?.type === 'directive' && findDirective(statement.name);
  return directive ? [codeBlock(`${directive.name}: ${directive.usage}`)] : [];
}

export function hover(analysis: Analysis, uri: string, position: Position): Hover | null {
  const traced = analysis.lineAt(uri, position);
  if (!traced?.statement) return null;
  const isOnFile = traced.files.some(({ span }) => touches(span, position));
  const mentions = isOnFile
    ? analysis.mentions.filter((each) => each.traced === traced && each.definition)
    : analysis.mentionsAt(uri, position);
  const parts = [
    ...(touches(traced.statement, position) ? describeFirstWord(analysis, traced) : []),
    ...mentions.flatMap((mention) => describeMention(analysis, mention)),
  ];
  return parts.length > 0 ? { contents: { kind: 'markdown', value: parts.join('\n\n') } } : null;
}
