import { isUtf8 } from 'node:buffer';
import { requirePackage } from '../package.js';
import { asBuffer, latin1Text } from './bytes.js';
import { InputError, messageOf, unlessInputError } from './errors.js';
import { range } from './numbers.js';

type Iconv = typeof import('iconv-lite');

// CP1252 differs from Latin-1 only at 0x80..0x9F. It is built in because most builds need it, and iconv-lite loads
// slowly.
const CP1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

// The displays' own fonts are in CP437, so any text with an umlaut is checked against it.
const CP437_HIGH =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0';

export function decodeCp1252(bytes: Uint8Array): string {
  return latin1Text(bytes).replace(/[\x80-\x9f]/g, (character) => CP1252_HIGH[character.charCodeAt(0) - 0x80]);
}

export function cp1252Code(character: string): number | undefined {
  const code = character.charCodeAt(0);
  if (code < 0x80 || (code >= 0xa0 && code <= 0xff)) return code;
  const index = CP1252_HIGH.indexOf(character);
  return index < 0 ? undefined : 0x80 + index;
}

export function decodeAs(bytes: Uint8Array, encoding: string): string {
  if (/^(cp|windows-?)?1252$/i.test(encoding)) return decodeCp1252(bytes);
  if (encoding === 'cp437')
    return Array.from(bytes, (code) => CP437_HIGH[code - 0x80] ?? String.fromCharCode(code)).join('');
  const iconv = requirePackage<Iconv>('iconv-lite');
  if (iconv.encodingExists(encoding)) return iconv.decode(asBuffer(bytes), encoding);
  throw new InputError(`unknown encoding "${encoding}"`, 'use a name such as cp437, cp1252, utf-8 or utf-16le');
}

/** Sources are mostly ASCII, so in UTF-16 every other byte is mostly zero. */
function utf16Order(bytes: Uint8Array): 'le' | 'be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'be';
  const sample = bytes.subarray(0, 2048);
  const zeros = [0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i & 1]++;
  if (zeros[1] > sample.length / 16 && zeros[1] > zeros[0] * 4) return 'le';
  return zeros[0] > sample.length / 16 && zeros[0] > zeros[1] * 4 ? 'be' : undefined;
}

function decodeUtf16(bytes: Uint8Array): string | undefined {
  const order = utf16Order(bytes);
  if (!order) return undefined;
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (order === 'be' ? units.swap16() : units).toString('utf16le');
}

export function hasUtf8Mark(bytes: Uint8Array): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** Undefined if the file is neither UTF-16 nor valid UTF-8, and `encoding` is not given. */
export function decodeCertain(bytes: Uint8Array, encoding?: string): string | undefined {
  const utf16 = decodeUtf16(bytes);
  if (utf16 !== undefined) return utf16;
  if (encoding && !hasUtf8Mark(bytes)) return decodeAs(bytes, encoding);
  return isUtf8(bytes) ? asBuffer(bytes).toString('utf8') : undefined;
}

export function plainLineEnds(text: string): string {
  return text.replace(/\r\r?\n|\r/g, '\n');
}

/** Removes byte order marks and DOS's end-of-file mark, composes accents, and makes all line ends LF. */
export function normaliseText(text: string): string {
  let end = text.trimEnd().length;
  if (text[end - 1] !== '\x1a') end = text.length;
  while (text[end - 1] === '\x1a') end--;
  // Files that were joined have a byte order mark at the start of each part.
  const whole = text.slice(0, end).replaceAll('\uFEFF', '');
  // Latin-1 has no accents to compose, and normalize() would copy the text twice.
  return plainLineEnds(/[^\0-\xff]/.test(whole) ? whole.normalize('NFC') : whole);
}

/** Decodes a text file in UTF-8, UTF-16 or CP1252. */
export function decodeText(bytes: Uint8Array): string {
  return normaliseText(decodeCertain(bytes) ?? decodeCp1252(bytes.subarray(hasUtf8Mark(bytes) ? 3 : 0)));
}

/** The caller still has to check that the value is of this type. */
export function parseJson<T>(text: string, fix: string): T {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is not valid JSON: ${messageOf(error)}`, fix);
  }
}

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
