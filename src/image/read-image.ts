import { labelOf, nounOf } from '../displays/kinds.js';
import { applyLayoutFile, type LayoutFile } from '../displays/layout/layout-file.js';
import { findTarget } from '../displays/targets/index.js';
import type { Target } from '../displays/targets/target.js';
import { hex } from '../support/bytes.js';
import { errorWithSubject, InputError, unlessInputError } from '../support/errors.js';
import { fileOffsetOf, type ImageFile } from './image-file.js';
import { titleInMemory } from './memory.js';
import type { Entry, Program } from './program.js';
import {
  type Directory,
  type Pointer,
  readDataFlashDirectory,
  readEepromDirectory,
  type Segment,
} from './read-directory.js';
import { type Shape, shapeOf } from './shape.js';

export interface StoredEntry extends Entry {
  address: number;
  block?: number;
  shape: Shape;
}

/** A program as read back, with its entries in the order in which they are stored. */
export interface StoredProgram extends Program {
  entries: StoredEntry[];
  file: ImageFile;
  map: Segment[];
}

const UNREFERENCED = 'unreferenced bytes';

function targetOfImage(file: ImageFile, layoutFile?: LayoutFile): Target {
  const target = findTarget(file.targetName);
  if (target?.layout.format !== file.format) {
    throw new InputError(
      `this is a .${file.format} for the ${file.targetName}, whose memory edipc cannot read`,
      'edipc flash can still upload it',
    );
  }
  const applied = layoutFile ? applyLayoutFile(target, layoutFile) : target;
  // An image marked "(unconfirmed layout)" was built with our assumed layout, so a layout file does not apply to it.
  if (file.unconfirmed) return target;
  if (applied.layout.standing !== 'unknown') return applied;
  const learn = 'learn it with edipc adopt main.kmc main.EEP, then pass --layout main.adopted/layout.json; ';
  throw new InputError(
    `this is the vendor's own layout for the ${target.name}, which edipc does not know`,
    `${target.canLearnLayout ? learn : ''}edipc flash can still upload it`,
  );
}

/**
 * Gives each pointer its bytes. An object has no stored length, so it is taken to run up to whatever is stored next.
 */
function cutEntries(file: ImageFile, { pointers, fixed }: Directory): (Pointer & Entry)[] {
  const ends = file.regions.map(({ address, data }) => address + data.length);
  const starts = [...new Set([...pointers, ...fixed].map(({ address }) => address)), ...ends].sort((a, b) => a - b);
  const next = new Map(starts.map((start, index) => [start, starts[index + 1]]));
  return pointers
    .toSorted((a, b) => a.address - b.address)
    .map((pointer) => {
      const end = pointer.length === undefined ? next.get(pointer.address) : pointer.address + pointer.length;
      return { ...pointer, data: file.memory.subarray(pointer.address, end) };
    });
}

function describeEntries(target: Target, file: ImageFile, entries: (Pointer & Entry)[]): StoredEntry[] {
  const misjudged = new Set(
    entries
      .filter((entry) => !entry.certain && !unlessInputError(() => shapeOf(target, entry)))
      .map(({ block }) => block),
  );
  return entries.map((entry) => {
    const { number, page, data, address, block } = entry;
    const kind = block !== undefined && misjudged.has(block) ? (`block${block}` as const) : entry.kind;
    try {
      return { kind, number, page, data, address, block, shape: shapeOf(target, { kind, data }) };
    } catch (error) {
      throw errorWithSubject(
        `${labelOf(entry)}, at offset ${fileOffsetOf(file, address)} (address $${hex(address, 4)})`,
        error,
      );
    }
  });
}

function memoryMap(file: ImageFile, fixed: Segment[], entries: StoredEntry[]): Segment[] {
  const parts = [
    ...fixed,
    ...entries.map(({ address, data, kind }) => ({ address, bytes: data.length, holds: `${nounOf(kind)}s` })),
  ];
  parts.sort((a, b) => a.address - b.address);
  const map: Segment[] = [];
  for (const region of file.regions) {
    const regionEnd = region.address + region.data.length;
    let covered = region.address;
    const extend = (end: number, holds: string): void => {
      if (end <= covered) return;
      const last = map.at(-1);
      if (last?.holds === holds && last.address + last.bytes === covered) last.bytes = end - last.address;
      else map.push({ address: covered, bytes: end - covered, holds });
      covered = end;
    };
    for (const { address, bytes, holds } of parts.filter((part) => part.address < regionEnd)) {
      extend(address, UNREFERENCED);
      extend(address + bytes, holds);
    }
    extend(regionEnd, UNREFERENCED);
  }
  return map;
}

export function readProgram(file: ImageFile, layoutFile?: LayoutFile): StoredProgram {
  const target = targetOfImage(file, layoutFile);
  const { layout } = target;
  const directory = layout.format === 'DF' ? readDataFlashDirectory(file, layout) : readEepromDirectory(file, layout);
  const entries = describeEntries(target, file, cutEntries(file, directory));
  const title = titleInMemory(target, file.memory) ?? file.preambleTitle;
  return { target, title, entries, file, map: memoryMap(file, directory.fixed, entries) };
}
