import type { Characters } from '../../assets/fonts/charsets.js';
import { codePage } from '../../support/encodings.js';
import { range } from '../../support/numbers.js';

/** What a font draws at each of its codes. */
export interface FontCharacters {
  at(code: number): string | undefined;
  /** The name under which `CodeTable:` gives these codes, if there is one. */
  table?: string;
  /** The codes at which the font has another character than `table` expects. */
  strays?: readonly number[];
  /** It is a WinFont, and so can draw any character that its face has. */
  isWinFont?: boolean;
}

export const AUTO = 'auto';

function inCodePage(name: string, changes: Record<number, string> = {}): FontCharacters {
  // Code pages are slow to load, and ASCII needs none.
  return {
    table: name,
    // CodeTable: "cp437" gives the euro sign its code too.
    strays: Object.keys(changes)
      .map(Number)
      .filter((code) => changes[code] !== '€'),
    at: (code) => (code < 127 ? String.fromCharCode(code) : (changes[code] ?? codePage(name)?.[code])),
  };
}

/** Where the datasheets' character tables differ from CP437. The 4x6 and 5x6 fonts have their only ß at 158. */
const VENDOR_CHANGES = { 127: 'Δ', 128: '€', 158: 'ß', 254: '³', 255: '¯' };

export const ROM_CHARACTERS = inCodePage('cp437', VENDOR_CHANGES);
/** The vendor's fonts have nothing at 176. Our stand-ins have a second ° there, so that ° works without a code table. */
export const DEFAULT_FONT_CHARACTERS = inCodePage('cp437', { ...VENDOR_CHANGES, 176: '°' });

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

/** The characters of a BDF or PCF font, from the name of its character set. A Unicode font is stored as CP1252. */
export function x11Characters(charset: string): FontCharacters | undefined {
  const name = charset
    .toLowerCase()
    .replace(/^iso10646.*/, 'cp1252')
    .replace(/^(microsoft|ibm)-/, '');
  return name && codePage(name) ? inCodePage(name) : undefined;
}

/** The code of a character in both the font and its table. Only codes for which `has` returns true count. */
export function codeOf(
  characters: FontCharacters,
  character: string,
  has: (code: number) => boolean = () => true,
): number | undefined {
  return range(32, 255).findLast(
    (code) => characters.at(code) === character && has(code) && !characters.strays?.includes(code),
  );
}
