import { KINDS, type Kind, nounOf } from '../displays/kinds.js';
import { groupBy } from '../support/numbers.js';
import { X_ADDRESS } from './data-flash.js';
import type { Program, Region } from './program.js';
import { totalBytes } from './program.js';

export interface MemoryUse {
  kinds: { kind: Kind; count: number; bytes: number }[];
  usedBytes: number;
  totalBytes: number;
  /** On the TFTs, macros and tables have a region of their own; this is what is left of it. */
  macroBytesFree?: number;
}

export function memoryUseOf({ target, entries }: Program, regions: readonly Region[]): MemoryUse {
  const usedBytes = totalBytes(regions);
  const byKind = groupBy(entries, ({ kind }) => kind);
  const kinds = [...new Set<Kind>([...KINDS, ...byKind.keys()])].flatMap((kind) => {
    const group = byKind.get(kind);
    return group ? [{ kind, count: group.length, bytes: totalBytes(group) }] : [];
  });
  return {
    kinds,
    usedBytes,
    totalBytes: usedBytes > target.memoryBytes ? (target.expandedMemoryBytes ?? 0) : target.memoryBytes,
    macroBytesFree: target.layout.format === 'DF' ? X_ADDRESS - regions[0].data.length : undefined,
  };
}

/** The parts of a TFT's layout that a program relies on and that nobody has measured. */
export function unmeasuredParts({ target: { layout, name }, entries }: Program): string[] {
  if (layout.format !== 'DF') return [];
  const used = new Set(entries.map(({ kind }) => kind));
  const doubtful = (kind: Kind): boolean =>
    (layout.blocks[kind]?.standing ?? 'measured') !== 'measured' ||
    (kind === 'string' && layout.stringSlot.standing !== 'measured');
  return [
    ...(layout.standing === 'measured' ? [] : [`the ${name} as a whole`]),
    ...KINDS.filter((kind) => used.has(kind) && doubtful(kind)).map((kind) => `${nounOf(kind)}s`),
    ...(entries.some(({ page }) => layout.pages[page].standing !== 'measured') ? ['pages'] : []),
  ];
}
