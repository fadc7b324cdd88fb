import { commandBytes } from '../displays/commands/instruction.js';
import { PAGES } from '../displays/kinds.js';
import { LAYOUT_VERSION, type LayoutFile } from '../displays/layout/layout-file.js';
import { findTarget } from '../displays/targets/index.js';
import type { Target } from '../displays/targets/target.js';
import { decodeFrame, parseG16 } from '../formats/g16.js';
import { parseIntactFile } from '../image/image-file.js';
import { concat, latin1Text } from '../support/bytes.js';
import { InputError } from '../support/errors.js';
import { range } from '../support/numbers.js';
import { type Identity, targetNameOf } from './identify.js';
import { MARKER, markerColor, PROBED_BLOCKS, probeImage, SLOT_LETTERS } from './probe-image.js';
import { findAnswer } from './protocol/answers.js';
import type { Channel } from './protocol/channel.js';
import { waitForRestart } from './records.js';
import { exchange } from './send.js';
import { type UploadOptions, upload } from './upload.js';

type Step = [letters: string, values?: number[], data?: Uint8Array];
const [BLACK, WHITE] = [1, 8];
const STRING_CODE = 1;

export function probeTarget(identity: Identity): Target {
  const target = findTarget(targetNameOf(identity));
  if (target?.layout.format === 'DF') return target;
  throw new InputError(
    `the probe is for the TFTs, but this is the ${targetNameOf(identity)}; its memory is untouched`,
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
