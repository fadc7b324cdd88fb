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

const MARKUP = {
  kit: { escapes: false, blinks: {} },
  tft: { escapes: true, blinks: {} },
  mono: { escapes: false, blinks: { '~': 1, '@': 2 } },
  laterMono: { escapes: true, blinks: { '~': 1, '@': 2, '&': 3 } },
};

/** Which characters of a text steer the display. */
export function markupOf({ family, commands }: Target): Markup {
  // The backslash and the third blink attribute came with the eDIP160's out-of-phase commands.
  return MARKUP[family === 'mono' && commands.has('QP') ? 'laterMono' : family];
}
