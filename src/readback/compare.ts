import { diffArrays } from 'diff';
import { disassemble, quoteBytes } from '../commands/disassemble.js';
import type { StoredEntry, StoredProgram } from '../image/read-image.js';
import { beforeNul, sameBytes } from '../support/bytes.js';
import { plural } from '../support/words.js';
import { isMacroKind, keyOf, labelOf } from '../targets/kinds.js';

export function firstDifference(a: Uint8Array, b: Uint8Array): number {
  const index = a.findIndex((byte, i) => byte !== b[i]);
  return index < 0 ? a.length : index;
}

function changesIn(programs: readonly StoredProgram[], before: StoredEntry, after: StoredEntry): string[] {
  const label = `~ ${labelOf(before)}`;
  if (isMacroKind(before.kind)) {
    const [old, now] = [before, after].map(({ data }, side) => disassemble(programs[side].target, data));
    const changes = diffArrays(old, now).flatMap(({ added, removed, value }) =>
      added || removed ? value.map((line) => `    ${added ? '+' : '-'} ${line}`) : [],
    );
    return [label, ...changes];
  }
  if (before.kind === 'string')
    return [label, `    - ${quoteBytes(beforeNul(before.data))}`, `    + ${quoteBytes(beforeNul(after.data))}`];
  const [old, now] = [before, after].map(
    ({ data, shape }) => `${shape.width ? `${shape.width}x${shape.height}, ` : ''}${plural(data.length, 'byte')}`,
  );
  return [
    `${label}: ${old === now ? old : `${old} -> ${now}`}; first difference at byte ${firstDifference(before.data, after.data)}`,
  ];
}

const placeOf = (entry: StoredEntry): string =>
  `${labelOf(entry)}${entry.block === undefined ? '' : ` (block ${entry.block})`}`;

/** What differs between two images, as lines; none if they are the same bytes. */
export function comparePrograms(a: StoredProgram, b: StoredProgram, [nameA, nameB]: readonly string[]): string[] {
  if (sameBytes(a.file.bytes, b.file.bytes)) return [];
  const lines: string[] = [];
  if (a.target.name !== b.target.name) lines.push(`~ display: ${a.target.name} -> ${b.target.name}`);
  if (!sameBytes(a.title, b.title))
    lines.push(`~ title: ${quoteBytes(a.title, false)} -> ${quoteBytes(b.title, false)}`);
  const [onlyA, onlyB] = [
    [a, b],
    [b, a],
  ].map(([own, other]) => {
    const others = new Map(other.entries.map((entry) => [keyOf(entry), entry.data]));
    return new Set(own.entries.filter((entry) => !sameBytes(entry.data, others.get(keyOf(entry)) ?? Uint8Array.of())));
  });
  const pairUp = (
    matches: (left: StoredEntry, right: StoredEntry) => boolean,
    report: (left: StoredEntry, right: StoredEntry) => string[],
  ): void => {
    for (const left of onlyA) {
      const right = [...onlyB].find((each) => matches(left, each));
      if (!right) continue;
      onlyA.delete(left);
      onlyB.delete(right);
      lines.push(...report(left, right));
    }
  };
  pairUp(
    (left, right) =>
      left.number === right.number &&
      left.block !== undefined &&
      right.block !== undefined &&
      sameBytes(left.data, right.data),
    (left, right) => [
      `> the same bytes sit in different ${left.block === right.block ? 'pages' : 'blocks'}: ${placeOf(left)} in ${nameA}, ${placeOf(right)} in ${nameB}`,
    ],
  );
  pairUp(
    (left, right) => keyOf(left) === keyOf(right),
    (left, right) => changesIn([a, b], left, right),
  );
  for (const entry of onlyA) lines.push(`- ${labelOf(entry)}: only in ${nameA}, ${plural(entry.data.length, 'byte')}`);
  for (const entry of onlyB) lines.push(`+ ${labelOf(entry)}: only in ${nameB}, ${plural(entry.data.length, 'byte')}`);
  if (lines.length > 0) return lines;
  return [
    `~ the objects are the same, but their order or what lies between them differs, from offset ${firstDifference(a.file.bytes, b.file.bytes)}`,
  ];
}
