// Stand-ins for the files that come with the vendor's KitEditor: default includes, fonts, patterns, borders and buttons.
// The compiler uses one when a source names such a file and the file is not found. All drawings are our own.

import type { Target } from '../../displays/targets/target.js';
import { encodeG16 } from '../../formats/g16.js';
import { range } from '../../support/numbers.js';
import { BORDERS } from './borders.js';
import { MONO_BUTTONS } from './buttons.js';
import { defaultFontFile, FONT_FILES } from './fonts.js';
import { INCLUDES, patternFileName } from './includes.js';
import { TFT_PATTERNS, tftPattern } from './patterns.js';

type StandIn = [name: string, make: (target: Target) => Uint8Array];

const STAND_INS = new Map(
  [
    ...Object.entries(INCLUDES).map(
      ([name, lines]): StandIn => [name, (target) => Buffer.from(lines(target).join('\n'))],
    ),
    ...FONT_FILES.map((name): StandIn => [`${name}.fxt`, () => defaultFontFile(name)]),
    ...range(1, TFT_PATTERNS).map(
      (number): StandIn => [
        patternFileName(number),
        () => encodeG16({ bits: 1, palette: [], first: 1 }, [tftPattern(number)], 0),
      ],
    ),
    ...BORDERS.flatMap(({ files }): StandIn[] => Object.entries(files)),
    ...MONO_BUTTONS.flatMap((files): StandIn[] => Object.entries(files)),
  ].map(([name, make]) => [name.toLowerCase(), make]),
);

/** Whether edipc has a stand-in for the vendor's file of this name. */
export function isDefaultName(name: string): boolean {
  return STAND_INS.has(name.toLowerCase());
}

export function defaultFile(name: string, target: Target): Uint8Array {
  const make = STAND_INS.get(name.toLowerCase());
  if (!make) throw new Error(`there is no stand-in for ${name}`);
  return make(target);
}
