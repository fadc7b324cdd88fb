import type { Picture } from '../../assets/picture.js';
import type { Settings } from '../../targets/rules/text-state.js';
import type { Behaviours } from './behaviour.js';
import type { Surface } from './surface.js';
import type { Terminal } from './terminal.js';

/** What the TFTs, the monochrome eDIPs and the KIT240 each do in their own way. */
export interface Family {
  behaviours: Behaviours;
  /** The text settings in force. */
  settings: Settings;
  terminal: Terminal;
  /** What the glass shows now. */
  render(): Picture;
  /** The layer that covers this dot of the screen, if one does. */
  layerAt?(index: number): Surface | undefined;
  voltageChanged?(channel: number): void;
  /** Wakes a display that is powered down. */
  wake?(by: 'wakeupPinMacro' | 'wakeupTouchMacro' | 'wakeupI2CMacro'): void;
  /** False while the display passes over this command; undefined letters stand for plain text. */
  listens?(letters: string | undefined): boolean;
  /** The length of the rows that define a character. */
  glyphBytes?(): number;
}

/** The cursor starts hidden, so that a preview at power-on does not show it. */
export function isSecondPhase(now: number, tenths: number): boolean {
  return tenths > 0 && Math.floor(now / (tenths * 100)) % 2 === 1;
}
