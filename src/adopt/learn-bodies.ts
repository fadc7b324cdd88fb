import { splitBlhStates } from '../formats/blh.js';
import type { Entry } from '../image/program.js';
import { asBuffer, getInteger, hasText, sameBytes } from '../support/bytes.js';
import { unlessInputError } from '../support/errors.js';
import { groupBy, largest, range } from '../support/numbers.js';
import { FIT, isObject } from './learn-pairs.js';

/** A font, picture or macro in an EEPROM of unknown layout. */
export interface Body {
  address: number;
  /** The bytes from `address` up to the next body. */
  data: Uint8Array;
  /** The header's words that hold its address, each with the word behind it, which for a macro is the length. */
  pointers: Pointer[];
}

interface Pointer {
  offset: number;
  address: number;
  next: number;
}

/**
 * The bytes to search for. We do not know how KitEditor joins the two states of a button, so only the first is used.
 */
function knownBytes({ kind, data }: Entry): Uint8Array {
  return kind === 'picture' && data.length > 0 ? (unlessInputError(() => splitBlhStates(data)[0]) ?? data) : data;
}

/** The length of the BLH picture at the start of `bytes`, and its length together with a second one after it. */
function pictureLengths(bytes: Uint8Array): number[] {
  const lengthAt = (at: number): number =>
    bytes[at] && bytes[at + 1] ? 2 + Math.ceil(bytes[at] / 8) * bytes[at + 1] : Number.NaN;
  return [lengthAt(0), lengthAt(0) + lengthAt(lengthAt(0))];
}

/** Every word that could point forwards into the memory. */
function possiblePointers(memory: Uint8Array): Pointer[] {
  return range(0, memory.length - 4)
    .map((offset) => ({ offset, address: getInteger(memory, offset, 2), next: getInteger(memory, offset + 2, 2) }))
    .filter(({ offset, address }) => address >= offset + 2 && address < memory.length);
}

/**
 * Finds the addresses that hold an entry's exact bytes and that some word points to. Gives the length at each address.
 */
function findKnown(memory: Uint8Array, entries: readonly Entry[], pointers: readonly Pointer[]): Map<number, number> {
  const pointersTo = groupBy(pointers, ({ address }) => address);
  const known = new Map<number, number>();
  const buffer = asBuffer(memory);
  for (const entry of entries) {
    const bytes = knownBytes(entry);
    if (bytes.length === 0) continue;
    for (let at = buffer.indexOf(bytes); at >= 0; at = buffer.indexOf(bytes, at + 1))
      if (pointersTo.get(at)?.some(({ next }) => isObject(entry) || next === bytes.length)) known.set(at, bytes.length);
  }
  return known;
}

/**
 * Finds more bodies, working backwards: a body must end exactly where a known one starts, or at the end of the memory.
 */
function walkBack(memory: Uint8Array, pointers: Pointer[], sure: Set<number>, spans: [number, number][]): number[] {
  const found: { address: number; end: number }[] = [];
  let reached = [memory.length];
  for (const { address, next } of pointers.toSorted((a, b) => b.address - a.address)) {
    if (sure.has(address)) reached = [address];
    const ends = [next, ...pictureLengths(memory.subarray(address))].map((length) => address + length);
    const end = ends.find((each) => each > address && reached.includes(each));
    if (end === undefined) continue;
    found.push({ address, end });
    reached.push(address);
  }
  // A word that only looks like a pointer leads into the middle of another body, to a place where no body ends.
  const ends = new Set([...found.map(({ end }) => end), ...spans.map(([start, length]) => start + length)]);
  const isInside = (address: number): boolean => found.some((body) => body.address < address && address < body.end);
  return found.map(({ address }) => address).filter((address) => ends.has(address) || !isInside(address));
}

/**
 * Finds the fonts, pictures and macros in a memory, given without its closing CRC. Fonts, and entries with exactly our
 * bytes, are recognised directly. The others are found because bodies follow each other without gaps.
 */
export function findBodies(memory: Uint8Array, entries: readonly Entry[]): Body[] {
  const all = possiblePointers(memory);
  const known = findKnown(memory, entries, all);
  const sure = all.filter(({ address }) => known.has(address) || hasText(memory, address, 'FH7'));
  const headerBound = sure.reduce((low, { address }) => Math.min(low, address), memory.length);
  const macroSlots = sure.filter(({ address, next }) => known.get(address) === next).map(({ offset }) => offset);
  const inMacroSlots = new Set(macroSlots.flatMap((offset) => [offset - 1, offset + 1, offset + 2, offset + 3]));
  const inHeader = all.filter(({ offset }) => offset + 2 <= headerBound && !inMacroSlots.has(offset));
  const starts = new Set(sure.filter(({ offset }) => offset + 2 <= headerBound).map(({ address }) => address));
  const spans = [...known].filter(([address]) => starts.has(address));
  // A word inside an unrecognised body can look like a pointer, so only the first pointer to a body is surely in the
  // header.
  const firstPointers = [...starts].map((start) => sure.find(({ address }) => address === start)?.offset ?? 0);
  const lastSure = largest(firstPointers);
  const others = inHeader.filter(
    ({ address }) =>
      address > lastSure && !spans.some(([start, length]) => address > start && address < start + length),
  );
  for (const address of walkBack(memory, others, starts, spans)) starts.add(address);

  const addresses = [...starts].sort((a, b) => a - b);
  const beforeBodies = inHeader.filter(({ offset }) => offset + 2 <= addresses[0]);
  const pointersTo = groupBy(beforeBodies, ({ address }) => address);
  const pointed = addresses.filter((address) => pointersTo.has(address));
  return withoutFalsePointers(
    pointed.map((address, index) => ({
      address,
      data: memory.subarray(address, pointed[index + 1]),
      pointers: pointersTo.get(address) ?? [],
    })),
  );
}

/** The size of a pointer's slot: 4 bytes if the body's length follows the address, and otherwise 2. */
export const slotBytesOf = (body: Body, { next }: Pointer): number => (next === body.data.length ? 4 : 2);

/** Drops false pointers. The halves of two neighbouring slots, or a macro's length, can equal an address by chance. */
function withoutFalsePointers(bodies: Body[]): Body[] {
  const taken = new Set<number>();
  for (const body of bodies.filter(({ pointers }) => pointers.length === 1)) {
    const [pointer] = body.pointers;
    for (let byte = 0; byte < slotBytesOf(body, pointer); byte++) taken.add(pointer.offset + byte);
  }
  return bodies.map((body) => {
    const sized = body.pointers.filter(({ next }) => next === body.data.length);
    const clear = body.pointers.filter(({ offset }) => !taken.has(offset) && !taken.has(offset + 1));
    return { ...body, pointers: [sized, clear].find((pointers) => pointers.length > 0) ?? body.pointers };
  });
}

/** The offsets that may be an entry's slot, given its body. */
export function slotsOf(entry: Entry, { pointers }: Body): number[] {
  return pointers.filter(({ next }) => isObject(entry) || next === entry.data.length).map(({ offset }) => offset);
}

export function fitOfBody(entry: Entry, body: Body): number {
  const { data } = body;
  if (slotsOf(entry, body).length === 0) return FIT.none;
  const bytes = knownBytes(entry);
  if (bytes.length > 0 && sameBytes(bytes, data.subarray(0, bytes.length))) return FIT.bytes;
  if (entry.kind === 'font') return hasText(data, 0, 'FH7') ? FIT.form : FIT.none;
  const lengths = entry.kind === 'picture' ? pictureLengths(data) : [entry.data.length];
  return lengths.includes(data.length) ? FIT.form : FIT.none;
}
