// Calls opentype.js. This is a file of its own so that the library's published types never mention opentype.js, which
// ships without types.

import type { Font } from 'opentype.js';
import { requirePackage } from '../../package.js';
import { InputError } from '../../support/errors.js';

export function unreadableFont(cause: string): InputError {
  return new InputError(`cannot be read as a font: ${cause}`, 'copy the file again, or use another font');
}

/** A cmap table of this one map, labelled as Unicode. */
export function cmapOf(map: Buffer): Buffer {
  return Buffer.concat([Buffer.from([0, 0, 0, 1, 0, 3, 0, 10, 0, 0, 0, 12]), map]);
}

const BLANK = Buffer.alloc(32);

/** Empty versions of the tables without which opentype.js refuses a font. The character map has format 4. */
const REQUIRED = { cmap: cmapOf(Buffer.from([0, 4, 0, 0, 0, 0, 0, 0])), name: BLANK, post: BLANK, hmtx: BLANK };

const NO_OUTLINES = { loca: BLANK, glyf: BLANK };

function fileOf(tables: Record<string, Buffer | undefined>): ArrayBuffer {
  const entries = Object.entries(tables).filter((entry): entry is [string, Buffer] => entry[1] !== undefined);
  let offset = 12 + 16 * entries.length;
  const file = new ArrayBuffer(entries.reduce((total, [, table]) => total + table.length, offset));
  const bytes = Buffer.from(file);
  bytes.write(tables['CFF '] ? 'OTTO' : 'true');
  bytes.writeUInt16BE(entries.length, 4);
  entries.forEach(([tag, table], i) => {
    bytes.write(tag, 12 + 16 * i, 'latin1');
    bytes.writeUInt32BE(offset, 20 + 16 * i);
    bytes.writeUInt32BE(table.length, 24 + 16 * i);
    offset += table.copy(bytes, offset);
  });
  return file;
}

/** Runs opentype.js. It throws errors of any kind for a damaged font, so all of them are reported as damage. */
export function orDamaged<T>(action: () => T): T {
  try {
    return action();
  } catch {
    throw unreadableFont('it is damaged');
  }
}

type Opentype = typeof import('opentype.js');
let opentype: Opentype | undefined;

/** Lets opentype.js read only these tables. That is faster, and also works for a face without outlines. */
export function parseTables(tables: Record<string, Buffer | undefined>): Font {
  // The minified build loads in two thirds of the time. In our bundle it would slow every start.
  opentype ??= requirePackage<Opentype>('opentype.js/dist/opentype.min.js');
  const { parse } = opentype;
  const file = fileOf({ ...REQUIRED, ...(tables['CFF '] ? {} : NO_OUTLINES), ...tables });
  return orDamaged(() => parse(file, { lowMemory: true }));
}
