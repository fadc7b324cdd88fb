import type { TextStyle } from '../../assets/fonts/text-layout.js';
import type { Instruction } from '../../commands/instruction.js';
import type { Target } from '../../targets/target.js';

/** The operands of the last command of each kind that shapes text. A setting that is absent is not known. */
export type Settings = Map<string, readonly number[]>;

/** The first letter of the commands that set up plain text, key labels or menus. */
export type TextUse = 'Z' | 'A' | 'N';

export function settingsAtReset({ family }: Target): Settings {
  if (family === 'kit') return new Map([['F', [3, 1, 1]]]);
  const [text, label] = family === 'tft' ? [3, 5] : [0, 0];
  const others = {
    ZZ: [1, 1],
    AZ: [1, 1],
    ZY: [0, 0],
    AY: [0, 0],
    ZJ: [0],
    ZW: [0],
    AW: [0],
    ST: [0],
    DO: [0],
    MK: [0],
  };
  return new Map(Object.entries({ ZF: [text], AF: [label], NF: [0], ...others }));
}

/** The settings that no macro changes from what they are after start-up, and so hold wherever a macro begins. */
export function settledSettings(afterStartup: Settings, instructions: readonly Instruction[]): Settings {
  const settled = new Map(afterStartup);
  for (const { command, values } of instructions) {
    if (settled.get(command.letters)?.some((value, index) => index < values.length && value !== values[index]))
      settled.delete(command.letters);
  }
  return settled;
}

/** For what is not known, the value that makes the text smallest, so that no alarm is false. */
export function styleOf(
  { family }: Target,
  settings: Settings,
  prefix: TextUse,
): TextStyle & { font?: number; angle?: number } {
  const kit = settings.get('F');
  const [zoomX, zoomY] = kit?.slice(1) ?? settings.get(`${prefix}Z`) ?? [1, 1];
  const [first, second = 0] = settings.get(`${prefix}Y`) ?? [0];
  const isTft = family === 'tft';
  return {
    font: (kit ?? settings.get(`${prefix}F`))?.[0],
    angle: settings.get(`${prefix}W`)?.[0],
    zoomX,
    zoomY,
    addWidth: isTft ? first : 0,
    addHeight: isTft ? second : 0,
    lineGap: isTft ? 0 : first,
    spaceWidth: prefix === 'Z' && family !== 'kit' ? (settings.get('ZJ')?.[0] ?? 2) : 0,
  };
}
