import { parseLabel, splitMenuKey } from '../../assets/fonts/text-layout.js';
import type { Size } from '../../assets/picture.js';
import type { Instruction } from '../../commands/instruction.js';
import { kitKeyCorners } from '../../targets/kit240.js';
import type { Target } from '../../targets/target.js';
import { type Settings, type Style, styleOf, type TextUse } from './text-settings.js';

type Room = Size & { name: string };

/** One text that a command draws. */
export interface Piece {
  text: Uint8Array;
  style: Style;
  /** Which part of it is held in place: its start (0), its middle (0.5, the default) or its end (1). */
  anchor?: number;
  /** What it has to fit into, in the screen's axes; undefined where that cannot be told. */
  room?: Room;
}

/** How much of a text's length lies before its anchor. */
const ANCHORED: Record<string, number> = { ZL: 0, ZC: 0.5, ZZ: 0.5, ZR: 1, ZO: 0, ZM: 0.5, ZU: 1 };
const KIT_TURNED = ['ZO', 'ZM', 'ZU', 'TV', 'NV'];
const NOT_DRAWN = ['ZT', 'BX', 'IX', 'VE'];
/** Coordinates in real sources often lie one dot off the screen. */
const SLACK = 1;

export function drawsText({ command }: Instruction): boolean {
  return command.operands.at(-1)?.type === 'text' && !NOT_DRAWN.includes(command.letters);
}

function between(corners: readonly number[], name: string): Room {
  return { width: Math.abs(corners[2] - corners[0]) + 1, height: Math.abs(corners[3] - corners[1]) + 1, name };
}

/** Its width and height, or the most that they can be where it is not known how it is turned. */
function screenSize(target: Target, settings: Settings): number[] {
  const { width, height } = target;
  const turn = settings.DO?.[0] ?? (target.commands.has('DO') ? undefined : 0);
  const long = Math.max(width, height);
  return turn === undefined ? [long, long] : turn % 2 ? [height, width] : [width, height];
}

/** A TFT ends a key at the edge of the screen. One that begins off the screen has a warning of its own. */
function keyRoom(target: Target, values: readonly number[], settings: Settings): Room | undefined {
  const screen = screenSize(target, settings);
  const corners = values.slice(0, 4);
  if (corners[0] >= screen[0] || corners[1] >= screen[1]) return undefined;
  return between(
    target.family === 'tft' ? corners.map((at, index) => Math.min(at, screen[index % 2] - 1)) : corners,
    'its key',
  );
}

/** Where a TFT centres a label in an odd number of dots, it leaves the first one empty. */
function tftLabelRoom(room: Room, isCentred: boolean, angle = 0): Room {
  const [along, across] = angle % 2 ? (['height', 'width'] as const) : (['width', 'height'] as const);
  const even = (length: number): number => length - (length % 2);
  return { ...room, [along]: isCentred ? even(room[along]) : room[along], [across]: even(room[across]) };
}

function onScreen(target: Target, { command, values }: Instruction, settings: Settings, angle = 0): Room {
  const screen = screenSize(target, settings);
  const readsBackwards = angle === 1 || angle === 2;
  // A TFT puts centred text one dot further in the direction of reading.
  const shift = target.family === 'tft' && command.letters === 'ZC' ? (readsBackwards ? -1 : 1) : 0;
  const before = readsBackwards ? 1 - ANCHORED[command.letters] : ANCHORED[command.letters];
  const roomAlong = (axis: number): number => {
    const behind = values[axis] + 1;
    const ahead = screen[axis] - values[axis];
    const isAcrossLines = axis !== angle % 2;
    if (isAcrossLines) return SLACK + (angle >= 2 ? behind : ahead);
    return SLACK + (before === 0 ? ahead : before === 1 ? behind : 2 * Math.min(behind + shift, ahead - shift));
  };
  return { width: roomAlong(0), height: roomAlong(1), name: 'the screen' };
}

/** `button` is the size of the current button, where that is known. */
export function piecesOf(
  target: Target,
  instruction: Instruction,
  text: Uint8Array,
  settings: Settings,
  button?: Size,
): Piece[] {
  const { command, values } = instruction;
  const { letters } = command;
  const styleFor = (use: TextUse): Style => {
    const style = styleOf(target, settings, use);
    if (target.family === 'kit') style.angle = 3 * Number(KIT_TURNED.includes(letters));
    return style;
  };
  const labels = (bytes: Uint8Array, key: Room | undefined): Piece[] => {
    const { align, labels } = parseLabel(bytes, target.family === 'tft');
    const style = styleFor('A');
    const room = key && target.family === 'tft' ? tftLabelRoom(key, align === 1, style.angle) : key;
    return labels.map((label) => ({ text: label, style, anchor: align / 2, room }));
  };

  if (letters in ANCHORED) {
    const style = styleFor('Z');
    return [{ text, style, anchor: ANCHORED[letters], room: onScreen(target, instruction, settings, style.angle) }];
  }
  if (letters === 'ZB')
    return [{ text, style: styleFor('Z'), anchor: ((values[4] + 2) % 3) / 2, room: between(values, 'its area') }];
  if (letters === 'AT' || letters === 'AK') return labels(text, keyRoom(target, values, settings));
  if (letters === 'AU' || letters === 'AJ') return labels(text, button && { ...button, name: 'its button' });
  if (letters === 'TH' || letters === 'TV')
    return [{ text, style: styleFor('Z'), room: between(kitKeyCorners(values.slice(0, 2)), 'its key') }];
  if (letters !== 'AM') return [{ text, style: styleFor('N') }];
  const { label, items } = splitMenuKey(text);
  return [...labels(label, between(values, 'its key')), { text: items, style: styleFor('N') }];
}
