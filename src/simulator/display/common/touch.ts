import { contains } from '../../../displays/rules/boxes.js';
import type { Box } from '../../../formats/picture.js';

export interface TouchArea {
  box: Box;
  /** The codes by which commands such as #AL refer to the area. */
  codes: readonly number[];
  /** The address of the stored command that defined it. Undefined if the host defined it. */
  definedAt?: number;
  down(x: number, y: number): void;
  drag?(x: number, y: number): void;
  up?(x: number, y: number): void;
}

/** Gives a touch to the area under the finger. That area also gets all movement, until the finger is lifted. */
export class TouchPanel {
  areas: TouchArea[] = [];
  enabled = 1;
  /** Takes the next touch wherever it is: an open menu, or a sleeping display. */
  modal?: TouchArea;
  /** Called whenever the finger is lifted, even if its area has been removed meanwhile. */
  onLift?: () => void;
  /** The address of the stored command that is running, if any. */
  commandAddress?: number;
  private held?: TouchArea;

  constructor(private readonly capacity: number) {}

  /** An area replaces any other that has exactly the same box. Returns false if the display has no room for it. */
  add(area: TouchArea): boolean {
    const { x, y, width, height } = area.box;
    area.definedAt = this.commandAddress;
    this.remove(({ box }) => box.x === x && box.y === y && box.width === width && box.height === height);
    return this.areas.length < this.capacity && this.areas.push(area) > 0;
  }

  remove(matches: (area: TouchArea) => boolean): TouchArea[] {
    const removed = this.areas.filter(matches);
    this.areas = this.areas.filter((area) => !removed.includes(area));
    // A key whose macro has built another screen must not be drawn over it on release.
    if (this.held && removed.includes(this.held)) this.held = undefined;
    return removed;
  }

  at(x: number, y: number): TouchArea | undefined {
    return this.areas.findLast(({ box }) => contains(box, x, y));
  }

  down(x: number, y: number): void {
    this.up(x, y);
    this.held = this.modal ?? (this.enabled ? this.at(x, y) : undefined);
    this.held?.down(x, y);
  }

  drag(x: number, y: number): void {
    this.held?.drag?.(x, y);
  }

  up(x: number, y: number): void {
    const { held } = this;
    this.held = undefined;
    held?.up?.(x, y);
    this.onLift?.();
  }
}
