import { hex } from '../../support/bytes.js';
import { largest, range } from '../../support/numbers.js';
import { type CodePlan, codesOn } from '../code-tables/code-plan.js';
import type { Output } from '../compile.js';
import type { Place } from '../diagnostics/diagnostics.js';

interface HeaderConstant {
  /** Its name in the source. */
  name: string;
  /** Its name in C. */
  symbol: string;
  hasPrefix: boolean;
  value: string;
  /** Undefined for a constant that only -D defines. */
  place?: Place;
}

type Warn = (place: Place | undefined, message: string, fix: string) => void;

/** Firmware defines this macro to get a header without the image's declarations. */
const NO_DECLARATIONS = 'EDIPC_NO_IMAGE_DECLARATIONS';

const KEYWORDS = new Set(
  `auto break case char const continue default defined do double else enum extern float for goto if inline int long
  register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
  bool true false NULL class delete new namespace operator private protected public template this using virtual`.split(
    /\s+/,
  ),
);
/** The other keywords of C++. Firmware in C may use a constant with such a name. */
const CPP_KEYWORDS = new Set(
  `alignas alignof and and_eq asm bitand bitor catch char8_t char16_t char32_t co_await co_return co_yield compl concept
  const_cast consteval constexpr constinit decltype dynamic_cast explicit export friend mutable noexcept not not_eq
  nullptr or or_eq reinterpret_cast requires static_assert static_cast thread_local throw try typeid typename wchar_t
  xor xor_eq`.split(/\s+/),
);
const GERMAN: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', Ä: 'Ae', Ö: 'Oe', Ü: 'Ue', ß: 'ss' };

/** A name that C and C++ accept and do not reserve. */
export function cName(name: string): string {
  const safe = name.replace(/\W/g, (character) => GERMAN[character] ?? '_');
  return /^[A-Za-z]/.test(safe) ? safe + (KEYWORDS.has(safe) ? '_' : '') : `edip_${safe}`;
}

/** Why `prefix` cannot stand before the names of the header's constants, or undefined if it can. */
export function prefixProblem(prefix: string): [message: string, fix: string] | undefined {
  if (!/^[A-Za-z]\w*$/.test(prefix))
    return [
      `the prefix "${prefix}" is not a valid start for a name in C`,
      'start with a letter, and use only A to Z, a to z, digits and _, as in --prefix UI_',
    ];
  // A constant called OK would otherwise replace the driver's EDIP_OK, with no message from the C compiler.
  if (/^(EDIPC?|edip)_$/.test(prefix))
    return [
      `the prefix ${prefix} is already used by the C code that edipc writes`,
      'choose another prefix, as in --prefix UI_',
    ];
  return undefined;
}

/** Uses octal escapes, because a hex escape would run on into the next character. `?` could start a trigraph. */
export function cString(bytes: Uint8Array): string {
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

/** What the image's C file defines, named after the file. An array called main would clash with main(). */
function imageSymbols(name: string): { title: string; length: string; array: string } {
  const symbol = cName(name);
  return { title: `${symbol}_title`, length: `${symbol}_length`, array: symbol === 'main' ? 'main_image' : symbol };
}

/** The array has no size here, so that the header stays the same when only the image changes. */
function imageDeclarations(name: string): string[] {
  const { title, length, array } = imageSymbols(name);
  return [
    `extern const char ${title}[];`,
    `extern const unsigned long ${length};`,
    `extern const unsigned char ${array}[];`,
  ];
}

/** The image's C file defines this macro, so that firmware can include that file before the header. */
const imageMark = (name: string): string => `EDIPC_DEFINES_${cName(name)}`;

export function imageAsC(name: string, display: string, title: Uint8Array, image: Uint8Array): string {
  const symbols = imageSymbols(name);
  return [
    `/* An image for the ${display}, written by edipc. Send it unchanged, in small-protocol packets. */`,
    `#define ${imageMark(name)}`,
    '/* C++ hides constants from other files. Export them, unless this file is included in another. */',
    '#if defined(__cplusplus) && !(defined(__INCLUDE_LEVEL__) && __INCLUDE_LEVEL__ > 0)',
    'extern "C" {',
    ...imageDeclarations(name),
    '}',
    '#endif',
    `const char ${symbols.title}[] = ${cString(title)};`,
    `const unsigned long ${symbols.length} = ${image.length}UL;`,
    `const unsigned char ${symbols.array}[${image.length}] = ${cInitializer(image)}`,
  ].join('\n');
}

export function isImageAsC(text: string): boolean {
  return /^\/\* An image for the .*, written by edipc\./.test(text);
}

function imageInHeader(name: string): string[] {
  const inCpp = (line: string): string => `#ifdef __cplusplus\n${line}\n#endif`;
  return [
    `/* If your firmware declares the image itself, define ${NO_DECLARATIONS}. */`,
    `#if !defined(${NO_DECLARATIONS}) && !defined(${imageMark(name)})`,
    inCpp('extern "C" {'),
    ...imageDeclarations(name),
    inCpp('}'),
    '#endif\n',
  ];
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

/**
 * The lines that define one constant. If its name is taken in some firmware only, the constant gets a second name
 * that always works, and keeps its own name wherever that is free.
 */
function definitionOf(
  constant: HeaderConstant,
  imageNames: readonly string[],
  unique: (name: string) => string,
  warn: Warn,
): string[] {
  const { name, symbol, hasPrefix, value, place } = constant;
  const define = (macro: string): string => `#define ${macro} ${value}`;
  if (CPP_KEYWORDS.has(symbol)) {
    // In C, <iso646.h> and <assert.h> define some of these words.
    return [define(unique(symbol)), '#ifndef __cplusplus', `#ifndef ${symbol}`, define(symbol), '#endif', '#endif'];
  }
  if (imageNames.includes(symbol)) {
    const renamed = unique(symbol);
    const message = `the image's C file defines ${symbol} too, so the header calls this constant ${renamed}`;
    warn(place, message, `rename ${name}, or the C file`);
    return [define(renamed), `#ifdef ${NO_DECLARATIONS}`, define(symbol), '#endif'];
  }
  const isShort = symbol.length <= 2 && !hasPrefix;
  if (isShort || symbol === 'main') {
    const message = `the header defines ${symbol} as a macro, which breaks C code that has its own ${symbol}`;
    warn(place, message, `give ${name} a longer name`);
  }
  return [define(symbol)];
}

/**
 * Writes the C header with the source's constants. `imageName` is the name of the image's C file, if there is one.
 * `prefix` goes before the name of each constant, but not before edipc's own names, such as EDIPC_TITLE.
 */
export function constantsAsHeader(
  fileName: string,
  { program, numbers, texts, codes, scope: { symbols } }: Output,
  imageName: string | undefined,
  warn: Warn,
  prefix = '',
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
  const opening = [
    "/* The constants of the display's source, written by edipc. */",
    `#ifndef ${guard}`,
    `#define ${guard}\n`,
    ...(imageName === undefined ? [] : imageInHeader(imageName)),
    `#define ${unique('EDIPC_TITLE')} ${cString(program.title)}`,
    ...(codes
      ? [
          '/* For each page, the Unicode character of each code from 128 to 255; 0 where the code is unused. */',
          `#define ${unique('EDIPC_CODE_PAGES')} ${pages}`,
          `#define ${unique('EDIPC_CODES')} ${codeRows(codes, pages)}`,
        ]
      : []),
  ];
  // Every constant gets its own name first, so that a second name such as and_ never displaces one.
  const constants = [
    ...[...numbers].map(([name, value]) => ({
      name,
      value: value < 0 ? `(${value})` : `${value}`,
      place: symbols.numbers.placeOf(name),
    })),
    ...[...texts].map(([name, text]) => ({ name, value: cString(text), place: symbols.texts.placeOf(name) })),
  ].map((constant) => ({ ...constant, symbol: unique(prefix + constant.name), hasPrefix: prefix !== '' }));
  const imageNames = imageName === undefined ? [] : Object.values(imageSymbols(imageName));
  const definitions = constants.flatMap((constant) => definitionOf(constant, imageNames, unique, warn));
  return [...opening, ...definitions, '\n#endif\n'].join('\n');
}
