import type { Characters } from '../../assets/fonts/charsets.js';
import { latin1Text } from '../../support/bytes.js';
import { codePage } from '../../support/code-pages.js';
import { range } from '../../support/numbers.js';

/** What a font draws at each of its codes. */
export interface FontCharacters {
  at(code: number): string | undefined;
  /** The name under which `CodeTable:` gives these codes, if there is one. */
  table?: string;
  /** It is a WinFont, and so can draw any character that its face has. */
  isWinFont?: boolean;
}

export const AUTO = 'auto';

export function inCodePage(name: string, changes: Record<number, string> = {}): FontCharacters {
  // Code pages are slow to load, and ASCII needs none.
  return {
    table: name,
    at: (code) => (code < 127 ? String.fromCharCode(code) : (changes[code] ?? codePage(name)?.[code])),
  };
}

export const ROM_CHARACTERS = inCodePage('cp437', { 128: '€' });
/** The vendor's have nothing at 176. Our stand-ins have a second ° there, which is its code with no table. */
export const DEFAULT_FONT_CHARACTERS = inCodePage('cp437', { 128: '€', 176: '°' });

/** `table` names the codes, if they are those of "auto" or of a code page. */
export function winFontCharacters(characters: Characters, table?: string): FontCharacters {
  return {
    isWinFont: true,
    // The scripts of East Asia have no code page of single bytes.
    get table(): string | undefined {
      return table === AUTO || (table && codePage(table)) ? table : undefined;
    },
    at(code): string | undefined {
      const point = characters.get(code);
      return point === undefined ? undefined : String.fromCodePoint(point);
    },
  };
}

/** By the registry and encoding in a BDF's header; undefined for any other file. */
export function bdfCharacters(bytes: Uint8Array): FontCharacters | undefined {
  const header = latin1Text(bytes, 0, 16_384);
  const property = (name: string): string | undefined =>
    new RegExp(`^CHARSET_${name}\\s+"?([\\w.-]+)`, 'm').exec(header)?.[1];
  const [registry, encoding] = [property('REGISTRY'), property('ENCODING')];
  if (!registry) return undefined;
  const names = /^ISO10646/i.test(registry) ? ['cp1252'] : [`${registry}-${encoding}`, `${encoding}`];
  const name = names.find(codePage);
  return name === undefined ? undefined : inCodePage(name.toLowerCase());
}

/** The code at which a font has a character, among those that `has` a glyph for. */
export function codeOf(
  characters: FontCharacters,
  character: string,
  has: (code: number) => boolean = () => true,
): number | undefined {
  return range(32, 255).findLast((code) => characters.at(code) === character && has(code));
}
