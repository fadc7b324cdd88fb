import { decodeAs } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import { range, sum } from '../../support/numbers.js';
import { listOf } from '../../support/words.js';

/** The Unicode code point that each character code shows. */
export type Characters = Map<number, number>;
export type Region = readonly [first: number, last: number];

/** Windows character sets: the name that Windows gives each, and its code page. */
export const SCRIPTS: Record<number, [string, string]> = {
  0: ['ANSI', 'cp1252'],
  1: ['DEFAULT', 'cp1252'],
  2: ['SYMBOL', 'latin1'],
  77: ['MAC', 'macintosh'],
  128: ['SHIFTJIS', 'cp932'],
  129: ['HANGUL', 'cp949'],
  134: ['GB2312', 'cp936'],
  136: ['CHINESEBIG5', 'cp950'],
  161: ['GREEK', 'cp1253'],
  162: ['TURKISH', 'cp1254'],
  163: ['VIETNAMESE', 'cp1258'],
  177: ['HEBREW', 'cp1255'],
  178: ['ARABIC', 'cp1256'],
  186: ['BALTIC', 'cp1257'],
  204: ['RUSSIAN', 'cp1251'],
  222: ['THAI', 'cp874'],
  238: ['EASTEUROPE', 'cp1250'],
  255: ['OEM', 'cp437'],
};

export function scriptName(script: number): string {
  return SCRIPTS[script]?.[0] ?? 'UNICODE';
}

export const SYMBOL_SCRIPT = 2;

export function codePageOf(script: number): string | undefined {
  return SCRIPTS[script]?.[1];
}

const codesIn = (regions: readonly Region[]): number[] => regions.flatMap(([first, last]) => range(first, last));

function packUnicode(firstCode: number, regions: readonly Region[]): Characters {
  const count = sum(regions.map(([first, last]) => last - first + 1));
  if (firstCode + count <= 256) return new Map(codesIn(regions).map((codePoint, i) => [firstCode + i, codePoint]));
  throw new InputError(
    `${count} characters that start at code ${firstCode} would need codes above 255`,
    'divide the characters between two fonts',
  );
}

/**
 * A script of 0 or more is a Windows character set. With a negative script, the regions are Unicode: -32 gives their
 * characters the codes 32, 33 and so on.
 */
export function charactersOf(script: number, regions: readonly Region[]): Characters {
  const most = script < 0 ? 0x10ffff : 255;
  for (const [first, last] of regions) {
    if (first > last || first < 0)
      throw new InputError(`the region ${first}-${last} contains no characters`, 'put the lower code first');
    if (last > most)
      throw new InputError(
        `character code ${last} is above ${most}`,
        'for Unicode, use a negative script, such as -32',
      );
  }
  if (script < 0) return packUnicode(-script, regions);
  const codePage = codePageOf(script);
  if (!codePage) {
    throw new InputError(
      `unknown script ${script}`,
      `use ${listOf(Object.keys(SCRIPTS), 'or')}, or a negative number for Unicode`,
    );
  }
  return new Map(
    codesIn(regions).map((code) => [code, decodeAs(Uint8Array.of(code), codePage).codePointAt(0) ?? 0xfffd]),
  );
}
