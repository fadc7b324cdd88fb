/** How much room a text has where the display places it, and how much of that room its visible dots need. */

import type { Instruction } from '../../../displays/commands/instruction.js';
import { turnedSize, unturnPoint } from '../../../displays/rules/boxes.js';
import { advanceOf, type Cell, lineWidth, SPACE, type TextStyle } from '../../../displays/rules/text-layout.js';
import { type DrawnText, type PlacedText, textOffset, textsOf } from '../../../displays/rules/text-placement.js';
import { type Settings, type Style, screenSize, type TextUse } from '../../../displays/rules/text-state.js';
import type { Target } from '../../../displays/targets/target.js';
import type { Size } from '../../../formats/picture.js';
import type { StoredFont } from '../../../formats/stored-font.js';
import { largest } from '../../../support/numbers.js';

export interface Room {
  name: string;
  /** Whether a text of this length fits. `side` is that of the upright text, so 'width' is the direction of reading. */
  fits(side: keyof Size, length: number): boolean;
}

/** One text that a command draws, with its room. */
export interface Piece extends DrawnText {
  style: Style & { use: TextUse };
  /** Which part of the text stays in place: its start (0), its middle (0.5) or its end (1). */
  anchor: number;
  /** Undefined where the room cannot be told. */
  room?: Room;
}

/** Coordinates in real sources often lie one dot off the screen, so one dot more than fits is accepted there. */
const SLACK = 1;
/** Longer than any screen or key, since coordinates have 16 bits. */
const MAX_LENGTH = 1 << 17;

/** The greatest length that fits, or -1. Only a message needs this, since the search is slow. */
export function longestIn(room: Room, side: keyof Size): number {
  let length = -1;
  for (let step = MAX_LENGTH; step > 0; step >>= 1) if (room.fits(side, length + step)) length += step;
  return length;
}

/** Whether an edge of a text of this length is within its limit. An edge that never moves sets no limit. */
function isWithin(edgeAt: (length: number) => number, length: number, limit: number): boolean {
  return edgeAt(length) <= limit || edgeAt(0) === edgeAt(MAX_LENGTH);
}

function roomOf(placed: PlacedText, screen: Size): Room | undefined {
  const { position } = placed;
  const { angle = 0 } = placed.style;
  const isAnchored = position.type === 'anchor';
  // A key that begins off the screen has a warning of its own.
  if (position.type === 'key' && (position.box.x >= screen.width || position.box.y >= screen.height)) return undefined;

  // From here on, positions and sizes are those that a reader of the turned text sees.
  const bounds = turnedSize(isAnchored ? screen : position.box, angle);
  const [x, y] = isAnchored
    ? unturnPoint({ x: 0, y: 0, width: screen.width, height: screen.height }, angle, position.x, position.y)
    : [0, 0];
  const slack = isAnchored ? SLACK : 0;
  // The margin of a monochrome key was never measured, so a label may use it.
  const tight = isAnchored || position.margin === 0 ? placed : { ...placed, position: { ...position, margin: 0 } };
  const fits = (side: keyof Size, length: number): boolean => {
    const start = (each: number): number => (side === 'width' ? x : y) + textOffset(tight, side, each);
    return (
      isWithin((each) => -start(each), length, slack) &&
      (length < slack || isWithin((each) => start(each) + each, length - slack, bounds[side]))
    );
  };
  return { fits, name: isAnchored ? 'the screen' : `its ${position.type}` };
}

/** `button` is the size of the current button, where that is known. */
export function piecesOf(
  target: Target,
  instruction: Instruction,
  text: Uint8Array,
  settings: Settings,
  button?: Size,
): Piece[] {
  return textsOf(target, settings, instruction, text, button).map((drawn) => {
    const { style, align, centring, position } = drawn;
    const room = position && roomOf(drawn as PlacedText, screenSize(target, settings));
    // This runs for every text on every page, and an object spread is slow in Node 20.
    return { text: drawn.text, style, align, centring, position, anchor: align / 2, room } as Piece;
  });
}

/** The blank dots at one end of a line. `cells` start at that end. */
function blankDots(font: StoredFont, cells: readonly Cell[], style: TextStyle, fromRight: boolean): number {
  let dots = 0;
  for (const { code } of cells) {
    const advance = advanceOf(font, code, style);
    if (code !== SPACE && advance > 0) {
      const glyph = font.glyph(code);
      if (!glyph || font.colors.bits > 1) return dots;
      const { width, pixels } = glyph;
      const inked = new Set(Array.from(pixels, (pixel, index) => (pixel ? index % width : -1)));
      for (let blank = 0; blank < width; blank++)
        if (inked.has(fromRight ? width - 1 - blank : blank)) return dots + style.addWidth + blank * style.zoomX;
    }
    dots += advance;
  }
  return dots;
}

/** The room that a text needs if blank columns may hang over. `anchor` is 0 at its start, 0.5 or 1 at its end. */
export function inkedWidth(font: StoredFont, lines: readonly Cell[][], style: TextStyle, anchor: number): number {
  return largest(
    lines.map((line) => {
      const left = blankDots(font, line, style, false);
      const right = blankDots(font, [...line].reverse(), style, true);
      return lineWidth(font, line, style) - (anchor === 0 ? right : anchor === 1 ? left : 2 * Math.min(left, right));
    }),
  );
}
