import type { Settings } from '../../displays/rules/text-state.js';
import type { Picture } from '../../formats/picture.js';
import type { Behaviours } from './behaviour.js';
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
  /** False while the display ignores this command. For terminal text, `letters` is undefined. */
  listens?(letters: string | undefined): boolean;
  /** How many bytes the KIT240's #E takes to define a character of the current font. */
  glyphBytes?(): number;
}

/** Blinking has two phases. The cursor shows only in the second, so that a preview at power-on does not have it. */
export function isSecondPhase(now: number, tenths: number): boolean {
  return tenths > 0 && Math.floor(now / (tenths * 100)) % 2 === 1;
}
