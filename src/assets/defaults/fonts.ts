import type { Target } from '../../displays/targets/target.js';
import type { BitmapFont } from '../../formats/bitmap-font.js';
import { packageFile } from '../../package.js';
import { DISK } from '../../support/file-system.js';
import { range } from '../../support/numbers.js';
import { decodeFont } from '../fonts/font-file.js';

/** `npm run generate` makes these font files, from our own drawings and from DejaVu. */
export const FONT_FILES: readonly string[] = [
  '4x6',
  '5x6',
  '6x8',
  '7x12',
  '8x8',
  '8x16',
  '16x32',
  'GENEVA10',
  'CHICAG14',
  'SWISS30B',
  'BIGZIF50',
  'BIGZIF57',
  'BIGZIF100',
];
/** Font 0 in the ROM of the monochrome eDIPs: the 8x8 font, with symbols at the codes 1 to 31. */
export const FONT_0 = 'font0';
const KIT_ROM = ['4x6', '5x6', '6x8', '8x8', '8x16'];
export const INTERNAL_FONTS: readonly string[] = KIT_ROM.map((size) => `INTERN${size}`);

/** The default code table does not map °, so a typed one keeps its CP1252 code. The vendor's fonts lack that code. */
export const TYPED_DEGREE = 176;

/** ß, µ, ±, ° and ². */
const SIGNS = [225, 230, 241, 248, 253];
/** The space, %, the comma, € and °. */
const UNITS = [32, 37, 44, 128, 248];
const EXTRA_CODES: Record<string, number[]> = {
  '4x6': SIGNS,
  '5x6': SIGNS,
  '16x32': [...range(128, 154), ...range(160, 165), ...SIGNS],
  BIGZIF50: UNITS,
  BIGZIF100: UNITS,
};

/** The codes that our stand-in has and the vendor's font lacks. Projects rely on them, so none may be removed. */
export function extraCodesOf(name: string): number[] {
  return name === 'BIGZIF57' ? [] : [TYPED_DEGREE, ...(EXTRA_CODES[name] ?? [])];
}

/** Which of FONT_FILES a name in a source means, such as <4X6.FXT> or INTERN4x6. */
export function standInFontName(written: string): string | undefined {
  const stem = written.toLowerCase().replace(/^intern|\.fxt$/, '');
  return FONT_FILES.find((name) => name.toLowerCase() === stem);
}

export function defaultFontFile(name: string): Uint8Array {
  return DISK.read(packageFile(`src/assets/defaults/fonts/${name}.fxt`));
}

/** Our drawing of a font as a display has it from the vendor, and so without our extra characters. */
export function defaultFont(name: string): BitmapFont {
  const font = decodeFont(defaultFontFile(name));
  for (const code of extraCodesOf(name)) font.delete(code);
  return font;
}

/** Our drawing of a KIT240 font such as INTERN6x8. */
export function internalFontFile(name: string): Uint8Array | undefined {
  const size = KIT_ROM.find((each) => `INTERN${each}`.toUpperCase() === name.toUpperCase());
  return size === undefined ? undefined : defaultFontFile(size);
}

/** Our drawing of the font that a target has in ROM under this number, if it has one. */
export function romFont({ romFonts }: Target, number: number): BitmapFont | undefined {
  const name = romFonts.get(number);
  return name === undefined ? undefined : defaultFont(name);
}
