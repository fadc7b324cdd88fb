import { type Box, blankPicture, copyPixels, type Picture, type Point, type Size } from '../../formats/picture.js';

/** The smallest box round the pixels that have at least this alpha, if any do. */
export function boundsOf({ width, height, rgba }: Picture, leastAlpha: number): Box | undefined {
  let [left, top, right, bottom] = [width, height, -1, -1];
  for (let y = 0; y < height; y++) {
    // Each row is searched from both ends, so the inside of a shape is never read.
    const alphas = y * width * 4 + 3;
    let first = 0;
    while (first < width && rgba[alphas + first * 4] < leastAlpha) first++;
    if (first === width) continue;
    let last = width - 1;
    while (last > right && rgba[alphas + last * 4] < leastAlpha) last--;
    left = Math.min(left, first);
    right = Math.max(right, last);
    top = Math.min(top, y);
    bottom = y;
  }
  return right < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

export function crop(picture: Picture, box: Box): Picture {
  const cropped = blankPicture(box.width, box.height);
  copyPixels(picture, box, cropped, 0, 0);
  return cropped;
}

/** Scales a size up or down to fit `box`, keeping its proportions. A side of 0 has no limit. */
export function scaledInto(size: Size, box: Size): Size {
  const factor = Math.min(box.width / size.width || Infinity, box.height / size.height || Infinity);
  return { width: Math.max(1, Math.round(size.width * factor)), height: Math.max(1, Math.round(size.height * factor)) };
}

export function fitWithin(size: Size, limit: Size, proportional: boolean): Size {
  const cut = { width: Math.min(size.width, limit.width), height: Math.min(size.height, limit.height) };
  return proportional ? scaledInto(size, cut) : cut;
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
  const rowBytes = result.width * 4;
  for (let y = 0; y < picture.height; y++) {
    // Each row is widened once, and then repeated.
    const start = y * factor * rowBytes;
    for (let x = 0; x < result.width; x++) {
      const at = (y * picture.width + Math.floor(x / factor)) * 4;
      for (let channel = 0; channel < 4; channel++) result.rgba[start + x * 4 + channel] = picture.rgba[at + channel];
    }
    for (let copy = 1; copy < factor; copy++) result.rgba.copyWithin(start + copy * rowBytes, start, start + rowBytes);
  }
  return result;
}

/** Each rotated pixel is the mean of SAMPLES x SAMPLES points. */
export const SAMPLES = 4;

/**
 * Uses Taylor's series, because Math.sin may round differently in each engine, and images must be the same everywhere.
 */
export function sine(degrees: number): number {
  const radians = ((degrees - 360 * Math.round(degrees / 360)) * Math.PI) / 180;
  let sum = 0;
  for (let power = 1, term = radians; power < 32; power += 2) {
    sum += term;
    term *= (-radians * radians) / ((power + 1) * (power + 2));
  }
  return sum;
}

/**
 * Returns a function that draws the picture at `size`, rotated clockwise by any angle. `pivot` is measured on `canvas`,
 * which both the picture and the result fill. Colours are weighted by alpha, so that the hidden colour of transparent
 * pixels leaves no fringe.
 */
export function createRotator(picture: Picture, canvas: Size, pivot: Point, size: Size): (degrees: number) => Picture {
  const { rgba } = picture;
  const ink = boundsOf(picture, 1) ?? { x: 0, y: 0, width: 0, height: 0 };
  const [outX, outY] = [canvas.width / size.width, canvas.height / size.height];
  const [inX, inY] = [picture.width / canvas.width, picture.height / canvas.height];
  const isOnInk = (u: number, v: number, margin: number): boolean =>
    u >= ink.x - margin && v >= ink.y - margin && u < ink.x + ink.width + margin && v < ink.y + ink.height + margin;
  const reach = Math.max(outX, outY) * Math.max(inX, inY);

  return (degrees): Picture => {
    const [sin, cos] = [sine(degrees), sine(degrees + 90)];
    const sourceX = (x: number, y: number): number =>
      (pivot.x + (x * outX - pivot.x) * cos + (y * outY - pivot.y) * sin) * inX;
    const sourceY = (x: number, y: number): number =>
      (pivot.y - (x * outX - pivot.x) * sin + (y * outY - pivot.y) * cos) * inY;
    const result = blankPicture(size.width, size.height);
    const sums = new Uint32Array(4);
    for (let y = 0, out = 0; y < size.height; y++) {
      for (let x = 0; x < size.width; x++, out += 4) {
        if (!isOnInk(sourceX(x + 0.5, y + 0.5), sourceY(x + 0.5, y + 0.5), reach)) continue;
        sums.fill(0);
        for (let sample = 0; sample < SAMPLES * SAMPLES; sample++) {
          const sampleX = x + ((sample % SAMPLES) + 0.5) / SAMPLES;
          const sampleY = y + (Math.floor(sample / SAMPLES) + 0.5) / SAMPLES;
          const u = sourceX(sampleX, sampleY);
          const v = sourceY(sampleX, sampleY);
          if (!isOnInk(u, v, 0)) continue;
          const at = (Math.floor(v) * picture.width + Math.floor(u)) * 4;
          for (let channel = 0; channel < 3; channel++) sums[channel] += rgba[at + channel] * rgba[at + 3];
          sums[3] += rgba[at + 3];
        }
        if (sums[3] === 0) continue;
        for (let channel = 0; channel < 3; channel++) result.rgba[out + channel] = Math.round(sums[channel] / sums[3]);
        result.rgba[out + 3] = Math.round(sums[3] / (SAMPLES * SAMPLES));
      }
    }
    return result;
  };
}

/** Mixes each half-transparent pixel with the visible background, because a display has no partial transparency. */
export function blendOnto({ rgba }: Picture, ground: Picture, alphaThreshold: number): void {
  for (let at = 0; at < rgba.length; at += 4) {
    const alpha = rgba[at + 3];
    if (alpha === 0 || ground.rgba[at + 3] < alphaThreshold) continue;
    for (let i = at; i < at + 3; i++) rgba[i] = Math.round((rgba[i] * alpha + ground.rgba[i] * (255 - alpha)) / 255);
    rgba[at + 3] = 255;
  }
}
