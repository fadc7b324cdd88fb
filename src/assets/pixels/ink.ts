import { brightness, colorAt, type Picture, type Raster } from '../picture.js';

/** How far the brightness of what looks like one colour may vary. */
const ONE_COLOR = 32;

/** A light shape on transparency, such as an icon for a dark page. By its brightness it would set few dots or none. */
export function isLightShape({ rgba }: Picture, dither: boolean, alphaThreshold: number): boolean {
  let [darkest, lightest, hasClear] = [255, -1, false];
  for (let pixel = 0; pixel < rgba.length / 4 && darkest >= 128; pixel++) {
    if (rgba[pixel * 4 + 3] < alphaThreshold) hasClear = true;
    else {
      const value = brightness(colorAt(rgba, pixel));
      darkest = Math.min(darkest, value);
      lightest = Math.max(lightest, value);
    }
  }
  return hasClear && lightest >= 0 && darkest >= 128 && (!dither || lightest - darkest <= ONE_COLOR);
}

export function opaqueBits({ width, height, rgba }: Picture, alphaThreshold: number): Raster {
  const pixels = Uint8Array.from({ length: width * height }, (_, i) => Number(rgba[i * 4 + 3] >= alphaThreshold));
  return { width, height, pixels };
}
