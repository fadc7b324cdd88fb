import { drawGrid, type Grid, sizeOfGrid } from '../../assets/pictures/sheet.js';
import { blankPicture, copyPixels, type Picture, pixelAt, putColor, type Size } from '../../formats/picture.js';
import { LIMITS } from '../../support/limits.js';
import { clamp, largest, range } from '../../support/numbers.js';
import { ownFont } from '../display/core.js';
import type { Screen } from './all-screens.js';
import { NO_NAMES } from './names.js';

/** A picture of many screens. It is drawn on demand, so that only one sheet is in memory at a time. */
export interface Sheet extends Size {
  draw(): Picture;
}

export const CAPTION_HEIGHT = 16;
const COLUMNS = 4;
export const GAP = 10;
export const BACKGROUND = 0xd8dbe0;
/** The size limit of each sheet if the screens do not fit on one. */
export const SPLIT_SHEET_PIXELS = 16_000_000;

const CAPTION_FONT = '7x12';

export const captionWidth = (caption: string): number => caption.length * ownFont(CAPTION_FONT).width(48);

/** Writes one line in black. It is cut off at the right edge of the picture. */
export function drawCaption(picture: Picture, caption: string, left: number, top: number): void {
  const font = ownFont(CAPTION_FONT);
  const pitch = font.width(48);
  for (let x = 0; x < Math.min(picture.width - left, captionWidth(caption)); x++) {
    const glyph = font.glyph(caption.charCodeAt(Math.floor(x / pitch)));
    for (let y = 0; y < font.height; y++)
      if (glyph && pixelAt(glyph, x % pitch, y)) putColor(picture.rgba, (top + y + 1) * picture.width + left + x, 0);
  }
}

function captioned(picture: Picture, caption: string): Picture {
  const cell = blankPicture(picture.width, picture.height + CAPTION_HEIGHT);
  copyPixels(picture, { x: 0, y: 0, ...picture }, cell, 0, CAPTION_HEIGHT);
  drawCaption(cell, caption, 0, 0);
  return cell;
}

function inGroupsOf<T>(size: number, items: readonly T[]): T[][] {
  return range(0, Math.ceil(items.length / size) - 1).map((group) => items.slice(group * size, (group + 1) * size));
}

/**
 * One sheet, on which each page starts a new row. If that would pass the limit of a picture once it is enlarged by
 * `scale`, each page gets smaller sheets of its own.
 */
export function screenSheets(screens: readonly Screen[], display: Size, scale: number, names = NO_NAMES): Sheet[] {
  const cell = { width: display.width, height: display.height + CAPTION_HEIGHT };
  const pages = [...new Set(screens.map(({ page }) => page))].map((page) =>
    screens.filter((screen) => screen.page === page),
  );
  const cellOf = ({ label, macro, page, draw }: Screen): Picture => {
    const name = (macro && names.ofStored(macro)) ?? label;
    return captioned(draw(), pages.length > 1 ? `${names.ofPage(page) ?? `page ${page}`}: ${name}` : name);
  };
  const sheetOf = (rows: Screen[][]): Sheet => {
    const columns = largest(rows.map((row) => row.length));
    const grid: Grid = { cell, columns, rows: rows.length, gap: GAP };
    const pictureAt = (index: number): Picture | undefined => {
      const screen = rows[Math.floor(index / columns)][index % columns];
      return screen && cellOf(screen);
    };
    return { ...sizeOfGrid(grid), draw: (): Picture => drawGrid(grid, pictureAt, BACKGROUND) };
  };
  const pixelsOf = ({ width, height }: Size): number => width * height * scale ** 2;

  const single = sheetOf(pages.flatMap((page) => inGroupsOf(COLUMNS, page)));
  if (pixelsOf(single) <= LIMITS.pixels) return [single];
  const cells = Math.floor(SPLIT_SHEET_PIXELS / pixelsOf(sizeOfGrid({ cell, columns: 1, rows: 1, gap: GAP })));
  const columns = clamp(cells, 1, COLUMNS);
  const rows = Math.max(1, Math.floor(cells / columns));
  return pages.flatMap((page) => inGroupsOf(rows, inGroupsOf(columns, page))).map(sheetOf);
}
