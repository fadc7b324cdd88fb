import { decodeBlh, splitBlhStates } from '../../../assets/formats/blh.js';
import type { Raster } from '../../../assets/picture.js';
import { closingBytes, findInEeprom } from '../../../image/eeprom.js';
import { checkMemory } from '../../../image/memory.js';
import { range } from '../../../support/numbers.js';
import type { Board, Core } from '../core.js';

/** An object has no stored length: it runs to the next thing that the tables point to, or to the end of the data. */
function lengthAt({ target: { layout }, memory }: Board, start: number): number | undefined {
  if (layout.format !== 'EEP') return undefined;
  const starts = layout.tables.flatMap(({ kind, first, last }) =>
    range(first, last).flatMap((number) => findInEeprom(layout, memory, { kind, number, page: 0 })?.address ?? []),
  );
  const end = checkMemory(layout.format, memory, layout).usedBytes - closingBytes(layout);
  return Math.min(...[...starts, end, memory.length].filter((address) => address > start)) - start;
}

/** A stored picture and, if it is a button, its pressed state. */
export function openPicture(core: Core, number: number): [picture?: Raster, pressed?: Raster] {
  const parse = (bytes: Uint8Array): [Raster, Raster?] => {
    const length = lengthAt(core.board, bytes.byteOffset - core.board.memory.byteOffset);
    const pressed = splitBlhStates(bytes.subarray(0, length)).at(1);
    return [decodeBlh(bytes), pressed && decodeBlh(pressed)];
  };
  return core.open('picture', number, parse) ?? [];
}
