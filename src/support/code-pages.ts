import { decodeAs } from './encodings.js';
import { unlessInputError } from './errors.js';
import { range } from './numbers.js';

/** The character of each code, 0..255; undefined where it has none. */
type CodePage = readonly (string | undefined)[];

const known = new Map<string, CodePage | undefined>();

function readCodePage(name: string): CodePage | undefined {
  const codes = range(0, 255);
  const characters = codes.map((code) => decodeAs(Uint8Array.of(code), name));
  const isSingleByte = characters.join('') === decodeAs(Uint8Array.from(codes), name) && characters[65] === 'A';
  const page = characters.map((character) =>
    character.length === 1 && character !== '\uFFFD' ? character : undefined,
  );
  return isSingleByte && page.slice(128).some(Boolean) ? page : undefined;
}

/** Undefined if the name is unknown, or if the encoding is not ASCII extended to one byte for each character. */
export function codePage(name: string): CodePage | undefined {
  const page = known.has(name) ? known.get(name) : unlessInputError(() => readCodePage(name));
  known.set(name, page);
  return page;
}
