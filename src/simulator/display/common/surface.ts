import { clipBox, turnBox, turnedSize, turnPoint, unturnPoint } from '../../../displays/rules/boxes.js';
import type { Box, Raster, Size } from '../../../formats/picture.js';
import type { HostEvent } from '../host-input.js';

/**
 * What drawing does to a pixel. The pixel is ANDed with the ink's upper 16 bits, and then XORed with its lower 16 bits.
 * So a plain colour is an ink too, and one operation can set, clear, invert or keep each bit of a pixel.
 */
export type Ink = number;
export const KEEP: Ink = 0xffff << 16;
export const INVERT: Ink = KEEP | 0xffff;

/** A number that changes evenly over the screen: its value at 0,0, and what one step in x or in y adds to it. */
interface Slope {
  start: number;
  perX: number;
  perY: number;
}

/** Turning each point by itself would take most of the time of drawing, so three points are turned for all. */
function slopeOf(at: (x: number, y: number) => number): Slope {
  const start = at(0, 0);
  return { start, perX: at(1, 0) - start, perY: at(0, 1) - start };
}

const valueAt = ({ start, perX, perY }: Slope, x: number, y: number): number => start + x * perX + y * perY;

/** How the screen lies on the panel. `index` leads from a point of the screen to its pixel. */
interface Turn {
  angle: number;
  bounds: Box;
  index: Slope;
}

function turnOf({ width, height }: Size, angle: number): Turn {
  const panel = { x: 0, y: 0, width, height };
  const index = slopeOf((x, y) => {
    const [column, row] = turnPoint(panel, angle, x, y);
    return row * width + column;
  });
  return { angle, bounds: { x: 0, y: 0, ...turnedSize(panel, angle) }, index };
}

/** The pixels of a screen, which can be turned as a whole. */
export class Surface {
  readonly pixels: Uint16Array;
  /** The author of each pixel. Only a surface with a tracer has them. */
  readonly authors?: Uint32Array;
  /** Pixels handled so far, on the screen or off it. The firmware stops a macro that draws too many. */
  work = 0;
  /** For each pixel, the moment at which it was last painted over. It exists from the first call of `nextMoment`. */
  private paintedAt?: Uint32Array;
  private moment = 0;
  private turn: Turn;
  private isOverlaying = false;

  constructor(
    readonly panel: Size,
    private readonly tracer?: Tracer,
  ) {
    this.pixels = new Uint16Array(panel.width * panel.height);
    this.authors = tracer && new Uint32Array(this.pixels.length);
    this.turn = turnOf(panel, 0);
  }

  get orientation(): number {
    return this.turn.angle;
  }

  set orientation(angle: number) {
    this.turn = turnOf(this.panel, angle);
  }

  get bounds(): Readonly<Box> {
    return this.turn.bounds;
  }

  /** The index into `pixels`, or -1 for a point off the screen. */
  private indexOf(x: number, y: number): number {
    const { bounds, index } = this.turn;
    return x >= 0 && y >= 0 && x < bounds.width && y < bounds.height ? valueAt(index, x, y) : -1;
  }

  private get panelBox(): Box {
    return { x: 0, y: 0, width: this.panel.width, height: this.panel.height };
  }

  /** The part of a box that lies on the screen, in the panel's columns and rows. */
  private onPanel(box: Box): Box {
    return turnBox(this.panelBox, this.orientation, clipBox(box, this.bounds));
  }

  fromPanel(x: number, y: number): [number, number] {
    return unturnPoint(this.panelBox, this.orientation, x, y);
  }

  get(x: number, y: number): number {
    return this.pixels[this.indexOf(x, y)] ?? 0;
  }

  private markAuthor(start: number, count: number): void {
    const { authors, tracer } = this;
    if (!authors || !tracer) return;
    if (tracer.author === 0) for (let i = start; i < start + count; i++) authors[i] |= REPAINTED;
    else if (count === 1) authors[start] = tracer.author;
    else authors.fill(tracer.author, start, start + count);
  }

  /** Starts a new moment, so that `shareCoveredSince` can tell later painting from earlier. */
  nextMoment(): number {
    this.paintedAt ??= new Uint32Array(this.pixels.length);
    return ++this.moment;
  }

  /** How much of a box has been painted over, from 0 to 1. Overlays, inverting and pasted pixels do not count. */
  shareCoveredSince(moment: number, box: Box): number {
    const { paintedAt } = this;
    if (!paintedAt) return 0;
    const { x, y, width, height } = this.onPanel(box);
    let covered = 0;
    for (let row = y; row < y + height; row++) {
      const start = row * this.panel.width + x;
      for (let index = start; index < start + width; index++) if (paintedAt[index] >= moment) covered++;
    }
    return covered / Math.max(1, width * height);
  }

  /** Draws something that is meant to lie on top of other things, such as a text on a bar. */
  overlay(draw: () => void): void {
    const { isOverlaying } = this;
    this.isOverlaying = true;
    try {
      draw();
    } finally {
      this.isOverlaying = isOverlaying;
    }
  }

  plot(x: number, y: number, ink: Ink): void {
    this.work++;
    const index = this.indexOf(x, y);
    if (index >= 0) this.put(index, ink);
  }

  private put(index: number, ink: Ink): void {
    this.pixels[index] = (this.pixels[index] & (ink >>> 16)) ^ ink;
    if (this.authors && ink !== KEEP) this.markAuthor(index, 1);
    if (this.paintedAt && ink >>> 16 === 0 && !this.isOverlaying) this.paintedAt[index] = this.moment;
  }

  paint(box: Box, inkAt: (x: number, y: number) => Ink): void {
    const { x: left, y: top, width, height } = clipBox(box, this.bounds);
    const { index } = this.turn;
    for (let y = top; y < top + height; y++)
      for (let x = left; x < left + width; x++) this.put(valueAt(index, x, y), inkAt(x, y));
    this.work += width * height;
  }

  /** Like `paint`, but `inkAt` gets the coordinates in the upright picture. */
  paintTurned(box: Box, angle: number, inkAt: (u: number, v: number) => Ink): void {
    if (angle === 0) this.paint(box, (x, y) => inkAt(x - box.x, y - box.y));
    else {
      const [u, v] = [0, 1].map((axis) => slopeOf((x, y) => unturnPoint(box, angle, x, y)[axis]));
      this.paint(box, (x, y) => inkAt(valueAt(u, x, y), valueAt(v, x, y)));
    }
  }

  fill(box: Box, ink: Ink): void {
    if (ink === KEEP) return;
    if (ink >>> 16 !== 0) this.paint(box, () => ink);
    else {
      const { x, y, width, height } = this.onPanel(box);
      for (let row = y; row < y + height; row++) {
        const start = row * this.panel.width + x;
        this.pixels.fill(ink, start, start + width);
        this.markAuthor(start, width);
        if (!this.isOverlaying) this.paintedAt?.fill(this.moment, start, start + width);
      }
      this.work += width * height;
    }
  }

  /** Inverts a box for the blinking cursor. No command draws the cursor, so the pixels keep their authors. */
  flash(box: Box): void {
    const { x: left, y: top, width, height } = clipBox(box, this.bounds);
    for (let y = top; y < top + height; y++)
      for (let x = left; x < left + width; x++) this.pixels[this.indexOf(x, y)] ^= 0xffff;
  }

  /** Draws the edge of a box. Each pixel is drawn once, so that an inverting ink does not undo itself. */
  outline(box: Box, inkAt: (x: number, y: number) => Ink, pen: Size = { width: 1, height: 1 }): void {
    const { x, y, width, height } = box;
    const between = { y: y + pen.height, width: pen.width, height: height - 2 * pen.height };
    const sides = [
      { x, y, width, height: pen.height },
      { x, y: y + height - pen.height, width, height: pen.height },
      { ...between, x },
      { ...between, x: x + width - pen.width },
    ];
    for (const side of width > 2 * pen.width && height > 2 * pen.height ? sides : [box]) this.paint(side, inkAt);
  }

  /** A copy of the part of `box` that lies on the screen. */
  copy(box: Box): Raster & Box {
    const area = clipBox(box, this.bounds);
    const pixels = new Uint16Array(area.width * area.height);
    for (let row = 0; row < area.height; row++) {
      const start = (area.y + row) * this.panel.width + area.x;
      if (this.orientation === 0) pixels.set(this.pixels.subarray(start, start + area.width), row * area.width);
      else for (let x = 0; x < area.width; x++) pixels[row * area.width + x] = this.get(area.x + x, area.y + row);
    }
    return { ...area, pixels };
  }

  /** Pasted pixels count as never painted over, because pasting usually brings back what a menu or a message hid. */
  paste({ width, height, pixels }: Raster, x: number, y: number): void {
    const box = { x, y, width, height };
    if (this.orientation !== 0) {
      const { moment } = this;
      this.moment = 0;
      this.paintTurned(box, 0, (u, v) => pixels[v * width + u]);
      this.moment = moment;
      return;
    }
    // Whole rows are copied for speed, because a scrolling terminal pastes the screen for every line.
    const area = clipBox(box, this.bounds);
    for (let row = area.y; row < area.y + area.height && area.width > 0; row++) {
      const start = (row - y) * width + area.x - x;
      const destination = row * this.panel.width + area.x;
      this.pixels.set(pixels.subarray(start, start + area.width), destination);
      this.markAuthor(destination, area.width);
      this.paintedAt?.fill(0, destination, destination + area.width);
    }
    this.work += area.width * area.height;
  }
}

/** Records which command drew each pixel, its "author", so that the live page can lead from a pixel to its source line. */

/** This bit is added to a pixel's author when the display repaints the pixel by itself, as for a pressed key. */
export const REPAINTED = 1 << 30;

/** Watches a display for the live page. Previews run without a tracer. */
export interface Tracer {
  /** What is drawing now: 1 more than the address of a macro's command, a number from `heard`, or 0 for no command. */
  author: number;
  /** Sees each piece of the host's bytes before it takes effect, and gives the author of what it draws. */
  heard(event: HostEvent, bytes: Uint8Array): number;
}
