import { nounOf } from '../displays/kinds.js';
import { type EepromFrame, eepromSlotBytes, type TitleField } from '../displays/layout/layout.js';
import type { EepromFields } from '../displays/layout/layout-fields.js';
import { numbersOf, type Target } from '../displays/targets/target.js';
import { CRC_BYTES, closingBytes, findCrc } from '../image/eeprom.js';
import type { ImageFile } from '../image/image-file.js';
import type { Program } from '../image/program.js';
import { hex, hexBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { range, sum } from '../support/numbers.js';
import { grouped, listOf, plural } from '../support/words.js';
import { type Body, findBodies, slotBytesOf } from './learn-bodies.js';
import {
  fieldOf,
  findTables,
  isPossible,
  offsetsOf,
  type SlotTest,
  type Table,
  tablesIn,
  widenTables,
  withEarlierTables,
} from './learn-tables.js';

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
    return range(0, this.bytes.length - 1)
      .filter((offset) => isOdd(offset) && !isOdd(offset - 1))
      .map((offset) => {
        let end = offset;
        while (isOdd(end)) end++;
        return [offset, this.bytes.subarray(offset, end)];
      });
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
    if (isUnused) return { field: earlier, note: 'The image has no title, so its place is the one learnt earlier.' };
    return { note: 'The image has no title, so none will be stored; give one in KitEditor and adopt again.' };
  }
  const fields = header.find(title).map((offset) => titleFieldAt(header, offset, title.length, titleLength, earlier));
  const whole = fields.filter(({ bytes }) => bytes >= titleLength);
  const [field, second] = whole.length > 0 ? whole : fields;
  if (!field) return { note: 'The title is not in the header, so it goes into the preamble alone.' };
  if (!second) return { field, note: `Measured: the title is stored at ${hexOffset(field.offset)}.` };
  for (const { offset } of fields) header.explain(offset, title.length);
  return {
    note: 'The title fits more than one place, so none will be stored; give a longer one in KitEditor and adopt again.',
  };
}

function tableNotes(target: Target, tables: readonly Table[], header: Header): string[] {
  const inTables = new Set(tables.flatMap(offsetsOf));
  const strays = [...header.slots.keys()].filter((offset) => !inTables.has(offset));
  const partial = tables.filter(({ kind, first, last }) => String([first, last]) !== String(numbersOf(target, kind)));
  return [
    ...partial.map(
      ({ kind, first, last }) =>
        `Only the ${nounOf(kind)}s ${first}..${last} have a known slot; to use another number, add it in KitEditor and adopt again.`,
    ),
    ...(strays.length > 0
      ? [
          `Left out: ${plural(strays.length, 'pointer')} in no known table, the first at ${hexOffset(Math.min(...strays))}.`,
        ]
      : []),
  ];
}

function keepUnexplained(header: Header): { unexplained?: Record<string, string>; notes: string[] } {
  const runs = header.unexplained();
  const count = sum(runs.map(([, bytes]) => bytes.length));
  if (count === 0) return { notes: [] };
  if (count > MAX_UNEXPLAINED)
    throw new InputError(
      `${grouped(count)} bytes before the first known macro or object cannot be explained, so the start of the data is in doubt`,
      'build this source in KitEditor, and give that image; if it is that image, please report this',
    );
  const places = listOf(runs.map(([offset]) => hexOffset(offset)));
  return {
    unexplained: Object.fromEntries(runs.map(([offset, bytes]) => [offset, hexBytes(bytes, '')])),
    notes: [
      `Kept unexplained: ${plural(count, 'header byte')}, at ${places}. If they depend on the project, later builds will differ from KitEditor's there.`,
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
      ...(length ? [] : ["No word of the header is the memory's length, so none will be stored."]),
      ...(crc ? [] : ["Neither the first word nor the last is the memory's CRC, so none will be stored."]),
      ...tableNotes(program.target, tables, header),
      ...notes,
    ],
  };
}
