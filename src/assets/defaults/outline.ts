/** The parts of a border or a frame, numbered as the colours of a four-colour border. */
export const [OUTSIDE, OUTER, INNER, FILL] = [0, 1, 2, 3];

/** Corner radii that take 0, 2, 4 and 7 pixels off each end of an edge, as in the vendor's figures. */
export const RADII = { square: 0, small: 4, medium: 6.5, large: 10 };

/** Two lines around a box. All sizes are in pixels. */
export interface Outline {
  radius: number;
  outer: number;
  inner: number;
  /** How much thicker the outer line is at the right and at the bottom. */
  shadow: number;
}

/** How many rings deep a pixel lies in a rounded box; negative outside it. */
export function depthIn(width: number, height: number, radius: number, x: number, y: number): number {
  const across = Math.min(x, width - 1 - x);
  const down = Math.min(y, height - 1 - y);
  if (across >= radius || down >= radius) return Math.min(across, down);
  return Math.floor(radius - Math.hypot(radius - across - 0.5, radius - down - 0.5) + 0.1);
}

export function zoneAt(outline: Outline, width: number, height: number, x: number, y: number): number {
  const { radius, outer, inner, shadow } = outline;
  if (depthIn(width, height, radius, x, y) < 0) return OUTSIDE;
  const depth = depthIn(width - shadow, height - shadow, radius, x, y);
  if (depth < outer) return OUTER;
  return depth < outer + inner ? INNER : FILL;
}
