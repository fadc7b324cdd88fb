import type { Box } from '../../../assets/pixels/geometry.js';
import { OUTER, OUTSIDE, type Outline, RADII, zoneAt } from '../../../defaults/outline.js';
import { type Ink, KEEP, type Surface } from '../surface.js';
import { BLACK } from './inks.js';

export type Frame = Outline;

export const SQUARE: Frame = { radius: RADII.square, outer: 1, inner: 0, shadow: 0 };
export const ROUNDED: Frame = { ...SQUARE, radius: 3 };
const NO_FRAME: Frame = { ...SQUARE, outer: 0 };

/** Frames 1..18, as in the eDIP128's datasheet: three roundings, each thin, thick and shadowed, in pairs. */
const FRAMES: Frame[] = [RADII.square, RADII.small, RADII.large]
  .flatMap((radius) => [{}, { outer: 2 }, { shadow: 1 }].map((line) => ({ ...SQUARE, radius, ...line })))
  .flatMap((frame) => [frame, frame]);

export function frameOf(number: number): Frame | undefined {
  return FRAMES[number - 1];
}

/** `inside` gives the ink within the frame. */
export function drawFrame(
  screen: Surface,
  box: Box,
  frame: Frame | undefined,
  inside: (x: number, y: number) => Ink,
  line: Ink = BLACK,
): void {
  screen.paintTurned(box, 0, (x, y) => {
    const zone = zoneAt(frame ?? NO_FRAME, box.width, box.height, x, y);
    if (zone === OUTSIDE) return KEEP;
    return zone === OUTER ? line : inside(box.x + x, box.y + y);
  });
}

/** Inverts what is inside a frame, as for a pressed key. */
export function invertInside(screen: Surface, box: Box, frame: Frame | undefined, ink: Ink): void {
  drawFrame(screen, box, frame, () => ink, KEEP);
}
