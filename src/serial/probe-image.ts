import { commandBytes } from '../displays/commands/instruction.js';
import type { Target } from '../displays/targets/target.js';
import { encodeG16 } from '../formats/g16.js';
import { rasterOf } from '../formats/picture.js';
import { encodeFont } from '../formats/stored-font.js';
import { assembleDataFlash, BLOCK_ENTRIES, type Placement } from '../image/data-flash.js';
import { writeRegions } from '../image/write-image.js';
import { latin1Bytes } from '../support/bytes.js';
import { range } from '../support/numbers.js';

/**
 * The blocks whose use no image from KitEditor has shown. Block 8 is included because its macros tell the pages apart.
 */
export const PROBED_BLOCKS = [3, 4, 7, ...range(8, 15)];
export const MARKER = { font: 1, first: 1, string: 3, size: 16, glyph: 8 };
export const SLOT_LETTERS = { address: 'a', sized: 's' } as const;

const letterOf = (index: number): string => String.fromCharCode(65 + index);
export const markerColor = (block: number): number => 0x8410 | block;

/** A font in which each character is drawn as the bits of its own code, so that a text can be read from a hard copy. */
function codeFont(): Uint8Array {
  const glyphs = range(65, 122).map(
    (code) => [code, rasterOf(MARKER.glyph, MARKER.glyph, (x) => (code >> (7 - x)) & 1)] as const,
  );
  return encodeFont(new Map(glyphs), 'G16', 0);
}

function firstMarker(target: Target, block: number, entry: number): Uint8Array {
  if (block >= 8) return commandBytes(target, 'SB', [], latin1Bytes(`[${letterOf(block)}${letterOf(entry)}]`));
  const { size } = MARKER;
  const square = { width: size, height: size, pixels: new Uint16Array(size * size).fill(markerColor(block)) };
  return encodeG16({ bits: 16, palette: [], first: 1 }, [square, square], 1);
}

/**
 * The markers of one table, which has three slots of six bytes. Slot 1 identifies the block. Slots 2 and 3 show the
 * size of a string's slot: asked for string 3, a display with slots of three bytes reads our slot 2, and a display with
 * slots of six bytes reads our slot 3.
 */
function markers(target: Target, block: number, directoryEntry: number): Placement[] {
  const string = (form: keyof typeof SLOT_LETTERS): Uint8Array =>
    latin1Bytes(`${letterOf(block)}${SLOT_LETTERS[form]}\0`);
  const common = { kind: `block${block}` as const, page: directoryEntry, block, directoryEntry, sized: true };
  return [
    {
      ...common,
      number: MARKER.first,
      data: firstMarker(target, block, directoryEntry),
      region: block >= 8 ? 'D' : 'X',
    },
    { ...common, number: 2, data: string('address'), region: 'X' },
    { ...common, number: MARKER.string, data: string('sized'), region: 'D' },
  ];
}

export function probeImage(target: Target): Uint8Array {
  const title = latin1Bytes('edipc layout probe');
  const font = {
    kind: 'font',
    number: MARKER.font,
    page: 0,
    data: codeFont(),
    block: 0,
    directoryEntry: 0,
    sized: false,
    region: 'X',
  } as const;
  const placements = PROBED_BLOCKS.flatMap((block) =>
    range(0, BLOCK_ENTRIES - 1).flatMap((entry) => markers(target, block, entry)),
  );
  return writeRegions(target, title, assembleDataFlash(target, title, [font, ...placements]));
}
