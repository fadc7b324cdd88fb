/**
 * Where a display puts a text: at an anchor, in an area, or in a key. The simulator draws each text into the box that
 * `textBox` gives, and the compiler's checks work out from the same offsets how long a text may be.
 */

import type { Box, Size } from '../../formats/picture.js';
import { clamp } from '../../support/numbers.js';
import type { Instruction } from '../commands/instruction.js';
import { kitKeyCorners } from '../targets/kit240.js';
import type { Target } from '../targets/target.js';
import { boxBetween, clipBox, signed, turnBox, turnedSize } from './boxes.js';
import { type Alignment, parseLabel, splitMenuKey } from './text-layout.js';
import { type Settings, type Style, screenSize, styleOf, type TextUse } from './text-state.js';

const [START, MIDDLE, END] = [0, 1, 2] as const;

/** How a display rounds when the middle of a text falls between two dots. */
interface Centring {
  /** How many dots of a text lie before its anchor. */
  beforeAnchor(length: number): number;
  /** How far into a key or an area a text begins. */
  inArea(room: number, length: number): number;
  /** How much later a line begins than the longest line of its text. */
  underLongest(longest: number, length: number): number;
}

const halfOfRest = (room: number, length: number): number => (room - length) >> 1;
const PLAIN_CENTRING: Centring = {
  beforeAnchor: (length) => length >> 1,
  inArea: halfOfRest,
  underLongest: halfOfRest,
};

/** Measured on the vendor's screenshots, except `underLongest`, which assumes that each line is centred by itself. */
const TFT_CENTRING: Centring = {
  beforeAnchor: (length) => (length >> 1) - 1,
  inArea: (room, length) => Math.ceil(room / 2) - (length >> 1),
  underLongest: (longest, length) => (longest >> 1) - (length >> 1),
};

interface FamilyRules {
  centring: Centring;
  /** The dots between the edge of a key and its label. */
  labelMargin: number;
  /** Whether a second label, for the pressed key, may follow a `~`. */
  hasPressedLabel: boolean;
  /** In the vendor's screenshots, a key that reaches past the screen has its whole frame on the screen. */
  cutsKeysAtEdge: boolean;
}

const RULES: Record<Target['family'], FamilyRules> = {
  tft: { centring: TFT_CENTRING, labelMargin: 0, hasPressedLabel: true, cutsKeysAtEdge: true },
  mono: { centring: PLAIN_CENTRING, labelMargin: 3, hasPressedLabel: false, cutsKeysAtEdge: false },
  kit: { centring: PLAIN_CENTRING, labelMargin: 0, hasPressedLabel: false, cutsKeysAtEdge: false },
};

/** The commands that draw text at an anchor, and the part of the text that lies there. */
const ANCHORED_COMMANDS: Readonly<Record<string, Alignment>> = {
  ZL: START,
  ZC: MIDDLE,
  ZR: END,
  ZZ: MIDDLE,
  ZO: START,
  ZM: MIDDLE,
  ZU: END,
};

/** The KIT240 has no setting for the angle. Instead, these commands turn their text clockwise. */
const KIT_TURNED_COMMANDS = ['ZO', 'ZM', 'ZU', 'TV', 'NV'];
const CLOCKWISE = 3;

/** These commands end in a text too, but it is for the terminal, or it is the format of a value. */
const NOT_DRAWN = ['ZT', 'BX', 'IX', 'VE'];

/** The top edge of the text's first line passes through this point. */
interface Anchor {
  type: 'anchor';
  x: number;
  y: number;
}

interface Area {
  type: 'area' | 'key' | 'button';
  box: Box;
  margin: number;
  vertical: Alignment;
}

/** One text that a command draws. Its stored strings have been put in already. */
export interface DrawnText {
  text: Uint8Array;
  style: Style;
  align: Alignment;
  centring: Centring;
  /** Missing for the items of a menu, and for the label of a button whose size is unknown. */
  position?: Anchor | Area;
}

export type PlacedText = Required<DrawnText>;

export function drawsText({ command }: Pick<Instruction, 'command'>): boolean {
  return command.operands.at(-1)?.type === 'text' && !NOT_DRAWN.includes(command.letters);
}

/** The target's commands that draw text at an anchor. #ZZ is one on the KIT240, but sets the zoom on an eDIP. */
export function anchoredCommands({ commands }: Target): string[] {
  return Object.keys(ANCHORED_COMMANDS).filter((letters) => commands.get(letters)?.operands.at(-1)?.type === 'text');
}

function commandStyle(target: Target, settings: Settings, use: TextUse, letters: string): Style {
  const style = styleOf(target, settings, use);
  return target.family === 'kit' ? { ...style, angle: KIT_TURNED_COMMANDS.includes(letters) ? CLOCKWISE : 0 } : style;
}

function textAt(
  target: Target,
  style: Style,
  align: Alignment,
  point: readonly number[],
  text: Uint8Array,
): PlacedText {
  const position = { type: 'anchor', x: signed(point[0]), y: signed(point[1]) } as const;
  return { text, style, align, centring: RULES[target.family].centring, position };
}

/** The text of one of the `anchoredCommands`. */
export function anchoredText(
  target: Target,
  settings: Settings,
  letters: string,
  point: readonly number[],
  text: Uint8Array,
): PlacedText {
  return textAt(target, commandStyle(target, settings, 'Z', letters), ANCHORED_COMMANDS[letters], point, text);
}

/** The value of a bar, an instrument or an analogue input, which ends at the point. */
export function valueText(target: Target, style: Style, point: readonly number[], text: Uint8Array): PlacedText {
  return textAt(target, style, END, point, text);
}

/** The text of a TFT's #ZB. Its operands are the corners of an area, and one of nine places in it. */
export function areaText(target: Target, settings: Settings, values: readonly number[], text: Uint8Array): PlacedText {
  const place = clamp(values[4], 1, 9) - 1;
  const [align, vertical] = [place % 3, Math.floor(place / 3)] as Alignment[];
  const position = { type: 'area', box: boxBetween(values), margin: 0, vertical } as const;
  // No screenshot shows this command, and the rounding of keys would push a text that just fits out of its area.
  return { text, style: styleOf(target, settings, 'Z'), align, centring: PLAIN_CENTRING, position };
}

/** The box of a key that is given by its corners, as for #AT. */
export function keyBox(target: Target, settings: Settings, corners: readonly number[]): Box {
  const box = boxBetween(corners);
  return RULES[target.family].cutsKeysAtEdge ? clipBox(box, screenSize(target, settings)) : box;
}

/** The label of an eDIP's key, and then the label of the pressed key if that is another. */
export function keyLabels(
  target: Target,
  settings: Settings,
  box: Box,
  text: Uint8Array,
  type: Area['type'] = 'key',
): PlacedText[] {
  const { centring, labelMargin, hasPressedLabel } = RULES[target.family];
  const { align, labels } = parseLabel(text, hasPressedLabel);
  const style = styleOf(target, settings, 'A');
  const position = { type, box, margin: labelMargin, vertical: MIDDLE };
  return labels.map((label) => ({ text: label, style, align, centring, position }));
}

/** The box of a KIT240's key, from the numbers of its first and last touch field. */
export function kitKeyBox(fields: readonly number[]): Box {
  return boxBetween(kitKeyCorners(fields.slice(0, 2)));
}

/** The label of the KIT240's #TH or #TV. */
export function kitKeyLabel(
  target: Target,
  settings: Settings,
  letters: string,
  fields: readonly number[],
  text: Uint8Array,
): PlacedText {
  const { centring, labelMargin } = RULES[target.family];
  const position = { type: 'key', box: kitKeyBox(fields), margin: labelMargin, vertical: MIDDLE } as const;
  return { text, style: commandStyle(target, settings, 'Z', letters), align: MIDDLE, centring, position };
}

/** The items of a menu, one to a line. */
export function menuItems(target: Target, settings: Settings, letters: string, text: Uint8Array): DrawnText {
  return { text, style: commandStyle(target, settings, 'N', letters), align: START, centring: PLAIN_CENTRING };
}

/** The texts of a command for which `drawsText` is true. `button` is the size of the current button, if known. */
export function textsOf(
  target: Target,
  settings: Settings,
  { command: { letters }, values }: Instruction,
  text: Uint8Array,
  button?: Size,
): DrawnText[] {
  if (letters in ANCHORED_COMMANDS) return [anchoredText(target, settings, letters, values, text)];
  switch (letters) {
    case 'ZB':
      return [areaText(target, settings, values, text)];
    case 'AT':
    case 'AK':
      return keyLabels(target, settings, keyBox(target, settings, values), text);
    case 'AU':
    case 'AJ': {
      const box = { x: signed(values[0]), y: signed(values[1]), width: 0, height: 0, ...button };
      const labels = keyLabels(target, settings, box, text, 'button');
      return button ? labels : labels.map((label) => ({ ...label, position: undefined }));
    }
    case 'AM': {
      const { label, items } = splitMenuKey(text);
      const labels = keyLabels(target, settings, keyBox(target, settings, values), label);
      return [...labels, menuItems(target, settings, letters, items)];
    }
    case 'TH':
    case 'TV':
      return [kitKeyLabel(target, settings, letters, values, text)];
    default:
      return [menuItems(target, settings, letters, text)];
  }
}

/**
 * How far a text begins from its anchor, or from the corner of its area. `side` is that of the upright text, so
 * 'width' is the direction of reading, and `length` is the size of the text in that direction.
 */
export function textOffset({ position, align, centring, style }: PlacedText, side: keyof Size, length: number): number {
  if (position.type === 'anchor') return side === 'width' ? [0, -centring.beforeAnchor(length), 1 - length][align] : 0;
  const { box, margin, vertical } = position;
  const room = turnedSize(box, style.angle ?? 0)[side] - 2 * margin;
  return margin + [0, centring.inArea(room, length), room - length][side === 'width' ? align : vertical];
}

/** How much later a line of this length begins than the longest line of its text. */
export function lineOffset({ align, centring }: DrawnText, longest: number, length: number): number {
  return [0, centring.underLongest(longest, length), longest - length][align];
}

/** The box that a text covers on the screen. The size is that of the upright text, from `measureText`. */
export function textBox(placed: PlacedText, { width, height }: Size): Box {
  const { position, style } = placed;
  const origin = position.type === 'anchor' ? { x: position.x, y: position.y, width: 1, height: 1 } : position.box;
  const x = textOffset(placed, 'width', width);
  const y = textOffset(placed, 'height', height);
  return turnBox(origin, style.angle ?? 0, { x, y, width, height });
}
