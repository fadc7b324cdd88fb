// Learns the layout of a monochrome display's EEPROM. The pointers to the bodies (learn-bodies.ts) show where the tables
// are. The rest of the header is then searched for the length, the CRC and the title.

import { type KnownKind, nounOf } from '../displays/kinds.js';
import { type EepromFrame, eepromSlotBytes, type TableField, type TitleField } from '../displays/layout/layout.js';
import type { EepromFields } from '../displays/layout/layout-file.js';
import { numbersOf, type Target } from '../displays/targets/target.js';
import { CRC_BYTES, closingBytes, findCrc } from '../image/eeprom.js';
import type { ImageFile } from '../image/image-file.js';
import type { Program } from '../image/program.js';
import { hex, hexBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { groupBy, range, sum } from '../support/numbers.js';
import { grouped, listOf, plural } from '../support/words.js';
import { type Body, findBodies, fitOfBody, slotBytesOf, slotsOf } from './learn-bodies.js';
import { evidenceIn, type Pair, pairUp } from './learn-pairs.js';

/** `origin` is where the slot of number 0 is, or would be. */
interface Table {
  kind: KnownKind;
  origin: number;
  first: number;
  last: number;
}

const slotOffset = ({ kind, origin }: Table, number: number): number => origin + number * eepromSlotBytes(kind);
const startOf = (table: Table): number => slotOffset(table, table.first);
const endOf = (table: Table): number => slotOffset(table, table.last + 1);
const overlap = (a: Table, b: Table): boolean => startOf(a) < endOf(b) && startOf(b) < endOf(a);
const fieldOf = (table: Table): TableField => ({ offset: startOf(table), first: table.first, last: table.last });

function tablesIn({ tables }: EepromFields): Table[] {
  return (Object.entries(tables) as [KnownKind, TableField][]).map(([kind, { offset, first, last }]) => ({
    kind,
    origin: offset - first * eepromSlotBytes(kind),
    first,
    last,
  }));
}

/** Locates a kind's table by majority, since a few entries may have been renumbered after the image was built. */
function tableOf(kind: KnownKind, pairs: readonly Pair<Body>[]): Table[] {
  const slotBytes = eepromSlotBytes(kind);
  const votes = pairs.flatMap(({ entry, stored }) =>
    slotsOf(entry, stored).map((offset) => ({ number: entry.number, origin: offset - entry.number * slotBytes })),
  );
  const byOrigin = groupBy(votes, ({ origin }) => origin);
  const [best = [], second = []] = [...byOrigin.values()].sort((a, b) => b.length - a.length);
  if (best.length === second.length || best.length * 2 <= pairs.length) return [];
  const numbers = best.map(({ number }) => number);
  return [{ kind, origin: best[0].origin, first: Math.min(...numbers), last: Math.max(...numbers) }];
}

/** Finds the tables. Each reaches from the lowest to the highest number that the image has of its kind. */
function findTables({ entries }: Program, bodies: readonly Body[]): Table[] {
  const evidence = evidenceIn(pairUp(entries, bodies, fitOfBody), entries.length, bodies.length);
  const tables = [...groupBy(evidence, ({ entry }) => entry.kind as KnownKind)].flatMap(([kind, pairs]) =>
    tableOf(kind, pairs),
  );
  return tables.filter((table) => !tables.some((other) => other !== table && overlap(table, other)));
}

/** Whether a slot of this kind could be at an offset: it is unused, or a pointer of that form. */
type SlotTest = (kind: KnownKind, offset: number) => boolean;

const isPossible = (table: Table, canBeSlot: SlotTest): boolean =>
  range(table.first, table.last).every((number) => canBeSlot(table.kind, slotOffset(table, number)));

/**
 * Adds the tables of an earlier adoption where they fit. If one of them has moved, the layout has changed, and none is
 * kept.
 */
function withEarlierTables(shown: readonly Table[], earlier: readonly Table[], canBeSlot: SlotTest): Table[] {
  if (earlier.some((old) => shown.some(({ kind, origin }) => kind === old.kind && origin !== old.origin)))
    return [...shown];
  const tables = new Map(shown.map((table) => [table.kind, table]));
  for (const old of earlier) {
    const { first, last } = tables.get(old.kind) ?? old;
    const joined = { ...old, first: Math.min(first, old.first), last: Math.max(last, old.last) };
    const isFree = ![...tables.values()].some((other) => other.kind !== old.kind && overlap(joined, other));
    if (isFree && isPossible(joined, canBeSlot)) tables.set(old.kind, joined);
  }
  return [...tables.values()];
}

/**
 * Widens each table to the numbers that the datasheet allows for its kind. An end is not widened if it would run into
 * anything else, since we then cannot tell how far the table goes.
 */
function widenTables({ target }: Program, tables: readonly Table[], canBeSlot: SlotTest): Table[] {
  const additions = tables.flatMap((table) => {
    const [first, last] = numbersOf(target, table.kind);
    const below = { ...table, first, last: table.first - 1 };
    const above = { ...table, first: table.last + 1, last };
    return [below, above].filter((end) => end.first <= end.last);
  });
  const ends = additions.filter((end) => isPossible(end, canBeSlot) && !tables.some((table) => overlap(end, table)));
  const undisputed = ends.filter((end) => !ends.some((other) => other !== end && overlap(end, other)));
  return tables
    .map((table) => {
      const parts = [table, ...undisputed.filter(({ kind }) => kind === table.kind)];
      const numbers = parts.flatMap(({ first, last }) => [first, last]);
      return { ...table, first: Math.min(...numbers), last: Math.max(...numbers) };
    })
    .sort((a, b) => startOf(a) - startOf(b));
}

/** With more unexplained bytes than this, the header probably includes project data that was not recognised. */
const MAX_UNEXPLAINED = 128;
const hexOffset = (offset: number): string => `$${hex(offset, 4)}`;

/** The memory before the first body, and how much of it is accounted for. */
class Header {
  readonly blank: number;
  /** The size of each slot that points to a body, by its offset. */
  readonly slots: Map<number, number>;
  private readonly explained = new Set<number>();

  constructor(
    readonly bytes: Uint8Array,
    bodies: readonly Body[],
  ) {
    this.slots = new Map(bodies.flatMap((body) => body.pointers.map((each) => [each.offset, slotBytesOf(body, each)])));
    for (const [offset, size] of this.slots) this.explain(offset, size);
    const count = (value: number): number => bytes.filter((byte) => byte === value).length;
    this.blank = count(0) > count(0xff) + bytes.length / 2 ? 0 : 0xff;
  }

  explain(offset: number, size: number): void {
    for (const each of range(offset, offset + size - 1)) this.explained.add(each);
  }

  isOpen(offset: number): boolean {
    return offset >= 0 && offset < this.bytes.length && !this.explained.has(offset);
  }

  /** The offsets at which these bytes occur among the bytes that are not yet explained. */
  find(bytes: Uint8Array): number[] {
    return range(0, this.bytes.length - bytes.length).filter((offset) =>
      bytes.every((byte, index) => this.bytes[offset + index] === byte && this.isOpen(offset + index)),
    );
  }

  /** Counts how often `byte` is repeated from `offset` on, among the bytes that are not yet explained. */
  run(offset: number, byte: number): number {
    let end = offset;
    while (this.isOpen(end) && this.bytes[end] === byte) end++;
    return end - offset;
  }

  readonly canBeSlot: SlotTest = (kind, offset) =>
    this.slots.get(offset) === eepromSlotBytes(kind) ||
    range(offset, offset + eepromSlotBytes(kind) - 1).every(
      (each) => this.isOpen(each) && this.bytes[each] === this.blank,
    );

  unexplained(): [offset: number, bytes: Uint8Array][] {
    const isOdd = (offset: number): boolean => this.isOpen(offset) && this.bytes[offset] !== this.blank;
    const offsets = [...this.bytes.keys()];
    const starts = offsets.filter((offset) => isOdd(offset) && !isOdd(offset - 1));
    const lasts = offsets.filter((offset) => isOdd(offset) && !isOdd(offset + 1));
    return starts.map((start, index) => [start, this.bytes.subarray(start, lasts[index] + 1)]);
  }
}

function findLength(header: Header, total: number, crc: EepromFrame['crc']): EepromFrame['length'] {
  const found = (crc ? [false, true] : [false]).flatMap((countsCrc) => {
    const length = total - (crc && !countsCrc ? CRC_BYTES : 0);
    return header.find(Uint8Array.of(length, length >> 8)).map((offset) => ({ offset, countsCrc }));
  });
  return found.length === 1 ? found[0] : undefined;
}

function titleFieldAt(header: Header, offset: number, length: number, most: number, earlier?: TitleField): TitleField {
  const end = offset + length;
  const field = (ending: TitleField['ending'], padding: number): TitleField => ({
    offset,
    bytes: Math.max(length, Math.min(most, length + padding)),
    ending,
  });
  if (length >= most) return field(earlier?.offset === offset ? earlier.ending : 'zeros', 0);
  const [zeros, spaces, blanks] = [header.run(end, 0), header.run(end, 0x20), header.run(end + 1, 0xff)];
  if (zeros === 1 && blanks > 0 && length + 1 < most) return field('nul', 1 + blanks);
  if (zeros > 0) return field('zeros', zeros);
  return spaces > 0 ? field('spaces', spaces) : field('none', header.run(end, 0xff));
}

function findTitle(
  header: Header,
  title: Uint8Array,
  { titleLength }: Target,
  earlier?: TitleField,
): { field?: TitleField; note: string } {
  if (title.length === 0) {
    const isUnused =
      earlier && range(earlier.offset, earlier.offset + earlier.bytes - 1).every((each) => header.isOpen(each));
    if (isUnused)
      return {
        field: earlier,
        note: 'The image has no title, so edipc keeps the position of the title that it learnt earlier.',
      };
    return {
      note: 'The image has no title, so builds will not store a title. Add a title in KitEditor and adopt again.',
    };
  }
  const fields = header.find(title).map((offset) => titleFieldAt(header, offset, title.length, titleLength, earlier));
  const whole = fields.filter(({ bytes }) => bytes >= titleLength);
  const [field, second] = whole.length > 0 ? whole : fields;
  if (!field)
    return { note: 'The title is not in the header, so builds write it only into the preamble of the image file.' };
  if (!second) return { field, note: `Measured: the title is stored at ${hexOffset(field.offset)}.` };
  for (const { offset } of fields) header.explain(offset, title.length);
  return {
    note: 'The title fits more than one place, so builds will not store a title. Use a longer title in KitEditor and adopt again.',
  };
}

function tableNotes(target: Target, tables: readonly Table[], header: Header): string[] {
  const inTables = new Set(tables.flatMap((table) => range(startOf(table), endOf(table) - 1)));
  const strays = [...header.slots.keys()].filter((offset) => !inTables.has(offset));
  const partial = tables.filter(({ kind, first, last }) => String([first, last]) !== String(numbersOf(target, kind)));
  const notes = partial.map(
    ({ kind, first, last }) =>
      `Only the ${nounOf(kind)}s ${first}..${last} have a known place in the memory. To use another number, add it in KitEditor and adopt again.`,
  );
  if (strays.length === 0) return notes;
  const firstAt = hexOffset(Math.min(...strays));
  return [...notes, `Left out: ${plural(strays.length, 'pointer')} outside the known tables, the first at ${firstAt}.`];
}

function keepUnexplained(header: Header): { unexplained?: Record<string, string>; notes: string[] } {
  const runs = header.unexplained();
  const count = sum(runs.map(([, bytes]) => bytes.length));
  if (count === 0) return { notes: [] };
  if (count > MAX_UNEXPLAINED)
    throw new InputError(
      `${grouped(count)} bytes before the first known macro or object cannot be explained, so edipc cannot tell where the data start`,
      'build this source in KitEditor, and adopt that image. If you have done that already, please report this',
    );
  const places = listOf(runs.map(([offset]) => hexOffset(offset)));
  return {
    unexplained: Object.fromEntries(runs.map(([offset, bytes]) => [offset, hexBytes(bytes, '')])),
    notes: [
      `Copied without knowing the meaning: ${plural(count, 'header byte')}, at ${places}. If these bytes depend on the project, later builds will differ from KitEditor's there.`,
    ],
  };
}

/**
 * Learns the header of an EEPROM, or gives undefined if no table is found. `title` is from the preamble, and may be
 * empty.
 */
export function learnEeprom(
  program: Program,
  { memory }: ImageFile,
  title: Uint8Array,
  earlierFields?: EepromFields,
): { fields: EepromFields; notes: string[] } | undefined {
  const crc = findCrc(memory);
  const bodies = findBodies(memory.subarray(0, memory.length - closingBytes({ crc })), program.entries);
  const shown = findTables(program, bodies);
  if (shown.length === 0) return undefined;
  const dataOffset = bodies[0].address;
  const earlier = earlierFields?.dataOffset === dataOffset ? earlierFields : undefined;
  const header = new Header(memory.subarray(0, dataOffset), bodies);
  if (crc === 'first') header.explain(0, CRC_BYTES);
  const length = findLength(header, memory.length, crc);
  if (length) header.explain(length.offset, 2);
  const isStored = title.length === 0 && program.title.length > 0 && header.find(program.title).length > 0;
  const { field, note } = findTitle(header, isStored ? program.title : title, program.target, earlier?.title);
  if (field) header.explain(field.offset, field.bytes);

  // Drop a table if anything but its own slots and blank bytes lies within it: it was located wrongly.
  const sound = shown.filter((table) => isPossible(table, header.canBeSlot));
  const known = withEarlierTables(sound, earlier ? tablesIn(earlier) : [], header.canBeSlot);
  const tables = widenTables(program, known, header.canBeSlot);
  if (tables.length === 0) return undefined;
  const { unexplained, notes } = keepUnexplained(header);
  return {
    fields: {
      length,
      crc,
      title: field,
      tables: Object.fromEntries(tables.map((table) => [table.kind, fieldOf(table)])),
      dataOffset,
      blank: header.blank === 0 ? 0 : undefined,
      unexplained,
    },
    notes: [
      `Measured: the data start at ${hexOffset(dataOffset)}.`,
      note,
      ...(length ? [] : ["The header does not contain the memory's length, so builds will not store a length."]),
      ...(crc ? [] : ['The memory neither starts nor ends with its CRC, so builds will not store a CRC.']),
      ...tableNotes(program.target, tables, header),
      ...notes,
    ],
  };
}
