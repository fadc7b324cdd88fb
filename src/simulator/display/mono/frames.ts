import { FILL, OUTER, OUTSIDE, type Outline, RADII, zoneAt } from '../../../assets/defaults/outline.js';
import type { Box } from '../../../formats/picture.js';
import { type Ink, KEEP, type Surface } from '../common/surface.js';
import { BLACK, WHITE } from './inks.js';

export type Frame = Outline;

export const SQUARE: Frame = { radius: RADII.square, outer: 1, inner: 0, shadow: 0 };
export const ROUNDED: Frame = { ...SQUARE, radius: 3 };
const NO_FRAME: Frame = { ...SQUARE, outer: 0 };

/** Frames 1..18, as in the eDIP128's datasheet: three roundings, each thin, thick and shadowed, empty and filled. */
const FRAMES: Frame[] = [RADII.square, RADII.small, RADII.large]
  .flatMap((radius) => [{}, { outer: 2 }, { shadow: 1 }].map((line) => ({ ...SQUARE, radius, ...line })))
  .flatMap((frame) => [frame, { ...frame, inner: 1 }]);

/** A filled frame is black within its inner line, which is white. */
export const isFilled = (frame: Frame): boolean => frame.inner > 0;

export function frameOf(number: number): Frame | undefined {
  return FRAMES[number - 1];
}

/** `inside` gives the ink within the frame. In a filled frame, black is drawn where that ink is white. */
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
    if (zone === OUTER) return line;
    const ink = inside(box.x + x, box.y + y);
    return ink === WHITE && zone === FILL && frame && isFilled(frame) ? BLACK : ink;
  });
}

/** Inverts what is inside a frame, as for a pressed key. */
export function invertInside(screen: Surface, box: Box, frame: Frame | undefined, ink: Ink): void {
  screen.paintTurned(box, 0, (x, y) => (zoneAt(frame ?? NO_FRAME, box.width, box.height, x, y) === FILL ? ink : KEEP));
}
