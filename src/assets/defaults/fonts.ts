import type { Target } from '../../displays/targets/target.js';
import type { BitmapFont } from '../../formats/bitmap-font.js';
import { packageFile } from '../../package.js';
import { DISK } from '../../support/file-system.js';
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
const KIT_ROM = ['4x6', '5x6', '6x8', '8x8', '8x16'];
export const INTERNAL_FONTS: readonly string[] = KIT_ROM.map((size) => `INTERN${size}`);

export function defaultFontFile(name: string): Uint8Array {
  return DISK.read(packageFile(`src/assets/defaults/fonts/${name}.fxt`));
}

export function defaultFont(name: string): BitmapFont {
  return decodeFont(defaultFontFile(name));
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
