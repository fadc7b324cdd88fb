import type { Span } from '../../grammar/syntax.js';
import { nodesOf } from '../../grammar/walk.js';
import type { Build } from '../compiler/build.js';
import type { Definition, PlacedInstruction } from '../compiler/definitions.js';
import type { TracedLine, TracedName } from '../compiler/trace.js';
import { isSystemMacro, type Kind, OBJECT_KINDS } from '../targets/kinds.js';

/** A place that names a constant, or the number of a macro or object. */
export interface Mention {
  /** Equal for all mentions of one thing. */
  key: string;
  traced: TracedLine;
  span: Span;
  defines: boolean;
  constant?: TracedName;
  definition?: Definition;
}

export function constantKey({ name, isText }: Pick<TracedName, 'name' | 'isText'>): string {
  return isText ? `!${name.toUpperCase()}!` : name.toUpperCase();
}

function use(traced: TracedLine, span: Span, kind: Kind, number: number): Mention {
  return { key: `${kind} ${number}`, traced, span, defines: false };
}

function definedBy(traced: TracedLine, definition: Definition): Mention[] {
  const { statement } = traced;
  if (statement?.type !== 'directive') return [];
  const { kind, number } = definition;
  // Raw has the kind before the number.
  const operand = isSystemMacro(kind) ? undefined : statement.args[/^raw$/i.test(statement.name) ? 1 : 0];
  return [{ ...use(traced, operand ?? statement, kind, number), defines: true, definition }];
}

function usedBy(traced: TracedLine, { command, values }: PlacedInstruction): Mention[] {
  const args = traced.statement?.type === 'command' ? traced.statement.args : [];
  return command.operands.flatMap(({ refers, mayRun, none }, index) => {
    const kind = refers ?? mayRun;
    return kind && args[index] && values[index] !== none ? [use(traced, args[index], kind, values[index])] : [];
  });
}

/** As in `PICTURE_W(3)`. */
function measuredBy(traced: TracedLine): Mention[] {
  return (traced.statement ? nodesOf(traced.statement) : []).flatMap((node) => {
    if (node.type !== 'call' || node.args.length === 0) return [];
    const kind = OBJECT_KINDS.find((each) => node.name.toLowerCase().startsWith(`${each}_`));
    const [operand] = node.args;
    const name = traced.names.find(({ start, end }) => start === operand.start && end === operand.end);
    const number = operand.type === 'number' ? operand.value : name?.value;
    return kind && typeof number === 'number' ? [use(traced, operand, kind, number)] : [];
  });
}

/** In the order of compilation. */
export function mentionsIn({ definitions }: Build, lines: readonly TracedLine[]): Mention[] {
  const { all } = definitions;
  // A font's copies for other pages share its line, and come after it.
  const defined = new Map(all.toReversed().map((each) => [each.place.line, each]));
  const commands = new Map(
    all.flatMap(({ macro }) => macro?.instructions ?? []).map((each) => [each.place.line, each]),
  );
  return lines.flatMap((traced) => {
    const [definition, instruction] = [defined.get(traced.line), commands.get(traced.line)];
    return [
      ...traced.names.map((name) => ({
        key: constantKey(name),
        traced,
        span: name,
        defines: name.isAssigned,
        constant: name,
      })),
      ...(definition ? definedBy(traced, definition) : []),
      ...(instruction ? usedBy(traced, instruction) : []),
      ...measuredBy(traced),
    ];
  });
}
