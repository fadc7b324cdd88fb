import { createHash } from 'node:crypto';
import { disassemble, quoteBytes } from '../../displays/commands/disassemble.js';
import { isMacroKind, type Kind, keyOf, labelOf } from '../../displays/kinds.js';
import { beforeNul, sameBytes } from '../../support/bytes.js';
import { groupBy } from '../../support/numbers.js';
import { plural } from '../../support/words.js';
import type { StoredEntry, StoredProgram } from '../read-image.js';
import { changedLines } from './changed-lines.js';

export function firstDifference(a: Uint8Array, b: Uint8Array): number {
  const index = a.findIndex((byte, i) => byte !== b[i]);
  return index < 0 ? a.length : index;
}

function changesIn(programs: readonly StoredProgram[], before: StoredEntry, after: StoredEntry): string[] {
  const label = `~ ${labelOf(before)}`;
  if (isMacroKind(before.kind)) {
    const [old, now] = [before, after].map(({ data }, side) => disassemble(programs[side].target, data));
    return [label, ...changedLines(old, now).map((line) => `    ${line}`)];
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

/** Pairs up entries that have the same key, and removes them from both sets. An entry without a key is never paired. */
function takePairs(
  lefts: Set<StoredEntry>,
  rights: Set<StoredEntry>,
  key: (entry: StoredEntry) => string | undefined,
): [StoredEntry, StoredEntry][] {
  const waiting = groupBy([...rights], key);
  waiting.delete(undefined);
  const pairs: [StoredEntry, StoredEntry][] = [];
  for (const left of lefts) {
    const right = waiting.get(key(left))?.shift();
    if (!right) continue;
    lefts.delete(left);
    rights.delete(right);
    pairs.push([left, right]);
  }
  return pairs;
}

/** A key that stays the same if an entry moves to another block or page. Only the TFTs have blocks. */
const contentKey = ({ block, number, data }: StoredEntry): string | undefined =>
  block === undefined ? undefined : `${number} ${createHash('sha256').update(data).digest('hex')}`;

export interface Difference {
  /** What has changed, been added or gone. Undefined where only the display or the places differ. */
  subject?: Kind | 'title';
  text: string;
}

function onlyIn(image: string, sign: string, entry: StoredEntry): Difference {
  const text = `${sign} ${labelOf(entry)}: only in ${image}, ${plural(entry.data.length, 'byte')}`;
  return { subject: entry.kind, text };
}

/** The entries of `own` that `other` lacks, or has with other bytes. */
export function entriesNotIn(own: StoredProgram, other: StoredProgram): Set<StoredEntry> {
  const others = new Map(other.entries.map((entry) => [keyOf(entry), entry.data]));
  const isShared = (entry: StoredEntry): boolean => {
    const data = others.get(keyOf(entry));
    return data !== undefined && sameBytes(entry.data, data);
  };
  return new Set(own.entries.filter((entry) => !isShared(entry)));
}

/** What differs between two images; nothing if they are the same bytes. */
export function comparePrograms(a: StoredProgram, b: StoredProgram, [nameA, nameB]: readonly string[]): Difference[] {
  if (sameBytes(a.file.bytes, b.file.bytes)) return [];
  const found: Difference[] = [];
  if (a.target.name !== b.target.name) found.push({ text: `~ display: ${a.target.name} -> ${b.target.name}` });
  if (!sameBytes(a.title, b.title))
    found.push({ subject: 'title', text: `~ title: ${quoteBytes(a.title, false)} -> ${quoteBytes(b.title, false)}` });
  const [onlyA, onlyB] = [entriesNotIn(a, b), entriesNotIn(b, a)];
  for (const [left, right] of takePairs(onlyA, onlyB, contentKey)) {
    const places = left.block === right.block ? 'pages' : 'blocks';
    const where = `${placeOf(left)} in ${nameA}, ${placeOf(right)} in ${nameB}`;
    found.push({ text: `> the same bytes sit in different ${places}: ${where}` });
  }
  for (const [left, right] of takePairs(onlyA, onlyB, keyOf))
    found.push({ subject: left.kind, text: changesIn([a, b], left, right).join('\n') });
  for (const entry of onlyA) found.push(onlyIn(nameA, '-', entry));
  for (const entry of onlyB) found.push(onlyIn(nameB, '+', entry));
  if (found.length > 0) return found;
  const offset = firstDifference(a.file.bytes, b.file.bytes);
  return [
    { text: `~ the objects are the same, but their order or what lies between them differs, from offset ${offset}` },
  ];
}
