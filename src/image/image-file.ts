import { EDIP240_FRAME, type Layout } from '../displays/layout/layout.js';
import { findTarget } from '../displays/targets/index.js';
import { asBuffer, ByteReader, hasText, hex, latin1Bytes, latin1Text, requireBytes } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { printable } from '../support/words.js';
import { crc16 } from './crc.js';
import { X_ADDRESS } from './data-flash.js';
import { eepromCrcs, findCrc } from './eeprom.js';
import { checkDataFlash, checkEeprom, type MemoryCheck } from './memory.js';
import type { Region } from './program.js';
import { totalBytes } from './program.js';
import { addressBytes, UNCONFIRMED_MARK } from './write-image.js';

/** One write to the memory. `start` and `end` are offsets in the file. */
export interface ImageRecord extends Region {
  start: number;
  end: number;
}

/** An image file (.DF or .EEP), split into its records. This needs no knowledge of the memory layout. */
export interface ImageFile extends MemoryCheck {
  bytes: Uint8Array;
  format: Layout['format'];
  targetName: string;
  unconfirmed: boolean;
  preambleTitle: Uint8Array;
  records: ImageRecord[];
  /** The address space from 0, with 0xFF between the regions. */
  memory: Uint8Array;
  regions: Region[];
  /** Set if a checksum or a length in the file is wrong. */
  damage?: InputError;
}

export const AGAIN = 'build or copy the image again';
const RECORD_START = '\x1bBA\x01';
const MAX_PREAMBLE_BYTES = 1024;

/** Tells an image from a source, which never holds an ESC this early. */
export function looksLikeImage(bytes: Uint8Array): boolean {
  return (
    hasText(bytes, 0, '#MS0;') ||
    isIntelHex(bytes) ||
    asBuffer(bytes).subarray(0, MAX_PREAMBLE_BYTES).includes(RECORD_START)
  );
}

function isIntelHex(bytes: Uint8Array): boolean {
  return /^:[\dA-F]{10}/i.test(latin1Text(bytes, 0, 11));
}

interface Preamble {
  /** The offset of the first record. */
  end: number;
  targetName: string;
  title: string;
  /** The length and the CRC of all records' data, which the preamble states at the offset `totalsAt`. */
  length: number;
  crc: number;
  totalsAt: number;
}

function readPreamble(bytes: Uint8Array): Preamble {
  if (isIntelHex(bytes)) {
    throw new InputError(
      'this is not a display image: at offset 0, it starts like an Intel HEX file, such as the .eep of an AVR',
      'use the .EEP built from a .KMC source',
    );
  }
  const head = latin1Text(bytes, 0, MAX_PREAMBLE_BYTES);
  const end = head.indexOf(RECORD_START);
  const named = /program ([^\r\n]+)\r\n/.exec(head);
  if (end < 0 && head.startsWith('#MS0;')) requireBytes(bytes, 0, MAX_PREAMBLE_BYTES);
  const totals = [...head.slice(0, end).matchAll(/#TP(\d+),\$([\dA-F]{1,4});/g)].at(-1);
  if (end < 0 || !named || !totals) {
    throw new InputError(
      'this is not a .DF or .EEP image: the preamble is missing at offset 0',
      'give an image that edipc or KitEditor built',
    );
  }
  const title = head
    .slice(named.index + named[0].length, totals.index)
    .replace('\x1bZT', '')
    .replaceAll('##', '#');
  const [length, crc] = [Number(totals[1]), Number.parseInt(totals[2], 16)];
  return { end, targetName: printable(named[1]), title, length, crc, totalsAt: totals.index };
}

function readRecords(bytes: Uint8Array, offset: number): ImageRecord[] {
  const reader = new ByteReader(bytes, offset);
  const expect = (text: string, what: string): void => {
    const at = reader.offset;
    if (latin1Text(reader.take(text.length)) !== text)
      throw new InputError(`offset ${at} should contain ${what}, but does not`, AGAIN);
  };
  const records: ImageRecord[] = [];
  for (;;) {
    const start = reader.offset;
    const isLast = hasText(bytes, start, '\x1bX');
    expect(isLast ? '\x1bX' : RECORD_START, 'the start of a record');
    reader.u8();
    expect('\x1b&', 'a memory command');
    const name = String.fromCharCode(reader.u8());
    if (!'DXE'.includes(name)) throw new InputError(`offset ${reader.offset - 1} does not name a memory region`, AGAIN);
    const [address, length] = [reader.integer(addressBytes(name)), reader.integer(addressBytes(name))];
    expect(isLast ? 'J' : 'W', isLast ? 'the restart command' : 'the write command');
    if (isLast) {
      if (address + length > 0 || name !== records[0].name)
        throw new InputError(`the restart command at offset ${start} is damaged`, AGAIN);
      if (reader.offset < bytes.length)
        throw new InputError(`extra bytes follow the end of the image at offset ${reader.offset}`, AGAIN);
      return records;
    }
    records.push({ name, address, data: reader.take(length), start, end: reader.offset });
  }
}

function joinRecords(records: readonly ImageRecord[]): { memory: Uint8Array; regions: Region[] } {
  const spans: { name: string; address: number; end: number }[] = [];
  for (const { name, address, data, start } of records) {
    const span = spans.at(-1);
    const opensX = span?.name === 'D' && name === 'X' && address >= span.end;
    if (span?.name === name && address === span.end) span.end += data.length;
    else if (opensX || (!span && address === 0 && name !== 'X'))
      spans.push({ name, address, end: address + data.length });
    else
      throw new InputError(
        `the record at offset ${start} writes to ${name} at $${hex(address, 4)}, which does not follow the previous record`,
        AGAIN,
      );
  }
  const memory = new Uint8Array(Math.max(8, spans[spans.length - 1].end)).fill(0xff);
  for (const { address, data } of records) memory.set(data, address);
  return {
    memory,
    regions: spans.map(({ name, address, end }) => ({ name, address, data: memory.subarray(address, end) })),
  };
}

function checkRegions(model: string, memory: Uint8Array, regions: readonly Region[]): MemoryCheck {
  if (regions[0].name !== 'E') return checkDataFlash(memory, regions[1]?.address ?? Math.max(X_ADDRESS, memory.length));
  if (model.endsWith(UNCONFIRMED_MARK) || findTarget(model)?.layout.standing === 'measured')
    return checkEeprom(EDIP240_FRAME, memory);
  // The layout of this header is unknown, so only the length and the CRC in the preamble can show damage.
  return { ...eepromCrcs({ crc: findCrc(memory) }, memory), usedBytes: memory.length };
}

/** Throws if the records are broken. A wrong checksum only sets `damage`, so that the image can still be inspected. */
export function parseImageFile(bytes: Uint8Array): ImageFile {
  const preamble = readPreamble(bytes);
  const records = readRecords(bytes, preamble.end);
  const { memory, regions } = joinRecords(records);
  const format = regions[0].name === 'E' ? 'EEP' : 'DF';
  const check = checkRegions(preamble.targetName, memory, regions);
  const length = totalBytes(regions);
  const crc = crc16(...regions.map(({ data }) => data));
  const stated = `the preamble at offset ${preamble.totalsAt} gives`;
  const cause = [
    preamble.length !== length && `${stated} ${preamble.length} bytes, but the records hold ${length}`,
    preamble.crc !== crc && `${stated} the CRC $${hex(preamble.crc, 4)}, but the records give $${hex(crc, 4)}`,
    check.usedBytes !== length &&
      `the header at offset ${records[0].end - records[0].data.length} gives ${check.usedBytes} bytes, but the records hold ${length}`,
    check.storedCrc !== check.computedCrc &&
      `the memory from offset ${preamble.end} stores the CRC $${hex(check.storedCrc, 4)}, but its bytes give $${hex(check.computedCrc, 4)}`,
  ].find(Boolean);
  return {
    ...check,
    bytes,
    format,
    targetName: preamble.targetName.replace(UNCONFIRMED_MARK, ''),
    unconfirmed: preamble.targetName.endsWith(UNCONFIRMED_MARK),
    preambleTitle: latin1Bytes(preamble.title),
    records,
    memory,
    regions,
    damage: cause ? new InputError(`the image is damaged or was edited: ${cause}`, AGAIN) : undefined,
  };
}

export function parseIntactFile(bytes: Uint8Array): ImageFile {
  const file = parseImageFile(bytes);
  if (file.damage) throw file.damage;
  return file;
}

/** Where a memory address lies in the file. */
export function fileOffsetOf({ records }: ImageFile, address: number): number {
  const record = records.findLast((each) => each.address <= address) ?? records[0];
  return record.end - record.data.length + address - record.address;
}
