import type { PathCommand } from 'opentype.js/dist/opentype.mjs';
import { checkPixels } from '../../support/limits.js';
import { pixelAt, type Raster, rasterOf } from '../picture.js';
import { boundsOf } from '../pixels/geometry.js';

/** A glyph's pixels, cut to its ink. `left` counts from the origin, and `top` up from the baseline. */
export interface Ink extends Raster {
  left: number;
  top: number;
}

type Span = [start: number, end: number];

const CURVE_STEPS = 8;
/** Rounding noise, so that a pixel centre on the outline counts as inside. */
const EPSILON = 1 / 512;

/** Straight edges as x1, y1, x2, y2, with y pointing down. Points lie on TrueType's grid of 1/64 pixel. */
function flatten(commands: readonly PathCommand[], slant: number): number[] {
  const edges: number[] = [];
  const grid = (value: number): number => Math.round(value * 64) / 64;
  let [x, y, startX, startY] = [0, 0, 0, 0];
  const lineTo = (toX: number, toY: number): void => {
    if (toX !== x || toY !== y) edges.push(x + y * slant, -y, toX + toY * slant, -toY);
    x = toX;
    y = toY;
  };
  for (const command of commands) {
    if (command.type === 'M' || command.type === 'Z') lineTo(startX, startY);
    if (command.type === 'Z') continue;
    const [endX, endY] = [grid(command.x), grid(command.y)];
    if (command.type === 'M') [x, y, startX, startY] = [endX, endY, endX, endY];
    else if (command.type === 'Q' || command.type === 'C') {
      const [fromX, fromY] = [x, y];
      const steps = CURVE_STEPS + ((Math.abs(endX - x) + Math.abs(endY - y)) >> 2);
      for (let step = 1; step < steps; step++) {
        const t = step / steps;
        const s = 1 - t;
        if (command.type === 'C') {
          const along = (a: number, b: number, c: number, d: number): number =>
            s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d);
          lineTo(along(fromX, command.x1, command.x2, endX), along(fromY, command.y1, command.y2, endY));
        } else {
          lineTo(
            s * s * fromX + 2 * s * t * grid(command.x1) + t * t * endX,
            s * s * fromY + 2 * s * t * grid(command.y1) + t * t * endY,
          );
        }
      }
    }
    lineTo(endX, endY);
  }
  lineTo(startX, startY);
  return edges;
}

/** Where each scan line through the pixel centres is inside, by the non-zero rule. `axis` 1 scans rows, 0 columns. */
function scan(edges: readonly number[], lines: number, axis: 0 | 1): Span[][] {
  const crossings: { at: number; turn: number }[][] = Array.from({ length: lines }, () => []);
  for (let i = 0; i < edges.length; i += 4) {
    const from = edges[i + axis];
    const to = edges[i + 2 + axis];
    const start = edges[i + 1 - axis];
    const slope = (edges[i + 3 - axis] - start) / (to - from);
    for (let line = Math.ceil(Math.min(from, to) - 0.5); line + 0.5 < Math.max(from, to); line++) {
      crossings[line].push({ at: start + (line + 0.5 - from) * slope, turn: to > from ? 1 : -1 });
    }
  }
  return crossings.map((line) => {
    const spans: Span[] = [];
    let winding = 0;
    for (const { at, turn } of line.sort((a, b) => a.at - b.at)) {
      if (winding === 0) spans.push([at, at]);
      winding += turn;
      spans[spans.length - 1][1] = at;
    }
    return spans;
  });
}

/**
 * Sets the pixels whose centres lie in a span. A stroke so thin that it passes between two centres
 * gets the nearer pixel (dropout control), unless it is only the thin tip of a stroke.
 */
function paint(lines: Span[][], pixels: Uint8Array, lineStride: number, stride: number): void {
  lines.forEach((spans, line) => {
    const dropouts: Span[] = [];
    for (const span of spans) {
      const first = Math.ceil(span[0] - 0.5 - EPSILON);
      const last = Math.floor(span[1] - 0.5 + EPSILON);
      if (first > last) dropouts.push(span);
      for (let i = first; i <= last; i++) pixels[line * lineStride + i * stride] = 1;
    }
    for (const [start, end] of dropouts) {
      const goesOn = (others: Span[] = []): boolean => others.some(([from, to]) => from < end + 1 && to > start - 1);
      if (end - start < 0.5 && !(goesOn(lines[line - 1]) && goesOn(lines[line + 1]))) continue;
      const before = line * lineStride + Math.floor(start - 0.5) * stride;
      if (!pixels[before] && !pixels[before + stride])
        pixels[line * lineStride + Math.floor((start + end) / 2 - EPSILON) * stride] = 1;
    }
  });
}

/** Undefined where the glyph has no ink. */
export function rasterise(commands: readonly PathCommand[], slant = 0): Ink | undefined {
  const edges = flatten(commands, slant);
  if (edges.length === 0) return undefined;
  const [low, high] = [
    [edges[0], edges[1]],
    [edges[0], edges[1]],
  ];
  for (let i = 0; i < edges.length; i++) {
    if (edges[i] < low[i & 1]) low[i & 1] = edges[i];
    if (edges[i] > high[i & 1]) high[i & 1] = edges[i];
  }
  const corner = low.map((value) => Math.floor(value) - 1);
  const [width, height] = high.map((value, axis) => Math.ceil(value) + 1 - corner[axis]);
  checkPixels(width, height);
  for (let i = 0; i < edges.length; i++) edges[i] -= corner[i & 1];
  const pixels = new Uint8Array(width * height);
  paint(scan(edges, height, 1), pixels, width, 1);
  paint(scan(edges, width, 0), pixels, 1, width);
  // A dot smaller than a pixel must not vanish.
  if (!pixels.includes(1)) pixels[(height >> 1) * width + (width >> 1)] = 1;
  const whole = { width, height, pixels };
  const box = boundsOf(whole, (pixel) => pixels[pixel] === 1) ?? { x: 0, y: 0, width, height };
  const ink = rasterOf(box.width, box.height, (x, y) => pixelAt(whole, box.x + x, box.y + y));
  return { ...ink, left: corner[0] + box.x, top: -(corner[1] + box.y) };
}
