import { hex } from '../../support/bytes.js';
import { largest, range } from '../../support/numbers.js';
import { type CodePlan, codesOn } from '../code-tables/code-plan.js';
import type { Output } from '../compile.js';

const KEYWORDS = new Set(
  `auto break case char const continue default defined do double else enum extern float for goto if inline int long
  register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
  bool true false NULL class delete new namespace operator private protected public template this using virtual`.split(
    /\s+/,
  ),
);
const GERMAN: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', Ä: 'Ae', Ö: 'Oe', Ü: 'Ue', ß: 'ss' };

/** A name that C and C++ accept and do not reserve. */
function cName(name: string): string {
  const safe = name.replace(/\W/g, (character) => GERMAN[character] ?? '_');
  return /^[A-Za-z]/.test(safe) ? safe + (KEYWORDS.has(safe) ? '_' : '') : `edip_${safe}`;
}

/** Uses octal escapes, because a hex escape would run on into the next character. `?` could start a trigraph. */
function cString(bytes: Uint8Array): string {
  const escaped = Array.from(bytes, (byte) => {
    const character = String.fromCharCode(byte);
    if (byte < 32 || byte > 126) return `\\${byte.toString(8).padStart(3, '0')}`;
    return '"\\?'.includes(character) ? `\\${character}` : character;
  });
  return `"${escaped.join('')}"`;
}

export function cInitializer(bytes: Uint8Array): string {
  const rows: string[] = [];
  for (let at = 0; at < bytes.length; at += 20) rows.push(`  ${bytes.subarray(at, at + 20).join(',')}`);
  return `{\n${rows.join(',\n')}\n};\n`;
}

/** The declarations in the image's C file, named after the file. An array called main would clash with main(). */
function declarators(name: string): { title: string; length: string; array: string } {
  const symbol = cName(name);
  return {
    title: `const char ${symbol}_title[]`,
    length: `const unsigned long ${symbol}_length`,
    array: `const unsigned char ${symbol === 'main' ? 'main_image' : symbol}`,
  };
}

export function imageAsC(name: string, display: string, title: Uint8Array, image: Uint8Array): string {
  const declared = declarators(name);
  return [
    `/* An image for the ${display}, written by edipc. Send it unchanged, in small-protocol packets. */`,
    `${declared.title} = ${cString(title)};`,
    `${declared.length} = ${image.length}UL;`,
    `${declared.array}[${image.length}] = ${cInitializer(image)}`,
  ].join('\n');
}

export function isImageAsC(text: string): boolean {
  return /^\/\* An image for the .*, written by edipc\./.test(text);
}

/** The array has no size here, so that the header stays the same when only the image changes. */
function imageDeclarations(name: string): string[] {
  const { title, length, array } = declarators(name);
  const inCpp = (line: string): string => `#ifdef __cplusplus\n${line}\n#endif`;
  return [inCpp('extern "C" {'), `extern ${title};`, `extern ${length};`, `extern ${array}[];`, `${inCpp('}')}\n`];
}

/** The initialiser of an array [pages][128], which has the Unicode code point of each code from 128 on. */
function codeRows(plan: CodePlan, pages: number): string {
  const row = (page: number): string => {
    const points = new Array<string>(128).fill('0');
    for (const [character, code] of codesOn(plan, page))
      points[code - 128] = `0x${hex(character.codePointAt(0) ?? 0, 4)}`;
    const lines = range(0, 7).map((line) => points.slice(16 * line, 16 * line + 16).join(','));
    return `  { ${lines.join(', \\\n    ')} }`;
  };
  const rows = range(0, pages - 1).map(row);
  return `{ \\\n${rows.join(', \\\n')} }`;
}

/** Writes the C header with the source's constants. `imageName` is the name of the image's C file, if there is one. */
export function constantsAsHeader(
  fileName: string,
  { program, numbers, texts, codes }: Output,
  imageName?: string,
): string {
  const pages = 1 + largest(program.entries.map(({ page }) => page));
  const taken = new Set<string>();
  const unique = (name: string): string => {
    let symbol = cName(name);
    while (taken.has(symbol)) symbol += '_';
    taken.add(symbol);
    return symbol;
  };
  const guard = unique(`EDIPC_${fileName.toUpperCase()}`);
  return [
    "/* The constants of the display's source, written by edipc. */",
    `#ifndef ${guard}`,
    `#define ${guard}\n`,
    ...(imageName === undefined ? [] : imageDeclarations(imageName)),
    `#define ${unique('EDIPC_TITLE')} ${cString(program.title)}`,
    ...(codes
      ? [
          '/* For each page, the Unicode character of each code from 128 to 255; 0 where the code is unused. */',
          `#define ${unique('EDIPC_CODE_PAGES')} ${pages}`,
          `#define ${unique('EDIPC_CODES')} ${codeRows(codes, pages)}`,
        ]
      : []),
    ...[...numbers].map(([name, value]) => `#define ${unique(name)} ${value < 0 ? `(${value})` : value}`),
    ...[...texts].map(([name, text]) => `#define ${unique(name)} ${cString(text)}`),
    '\n#endif\n',
  ].join('\n');
}
