// The stand-in fonts have gained characters since earlier releases, and so take more memory. A project that fitted
// then must still build. If it is too large by no more than that growth, some characters are left out, with a warning.

import { extraCodesOf, standInFontName, TYPED_DEGREE } from '../../assets/defaults/fonts.js';
import { decodeFont } from '../../assets/fonts/font-file.js';
import { labelOf } from '../../displays/kinds.js';
import type { Target } from '../../displays/targets/target.js';
import type { BitmapFont } from '../../formats/bitmap-font.js';
import type { RleMode } from '../../formats/g16.js';
import { encodeFont, type FontFormat } from '../../formats/stored-font.js';
import { MemoryOverflow, type Program, totalBytes } from '../../image/program.js';
import { layOut } from '../../image/write-image.js';
import { InputError } from '../../support/errors.js';
import { groupBy, range, sum } from '../../support/numbers.js';
import { plural } from '../../support/words.js';
import { DEFAULT_FONT_CHARACTERS } from '../code-tables/font-characters.js';
import type { Place } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Definition } from './definitions.js';

/** How many bytes each font has grown since the first and since the second release. For G16, with the worst `RLE`. */
const GROWTH: Record<string, Record<FontFormat, [number, number]>> = {
  '4x6': { FH7: [12, 261], G16: [24, 676] },
  '5x6': { FH7: [12, 261], G16: [24, 676] },
  '6x8': { FH7: [390, 0], G16: [784, 0] },
  '7x12': { FH7: [582, 0], G16: [1168, 0] },
  '8x8': { FH7: [390, 0], G16: [784, 0] },
  '8x16': { FH7: [694, 0], G16: [1392, 0] },
  '16x32': { FH7: [64, 2663], G16: [467, 3818] },
  GENEVA10: { FH7: [70, 0], G16: [154, 0] },
  CHICAG14: { FH7: [-644, 0], G16: [-255, 0] },
  SWISS30B: { FH7: [600, 0], G16: [1057, 0] },
  BIGZIF50: { FH7: [-200, 1399], G16: [-163, 1814] },
  BIGZIF57: { FH7: [-171, 0], G16: [-171, 0] },
  BIGZIF100: { FH7: [-900, 4549], G16: [-350, 4964] },
};

/** The codes above ASCII that the first release had: accented letters and €, then °, ß, µ, ±, ° and ². */
const COMMON_CODES = [...range(128, 154), ...range(160, 165), TYPED_DEGREE, 225, 230, 241, 248, 253];

type DefinedProgram = Program & { entries: readonly Definition[] };

interface StandInFont {
  name: string;
  definition: Definition;
}

interface Glyph {
  font: StandInFont;
  code: number;
}

function standInFonts(entries: readonly Definition[]): StandInFont[] {
  return entries.flatMap((definition) => {
    const file = definition.recipe?.files[0];
    if (definition.kind !== 'font' || definition.isPinned || !file || file.path) return [];
    const name = standInFontName(file.written);
    return name ? [{ name, definition }] : [];
  });
}

function encode({ definition }: StandInFont, glyphs: BitmapFont, { fontFormat }: Target): Uint8Array {
  return encodeFont(glyphs, fontFormat, definition.recipe?.operands.rle as RleMode | undefined);
}

/** Leaves only the vendor's characters in the stand-in fonts, as on a display that is new from the factory. */
export function removeExtraGlyphs({ target, entries }: DefinedProgram): void {
  for (const font of standInFonts(entries)) {
    const glyphs = decodeFont(font.definition.data);
    for (const code of extraCodesOf(font.name)) glyphs.delete(code);
    font.definition.data = encode(font, glyphs, target);
  }
}

/** By how many bytes the program is too large for the display, and for its memory without a second EEPROM. */
function excessOf(program: Program): { overAll: number; overFirstChip: number } {
  try {
    return { overAll: 0, overFirstChip: totalBytes(layOut(program)) - program.target.memoryBytes };
  } catch (error) {
    // Any other mistake is reported when the image is made.
    if (!(error instanceof InputError)) throw error;
    const isOfFonts = error instanceof MemoryOverflow && error.entries.some(({ kind }) => kind === 'font');
    return { overAll: isOfFonts ? error.excessBytes : 0, overFirstChip: 0 };
  }
}

/** A host may show any text in any font, so a code counts as used whichever font its text has in the macros. */
function codesInTexts(entries: readonly Definition[]): Set<number> {
  const instructions = entries.flatMap(({ macro }) => macro?.instructions ?? []);
  const texts = [
    ...instructions.filter(({ command }) => command.operands.some(({ type }) => type === 'text')),
    ...entries.filter(({ kind }) => kind === 'string'),
  ];
  return new Set(texts.flatMap(({ data }) => [...new Set(data)]));
}

const isExtra = ({ font, code }: Glyph): boolean => code !== TYPED_DEGREE && extraCodesOf(font.name).includes(code);

/** Glyphs of a lower rank are left out first: rare signs, then our extras, then accented letters, then ASCII. */
function rankOf(glyph: Glyph): number {
  if (glyph.code >= 127 && !COMMON_CODES.includes(glyph.code)) return 0;
  if (isExtra(glyph)) return 1;
  return glyph.code > 127 ? 2 : 3;
}

/** Leaves glyphs out in the order given until `bytes` are free. Gives undefined, and changes nothing, if they do not suffice. */
function leaveOut(candidates: readonly Glyph[], bytes: number, target: Target): Glyph[] | undefined {
  const trimmed = new Map<StandInFont, { glyphs: BitmapFont; data: Uint8Array }>();
  const leftOut: Glyph[] = [];
  for (const { font, code } of candidates) {
    const glyphs = trimmed.get(font)?.glyphs ?? decodeFont(font.definition.data);
    if (glyphs.size === 1) continue;
    glyphs.delete(code);
    leftOut.push({ font, code });
    trimmed.set(font, { glyphs, data: encode(font, glyphs, target) });
    if (sum([...trimmed].map(([{ definition }, { data }]) => definition.data.length - data.length)) < bytes) continue;
    for (const [{ definition }, { data }] of trimmed) definition.data = data;
    return leftOut;
  }
  return undefined;
}

function describe(fonts: readonly StandInFont[], leftOut: readonly Glyph[]): string {
  const byFont = groupBy(leftOut, ({ font }) => font);
  const parts = fonts.flatMap((font) => {
    const codes = byFont.get(font)?.map(({ code }) => code);
    const characters = codes?.sort((a, b) => a - b).map((code) => DEFAULT_FONT_CHARACTERS.at(code));
    return characters ? [`"${characters.join('')}" in ${labelOf(font.definition)} (${font.name})`] : [];
  });
  return parts.join(', ');
}

/** Call this before the checks, so that they see the fonts as they are stored. */
export function fitStandInFonts(reporter: Reporter, program: DefinedProgram, whole: Place): void {
  const { target, entries } = program;
  const fonts = standInFonts(entries);
  // A project cannot be too large if its data fills only half of the memory, and most need not be laid out twice.
  if (fonts.length === 0 || totalBytes(entries) < target.memoryBytes / 2) return;
  const { overAll, overFirstChip } = excessOf(program);
  // A user who has turned that warning off has the second EEPROM.
  const excess = overAll || (reporter.isOff('second-eeprom') ? 0 : overFirstChip);
  const growthSince = (release: number): number =>
    sum(fonts.map(({ name }) => GROWTH[name][target.fontFormat][release]));
  if (excess <= 0 || excess > Math.max(growthSince(0), growthSince(1))) return;

  const used = codesInTexts(entries);
  const isUsed = ({ code }: Glyph): number => Number(used.has(code));
  // The highest code goes first, since the font's table of codes then shrinks too.
  const candidates = fonts
    .flatMap((font) => [...decodeFont(font.definition.data).keys()].map((code) => ({ font, code })))
    .sort((a, b) => isUsed(a) - isUsed(b) || rankOf(a) - rankOf(b) || b.code - a.code);
  // If our extras are enough, the fonts keep all the vendor's characters.
  const unusedExtras = candidates.filter((glyph) => isExtra(glyph) && !isUsed(glyph));
  const leftOut = leaveOut(unusedExtras, excess, target) ?? leaveOut(candidates, excess, target);
  if (!leftOut) return;

  const message = `to make the image fit into the memory, edipc left these characters out of its stand-in fonts: ${describe(fonts, leftOut)}`;
  const orEeprom = overAll ? '' : ', or pass -Wno-second-eeprom if the display has the second EEPROM';
  const fix = `if the host sends any of these characters, shrink the project by ${plural(excess, 'byte')}${orEeprom}`;
  reporter.warn('glyphs-left-out', whole, message, fix);
}
