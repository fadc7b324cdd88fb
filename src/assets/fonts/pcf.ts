import { asBuffer, beforeNul, hasText, latin1Text } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { inflate, isGzip, unpackedStart } from '../inflate.js';
import type { X11Font, X11Glyph } from './x11-font.js';

const SIGNATURE = '\x01fcp';
const TABLES = { properties: 1, accelerators: 2, metrics: 4, bitmaps: 8, encodings: 32, bdfAccelerators: 256 };
/** Fields of the word that starts each table. */
const FORMAT = { rowPadding: 3, bigEndian: 4, highBitFirst: 8, scanUnit: 0x30, compressedMetrics: 0x100 };
const NO_GLYPH = 0xffff;

/** Reads a table's fields in order. Like a Buffer, it throws a RangeError past the end. */
class Table {
  readonly format: number;
  offset = 4;

  constructor(readonly bytes: Buffer) {
    this.format = bytes.readUInt32LE();
  }

  signed(size: number): number {
    const at = this.offset;
    this.offset += size;
    return this.format & FORMAT.bigEndian ? this.bytes.readIntBE(at, size) : this.bytes.readIntLE(at, size);
  }

  unsigned(size: 1 | 2): number {
    return this.signed(size) & (256 ** size - 1);
  }

  list<T>(count: number, read: () => T): T[] {
    if (count < 0 || count > this.bytes.length) throw new RangeError('impossible count');
    return Array.from({ length: count }, read);
  }
}

/** Plain, or packed with gzip as systems install them. The start of the file is enough. */
export function isPcf(bytes: Uint8Array): boolean {
  return hasText(unpackedStart(bytes), 0, SIGNATURE);
}

function tableOf(file: Buffer, ...types: number[]): Table {
  for (let at = 8; at < 8 + 16 * file.readUInt32LE(4); at += 16) {
    if (types.includes(file.readUInt32LE(at))) return new Table(file.subarray(file.readUInt32LE(at + 12)));
  }
  throw new RangeError('a table is missing');
}

function readCharset(table: Table): string {
  const properties = table.list(table.signed(4), () => [table.signed(4), table.signed(1), table.signed(4)]);
  const strings = table.bytes.subarray(((table.offset + 3) & ~3) + 4);
  const textAt = (offset: number): string => latin1Text(beforeNul(strings.subarray(offset)));
  const text = (wanted: string): string => {
    const found = properties.find(([name, isText]) => isText && textAt(name) === wanted);
    return found ? textAt(found[2]) : '';
  };
  return `${text('CHARSET_REGISTRY')}-${text('CHARSET_ENCODING')}`;
}

function readMetrics(table: Table): Omit<X11Glyph, 'pixel'>[] {
  const isCompressed = (table.format & FORMAT.compressedMetrics) !== 0;
  const field = (): number => (isCompressed ? table.unsigned(1) - 128 : table.signed(2));
  return table.list(isCompressed ? table.unsigned(2) : table.signed(4), () => {
    const fields = table.list(isCompressed ? 5 : 6, field).slice(0, 5);
    if (fields.some((value) => Math.abs(value) > LIMITS.fontHeight)) throw new RangeError('a glyph is too large');
    const [left, right, advance, ascent, descent] = fields;
    return { advance, box: [right - left, ascent + descent, left, -descent] };
  });
}

function readGlyphs(file: Buffer): X11Glyph[] {
  const table = tableOf(file, TABLES.bitmaps);
  const { format, bytes } = table;
  const offsets = table.list(table.signed(4), () => table.signed(4));
  // The size of the data under each of the four paddings comes first.
  const data = bytes.subarray(table.offset + 16);
  const padding = 1 << (format & FORMAT.rowPadding);
  const highBitFirst = (format & FORMAT.highBitFirst) !== 0;
  const isSwapped = highBitFirst !== ((format & FORMAT.bigEndian) !== 0);
  const swap = isSwapped ? (1 << ((format & FORMAT.scanUnit) >> 4)) - 1 : 0;
  return readMetrics(tableOf(file, TABLES.metrics)).map(({ advance, box }, index) => {
    const pitch = Math.ceil(box[0] / 8 / padding) * padding;
    const start = offsets[index];
    if (!(start >= 0 && start + pitch * box[1] <= data.length)) throw new RangeError('a bitmap is missing');
    const pixel = (x: number, y: number): number =>
      (data[(start + y * pitch + (x >> 3)) ^ swap] >> (highBitFirst ? 7 - (x & 7) : x & 7)) & 1;
    return { advance, box, pixel };
  });
}

function byCode(table: Table, glyphs: readonly X11Glyph[]): Map<number, X11Glyph> {
  const [firstLow, lastLow, firstHigh, lastHigh] = table.list(5, () => table.unsigned(2));
  if (Math.max(lastLow, lastHigh) > 255) throw new RangeError('impossible code');
  const coded = new Map<number, X11Glyph>();
  for (let high = firstHigh; high <= lastHigh; high++) {
    for (let low = firstLow; low <= lastLow; low++) {
      const index = table.unsigned(2);
      if (index !== NO_GLYPH && glyphs[index]) coded.set(256 * high + low, glyphs[index]);
    }
  }
  return coded;
}

export function parsePcf(bytes: Uint8Array): X11Font {
  const file = isGzip(bytes) ? inflate(bytes) : asBuffer(bytes);
  try {
    const accelerators = tableOf(file, TABLES.accelerators, TABLES.bdfAccelerators);
    // Eight bytes of flags come first.
    accelerators.offset += 8;
    return {
      glyphs: byCode(tableOf(file, TABLES.encodings), readGlyphs(file)),
      charset: readCharset(tableOf(file, TABLES.properties)),
      line: { above: accelerators.signed(4), below: accelerators.signed(4) },
    };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError('the PCF font is damaged or cut short', 'copy the file again');
  }
}
