// Measures a TFT's memory layout. It uploads an image with a different marker in each table, tells the display to use
// a macro, button, animation or string, and sees from the answer which marker the display took.

import { commandBytes } from '../displays/commands/instruction.js';
import { PAGES } from '../displays/kinds.js';
import { LAYOUT_VERSION, type LayoutFile } from '../displays/layout/layout-file.js';
import { findTarget } from '../displays/targets/index.js';
import type { Target } from '../displays/targets/target.js';
import { decodeFrame, encodeG16, parseG16 } from '../formats/g16.js';
import { rasterOf } from '../formats/picture.js';
import { encodeFont } from '../formats/stored-font.js';
import { assembleDataFlash, BLOCK_ENTRIES, type Placement } from '../image/data-flash.js';
import { parseIntactFile } from '../image/image-file.js';
import { writeRegions } from '../image/write-image.js';
import { concat, latin1Bytes, latin1Text } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { range } from '../support/numbers.js';
import { type Identity, targetNameOf } from './identify.js';
import { findAnswer } from './protocol/answers.js';
import type { Channel } from './protocol/channel.js';
import { exchange } from './send.js';
import { type UploadOptions, upload, waitForRestart } from './upload.js';

type Step = [letters: string, values?: number[], data?: Uint8Array];
const [BLACK, WHITE] = [1, 8];
const STRING_CODE = 1;
/** The blocks whose use no image from KitEditor has shown, and block 8, whose macros tell the pages apart. */
const PROBED_BLOCKS = [3, 4, 7, ...range(8, 15)];
const MARKER = { font: 1, first: 1, string: 3, size: 16, glyph: 8 };
const SLOT_LETTERS = { address: 'a', sized: 's' } as const;

const letterOf = (index: number): string => String.fromCharCode(65 + index);
const markerColor = (block: number): number => 0x8410 | block;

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

function probeImage(target: Target): Uint8Array {
  const title = latin1Bytes('edipc layout probe');
  const fontTable = { kind: 'font', page: 0, block: 0, directoryEntry: 0, sized: false } as const;
  const font: Placement = { ...fontTable, number: MARKER.font, data: codeFont(), region: 'X' };
  const placements = PROBED_BLOCKS.flatMap((block) =>
    range(0, BLOCK_ENTRIES - 1).flatMap((entry) => markers(target, block, entry)),
  );
  return writeRegions(target, title, assembleDataFlash(target, title, [font, ...placements]));
}

export function probeTarget(identity: Identity): Target {
  const target = findTarget(targetNameOf(identity));
  if (target?.layout.format === 'DF') return target;
  throw new InputError(
    `the probe is for the TFTs, but this is the ${targetNameOf(identity)}. Its memory is untouched`,
    'connect an eDIPTFT',
  );
}

class Probe {
  constructor(
    private readonly channel: Channel,
    private readonly target: Target,
  ) {}

  run(...steps: Step[]): Promise<Uint8Array> {
    const commands = steps.map(([letters, values, data]) => commandBytes(this.target, letters, values, data));
    return exchange(this.channel, this.target, concat(commands));
  }

  /** Runs a command that calls a macro, and gives the block and directory entry of the marker macro that ran. */
  async macro(letters: string, page = 0): Promise<{ block: number; entry: number } | undefined> {
    const answer = await this.run(['MK', [page]], [letters, [MARKER.first]], ['MK', [0]]);
    const [, block, entry] = /\[([A-P])([A-P])\]/.exec(latin1Text(answer)) ?? [];
    return block ? { block: block.charCodeAt(0) - 65, entry: entry.charCodeAt(0) - 65 } : undefined;
  }

  /** The colours along the middle row of what the steps draw at the top left. */
  private async drawn(...steps: Step[]): Promise<number[]> {
    const row = MARKER.glyph / 2;
    const sent = await this.run(['DF', [BLACK]], ...steps, ['UH', [0, row, MARKER.size - 1, row]]);
    const copy = findAnswer(sent, 'hard copy');
    const g16 = copy && parseG16(copy.picture);
    if (!g16?.entries[0]) return [];
    return Array.from(decodeFrame(g16, g16.entries[0]).pixels, (pixel) =>
      g16.bits === 16 ? pixel : (g16.palette[pixel] ?? -pixel & 0xffff),
    );
  }

  async blockDrawnBy(...steps: Step[]): Promise<number | undefined> {
    const color = (await this.drawn(...steps))[MARKER.size / 2];
    return PROBED_BLOCKS.find((block) => markerColor(block) === color);
  }

  async strings(): Promise<{ block?: number; slot?: LayoutFile['stringSlot'] }> {
    const text = Uint8Array.of(STRING_CODE, MARKER.string);
    const row = await this.drawn(
      ['ZF', [MARKER.font]],
      ['FZ', [WHITE, BLACK]],
      ['ST', [STRING_CODE]],
      ['ZL', [0, 0], text],
      ['ST', [0]],
    );
    const [block, letter] = [0, MARKER.glyph].map((start) =>
      row.slice(start, start + MARKER.glyph).reduce((code, color) => code * 2 + Number(color !== 0), 0),
    );
    const slot = (['address', 'sized'] as const).find((form) => SLOT_LETTERS[form].charCodeAt(0) === letter);
    return slot && PROBED_BLOCKS.includes(block - 65) ? { block: block - 65, slot } : {};
  }
}

/** Replaces a TFT's memory with markers, and reads from its answers where it looks for each kind. */
export async function probeLayout(
  channel: Channel,
  identity: Identity,
  options: UploadOptions = {},
): Promise<LayoutFile> {
  const target = probeTarget(identity);
  await upload(channel, parseIntactFile(probeImage(target)), options);
  await waitForRestart(channel);
  await channel.resume();
  const probe = new Probe(channel, target);
  await probe.run(['TC', [0]], ['YA', [0]]);
  const found: Record<string, number | undefined> = {};
  for (const { letters, calls } of target.commands.values())
    if (calls) found[calls] = (await probe.macro(letters))?.block;
  found.button = await probe.blockDrawnBy(['AC', [MARKER.first, 0, 1, 1]], ['AU', [0, 0, 0, 0]], ['AL', [0, 0]]);
  found.animation = await probe.blockDrawnBy(['WI', [0, 0, MARKER.first, 1]]);
  const strings = await probe.strings();
  found.string = strings.block;
  const pages: (number | undefined)[] = [];
  for (const page of range(0, PAGES - 1)) pages.push((await probe.macro('MN', page))?.entry);
  // If two kinds answer from the same block, our idea of the display is wrong, so neither result is kept.
  const isSole = (block: number | undefined): boolean =>
    block !== undefined && Object.values(found).filter((each) => each === block).length === 1;
  return {
    version: LAYOUT_VERSION,
    display: target.name,
    firmware: identity.version,
    blocks: Object.fromEntries(Object.entries(found).filter(([, block]) => isSole(block))),
    pages: !pages.includes(undefined) && new Set(pages).size === PAGES ? (pages as number[]) : undefined,
    stringSlot: isSole(strings.block) ? strings.slot : undefined,
  };
}
