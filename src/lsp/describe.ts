// The texts that the editor shows: the hover, and the descriptions that completion and the outline share with it.

import { type Hover, MarkupKind, type Position } from 'vscode-languageserver';
import { nodesOf } from '../../grammar/walk.js';
import {
  type Definition,
  findDirective,
  type HelpTexts,
  type HelpTopic,
  isTyped,
  type Text,
  type TracedLine,
} from '../compiler/index.js';
import { operandRange } from '../displays/commands/describe-command.js';
import { signatureOf } from '../displays/commands/instruction.js';
import { labelOf, nounOf } from '../displays/kinds.js';
import type { Command, Operand, Target } from '../displays/targets/target.js';
import { shapeOf } from '../image/shape.js';
import { unlessInputError } from '../support/errors.js';
import { plural } from '../support/words.js';
import { type Analysis, type Mention, touches } from './analysis.js';
import type { ClientFeatures } from './client.js';

/** A paragraph of a hover: a line of source, or plain words that may end in a value from the source. */
type Paragraph = { code: string } | { words: string; value?: string };

/** More backticks than the text has in a row, so that the text cannot end its own code span. */
function fenceFor(text: string, shortest: number): string {
  return '`'.repeat(Math.max(shortest, ...(text.match(/`+/g) ?? []).map(({ length }) => length + 1)));
}

function paragraphAsMarkdown(paragraph: Paragraph): string {
  if ('code' in paragraph) {
    const fence = fenceFor(paragraph.code, 3);
    return `${fence}kmc\n${paragraph.code}\n${fence}`;
  }
  const { words, value = '' } = paragraph;
  const fence = value && fenceFor(value, 1);
  return words.replace(/[\\`*_[\]<>&~]/g, '\\$&') + fence + value + fence;
}

function asMarkdown(paragraphs: readonly Paragraph[]): string {
  return paragraphs.map(paragraphAsMarkdown).filter(Boolean).join('\n\n');
}

export function asPlainText(paragraphs: readonly Paragraph[]): string {
  const texts = paragraphs.map((each) => ('code' in each ? each.code : each.words + (each.value ?? '')));
  return texts.filter(Boolean).join('\n\n');
}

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

export function describeCommand(command: Command, target: Target): Paragraph[] {
  const operands = command.operands.map((operand) => `- ${operand.name}: ${describeOperand(operand, target)}`);
  return [{ code: signatureOf(command) }, { words: command.summary }, { words: operands.join('\n') }];
}

export function describeTopic(topic: HelpTopic, help: HelpTexts): Paragraph[] {
  const { form, summary, details = '', operands, example } = topic;
  return [
    { code: form },
    { words: `${summary}. ${details}`.trim() },
    { words: operands.map((operand) => `- ${operand[0]}: ${help.valuesOf(operand)}`).join('\n') },
    { words: `${help.displaysOf(topic)}. Example:` },
    { code: example.join('\n') },
  ];
}

function describeFunctionAt({ statement, line }: TracedLine, column: number, help: HelpTexts): Paragraph[] {
  return (statement ? nodesOf(statement) : []).flatMap((node) => {
    if (node.type !== 'call' && node.type !== 'stringCall') return [];
    const start = line.text.indexOf(node.name, node.start);
    const topic = touches({ start, end: start + node.name.length }, column) && help.topicNamed(node.name);
    return topic && help.FUNCTION_TOPICS.includes(topic) ? describeTopic(topic, help) : [];
  });
}

function describeDefinition(definition: Definition, target: Target): Paragraph {
  const { macro, text, data, failed, kind } = definition;
  const label = labelOf(definition);
  if (macro) return { words: `${label}: ${plural(macro.instructions.length, 'command')}` };
  if (text) return { words: `${label}: `, value: describeValue(text) };
  const shape = failed ? undefined : unlessInputError(() => shapeOf(target, definition));
  if (!shape?.width) return { words: label };
  const { width, height, images = 1 } = shape;
  const count = images > 1 ? [plural(images, kind === 'font' ? 'character' : 'picture')] : [];
  return { words: `${label}: ${[`${width}x${height}`, ...count, plural(data.length, 'byte')].join(', ')}` };
}

function describeMention({ compiled, mentions }: Analysis, { constant, key }: Mention): Paragraph[] {
  const { target } = compiled;
  if (constant) {
    const name = constant.isText ? `!${constant.name}!` : constant.name;
    const row = mentions.find((each) => each.key === key && each.cell)?.cell?.texts ?? [];
    const texts = row.map(({ language, text }) => ({ words: `${language}: `, value: JSON.stringify(text) }));
    return constant.value === undefined ? [] : [{ code: `${name} = ${describeValue(constant.value)}` }, ...texts];
  }
  return mentions.flatMap((each) =>
    target && each.key === key && each.definition ? [describeDefinition(each.definition, target)] : [],
  );
}

function describeFirstWord({ compiled }: Analysis, { statement }: TracedLine, help: HelpTexts): Paragraph[] {
  const { target } = compiled;
  if (statement?.type === 'command') {
    const command = target?.commands.get(statement.letters.toUpperCase());
    return target && command ? describeCommand(command, target) : [];
  }
  if (statement?.type === 'target')
    return target ? [{ words: `${target.name}: ${target.width}x${target.height}` }] : [];
  const directive = statement?.type === 'directive' && findDirective(statement.name);
  const topic = directive && help.topicNamed(directive.name);
  return topic ? describeTopic(topic, help) : [];
}

export function hover(
  analysis: Analysis,
  uri: string,
  position: Position,
  client: ClientFeatures,
  help: HelpTexts,
): Hover | null {
  const { traced, column } = analysis.placeAt(uri, position);
  if (!traced?.statement) return null;
  const isOnFile = traced.files.some(({ span }) => touches(span, column));
  const mentions = isOnFile
    ? analysis.mentions.filter((each) => each.traced === traced && each.definition)
    : analysis.mentionsAt(uri, position);
  const parts = [
    ...(touches(traced.statement, column) ? describeFirstWord(analysis, traced, help) : []),
    ...describeFunctionAt(traced, column, help),
    ...mentions.flatMap((mention) => describeMention(analysis, mention)),
  ];
  const kind = client.hoverFormat;
  const value = kind === MarkupKind.Markdown ? asMarkdown(parts) : asPlainText(parts);
  return value ? { contents: { kind, value } } : null;
}
