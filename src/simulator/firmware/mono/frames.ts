import type { Box } from '../../../assets/pixels/geometry.js';
import { depthIn } from '../../../defaults/borders.js';
import { type Ink, KEEP, type Surface } from '../surface.js';
import { BLACK } from './inks.js';

export interface Frame {
  radius: number;
  /** Which rings are black, from the outside in. */
  rings: number[];
  shadow: number;
}

/** Our own 18 frames: square, rounded and round, each thin, thick and double, then the same with a shadow. */
const FRAMES: Frame[] = [0, 1].flatMap((shadow) =>
  [0, 3, 6].flatMap((radius) => [[1], [1, 1], [1, 0, 1]].map((rings) => ({ radius, rings, shadow }))),
);
export const ROUNDED: Frame = FRAMES[3];
export const SQUARE: Frame = FRAMES[0];

export function frameOf(number: number): Frame | undefined {
  return FRAMES[number - 1];
}

/** `inside` gives the ink within the frame and between its rings. */
export function drawFrame(
  screen: Surface,
  box: Box,
  frame: Frame | undefined,
  inside: (x: number, y: number) => Ink,
  line: Ink = BLACK,
): void {
  const { radius = 0, rings = [], shadow = 0 } = frame ?? {};
  const [width, height] = [box.width - shadow, box.height - shadow];
  screen.paintTurned(box, 0, (x, y) => {
    const depth = depthIn(width, height, radius, x, y);
    if (depth < 0) return shadow && depthIn(width, height, radius, x - shadow, y - shadow) >= 0 ? line : KEEP;
    return rings[depth] ? line : inside(box.x + x, box.y + y);
  });
}

/** Inverts what is inside a frame, as for a pressed key. */
export function invertInside(screen: Surface, box: Box, frame: Frame | undefined, ink: Ink): void {
  drawFrame(screen, box, frame, () => ink, KEEP);
}
