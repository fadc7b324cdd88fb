import { readFileSync } from 'node:fs';
import { type BitmapFont, mapGlyphs } from '../assets/fonts/bitmap-font.js';
import { decodeFont } from '../assets/fonts/font-file.js';
import { encodeFxt } from '../assets/formats/fxt.js';
import { pixelAt, type Raster, rasterOf } from '../assets/picture.js';
import { packageFile } from '../package.js';
import type { Target } from '../targets/target.js';
import { fontFromSheet } from './drawn-font.js';

const read = (name: string): Buffer => readFileSync(packageFile(`src/defaults/fonts/${name}`));
const drawn = (size: string): BitmapFont => fontFromSheet(read(`${size}.txt`).toString());

/** Thickens each stroke by a dot: to the right, or at the left edge where that would close a gap. */
function bold8x8(glyph: Raster): Raster {
  return rasterOf(8, 8, (x, y) => {
    const at = (offset: number): number => pixelAt(glyph, x - 1 + offset, y);
    return Number(at(0) || (at(-1) && !at(1)) || (x === 0 && at(1) && !at(2) && at(3)));
  });
}

/** Rasterised from DejaVu ahead of time, by `npm run generate`. */
const RASTERISED = ['8x16', '16x32', 'GENEVA10', 'CHICAG14', 'SWISS30B', 'BIGZIF50', 'BIGZIF57', 'BIGZIF100'];
const DRAWN: Record<string, () => BitmapFont> = {
  '4x6': () => drawn('4x6'),
  '5x6': () => mapGlyphs(drawn('4x6'), (glyph) => rasterOf(5, 6, (x, y) => pixelAt(glyph, x, y))),
  '6x8': () => drawn('6x8'),
  '7x12': () => drawn('7x12'),
  '8x8': () => mapGlyphs(drawn('6x8'), bold8x8),
};

export const FONT_FILES: readonly string[] = [...Object.keys(DRAWN), ...RASTERISED];
/** Font 0 of the monochrome eDIPs, which their terminal uses too. */
export const MONO_ROM = '8x8';
export const KIT_ROM = ['4x6', '5x6', '6x8', '8x8', '8x16'];
export const INTERNAL_FONTS: readonly string[] = KIT_ROM.map((size) => `INTERN${size}`);

export function defaultFont(name: string): BitmapFont {
  return DRAWN[name]?.() ?? decodeFont(read(`${name}.fxt`));
}

export function defaultFontFile(name: string): Uint8Array {
  return DRAWN[name] ? Buffer.from(encodeFxt(DRAWN[name](), name)) : read(`${name}.fxt`);
}

/** Our drawing of a KIT240 font such as INTERN6x8. */
export function internalFont(name: string): BitmapFont | undefined {
  const size = KIT_ROM.find((each) => `INTERN${each}`.toUpperCase() === name.toUpperCase());
  return size === undefined ? undefined : defaultFont(size);
}

/** Our drawing of the font that a display has under a number without storing it. */
export function romFont({ family }: Target, number: number): BitmapFont | undefined {
  const name = family === 'kit' ? KIT_ROM[number - 1] : family === 'mono' && number === 0 ? MONO_ROM : undefined;
  return name === undefined ? undefined : defaultFont(name);
}
