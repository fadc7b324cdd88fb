import { signed, turnedSize } from '../../../displays/rules/boxes.js';
import { expandStrings } from '../../../displays/rules/text-layout.js';
import { type Settings, settingsAtReset } from '../../../displays/rules/text-state.js';
import { decodeFrame, type Frame, type G16, type G16Header } from '../../../formats/g16.js';
import { type Box, type Raster, type Size, toRgb565 } from '../../../formats/picture.js';
import { decodeTiled, TILE, TILED_SIZE } from '../../../formats/tiles.js';
import { beforeNul } from '../../../support/bytes.js';
import { clamp } from '../../../support/numbers.js';
import { INVERT, type Ink, KEEP } from '../common/surface.js';
import type { Core } from '../core.js';
import type { Behaviour } from '../family.js';

const NO_CHANGE = 255;
const PRESET = [
  0x000000, 0x000000, 0x0000ff, 0xff0000, 0x00ff00, 0xff00ff, 0x00ffff, 0xffff00, 0xffffff, 0x6f6f6f, 0xff8f00,
  0x8f00ff, 0xff008f, 0x00ff8f, 0x8fff00, 0x008fff, 0xafafaf,
];

/** The 32 numbered colours. 0 is transparent. */
class Colors {
  private readonly words = PRESET.map(toRgb565);

  readonly define: Behaviour = ([number, red, green, blue]) => {
    this.words[number] = toRgb565((red << 16) | (green << 8) | blue);
  };

  ink(number: number): Ink {
    return number === 0 ? KEEP : (this.words[number] ?? 0);
  }

  /** The inks for a foreground and a background colour. If both are transparent, the foreground inverts. */
  pair([foreground, background]: readonly number[]): [ink: Ink, paper: Ink] {
    return [foreground === 0 && background === 0 ? INVERT : this.ink(foreground), this.ink(background)];
  }
}

/** A command that changes a list of colour numbers, except those that are given as 255. */
export function storesColors(numbers: number[]): Behaviour {
  return (values): void => {
    values.forEach((value, index) => {
      if (value !== NO_CHANGE) numbers[index] = value;
    });
  };
}

const PLAIN_BITMAP = { zoomX: 1, zoomY: 1, angle: 0, mirror: 0, transparency: 2 };
/** How pictures, animations or buttons are drawn. */
export type BitmapSettings = typeof PLAIN_BITMAP & { colors: number[] };
export const bitmapSettings = (colors = [1, 8]): BitmapSettings => ({ ...PLAIN_BITMAP, colors });

/** A border is three tiles wide, and its middle tile repeats. This finds the tile pixel for a position along a side. */
function tileCoordinate(at: number, length: number): number {
  const fromEnd = length - 1 - at;
  if (Math.min(at, fromEnd) >= TILE) return TILE + (at % TILE);
  return at <= fromEnd ? at : TILED_SIZE.border - 1 - fromEnd;
}

/** Drawing that the TFT's groups of commands share. */
export class Graphics {
  readonly colors = new Colors();
  readonly displayColors = [8, 1];
  readonly settings: Settings;

  constructor(readonly core: Core) {
    this.settings = settingsAtReset(core.target);
  }

  readonly erase = (box: Box): void => this.core.screen.fill(box, this.colors.ink(this.displayColors[1]));

  /** The ink for each pixel value of a G16. */
  inksOf(
    { bits, palette, transparent }: G16Header,
    colors: readonly number[],
    clear: Ink | undefined,
  ): (pixel: number) => Ink {
    const [ink, paper] = this.colors.pair(colors);
    const table = bits === 1 && palette.length === 0 ? [paper, ink] : palette;
    return (pixel) =>
      pixel === transparent && clear !== undefined ? clear : bits === 16 ? pixel : (table[pixel] ?? 0);
  }

  boxOf({ width, height }: Size, x: number, y: number, { zoomX, zoomY, angle }: BitmapSettings): Box {
    const zoomed = { width: width * clamp(zoomX, 1, 8), height: height * clamp(zoomY, 1, 8) };
    return { x: signed(x), y: signed(y), ...turnedSize(zoomed, angle) };
  }

  drawRaster(header: G16Header, raster: Raster, x: number, y: number, settings: BitmapSettings): void {
    const { transparency, mirror, colors } = settings;
    const [zoomX, zoomY] = [clamp(settings.zoomX, 1, 8), clamp(settings.zoomY, 1, 8)];
    const keyed = transparency === 1 && header.bits > 1 ? { ...header, transparent: raster.pixels[0] } : header;
    const clear = transparency === 0 ? undefined : transparency === 3 ? this.colors.ink(colors[1]) : KEEP;
    const inkOf = this.inksOf(keyed, colors, clear);
    this.core.screen.paintTurned(this.boxOf(raster, x, y, settings), settings.angle & 3, (u, v) => {
      const column = Math.floor(u / zoomX);
      return inkOf(raster.pixels[Math.floor(v / zoomY) * raster.width + (mirror ? raster.width - 1 - column : column)]);
    });
  }

  /** `index` counts from 0. */
  frame(g16: G16 | undefined, index: number): Frame | undefined {
    const entry = g16?.entries[index];
    if (entry) this.core.screen.work += entry.width * entry.height;
    return g16 && entry && decodeFrame(g16, entry);
  }

  drawFrame(g16: G16 | undefined, index: number, x: number, y: number, settings: BitmapSettings): void {
    const frame = this.frame(g16, index);
    if (g16 && frame) this.drawRaster(g16, frame, x, y, settings);
  }

  /** A tile has its top left corner at `origin`. Pattern 0 is solid. */
  pattern(
    number: number,
    colors: readonly number[],
    origin: Box = this.core.screen.bounds,
  ): (x: number, y: number) => Ink {
    const [ink, paper] = this.colors.pair(colors);
    const tiled = number > 0 && this.core.open('pattern', number, (bytes) => decodeTiled('pattern', bytes));
    if (!tiled) return () => (number > 0 ? KEEP : ink);
    const isMonochrome = tiled.palette.length <= 2 && tiled.palette.every((word) => word === 0 || word === 0xffff);
    const inks = tiled.palette.map((word, index) =>
      index === tiled.transparent ? KEEP : isMonochrome ? (word === 0 ? ink : paper) : word,
    );
    return (x, y) => inks[tiled.states[0].pixels[((y - origin.y) & 7) * TILE + ((x - origin.x) & 7)]] ?? KEEP;
  }

  /** Draws a border stretched over `box`. A four-colour border takes `colors`: outer, inner, fill. */
  drawBorder(number: number, box: Box, angle: number, colors: readonly number[], state = 0): void {
    const tiled = number > 0 && this.core.open('border', number, (bytes) => decodeTiled('border', bytes));
    if (!tiled) return;
    const own = tiled.palette.map((word, index) => (index === tiled.transparent ? KEEP : word));
    const inks = own.length === 4 ? [KEEP, ...colors.map((color) => this.colors.ink(color))] : own;
    const { pixels } = tiled.states[state] ?? tiled.states[0];
    const { width, height } = turnedSize(box, angle);
    this.core.screen.paintTurned(
      box,
      angle & 3,
      (u, v) => inks[pixels[tileCoordinate(v, height) * TILED_SIZE.border + tileCoordinate(u, width)]] ?? KEEP,
    );
  }

  withStrings(text: Uint8Array): Uint8Array {
    return expandStrings(text, this.settings.ST?.[0] ?? 0, (number) => this.core.open('string', number, beforeNul));
  }
}
