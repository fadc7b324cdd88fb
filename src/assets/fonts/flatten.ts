import type { PathCommand, Point } from 'opentype.js';
import { InputError } from '../../support/errors.js';

/** Edges are in whole 1/256 pixels: before the engine has optimised this code, every fraction is an allocation. */
export const SHIFT = 8;
export const ONE = 1 << SHIFT;
export const HALF = ONE >> 1;

/** TrueType's points lie on a grid of 1/64 pixel. */
function onGrid(value: number): number {
  if (!(Math.abs(value) < 0x4000)) throw new InputError('a glyph has a point far outside its cell');
  return Math.round(value * 64) << (SHIFT - 6);
}

/** A path, or TrueType's own contours, which are quicker to take as they are. In pixels, with y pointing up. */
export type Shape = { commands: readonly PathCommand[] } | { points: readonly Point[] };

/** Straight edges as x1, y1, x2, y2, with y pointing down. */
export function flatten(shape: Shape, slant: number): number[] {
  const edges: number[] = [];
  let x = 0;
  let y = 0;
  let startX = 0;
  let startY = 0;
  const lineTo = (toX: number, toY: number): void => {
    if (toX !== x || toY !== y) edges.push(x, y, toX, toY);
    x = toX;
    y = toY;
  };
  // Halves a curve until it is within 1/64 pixel of straight.
  const quadratic = (cx: number, cy: number, toX: number, toY: number): void => {
    if (Math.abs(x + toX - 2 * cx) + Math.abs(y + toY - 2 * cy) > ONE / 16) {
      const midX = (x + 2 * cx + toX + 2) >> 2;
      const midY = (y + 2 * cy + toY + 2) >> 2;
      quadratic((x + cx) >> 1, (y + cy) >> 1, midX, midY);
      quadratic((cx + toX) >> 1, (cy + toY) >> 1, toX, toY);
    } else lineTo(toX, toY);
  };
  const cubic = (points: number[]): void => {
    const steps = 8 + ((Math.abs(points[6] - x) + Math.abs(points[7] - y)) >> (SHIFT + 1));
    for (let step = 1; step <= steps; step++) {
      const [t, s] = [step / steps, 1 - step / steps];
      const along = (i: number): number =>
        Math.round(
          s * s * (s * points[i] + 3 * t * points[i + 2]) + t * t * (3 * s * points[i + 4] + t * points[i + 6]),
        );
      lineTo(along(0), along(1));
    }
  };
  const moveTo = (toX: number, toY: number): void => {
    lineTo(startX, startY);
    x = startX = toX;
    y = startY = toY;
  };
  const follow = (command: PathCommand): void => {
    if (command.type === 'Z') return;
    const toX = onGrid(command.x);
    const toY = 0 - onGrid(command.y);
    if (command.type === 'Q') quadratic(onGrid(command.x1), 0 - onGrid(command.y1), toX, toY);
    else if (command.type === 'C')
      cubic([x, y, onGrid(command.x1), -onGrid(command.y1), onGrid(command.x2), -onGrid(command.y2), toX, toY]);
    else (command.type === 'L' ? lineTo : moveTo)(toX, toY);
  };
  // Between two control points, the curve passes through their middle.
  const contour = (points: readonly Point[], first: number, last: number): void => {
    for (let i = first - 1; i <= last; i++) {
      const point = points[i < first ? last : i];
      const next = points[i === last ? first : i + 1];
      const pointX = onGrid(point.x);
      const pointY = 0 - onGrid(point.y);
      const toX = point.onCurve ? pointX : next.onCurve ? onGrid(next.x) : (pointX + onGrid(next.x)) >> 1;
      const toY = point.onCurve ? pointY : next.onCurve ? 0 - onGrid(next.y) : (pointY - onGrid(next.y)) >> 1;
      if (i < first) moveTo(toX, toY);
      else if (point.onCurve) lineTo(toX, toY);
      else quadratic(pointX, pointY, toX, toY);
    }
  };
  if ('commands' in shape) shape.commands.forEach(follow);
  else {
    for (let first = 0, last = 0; last < shape.points.length; last++) {
      if (!shape.points[last].lastPointOfContour) continue;
      contour(shape.points, first, last);
      first = last + 1;
    }
  }
  lineTo(startX, startY);
  if (slant) for (let i = 0; i < edges.length; i += 2) edges[i] -= Math.round(edges[i + 1] * slant);
  return edges;
}
