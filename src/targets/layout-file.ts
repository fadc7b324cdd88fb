import { decodeText } from '../support/encodings.js';
import { InputError, messageOf, naming } from '../support/errors.js';
import { displayPath, readInput } from '../support/files.js';
import { LIMITS } from '../support/limits.js';
import { range } from '../support/numbers.js';
import { didYouMean } from '../support/words.js';
import { EDIPTFT43 } from './ediptft.js';
import { modelOf } from './index.js';
import { isMacroKind, isSystemMacro, type Kind, type KnownKind, PAGES } from './kinds.js';
import type { DataFlashLayout, Target } from './target.js';

export const LAYOUT_VERSION = 1;

/** What `edipc probe` measured on one TFT. What it leaves out stays as assumed. */
export interface LayoutFile {
  version: typeof LAYOUT_VERSION;
  display: string;
  firmware?: string;
  blocks: Partial<Record<KnownKind, number>>;
  /** The directory entry of each page. */
  pages?: number[];
  stringSlot?: 'address' | 'sized';
}

const AGAIN = 'run edipc probe again, or correct the file';
const KINDS_IN_BLOCKS = EDIPTFT43.kinds.filter((kind) => !isSystemMacro(kind));
const isIndex = (value: unknown): boolean => range(0, 15).includes(value as number);

/** Macros need the blocks whose slots have a length, and objects the others. Strings are known to do neither. */
function blocksFor(kind: Kind): number[] {
  return kind === 'string' ? range(0, 15) : isMacroKind(kind) ? range(8, 15) : range(0, 7);
}

function checkBlocks(blocks: LayoutFile['blocks']): void {
  if (typeof blocks !== 'object' || blocks === null) throw new InputError('"blocks" is missing', AGAIN);
  for (const [kind, block] of Object.entries(blocks) as [KnownKind, number][]) {
    if (!KINDS_IN_BLOCKS.includes(kind))
      throw new InputError(`"blocks" names the unknown kind "${kind}"`, didYouMean(kind, KINDS_IN_BLOCKS) ?? AGAIN);
    const allowed = blocksFor(kind);
    if (!allowed.includes(block))
      throw new InputError(`the block of "${kind}" must be ${allowed[0]}..${allowed.at(-1)}`, AGAIN);
  }
  if (new Set(Object.values(blocks)).size < Object.keys(blocks).length)
    throw new InputError('two kinds share a block', AGAIN);
}

export function parseLayoutFile(text: string): LayoutFile {
  let file: LayoutFile;
  try {
    file = JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is no JSON: ${messageOf(error)}`, AGAIN);
  }
  if (file?.version > LAYOUT_VERSION)
    throw new InputError(`this layout file has version ${file.version}`, 'update edipc');
  if (file?.version !== LAYOUT_VERSION || typeof file.display !== 'string')
    throw new InputError('a layout file needs "version": 1 and a "display"', AGAIN);
  checkBlocks(file.blocks);
  const { pages, stringSlot } = file;
  if (
    pages !== undefined &&
    !(Array.isArray(pages) && pages.length === PAGES && new Set(pages).size === PAGES && pages.every(isIndex))
  ) {
    throw new InputError('"pages" must hold each of 0..15 once', AGAIN);
  }
  if (![undefined, 'address', 'sized'].includes(stringSlot))
    throw new InputError('"stringSlot" must be "address" or "sized"', AGAIN);
  return file;
}

export function readLayoutFile(file: string): LayoutFile {
  const text = decodeText(readInput(file, LIMITS.textBytes));
  return naming(displayPath(file), () => parseLayoutFile(text));
}

export function applyLayoutFile(target: Target, file: LayoutFile): Target {
  const { layout } = target;
  if (layout.format !== 'DF' || modelOf(file.display) !== modelOf(target.name)) {
    throw new InputError(
      `the layout file is for the ${file.display}, not the ${target.name}`,
      'probe this display, or leave --layout out',
    );
  }
  const blocks: DataFlashLayout['blocks'] = {};
  const isFree = (block: number): boolean => !Object.values(blocks).some((fact) => fact?.value === block);
  for (const [kind, value] of Object.entries(file.blocks)) blocks[kind as Kind] = { value, standing: 'measured' };
  for (const kind of KINDS_IN_BLOCKS)
    if (!blocks[kind] && isFree(layout.blocks[kind]?.value ?? 0)) blocks[kind] = layout.blocks[kind];
  // A kind that lost its assumed block to a measured one still needs somewhere to go.
  for (const kind of KINDS_IN_BLOCKS.filter((each) => !blocks[each]).sort(
    (a, b) => Number(a === 'string') - Number(b === 'string'),
  )) {
    const value = blocksFor(kind).find(isFree);
    if (value === undefined) throw new InputError(`the layout file leaves no block for "${kind}"`, AGAIN);
    blocks[kind] = { value, standing: 'unknown' };
  }
  const pages = file.pages ? { value: file.pages, standing: 'measured' as const } : layout.pages;
  const stringSlot = file.stringSlot ? { value: file.stringSlot, standing: 'measured' as const } : layout.stringSlot;
  // The probe's image only answers where the records and the directory are right.
  const standing = Object.keys(file.blocks).length > 0 ? 'measured' : layout.standing;
  return { ...target, layout: { ...layout, standing, blocks, pages, stringSlot } };
}
