import type { Hover, Position } from 'vscode-languageserver';
import { findDirective } from '../compiler/directives/index.js';
import type { TracedLine } from '../compiler/trace.js';
import { type Analysis, touches } from './analysis.js';
import { code, describeCommand, describeDefinition, describeValue } from './describe.js';
import type { Mention } from './mentions.js';

function aboutMention({ build, mentions }: Analysis, { constant, key }: Mention): string[] {
  const { target } = build.display;
  if (constant) {
    const name = constant.isText ? `!${constant.name}!` : constant.name;
    return constant.value === undefined ? [] : [code(`${name} = ${describeValue(constant.value)}`)];
  }
  return mentions.flatMap((each) =>
    target && each.key === key && each.definition ? [describeDefinition(each.definition, target)] : [],
  );
}

function aboutFirstWord({ build }: Analysis, { statement }: TracedLine): string[] {
  const { target } = build.display;
  if (statement?.type === 'command') {
    const command = target?.commands.get(statement.letters.toUpperCase());
    return target && command ? [describeCommand(command, target)] : [];
  }
  if (statement?.type === 'target') return target ? [`${target.name}: ${target.width}x${target.height}`] : [];
  const directive = statement?.type === 'directive' && findDirective(statement.name);
  return directive ? [code(`${directive.name}: ${directive.usage}`)] : [];
}

export function hover(analysis: Analysis, uri: string, position: Position): Hover | null {
  const traced = analysis.lineAt(uri, position);
  if (!traced?.statement) return null;
  const isOnFile = traced.files.some(({ span }) => touches(span, position));
  const mentions = isOnFile
    ? analysis.mentions.filter((each) => each.traced === traced && each.definition)
    : analysis.mentionsAt(uri, position);
  const parts = [
    ...(touches(traced.statement, position) ? aboutFirstWord(analysis, traced) : []),
    ...mentions.flatMap((mention) => aboutMention(analysis, mention)),
  ];
  return parts.length > 0 ? { contents: { kind: 'markdown', value: parts.join('\n\n') } } : null;
}
