// A display has no partial transparency, so pixels with less alpha than AlphaThreshold are not drawn. That is right for
// soft edges and shadows. This file finds the cases where it loses a part of the drawing itself.

import type { Finding, Picture } from '../../formats/picture.js';

/** Next to stronger parts, pixels with less alpha than this are not missed. */
const NOTICEABLE_ALPHA = 48;
/** A loss is reported from this many pixels, and from this share of the pixels that are drawn. */
const LEAST_LOSS = { pixels: 4, share: 0.05 };
/** A thin line that lies between two rows of pixels is spread over both. */
const LINE_WIDTH = 2;
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
];

/** Whether a pixel that is not drawn belongs to a thin line or an evenly faint area, and not to an edge or a shadow. */
function isLostDetail({ width, height, rgba }: Picture, x: number, y: number, threshold: number): boolean {
  const alphaAt = (u: number, v: number): number =>
    u < 0 || v < 0 || u >= width || v >= height ? 0 : rgba[(v * width + u) * 4 + 3];
  const strongerSide = ([dx, dy]: number[], distance: number): number =>
    Math.max(alphaAt(x + dx * distance, y + dy * distance), alphaAt(x - dx * distance, y - dy * distance));
  const alpha = alphaAt(x, y);
  if (DIRECTIONS.some((direction) => strongerSide(direction, 1) >= threshold)) return false;
  const isLine = DIRECTIONS.some((direction) => strongerSide(direction, LINE_WIDTH) < alpha / 2);
  return (
    isLine || DIRECTIONS.every(([dx, dy]) => alphaAt(x + dx, y + dy) === alpha && alphaAt(x - dx, y - dy) === alpha)
  );
}

/** A threshold that keeps the typical one of these pixels, and most of those that are a little fainter. */
function thresholdFor(alphas: number[]): number {
  return Math.ceil(Uint8Array.from(alphas).sort()[alphas.length >> 1] * 0.75);
}

/** Warns if all or part of a picture is lost. The picture has its final size, since shrinking makes lines fainter. */
export function findingsOnFaintParts(picture: Picture, threshold: number): Finding[] {
  const { width, rgba } = picture;
  const faint: number[] = [];
  const lost: number[] = [];
  let drawn = 0;
  for (let pixel = 0; pixel < rgba.length / 4; pixel++) {
    const alpha = rgba[pixel * 4 + 3];
    if (alpha >= threshold) drawn++;
    else if (alpha > 0) {
      faint.push(alpha);
      if (alpha >= NOTICEABLE_ALPHA && isLostDetail(picture, pixel % width, Math.floor(pixel / width), threshold))
        lost.push(alpha);
    }
  }
  const isBlank = drawn === 0 && faint.length > 0;
  if (!isBlank && lost.length < Math.max(LEAST_LOSS.pixels, drawn * LEAST_LOSS.share)) return [];
  const message = isBlank
    ? `draws nothing, because the alpha of every pixel is below the AlphaThreshold of ${threshold}`
    : `loses thin lines or faint areas, because the alpha of ${lost.length} of their pixels is below the AlphaThreshold of ${threshold}`;
  const fix = `write AlphaThreshold: ${thresholdFor(lost.length > 0 ? lost : faint)} before this line, or draw the picture with thicker lines and more opacity`;
  return [{ warning: 'faint-picture', message, fix }];
}
