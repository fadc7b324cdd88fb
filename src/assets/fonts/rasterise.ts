import { InputError } from '../../support/errors.js';
import type { Raster } from '../picture.js';
import { flatten, HALF, ONE, SHIFT, type Shape } from './flatten.js';

/** A glyph's pixels, cut to its ink. `left` counts from the origin, and `top` up from the baseline. */
export interface Ink extends Raster {
  left: number;
  top: number;
}

/** A crossing is one integer, so that a plain sort orders them: its scan line, its place on it, its direction. */
const LINE_SHIFT = 20;
const PLACE_MASK = (1 << LINE_SHIFT) - 1;
const LARGEST = (1 << (LINE_SHIFT - 1 - SHIFT)) - 1;

/** Where the edges cross the lines through the pixel centres. `axis` 1 scans rows, and 0 columns. */
function crossingsOf(edges: readonly number[], axis: number): Int32Array {
  const crossings: number[] = [];
  for (let i = 0; i < edges.length; i += 4) {
    const from = edges[i + axis];
    const to = edges[i + 2 + axis];
    const end = Math.max(from, to);
    for (let line = (Math.min(from, to) + HALF - 1) >> SHIFT; (line << SHIFT) + HALF < end; line++) {
      const start = edges[i + 1 - axis];
      const place = start + Math.round((((line << SHIFT) + HALF - from) * (edges[i + 3 - axis] - start)) / (to - from));
      crossings.push((line << LINE_SHIFT) | (place << 1) | (to > from ? 1 : 0));
    }
  }
  return new Int32Array(crossings).sort();
}

/** What is inside by the non-zero rule, as line, start, end, line, start, end and so on. */
function spansOf(crossings: Int32Array): number[] {
  const spans: number[] = [];
  for (let i = 0, winding = 0; i < crossings.length; i++) {
    const place = (crossings[i] & PLACE_MASK) >> 1;
    if (winding === 0) spans.push(crossings[i] >> LINE_SHIFT, place);
    winding += crossings[i] & 1 ? 1 : -1;
    if (winding === 0) spans.push(place);
  }
  return spans;
}

/** Whether the stroke of the span at `index` goes on in the line before (`step` -1) or after it. */
function goesOn(spans: readonly number[], index: number, step: number): boolean {
  const line = spans[index] + step;
  for (let i = index; spans[i] === spans[index] || spans[i] === line; i += 3 * step) {
    if (spans[i] === line && spans[i + 1] < spans[index + 2] + ONE && spans[i + 2] > spans[index + 1] - ONE)
      return true;
  }
  return false;
}

/**
 * Sets the pixels whose centres lie in a span. A stroke so thin that it passes between two centres
 * gets the nearer pixel (dropout control), unless it is only the thin tip of a stroke.
 */
function paint(spans: readonly number[], pixels: Uint8Array, lineStride: number, stride: number): void {
  const dropouts: number[] = [];
  for (let i = 0; i < spans.length; i += 3) {
    const first = (spans[i + 1] + HALF - 1) >> SHIFT;
    const last = (spans[i + 2] - HALF) >> SHIFT;
    if (first > last) dropouts.push(i);
    for (let at = first; at <= last; at++) pixels[spans[i] * lineStride + at * stride] = 1;
  }
  for (const i of dropouts) {
    if (spans[i + 2] - spans[i + 1] < HALF && !(goesOn(spans, i, -1) && goesOn(spans, i, 1))) continue;
    const line = spans[i] * lineStride;
    const before = line + ((spans[i + 1] - HALF) >> SHIFT) * stride;
    if (!pixels[before] && !pixels[before + stride])
      pixels[line + ((spans[i + 1] + spans[i + 2] - 1) >> (SHIFT + 1)) * stride] = 1;
  }
}

/** Moves the edges so that a blank pixel lies before them. Gives the first pixel and the count along an axis. */
function frame(edges: number[], axis: number): { first: number; count: number } {
  let low = edges[axis];
  let high = low;
  for (let i = axis; i < edges.length; i += 2) {
    if (edges[i] < low) low = edges[i];
    if (edges[i] > high) high = edges[i];
  }
  const first = (low >> SHIFT) - 1;
  for (let i = axis; i < edges.length; i += 2) edges[i] -= first << SHIFT;
  return { first, count: (high >> SHIFT) + 2 - first };
}

function cutToInk({ width, height, pixels }: Raster, left: number, top: number): Ink {
  const firstRow = Math.floor(pixels.indexOf(1) / width);
  const rows = Math.floor(pixels.lastIndexOf(1) / width) + 1 - firstRow;
  const isBlank = (x: number): boolean => {
    for (let y = 0; y < height; y++) if (pixels[y * width + x]) return false;
    return true;
  };
  let start = 0;
  let end = width;
  while (isBlank(start)) start++;
  while (isBlank(end - 1)) end--;
  const ink = new Uint8Array((end - start) * rows);
  for (let y = firstRow, i = 0; i < ink.length; y++) for (let x = start; x < end; x++) ink[i++] = pixels[y * width + x];
  return { width: end - start, height: rows, pixels: ink, left: left + start, top: top - firstRow };
}

/** Undefined where the glyph has no ink. */
export function rasterise(shape: Shape, slant = 0): Ink | undefined {
  const edges = flatten(shape, slant);
  if (edges.length === 0) return undefined;
  const columns = frame(edges, 0);
  const rows = frame(edges, 1);
  const width = columns.count;
  const height = rows.count;
  if (width > LARGEST || height > LARGEST)
    throw new InputError(`a glyph of ${width}x${height} dots is too large`, 'use a smaller height');
  const pixels = new Uint8Array(width * height);
  paint(spansOf(crossingsOf(edges, 1)), pixels, width, 1);
  paint(spansOf(crossingsOf(edges, 0)), pixels, 1, width);
  // A dot smaller than a pixel must not vanish.
  if (!pixels.includes(1)) pixels[((height - 1) >> 1) * width + ((width - 1) >> 1)] = 1;
  return cutToInk({ width, height, pixels }, columns.first, -rows.first);
}
