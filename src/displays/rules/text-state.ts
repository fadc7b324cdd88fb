/**
 * The settings that shape text: their values after a reset, and the command that changes each of them.
 * The simulator draws with these settings, and the compiler's checks follow them through the macros.
 */

import type { Size } from '../../formats/picture.js';
import { clamp } from '../../support/numbers.js';
import type { Instruction } from '../commands/instruction.js';
import { startFontOf } from '../targets/ediptft.js';
import type { Target } from '../targets/target.js';
import { turnedSize } from './boxes.js';
import type { TextStyle } from './text-layout.js';

/**
 * The operands of the latest command of each kind, by its letters: after `#ZZ 2,3`, `settings.ZZ` is `[2, 3]`.
 * A check sets an entry to undefined where it cannot know the value.
 */
export type Settings = Record<string, readonly number[] | undefined>;

/** Plain text (Z), key labels (A) and menus (N) have their own settings. This is the first letter of their commands. */
export type TextUse = 'Z' | 'A' | 'N';
/** So do the values that a TFT shows for its bars (B), instruments (I) and analogue inputs (V). */
export type ValueUse = 'B' | 'I' | 'V';

/** How a text is drawn. The font and the angle are undefined where a check cannot know them. */
export interface Style extends TextStyle {
  use: TextUse | ValueUse;
  font?: number;
  /** In quarter turns anticlockwise. */
  angle?: number;
}

const MAX_ZOOM = 8;
const TFT_LABEL_FONT = 5;
const TFT_VALUE_FONT = 5;
/** The KIT240's font after a reset, for text and for the terminal. */
export const KIT_FONT = 3;

/** The font (F), zoom (Z), gaps (Y) and angle (W) of one use of text after a reset. */
function useAtReset(use: TextUse | ValueUse, font: number): Settings {
  return { [`${use}F`]: [font], [`${use}Z`]: [1, 1], [`${use}Y`]: [0, 0], [`${use}W`]: [0] };
}

/** The result has an entry for every command that counts as a setting. */
export function settingsAtReset(target: Target): Settings {
  // The KIT240 has one command for the font and the zoom of all text.
  if (target.family === 'kit') return { F: [KIT_FONT, 1, 1] };
  const [textFont, labelFont] = target.family === 'tft' ? [startFontOf(target), TFT_LABEL_FONT] : [0, 0];
  return {
    ...useAtReset('Z', textFont),
    ...useAtReset('A', labelFont),
    ...useAtReset('N', 0),
    ZJ: [0], // the width of a space
    ST: [0], // the string code
    DO: [0], // the turn of the screen
    AE: [1, 0], // the border of keys, and its angle
    AC: undefined, // the button of keys, which the checks take as unknown until a macro chooses it
  };
}

export function valueSettingsAtReset(use: ValueUse): Settings {
  return useAtReset(use, TFT_VALUE_FONT);
}

/** Stores the operands of a command that is a setting. Returns false for any other command. */
export function applySetting(settings: Settings, { command, values }: Instruction): boolean {
  const isSetting = command.letters in settings;
  if (isSetting) settings[command.letters] = values;
  return isSetting;
}

/** The letters of the command that chooses the font. */
export function fontCommand({ family }: Target, use: TextUse | ValueUse): string {
  return family === 'kit' ? 'F' : `${use}F`;
}

/** An unknown setting gets the value that makes the text smallest, so that a check gives no false warning. */
export function styleOf(target: Target, settings: Settings, use: TextUse | ValueUse): Style {
  const { family } = target;
  const zoom = family === 'kit' ? settings.F?.slice(1) : settings[`${use}Z`];
  const gaps = settings[`${use}Y`];
  const firstGap = gaps?.[0] ?? 0;
  const angle = settings[`${use}W`]?.[0];
  // #ZY pads each character on a TFT. On a monochrome display it adds dots between the lines.
  const padsCharacters = family === 'tft';
  return {
    use,
    font: settings[fontCommand(target, use)]?.[0],
    angle: angle === undefined ? undefined : angle & 3,
    zoomX: clamp(zoom?.[0] ?? 1, 1, MAX_ZOOM),
    zoomY: clamp(zoom?.[1] ?? 1, 1, MAX_ZOOM),
    addWidth: padsCharacters ? firstGap : 0,
    addHeight: padsCharacters ? (gaps?.[1] ?? 0) : 0,
    lineGap: padsCharacters ? 0 : firstGap,
    spaceWidth: use === 'Z' && 'ZJ' in settings ? (settings.ZJ?.[0] ?? 2) : 0,
  };
}

/** The size of the screen as #DO has turned it. If the turn is unknown, each side is as long as it can be. */
export function screenSize(target: Target, settings: Settings): Size {
  const turn = target.commands.has('DO') ? settings.DO?.[0] : 0;
  const longest = Math.max(target.width, target.height);
  return turn === undefined ? { width: longest, height: longest } : turnedSize(target, turn);
}
