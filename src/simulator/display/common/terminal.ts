import { type Box, pixelAt } from '../../../formats/picture.js';
import type { StoredFont } from '../../../formats/stored-font.js';
import { clamp } from '../../../support/numbers.js';
import type { Ink, Surface } from './surface.js';

const [LF, FF, CR] = [10, 12, 13];

/** The text console. It shows every byte that is not part of a command. */
export class Terminal {
  on = true;
  cursorOn = 1;
  private column = 0;
  private line = 0;
  private saved = [0, 0];
  /** Measured in characters. Without a window, the terminal uses the whole screen. */
  private window?: Box;

  constructor(
    private readonly surface: Surface,
    private font: () => StoredFont,
    private readonly inks: () => [ink: Ink, paper: Ink],
  ) {}

  private geometry(): { cell: Box; area: Box; columns: number; lines: number } {
    const font = this.font();
    const [width, height] = [font.width(48) || 8, font.height];
    const window = this.window ?? { x: 0, y: 0, width: 255, height: 255 };
    const { bounds } = this.surface;
    const columns = clamp(Math.floor(bounds.width / width) - window.x, 1, Math.max(1, window.width));
    const lines = clamp(Math.floor(bounds.height / height) - window.y, 1, Math.max(1, window.height));
    const area = { x: window.x * width, y: window.y * height, width: columns * width, height: lines * height };
    const cell = { x: area.x + this.column * width, y: area.y + this.line * height, width, height };
    return { cell, area, columns, lines };
  }

  /** Where the cursor is, if it is shown. */
  get cursor(): Box | undefined {
    return this.on && this.cursorOn ? this.geometry().cell : undefined;
  }

  setWindow(font: () => StoredFont, window?: Box): void {
    this.font = font;
    this.window = window;
    this.moveTo(1, 1);
  }

  /** Columns and lines count from 1. */
  moveTo(column: number, line: number): void {
    const { columns, lines } = this.geometry();
    this.column = clamp(column, 1, columns) - 1;
    this.line = clamp(line, 1, lines) - 1;
  }

  clear(): void {
    this.surface.fill(this.geometry().area, this.inks()[1]);
    this.moveTo(1, 1);
  }

  save(): void {
    this.saved = [this.column, this.line];
  }

  restore(): void {
    this.moveTo(this.saved[0] + 1, this.saved[1] + 1);
  }

  private lineFeed(): void {
    const { cell, area, lines } = this.geometry();
    if (this.line + 1 < lines) {
      this.line++;
      return;
    }
    const remaining = this.surface.copy({ ...area, y: area.y + cell.height, height: area.height - cell.height });
    this.surface.paste(remaining, area.x, area.y);
    this.surface.fill({ ...area, y: area.y + area.height - cell.height, height: cell.height }, this.inks()[1]);
  }

  private put(code: number): void {
    if (this.column >= this.geometry().columns) {
      this.column = 0;
      this.lineFeed();
    }
    const glyph = this.font().glyph(code);
    const [ink, paper] = this.inks();
    this.surface.paintTurned(this.geometry().cell, 0, (x, y) => (glyph && pixelAt(glyph, x, y) ? ink : paper));
    this.column++;
  }

  write(bytes: Iterable<number>): void {
    if (!this.on) return;
    for (const code of bytes) {
      if (code === CR) this.column = 0;
      else if (code === LF) this.lineFeed();
      else if (code === FF) this.clear();
      else if (code !== 0) this.put(code);
    }
  }
}
