import type { Hover, Position } from 'vscode-languageserver';
import { findDirective, type TracedLine } from '../compiler/index.js';
import { type Analysis, type Mention, touches } from './analysis.js';
import { codeBlock, describeCommand, describeDefinition, describeValue } from './describe.js';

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
