import { boxBetween, signed } from '../../../displays/rules/boxes.js';
import { clamp } from '../../../support/numbers.js';
import type { Behaviours } from '../family.js';
import type { Ink, Surface } from './surface.js';

/** Draws dots and lines. A wide pen has its top left corner at the point. */
export class Pen {
  size = { width: 1, height: 1 };
  last = [0, 0];

  constructor(
    private readonly screen: Surface,
    private readonly inkAt: (x: number, y: number) => Ink,
  ) {}

  /** Bresenham's line. Each pixel is drawn once, so that an inverting pen does not undo itself. */
  line(from: readonly number[], to: readonly number[]): void {
    let [x, y] = from.map(signed);
    const [endX, endY] = to.map(signed);
    const [dx, dy] = [Math.abs(endX - x), -Math.abs(endY - y)];
    const [stepX, stepY] = [Math.sign(endX - x), Math.sign(endY - y)];
    const { width, height } = this.size;
    let previous: number[] | undefined;
    for (let error = dx + dy; ; ) {
      for (let v = y; v < y + height; v++) {
        for (let u = x; u < x + width; u++) {
          const isDone =
            previous && u >= previous[0] && u < previous[0] + width && v >= previous[1] && v < previous[1] + height;
          if (!isDone) this.screen.plot(u, v, this.inkAt(u, v));
        }
      }
      if (x === endX && y === endY) break;
      previous = [x, y];
      const twice = 2 * error;
      if (twice >= dy) [error, x] = [error + dy, x + stepX];
      if (twice <= dx) [error, y] = [error + dx, y + stepY];
    }
    this.last = [endX, endY];
  }

  lineOn(to: readonly number[]): void {
    this.line(this.last, to);
  }

  /** The eDIPs' line commands. */
  behaviours(): Behaviours {
    return {
      GP: (point) => this.line(point, point),
      GD: (corners) => this.line(corners.slice(0, 2), corners.slice(2)),
      GW: (point) => this.lineOn(point),
      GR: (corners): void => {
        const box = boxBetween(corners);
        const [width, height] = [box.width + this.size.width - 1, box.height + this.size.height - 1];
        this.screen.outline({ ...box, width, height }, this.inkAt, this.size);
      },
      GZ: ([width, height]): void => {
        this.size = { width: clamp(width, 1, 15), height: clamp(height, 1, 15) };
      },
    };
  }
}
