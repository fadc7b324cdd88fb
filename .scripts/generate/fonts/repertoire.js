import { readFileSync } from 'node:fs';
import { DEFAULT_FONT_CHARACTERS } from '../../../src/compiler/code-tables/font-characters.js';
import { range } from '../../../src/support/numbers.js';

/** The default code table does not map °, so a typed one keeps its CP1252 code. The vendor's fonts lack it. */
export const TYPED_DEGREE = 176;

/** "32 48-57" */
function codesIn(list) {
  return list.split(' ').flatMap((span) => {
    const [first, last = first] = span.split('-').map(Number);
    return range(first, last);
  });
}

function widthsByCode(codesByWidth) {
  return new Map(
    Object.entries(codesByWidth).flatMap(([width, list]) => codesIn(list).map((code) => [code, Number(width)])),
  );
}

/** Measured on the vendor's fonts: the height, the first and last row of the digits, and each code's width. */
export const METRICS = Object.fromEntries(
  Object.entries(JSON.parse(readFileSync(new URL('font-metrics.json', import.meta.url), 'utf8'))).map(
    ([name, { height, digitRows, codesByWidth }]) => [name, { height, digitRows, widths: widthsByCode(codesByWidth) }],
  ),
);

/** The width of our extra ° in the fonts that have none at 248 to take it from. */
const DEGREE_WIDTHS = { '4x6': 4, '5x6': 5, '16x32': 16, BIGZIF50: 28, BIGZIF100: 56 };

/** What our font of that name holds: the vendor's characters, and the extra °. */
export function repertoireOf(name) {
  const widths = new Map(METRICS[name].widths);
  const degree = widths.get(248) ?? DEGREE_WIDTHS[name];
  if (degree) widths.set(TYPED_DEGREE, degree);
  return [...widths].map(([code, width]) => ({ code, width, character: DEFAULT_FONT_CHARACTERS.at(code) }));
}
