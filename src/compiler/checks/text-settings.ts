import type { Instruction } from '../../commands/instruction.js';
import {
  fontCommand,
  type Settings,
  type TextUse,
  settingsAtReset as textSettingsAtReset,
} from '../../targets/rules/text-state.js';
import type { Target } from '../../targets/target.js';

export type { Settings };

/** The text settings after a reset, and the page. */
export function settingsAtReset(target: Target): Settings {
  return { ...textSettingsAtReset(target), MK: [0] };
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

/** The fonts that plain text, key labels and menus can be in where it is not known which. */
export type FontChoices = Record<TextUse, number[]>;

export function fontChoices(target: Target, afterStartup: Settings, instructions: readonly Instruction[]): FontChoices {
  const chosen = (use: TextUse): number[] => {
    const letters = fontCommand(target, use);
    const numbers = instructions.filter(({ command }) => command.letters === letters).map(({ values }) => values[0]);
    return [...new Set([...(afterStartup[letters]?.slice(0, 1) ?? []), ...numbers])];
  };
  return { Z: chosen('Z'), A: chosen('A'), N: chosen('N') };
}
