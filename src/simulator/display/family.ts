import type { Settings } from '../../displays/rules/text-state.js';
import type { Picture } from '../../formats/picture.js';
import type { Surface } from './common/surface.js';
import type { Terminal } from './common/terminal.js';

/** What the TFTs, the monochrome eDIPs and the KIT240 each do in their own way. */
export interface Family {
  behaviours: Behaviours;
  /** The text settings in force. */
  settings: Settings;
  terminal: Terminal;
  /** The picture that a user sees at this moment. */
  render(): Picture;
  /** The layer that covers this dot of the screen, if one does. */
  layerAt?(index: number): Surface | undefined;
  voltageChanged?(channel: number): void;
  /** Wakes a display that is powered down. */
  wake?(by: 'wakeupPinMacro' | 'wakeupTouchMacro'): void;
  /** False while the display ignores this command. For terminal text and uploads, `letters` is undefined. */
  listens?(letters: string | undefined): boolean;
  /** How many bytes the KIT240's #E takes to define a character of the current font. */
  glyphBytes?(): number;
}

/** Blinking has two phases. The cursor shows only in the second, so that a preview at power-on does not have it. */
export function isSecondPhase(now: number, tenths: number): boolean {
  return tenths > 0 && Math.floor(now / (tenths * 100)) % 2 === 1;
}

/** What a display does for one command, given its operands. */
export type Behaviour = (values: number[], data: Uint8Array) => void;
export type Behaviours = Record<string, Behaviour>;

/** Joins groups of commands into one table, in which a later group wins. Object spreads are several times slower. */
export function joined(...groups: Behaviours[]): Behaviours {
  return Object.assign(Object.create(null), ...groups);
}

/** A command that stores its operands in the named fields of `state`, in order. */
export function stores<State>(state: State, ...fields: (keyof State)[]): Behaviour {
  return (values): void => {
    fields.forEach((field, index) => {
      state[field] = values[index] as State[keyof State];
    });
  };
}

/** A command without operands that sets a field. */
export function sets<State, Field extends keyof State>(state: State, field: Field, value: State[Field]): Behaviour {
  return (): void => {
    state[field] = value;
  };
}

/** Behaviours for several commands that differ only by their letters. */
export function forEachCommand(commands: readonly string[], behaviourOf: (letters: string) => Behaviour): Behaviours {
  return Object.fromEntries(commands.map((letters) => [letters, behaviourOf(letters)]));
}
