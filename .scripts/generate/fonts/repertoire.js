import { readFileSync } from 'node:fs';
import { extraCodesOf } from '../../../src/assets/defaults/fonts.js';
import { DEFAULT_FONT_CHARACTERS } from '../../../src/compiler/code-tables/font-characters.js';
import { range } from '../../../src/support/numbers.js';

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

/** The widths of our extra characters in the fonts whose cells differ in width. */
const EXTRA_WIDTHS = {
  BIGZIF50: { ' ': 20, '%': 57, ',': 22, '€': 40, '°': 28 },
  BIGZIF100: { ' ': 40, '%': 115, ',': 43, '€': 80, '°': 56 },
};

/** What our font of that name holds: the vendor's characters, and our extra ones. */
export function repertoireOf(name) {
  const widths = new Map(METRICS[name].widths);
  for (const code of extraCodesOf(name))
    widths.set(code, EXTRA_WIDTHS[name]?.[DEFAULT_FONT_CHARACTERS.at(code)] ?? widths.get(248) ?? widths.get(32));
  return [...widths].map(([code, width]) => ({ code, width, character: DEFAULT_FONT_CHARACTERS.at(code) }));
}
