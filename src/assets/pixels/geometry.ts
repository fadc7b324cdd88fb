import type { Picture, Size } from '../picture.js';

export interface Box extends Size {
  x: number;
  y: number;
}

/** The smallest box round the pixels that have at least this alpha, if any do. */
export function boundsOf({ width, height, rgba }: Picture, leastAlpha: number): Box | undefined {
  let [left, top, right, bottom] = [width, height, -1, -1];
  for (let y = 0, alpha = 3; y < height; y++) {
    for (let x = 0; x < width; x++, alpha += 4) {
      if (rgba[alpha] < leastAlpha) continue;
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < top) top = y;
      bottom = y;
    }
  }
  return right < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** Copies `box` of one picture to a place in another. */
export function copyPixels(from: Picture, box: Box, to: Picture, x: number, y: number): void {
  for (let row = 0; row < box.height; row++) {
    const start = ((box.y + row) * from.width + box.x) * 4;
    to.rgba.set(from.rgba.subarray(start, start + box.width * 4), ((y + row) * to.width + x) * 4);
  }
}

export function blankPicture(width: number, height: number): Picture {
  return { width, height, rgba: new Uint8Array(width * height * 4) };
}

export function crop(picture: Picture, box: Box): Picture {
  const cropped = blankPicture(box.width, box.height);
  copyPixels(picture, box, cropped, 0, 0);
  return cropped;
}

export function fitWithin(size: Size, limit: Size, proportional: boolean): Size {
  if (!proportional) return { width: Math.min(size.width, limit.width), height: Math.min(size.height, limit.height) };
  const factor = Math.min(1, limit.width / size.width, limit.height / size.height);
  return { width: Math.max(1, Math.round(size.width * factor)), height: Math.max(1, Math.round(size.height * factor)) };
}

/**
 * Averages the area under each new pixel, weighted by alpha. This is our own arithmetic because
 * sharp's depends on the processor, and the same source must give the same image everywhere.
 */
export function shrink(picture: Picture, { width, height }: Size): Picture {
  const { rgba } = picture;
  const result = blankPicture(width, height);
  const [stepX, stepY] = [picture.width / width, picture.height / height];
  for (let y = 0, out = 0; y < height; y++) {
    const [top, bottom] = [y * stepY, Math.min((y + 1) * stepY, picture.height)];
    for (let x = 0; x < width; x++, out += 4) {
      const left = x * stepX;
      const right = Math.min(left + stepX, picture.width);
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (let row = Math.floor(top); row < bottom; row++) {
        const rowShare = Math.min(row + 1, bottom) - Math.max(row, top);
        for (let column = Math.floor(left); column < right; column++) {
          const at = (row * picture.width + column) * 4;
          const weight = rowShare * (Math.min(column + 1, right) - Math.max(column, left)) * rgba[at + 3];
          red += rgba[at] * weight;
          green += rgba[at + 1] * weight;
          blue += rgba[at + 2] * weight;
          alpha += weight;
        }
      }
      if (alpha === 0) continue;
      result.rgba[out] = Math.round(red / alpha);
      result.rgba[out + 1] = Math.round(green / alpha);
      result.rgba[out + 2] = Math.round(blue / alpha);
      result.rgba[out + 3] = Math.round(alpha / (stepX * stepY));
    }
  }
  return result;
}

export function enlarge(picture: Picture, factor: number): Picture {
  const result = blankPicture(picture.width * factor, picture.height * factor);
  for (let y = 0, out = 0; y < result.height; y++) {
    for (let x = 0; x < result.width; x++) {
      const at = (Math.floor(y / factor) * picture.width + Math.floor(x / factor)) * 4;
      for (let channel = 0; channel < 4; channel++) result.rgba[out++] = picture.rgba[at + channel];
    }
  }
  return result;
}
