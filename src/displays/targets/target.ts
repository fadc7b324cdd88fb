// A target is a kind of display, such as the eDIP240-7. This file says what edipc knows of each target: its screen, its
// commands, its memory layout and its traits. Each target's data file fills these in, and index.ts finds a target by
// its name.

import type { Kind, KnownKind, MacroKind } from '../kinds.js';
import type { Layout } from '../layout/layout.js';

/**
 * - `text` runs to the end of the line and gets a NUL; `picture` and `glyph` are raw bytes.
 * - `bytes` and `coordinates` get their count in front.
 */
type OperandType = 'byte' | 'coordinate' | 'word' | 'text' | 'picture' | 'glyph' | 'bytes' | 'coordinates';

export interface Operand {
  /** Also the name of the parameter in the generated driver, so it must be valid in C and C++. */
  name: string;
  type: OperandType;
  /** The documented values, as inclusive ranges. If there are none, every value that fits the field is allowed. */
  spans?: readonly (readonly [number, number])[];
  axis?: 'x' | 'y';
  /** Set if the value is the number of something stored, such as a font. */
  refers?: KnownKind;
  /** Set if the display runs the macro of this kind and number when there is one. A missing macro is no mistake. */
  mayRun?: MacroKind;
  /** A value that refers to nothing stored, such as pattern 0. */
  none?: number;
}

export interface Command {
  letters: string;
  /**
   * Such as set_bar, for which the generated driver has edip_set_bar. One meaning has one name on every display,
   * whatever its letters are. Users' firmware calls these names, so a released name must never change.
   */
  name: string;
  group: string;
  summary: string;
  operands: readonly Operand[];
  /** Set where the command runs a macro at once. */
  calls?: MacroKind;
}

/** Which characters of a text control the display instead of being drawn. `|` always ends a line. */
export interface Markup {
  /** A backslash makes the next character an ordinary one. */
  escapes: boolean;
  /** Characters that switch a blink attribute on and off. */
  blinks: Readonly<Record<string, number>>;
}

/** How the targets differ in behaviour. Code outside this folder asks these, and never tests a name or a family. */
interface Traits {
  /** It shows 65,536 colours, and stores patterns and borders. Otherwise it is monochrome. */
  hasColors: boolean;
  /** The format of stored pictures, of #UL and of hard copies. */
  pictureFormat: 'G16' | 'BLH';
  /** The format of stored fonts. */
  fontFormat: 'G16' | 'FH7';
  /** The fonts that it has without storing them: for each font number, the size of a character. */
  romFonts: ReadonlyMap<number, string>;
  /** The characters that have a meaning in a text. */
  markup: Markup;
  /** It has 16 pages of macros and objects, chosen with #MK. */
  hasPages: boolean;
  /** #DO turns the screen. */
  canTurn: boolean;
  /** #ZJ sets the width of a space. */
  canSetSpaceWidth: boolean;
  /** A touch key can be a picture, with a second picture for the pressed state. */
  hasPictureKeys: boolean;
  /** The size of a coordinate in the answer to a touch in a free touch area. */
  touchCoordinateBytes: 1 | 2;
  /** Any touch stops the automatic macros, even if it runs no touch macro. */
  touchStopsMacros: boolean;
  /** It has no power-on or reset macros. It runs macro 0 instead, and then the port macro for its inputs. */
  startsWithMacro0: boolean;
  /** #YR reads digital inputs. */
  hasInputs: boolean;
  /** #VD reads two analogue inputs. */
  hasAnalogInputs: boolean;
  /** #YM connects a matrix keyboard to the inputs and outputs. */
  hasKeyMatrix: boolean;
  /** The levels of the eight outputs after a reset. */
  outputsAtReset: number;
  /** #PD puts it to sleep until something wakes it. */
  canPowerDown: boolean;
  /** It speaks the small protocol and can tell its version. Otherwise it takes plain bytes, with RTS/CTS. */
  hasSmallProtocol: boolean;
  /** Its answers start with ESC, a letter and a length. Otherwise they are bare bytes, and only sent on request. */
  hasFramedAnswers: boolean;
  /** The host may send commands as text: # in place of ESC, and CR or LF at the end of a text. */
  takesTextCommands: boolean;
  /** The longest list of bytes in a command. Where this is 256, it is sent with a count of 0. */
  maxListBytes: 255 | 256;
  /** The letters of the command that sends bytes to the host. */
  sendLetters: 'SB' | 'S';
  /** The firmware that the simulator reports: version 1.`minor`, and whether a NUL follows the version's text. */
  firmware: { minor: number; endsWithNul: boolean };
  /** The records of its image files are known, so `edipc adopt` can learn its memory layout. */
  canLearnLayout: boolean;
}

/** A kind of display, such as the eDIP240-7. */
export interface Target extends Traits {
  name: string;
  /** Targets of one family give the same letters the same meaning. Use it only as the key of a table. */
  family: 'tft' | 'mono' | 'kit';
  width: number;
  height: number;
  memoryBytes: number;
  /** With the optional second EEPROM. */
  expandedMemoryBytes?: number;
  titleLength: number;
  coordinateBytes: 1 | 2;
  /** The largest small-protocol packet; undefined where the display has no such protocol. */
  packetBytes?: number;
  touchAreas: number;
  kinds: readonly KnownKind[];
  commands: ReadonlyMap<string, Command>;
  layout: Layout;
}

/** The numbers that a kind can have on a target. */
export function numbersOf({ layout }: Target, kind: Kind): [number, number] {
  if (layout.format === 'DF') return [kind === 'string' ? 1 : 0, 255];
  const tables = (layout.assumedTables ?? layout.tables).filter((table) => table.kind === kind);
  return [Math.min(...tables.map((table) => table.first)), Math.max(...tables.map((table) => table.last))];
}
