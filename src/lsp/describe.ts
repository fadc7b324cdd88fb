import { type Definition, isTyped, type Text } from '../compiler/index.js';
import { operandRange } from '../displays/commands/describe-command.js';
import { signatureOf } from '../displays/commands/instruction.js';
import { labelOf, nounOf } from '../displays/kinds.js';
import type { Command, Operand, Target } from '../displays/targets/target.js';
import { shapeOf } from '../image/shape.js';
import { unlessInputError } from '../support/errors.js';
import { plural } from '../support/words.js';

export const codeBlock = (text: string): string => `\`\`\`kmc\n${text}\n\`\`\``;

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

export function describeCommand(command: Command, target: Target): string {
  const operands = command.operands.map((operand) => `- ${operand.name}: ${describeOperand(operand, target)}`);
  return [codeBlock(signatureOf(command)), command.summary, operands.join('\n')].join('\n\n').trim();
}

export function describeDefinition(definition: Definition, target: Target): string {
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
