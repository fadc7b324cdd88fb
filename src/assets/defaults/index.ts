// Stand-ins for the files that come with the vendor's KitEditor: default includes, fonts, patterns, borders and buttons.
// The compiler uses one when a source names such a file and the file is not found. All drawings are our own.

import { FONT_CODE_TABLE } from '../../displays/characters.js';
import type { Target } from '../../displays/targets/target.js';
import { encodeG16 } from '../../formats/g16.js';
import { InputError } from '../../support/errors.js';
import { range } from '../../support/numbers.js';
import { BORDERS } from './borders.js';
import { MONO_BUTTONS } from './buttons.js';
import { defaultFontFile, FONT_FILES } from './fonts.js';
import { TFT_PATTERNS, tftPattern } from './patterns.js';

/** Constants that count up from `first`. */
function numberedConstants(first: number, names: string): string[] {
  return names.split(' ').map((name, index) => `${name} = ${first + index}`);
}

/** The names of a TFT's colours 0..16. */
export const COLOR_NAMES =
  'TRANSPARENT BLACK BLUE RED GREEN MAGENTA CYAN YELLOW WHITE DARKGREY ORANGE PURPLE DEEPPINK MINT LAWNGREEN SKYBLUE GREY';

function tftConstants(): string[] {
  const events = 'CHANGE DEC INC LOWER1 HIGHER1 LOWER2 HIGHER2 OUTWINDOW INWINDOW'.split(' ');
  const portEvents = ['LO', 'HI'].flatMap((level) => range(1, 8).map((port) => `P${port}_${level}`));
  const analogEvents = [1, 2].flatMap((input) =>
    [...events, `LOWER_AIN${3 - input}`].map((each) => `AIN${input}_${each}`),
  );
  return [
    ...numberedConstants(0, 'W0 W90 W180 W270'),
    ...numberedConstants(0, COLOR_NAMES),
    ...numberedConstants(0, 'NONE ONCE CYCLIC PINGPONG ONCEBACK CYCLICBACK PINGPONGBACK TOFRAME'),
    'NOCHANGE = 255',
    'DEFAULTTIME = 255',
    ...numberedConstants(1, portEvents.join(' ')),
    ...numberedConstants(0, analogEvents.join(' ')),
  ];
}

function constants({ hasColors, width, height }: Target): string[] {
  const common = [
    FONT_CODE_TABLE,
    `XPIXEL = ${width}`,
    `YPIXEL = ${height}`,
    'XMAX = XPIXEL-1',
    'YMAX = YPIXEL-1',
    'ESC = 27',
    'CR = 13',
    'LF = 10',
    'FF = 12',
  ];
  if (hasColors) return [...common, ...tftConstants()];
  return [
    ...common,
    ...numberedConstants(0, 'AUS EIN'),
    ...numberedConstants(1, 'SET DELETE INVERS REPLACE INVREPL'),
    ...numberedConstants(0, 'NOBLINK BLINKONOFF BLINKINVERS'),
  ];
}

const TEXT_FONTS = 'FONT4x6 FONT6x8 FONT7x12 GENEVA10 CHICAGO14 SWISS30B';
const FONTS: Record<Target['family'], string> = {
  tft: `${TEXT_FONTS} BIGZIF50 BIGZIF100`,
  mono: `${TEXT_FONTS} BIGZIF57`,
  // The KIT240's datasheet gives the numbers of the first five fonts, and allows fonts of up to 16x16 pixels.
  kit: 'FONT4x6 FONT5x6 FONT6x8 FONT8x8 FONT8x16 FONT7x12 GENEVA10 CHICAGO14',
};

function fonts({ family, romFonts }: Target): string[] {
  const fileOf = (name: string): string => name.replace('FONT', '').replace('CHICAGO', 'CHICAG');
  return [
    ...(romFonts.has(0) ? [`FONT${romFonts.get(0)} = 0`] : []),
    ...numberedConstants(1, FONTS[family]),
    'Path: <..\\Fonts>',
    ...FONTS[family].split(' ').map((name, index) => `Font: ${index + 1}, <${fileOf(name)}.FXT>`),
  ];
}

const patternFileName = (number: number): string => `pattern${String(number).padStart(2, '0')}.bmp`;

function patterns(): string[] {
  return [
    'Path: <..\\BITMAPS\\monochrome\\Pattern>',
    ...range(1, TFT_PATTERNS).map((number) => `Pattern: ${number} <${patternFileName(number)}>`),
  ];
}

function borders(): string[] {
  const line = ({ number, files }: (typeof BORDERS)[number]): string =>
    `Border: ${number} ${Object.keys(files).map((name) => `<${name}>`)}`;
  return ['Path: <..\\BITMAPS\\color\\border>', ...BORDERS.map(line)];
}

/**
 * The numbers and the constants in the vendor's default_pictures.kmi are not known. Ours counts from 1, and has no
 * constants.
 */
function pictures({ hasColors, hasPictureKeys, name }: Target): string[] {
  if (hasColors || !hasPictureKeys)
    throw new InputError(
      `edipc has no default pictures for the ${name}`,
      'use -I to name the folder that contains the file',
    );
  return [
    'Path: <..\\BITMAPS\\monochrome\\button>',
    ...MONO_BUTTONS.map((files, index) => `Picture: ${index + 1} ${Object.keys(files).map((file) => `<${file}>`)}`),
  ];
}

/** The monochrome displays have their patterns and frames in ROM. */
export const INCLUDES: Record<string, (target: Target) => string[]> = {
  'default_constant.kmi': constants,
  'default_font.kmi': fonts,
  'default_pattern.kmi': ({ hasColors }) => (hasColors ? patterns() : []),
  'default_border.kmi': ({ hasColors }) => (hasColors ? borders() : []),
  'default_pictures.kmi': pictures,
};

/** Makes each file, by its name in lower case. */
const STAND_INS = new Map<string, (target: Target) => Uint8Array>();

function addStandIn(name: string, make: (target: Target) => Uint8Array): void {
  STAND_INS.set(name.toLowerCase(), make);
}

for (const [name, lines] of Object.entries(INCLUDES))
  addStandIn(name, (target) => Buffer.from(lines(target).join('\n')));
for (const name of FONT_FILES) addStandIn(`${name}.fxt`, () => defaultFontFile(name));
for (const number of range(1, TFT_PATTERNS))
  addStandIn(patternFileName(number), () => encodeG16({ bits: 1, palette: [], first: 1 }, [tftPattern(number)], 0));
for (const files of [...BORDERS.map((border) => border.files), ...MONO_BUTTONS])
  for (const [name, make] of Object.entries(files)) addStandIn(name, make);

/** Whether edipc has a stand-in for the vendor's file of this name. */
export function isDefaultName(name: string): boolean {
  return STAND_INS.has(name.toLowerCase());
}

export function defaultFile(name: string, target: Target): Uint8Array {
  const make = STAND_INS.get(name.toLowerCase());
  if (!make) throw new Error(`there is no stand-in for ${name}`);
  return make(target);
}
