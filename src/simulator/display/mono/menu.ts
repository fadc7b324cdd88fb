import type { MacroKind } from '../../../displays/kinds.js';
import { contains, inset, turnBox, turnedSize, unturnPoint } from '../../../displays/rules/boxes.js';
import type { DrawnText } from '../../../displays/rules/text-placement.js';
import type { Box, Raster, Size } from '../../../formats/picture.js';
import type { StoredFont } from '../../../formats/stored-font.js';
import { clamp } from '../../../support/numbers.js';
import { TextBlock } from '../common/text.js';
import type { Core } from '../core.js';
import type { Behaviours } from '../family.js';
import type { Glass } from './glass.js';
import { BLACK, FLIP, WHITE } from './inks.js';

const MARGIN = 2;

/** A list of items in a box, one of which may be highlighted. Items count from 1. */
export class Menu {
  readonly size: Size;
  readonly itemCount: number;
  item = 0;
  private box: Box = { x: 0, y: 0, width: 0, height: 0 };
  private behind?: Raster & Box;
  private readonly block: TextBlock;

  constructor(
    private readonly core: Core,
    font: StoredFont,
    items: DrawnText,
  ) {
    this.block = new TextBlock(core, font, items);
    this.itemCount = this.block.lines.length;
    const { width, height } = this.block.size;
    this.size = turnedSize({ width: width + 2 * MARGIN, height: height + 2 * MARGIN }, this.block.angle);
  }

  /** Draws the menu, and returns the pixels that it covers. */
  open(x: number, y: number, item: number): Raster & Box {
    const { screen } = this.core;
    this.box = { x, y, ...this.size };
    this.behind = screen.copy(this.box);
    screen.fill(this.box, WHITE);
    screen.outline(this.box, () => BLACK);
    this.block.draw(inset(this.box, MARGIN), (pixel) => (pixel ? BLACK : WHITE));
    this.highlight(clamp(item, 0, this.itemCount));
    return this.behind;
  }

  private itemOfRow(row: number): number {
    return clamp(Math.floor((row - MARGIN) / this.block.linePitch) + 1, 1, this.itemCount);
  }

  highlight(item: number): void {
    if (item === this.item) return;
    const { angle } = this.block;
    const { width, height } = turnedSize(this.box, angle);
    for (let y = 1; y < height - 1; y++)
      if ([this.item, item].includes(this.itemOfRow(y)))
        this.core.screen.fill(turnBox(this.box, angle, { x: 1, y, width: width - 2, height: 1 }), FLIP);
    this.item = item;
  }

  /** The item at a point, or 0 outside the menu. */
  itemAt(x: number, y: number): number {
    return contains(this.box, x, y) ? this.itemOfRow(unturnPoint(this.box, this.block.angle, x, y)[1]) : 0;
  }

  invert(): void {
    this.core.screen.fill(this.box, FLIP);
  }

  close(): void {
    if (this.behind) this.core.screen.paste(this.behind, this.behind.x, this.behind.y);
  }
}

/** The menu that commands open and move through, as opposed to the menu of a touch key. A display has only one. */
export class CommandMenu {
  private menu?: Menu;

  constructor(
    private readonly core: Core,
    private readonly glass: Glass,
  ) {}

  open(menu: Menu | undefined, x: number, y: number, item: number): void {
    this.close();
    this.menu = menu;
    if (menu) this.glass.clipboard = menu.open(x, y, item);
  }

  /** Returns the item that was highlighted. */
  private close(): number {
    const item = this.menu?.item ?? 0;
    this.menu?.close();
    this.menu = undefined;
    return item;
  }

  private step(by: number): void {
    this.menu?.highlight(clamp(this.menu.item + by, 1, this.menu.itemCount));
  }

  behaviours(kind: MacroKind): Behaviours {
    return {
      NN: () => this.step(1),
      NP: () => this.step(-1),
      NI: () => this.menu?.invert(),
      NA: () => this.close(),
      NS: () => this.core.answer('N', [this.close()]),
      NM: ([first]): void => {
        const item = this.close();
        if (item > 0) this.core.trigger(kind, (first + item - 1) & 0xff);
      },
    };
  }
}
