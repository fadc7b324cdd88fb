import type { Markup } from '../assets/fonts/text-layout.js';
import type { Target } from './target.js';

/** The default code table: where the displays' fonts, which are in CP437 order, keep these letters. */
export const FONT_LETTERS: ReadonlyMap<string, number> = new Map([
  ['€', 128],
  ['ä', 0x84],
  ['ö', 0x94],
  ['ü', 0x81],
  ['Ä', 0x8e],
  ['Ö', 0x99],
  ['Ü', 0x9a],
  ['ß', 0xe1],
]);

export const FONT_CODE_TABLE = `CodeTable: 1\n'${[...FONT_LETTERS.keys()].join('')}' = ${[...FONT_LETTERS.values()].join(', ')}`;

/** Which characters of a text steer the display. */
export function markupOf({ family, commands }: Target): Markup {
  if (family !== 'mono') return { escapes: family === 'tft', blinks: {} };
  // The backslash and the third blink attribute came with the eDIP160's out-of-phase commands.
  return commands.has('QP')
    ? { escapes: true, blinks: { '~': 1, '@': 2, '&': 3 } }
    : { escapes: false, blinks: { '~': 1, '@': 2 } };
}
