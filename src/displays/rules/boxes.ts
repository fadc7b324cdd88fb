/** Rectangles on a display's screen. An angle counts quarter turns anticlockwise, and "upright" means before the turn. */
import type { Box, Size } from '../../formats/picture.js';
import type { Instruction } from '../commands/instruction.js';

/** A 16-bit coordinate just left of or above the screen is negative. */
export const signed = (coordinate: number): number => (coordinate << 16) >> 16;

/** The box between two corners, which may come in any order. Both corners are part of the box. */
export function boxBetween([x1, y1, x2, y2]: readonly number[]): Box {
  const [left, right, top, bottom] = [x1, x2, y1, y2].map(signed);
  return {
    x: Math.min(left, right),
    y: Math.min(top, bottom),
    width: Math.abs(right - left) + 1,
    height: Math.abs(bottom - top) + 1,
  };
}

export function inset({ x, y, width, height }: Box, by: number): Box {
  return { x: x + by, y: y + by, width: width - 2 * by, height: height - 2 * by };
}

export function contains({ x, y, width, height }: Box, px: number, py: number): boolean {
  return px >= x && py >= y && px < x + width && py < y + height;
}

export function turnedSize({ width, height }: Size, angle: number): Size {
  return angle & 1 ? { width: height, height: width } : { width, height };
}

/** Where a point of an upright picture lands in `box` when the picture is turned anticlockwise. */
export function turnPoint(box: Box, angle: number, u: number, v: number): [number, number] {
  const right = box.x + box.width - 1;
  const bottom = box.y + box.height - 1;
  if (angle === 1) return [box.x + v, bottom - u];
  if (angle === 2) return [right - u, bottom - v];
  return angle === 3 ? [right - v, box.y + u] : [box.x + u, box.y + v];
}

/** Where a part of an upright picture lands in `box` when the picture is turned. */
export function turnBox(box: Box, angle: number, part: Box): Box {
  const [x1, y1] = turnPoint(box, angle, part.x, part.y);
  const [x2, y2] = turnPoint(box, angle, part.x + part.width - 1, part.y + part.height - 1);
  const { width, height } = turnedSize(part, angle);
  return { x: Math.min(x1, x2), y: Math.min(y1, y2), width, height };
}

/** The reverse of `turnPoint`: from the screen back to the upright picture. */
export function unturnPoint(box: Box, angle: number, x: number, y: number): [number, number] {
  const { width, height } = turnedSize(box, angle);
  return turnPoint({ x: 0, y: 0, width, height }, -angle & 3, x - box.x, y - box.y);
}

/** The part of a box that lies on a screen of this size. */
export function clipBox(box: Box, screen: Size): Box {
  const x = Math.max(0, box.x);
  const y = Math.max(0, box.y);
  return {
    x,
    y,
    width: Math.max(0, Math.min(screen.width, box.x + box.width) - x),
    height: Math.max(0, Math.min(screen.height, box.y + box.height) - y),
  };
}

/** The commands that draw a dot, or a line up to a point. P and W are the KIT240's. */
const POINT_COMMANDS = new Set(['GP', 'GW', 'GS', 'P', 'W']);

/**
 * A command's values, with each corner or point that lies one dot past the right or bottom edge moved onto that edge.
 * Photographs of an eDIPTFT43 show a line at x = 480 in its last column. What happens further out is unknown.
 */
export function valuesOnScreen({ command, values }: Instruction, { width, height }: Size): number[] {
  const corner = command.operands.findIndex(({ name }) => name === 'x2') - 2;
  const [first, count] = POINT_COMMANDS.has(command.letters) ? [0, 2] : [corner, 4];
  if (first < 0) return values;
  return values.map((value, index) => {
    const edge = (index - first) % 2 === 0 ? width : height;
    return index >= first && index < first + count && value === edge ? edge - 1 : value;
  });
}
