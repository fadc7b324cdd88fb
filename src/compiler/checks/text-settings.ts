import type { TextStyle } from '../../assets/fonts/text-layout.js';
import type { Instruction } from '../../commands/instruction.js';
import { startFontOf } from '../../targets/ediptft.js';
import type { Target } from '../../targets/target.js';

/** The operands of the last command of each kind that shapes text. A setting that is undefined is not known. */
export type Settings = Record<string, readonly number[] | undefined>;

/** The first letter of the commands that set up plain text, key labels or menus. */
export type TextUse = 'Z' | 'A' | 'N';

export interface Style extends TextStyle {
  use: TextUse;
  font?: number;
  /** In quarter turns anticlockwise. */
  angle?: number;
}

/** Has a key for every command that is followed. */
export function settingsAtReset(target: Target): Settings {
  const { family } = target;
  if (family === 'kit') return { F: [3, 1, 1] };
  const [text, label] = family === 'tft' ? [startFontOf(target), 5] : [0, 0];
  const fonts = { ZF: [text], AF: [label], NF: [0] };
  const shapes = { ZZ: [1, 1], AZ: [1, 1], ZY: [0, 0], AY: [0, 0], ZJ: [0], ZW: [0], AW: [0] };
  return { ...fonts, ...shapes, ST: [0], DO: [0], AC: undefined, AE: [1], MK: [0] };
}

/** The settings that no macro changes from what they are after start-up, and so hold wherever a macro begins. */
export function settledSettings(afterStartup: Settings, instructions: readonly Instruction[]): Settings {
  const settled = { ...afterStartup };
  for (const { command, values } of instructions) {
    const { letters } = command;
    if (settled[letters]?.some((value, index) => index < values.length && value !== values[index]))
      settled[letters] = undefined;
  }
  return settled;
}

/** For a macro that only the host runs, which may have chosen any of these first. */
export function afterHost(settings: Settings): Settings {
  const chosen = ['F', 'ZF', 'AF', 'NF', 'ZZ', 'AZ', 'ZY', 'AY', 'ZJ', 'AE'].filter((letters) => letters in settings);
  const page = settings.MK?.[0] ? settings.MK : undefined;
  return { ...settings, ...Object.fromEntries(chosen.map((letters) => [letters, undefined])), MK: page };
}

const LETTERS = {
  Z: { font: 'ZF', zoom: 'ZZ', gaps: 'ZY', angle: 'ZW' },
  A: { font: 'AF', zoom: 'AZ', gaps: 'AY', angle: 'AW' },
  N: { font: 'NF', zoom: 'NZ', gaps: 'NY', angle: 'NW' },
};

/** The fonts that plain text, key labels and menus can be in where it is not known which. */
export type FontChoices = Record<TextUse, number[]>;

export function fontChoices(target: Target, afterStartup: Settings, instructions: readonly Instruction[]): FontChoices {
  const chosen = (use: TextUse): number[] => {
    const letters = target.family === 'kit' ? 'F' : LETTERS[use].font;
    const numbers = instructions.filter(({ command }) => command.letters === letters).map(({ values }) => values[0]);
    return [...new Set([...(afterStartup[letters]?.slice(0, 1) ?? []), ...numbers])];
  };
  return { Z: chosen('Z'), A: chosen('A'), N: chosen('N') };
}

/** For what is not known, the value that makes the text smallest, so that no alarm is false. */
export function styleOf({ family }: Target, settings: Settings, use: TextUse): Style {
  const letters = LETTERS[use];
  const kit = settings.F;
  const zoom = kit?.slice(1) ?? settings[letters.zoom];
  const gaps = settings[letters.gaps];
  const isTft = family === 'tft';
  return {
    use,
    font: (kit ?? settings[letters.font])?.[0],
    angle: settings[letters.angle]?.[0],
    zoomX: zoom?.[0] ?? 1,
    zoomY: zoom?.[1] ?? 1,
    addWidth: isTft ? (gaps?.[0] ?? 0) : 0,
    addHeight: isTft ? (gaps?.[1] ?? 0) : 0,
    lineGap: isTft ? 0 : (gaps?.[0] ?? 0),
    spaceWidth: use === 'Z' && family !== 'kit' ? (settings.ZJ?.[0] ?? 2) : 0,
  };
}
