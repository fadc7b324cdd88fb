import { listOf, plural } from '../../support/words.js';
import type { Place } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { AUTO, codeOf, type FontCharacters } from './font-characters.js';
import { describeCharacter } from './typed.js';

export interface KnownFont {
  number: number;
  characters?: FontCharacters;
  /** Whether it has a glyph at a code. */
  has(code: number): boolean;
}

const AUTO_LINE = `CodeTable: "${AUTO}"`;
export const USE_AUTO = `put ${AUTO_LINE} after the default includes, and draw the text with a WinFont that comes after that line and has the regions 32-255`;

/** The line before which a code table has to stand, to apply to the text at `place`. */
const lineOfText = (place?: Place): string => (place?.language ? 'the Translations line' : 'this text');

/** Suggests the code table that makes a font draw `wanted`. Undefined if the font lacks one of them. */
export function tableFor(
  { number, characters, has }: KnownFont,
  wanted: readonly string[],
  place?: Place,
): string | undefined {
  const codes = wanted.map((character) => characters && codeOf(characters, character, has));
  if (codes.includes(undefined)) return undefined;
  const line = characters?.table
    ? `CodeTable: "${characters.table}"`
    : `'${wanted.join('')}' = ${codes.join(', ')} under a numbered CodeTable:`;
  const places = wanted.slice(0, 6).map((character, index) => `${character} at ${codes[index]}`);
  return `put ${line} before ${lineOfText(place)}, because font ${number} has ${listOf(places)}`;
}

/** Tells the user how to make a font draw the `wanted` characters. */
export function fixForCharacters(
  font: KnownFont,
  wanted: readonly string[],
  isAutomatic: boolean,
  place?: Place,
): string {
  const { number, characters } = font;
  if (characters?.table === AUTO) {
    if (!isAutomatic) return `put ${AUTO_LINE} before ${lineOfText(place)}`;
    return `give font ${number} the regions 32-255, and a typeface that has these characters`;
  }
  const table = tableFor(font, wanted, place);
  if (table) return table;
  if (characters?.isWinFont)
    return `put ${AUTO_LINE} before ${lineOfText(place)} and before WinFont ${number}, and give that font the regions 32-255`;
  return characters || isAutomatic ? USE_AUTO : 'choose another font, or check the code table';
}

export function reportLacking(reporter: Reporter, place: Place, lacking: { face: string; characters: string[] }): void {
  const { face, characters } = lacking;
  if (characters.length === 0) return;
  const shown = [...characters.slice(0, 8).map(describeCharacter), ...(characters.length > 8 ? ['...'] : [])];
  const message = `${face} lacks ${plural(characters.length, 'character')}: ${shown.join(', ')}`;
  reporter.warn('missing-glyph', place, message, 'use another font, or leave these characters out of the regions');
}
