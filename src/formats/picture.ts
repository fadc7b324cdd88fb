// The types for pixels that all of edipc shares. A Picture has red, green, blue and alpha for each pixel, as a decoder
// gives them. A Raster has one number for each pixel, as a display stores it. The other files here read and write what
// a display stores: G16 and tiles on the TFTs, BLH and FH7 on the monochrome displays.

export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point, Size {}

/** One number for each pixel, starting with the top row. The number is a bit, a palette index or an RGB565 word. */
export interface Raster extends Size {
  pixels: Uint8Array | Uint16Array;
}

/** A picture file's own palette, which borders and patterns keep. */
export interface Indexed {
  /** 0xRRGGBB. */
  palette: number[];
  indexes: Uint8Array;
  transparentIndex?: number;
}

/** A decoded picture, or one frame of an animation. */
export interface Picture extends Size {
  rgba: Uint8Array;
  indexed?: Indexed;
  /** True if the file has one bit per pixel. */
  oneBit?: boolean;
  /** How long the display shows this frame, in tenths of a second. */
  delay?: number;
  /** The delay that the file asks for. */
  milliseconds?: number;
  /** Notes and warnings from the decoder, for example about a link in an SVG that was not followed. */
  findings?: Finding[];
  /** The file's encoding gamma, such as 0.45455. */
  gamma?: number;
}

export function blankRaster(width: number, height: number): Raster {
  return { width, height, pixels: new Uint8Array(width * height) };
}

export function rasterOf(width: number, height: number, pixel: (x: number, y: number) => number): Raster {
  const raster = blankRaster(width, height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) raster.pixels[y * width + x] = pixel(x, y);
  return raster;
}

/** Gives 0 for a pixel outside the raster. */
export function pixelAt({ width, height, pixels }: Raster, x: number, y: number): number {
  return x >= 0 && y >= 0 && x < width && y < height ? pixels[y * width + x] : 0;
}

export function putColor(rgba: Uint8Array, pixel: number, color: number, alpha = 255): void {
  rgba[pixel * 4] = color >> 16;
  rgba[pixel * 4 + 1] = color >> 8;
  rgba[pixel * 4 + 2] = color;
  rgba[pixel * 4 + 3] = alpha;
}

export function colorAt(rgba: Uint8Array, pixel: number): number {
  return (rgba[pixel * 4] << 16) | (rgba[pixel * 4 + 1] << 8) | rgba[pixel * 4 + 2];
}

export function indexedPicture(width: number, height: number, indexed: Indexed): Picture {
  const { palette, indexes, transparentIndex } = indexed;
  const rgba = new Uint8Array(width * height * 4);
  for (let i = 0; i < indexes.length; i++) {
    putColor(rgba, i, palette[indexes[i]] ?? 0, indexes[i] === transparentIndex ? 0 : 255);
  }
  return { width, height, rgba, indexed };
}

/** A picture of set (black) and clear (white) bits. */
export function bitPicture({ width, height, pixels }: Raster): Picture {
  return {
    ...indexedPicture(width, height, { palette: [0xffffff, 0], indexes: new Uint8Array(pixels) }),
    oneBit: true,
  };
}

export function toRgb565(color: number): number {
  return ((color >> 8) & 0xf800) | ((color >> 5) & 0x07e0) | ((color >> 3) & 0x001f);
}

export function fromRgb565(word: number): number {
  const red = word >> 11;
  const green = (word >> 5) & 63;
  const blue = word & 31;
  return (((red << 3) | (red >> 2)) << 16) | (((green << 2) | (green >> 4)) << 8) | (blue << 3) | (blue >> 2);
}

/** How bright a 0xRRGGBB colour looks, from 0 to 255. */
export function brightness(color: number): number {
  return ((color >> 16) * 77 + ((color >> 8) & 255) * 150 + (color & 255) * 29) >> 8;
}

/** A note or a warning about a picture file. It is printed after the file's name, as in `logo.png has colours, ...`. */
export type Finding =
  | { note: 'resized' | 'made-monochrome' | 'alpha-as-ink' | 'flat-dithered'; message: string }
  | {
      warning: 'faint-picture' | 'frame-delay' | 'hidden-face' | 'svg-link' | 'svg-text' | 'svg-unsupported';
      message: string;
      fix: string;
    };

export function blankPicture(width: number, height: number): Picture {
  return { width, height, rgba: new Uint8Array(width * height * 4) };
}

/** Copies `box` of one picture to a place in another. */
export function copyPixels(from: Picture, box: Box, to: Picture, x: number, y: number): void {
  for (let row = 0; row < box.height; row++) {
    const start = ((box.y + row) * from.width + box.x) * 4;
    to.rgba.set(from.rgba.subarray(start, start + box.width * 4), ((y + row) * to.width + x) * 4);
  }
}
