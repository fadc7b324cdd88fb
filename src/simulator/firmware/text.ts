import type { StoredFont } from '../../assets/fonts/stored-font.js';
import {
  type Alignment,
  advanceOf,
  type Cell,
  lineHeight,
  lineWidth,
  measureText,
  PLAIN_STYLE,
  type TextStyle,
} from '../../assets/fonts/text-layout.js';
import type { Size } from '../../assets/picture.js';
import type { Box } from '../../assets/pixels/geometry.js';
import { clamp } from '../../support/numbers.js';
import { signed, turnBox, turnedSize, turnPoint } from '../../targets/rules/boxes.js';
import type { Ink, Surface } from './surface.js';

/** The settings of one use of text: plain text, labels, menus or values. */
export interface FontSettings extends TextStyle {
  font: number;
  angle: number;
}

export function fontSettings(font: number): FontSettings {
  return { ...PLAIN_STYLE, font, angle: 0 };
}

/** The ink for a glyph's pixel. `pixel` is undefined in the padding round a glyph. */
export type TextInk = (pixel: number | undefined, cell: Cell, x: number, y: number) => Ink;

/** Where a display puts centred text, whose middle may fall between two dots. */
export interface Centring {
  /** How many dots of a text lie before its anchor. */
  beforeAnchor(length: number): number;
  /** How far into a key or an area a text begins. */
  inRoom(room: number, length: number): number;
  /** How far a line begins after the longest line of its text. */
  underLongest(longest: number, length: number): number;
}

const halfOfRest = (room: number, length: number): number => (room - length) >> 1;
export const PLAIN_CENTRING: Centring = {
  beforeAnchor: (length) => length >> 1,
  inRoom: halfOfRest,
  underLongest: halfOfRest,
};

/** A text that is laid out and ready to be placed. */
export class TextBlock {
  /** Upright. */
  readonly size: Size;
  readonly angle: number;
  private readonly style: TextStyle;

  constructor(
    private readonly font: StoredFont,
    private readonly lines: readonly Cell[][],
    settings: FontSettings,
    private readonly centring: Centring = PLAIN_CENTRING,
  ) {
    this.style = { ...settings, zoomX: clamp(settings.zoomX, 1, 8), zoomY: clamp(settings.zoomY, 1, 8) };
    this.size = measureText(font, lines, this.style);
    this.angle = settings.angle & 3;
  }

  /** The box whose first line's top edge passes through the anchor, at the text's start, middle or end. */
  boxAt(x: number, y: number, align: Alignment): Box {
    const size = turnedSize(this.size, this.angle);
    const along = [0, this.centring.beforeAnchor(this.size.width), this.size.width - 1][align];
    const [offsetX, offsetY] = turnPoint({ x: 0, y: 0, ...size }, this.angle, along, 0);
    return { x: signed(x) - offsetX, y: signed(y) - offsetY, ...size };
  }

  /** The box at one of nine places in an area, as the reader of the turned text sees them. */
  boxIn(area: Box, horizontal: Alignment, vertical: Alignment): Box {
    const room = turnedSize(area, this.angle);
    const offset = (side: keyof Size, align: Alignment): number =>
      [0, this.centring.inRoom(room[side], this.size[side]), room[side] - this.size[side]][align];
    return turnBox(area, this.angle, { x: offset('width', horizontal), y: offset('height', vertical), ...this.size });
  }

  draw(screen: Surface, box: Box, align: Alignment, inkOf: TextInk): void {
    const { font, style } = this;
    const height = lineHeight(font, style);
    this.lines.forEach((line, index) => {
      const top = index * (height + style.lineGap);
      const length = lineWidth(font, line, style);
      let left = [0, this.centring.underLongest(this.size.width, length), this.size.width - length][align];
      for (const cell of line) {
        const width = advanceOf(font, cell.code, style);
        if (width > 0) this.drawCell(screen, box, { x: left, y: top, width, height }, cell, inkOf);
        left += width;
      }
    });
  }

  private drawCell(screen: Surface, box: Box, upright: Box, cell: Cell, inkOf: TextInk): void {
    const { zoomX, zoomY, addWidth, addHeight } = this.style;
    const glyph = this.font.glyph(cell.code);
    screen.paintTurned(turnBox(box, this.angle, upright), this.angle, (u, v) => {
      const x = Math.floor((u - addWidth) / zoomX);
      const y = Math.floor((v - addHeight) / zoomY);
      const isInside = glyph && x >= 0 && y >= 0 && x < glyph.width && y < glyph.height;
      return inkOf(isInside ? glyph.pixels[y * glyph.width + x] : undefined, cell, upright.x + u, upright.y + v);
    });
  }
}
