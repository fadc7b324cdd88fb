import { framePicture } from '../../formats/g16.js';
import { blankPicture, copyPixels, type Picture, putColor, type Size } from '../../formats/picture.js';
import { codesOf, type StoredFont } from '../../formats/stored-font.js';
import { checkPixels } from '../../support/limits.js';
import { largest, range } from '../../support/numbers.js';

const GREY = 0xb0b4ba;

/** Equal cells, with a gap between them and round them. */
export interface Grid {
  cell: Size;
  columns: number;
  rows: number;
  gap: number;
}

export function sizeOfGrid({ cell, columns, rows, gap }: Grid): Size {
  return { width: columns * (cell.width + gap) + gap, height: rows * (cell.height + gap) + gap };
}

/** Draws a sheet. It asks for one picture at a time, so that the pictures need not all be in memory. */
export function drawGrid(grid: Grid, pictureAt: (index: number) => Picture | undefined, color: number): Picture {
  const { cell, columns, rows, gap } = grid;
  const { width, height } = sizeOfGrid(grid);
  checkPixels(width, height);
  const sheet = blankPicture(width, height);
  for (let index = 0; index < columns * rows; index++) {
    const picture = pictureAt(index);
    const x = gap + (index % columns) * (cell.width + gap);
    const y = gap + Math.floor(index / columns) * (cell.height + gap);
    if (picture) copyPixels(picture, { x: 0, y: 0, width: picture.width, height: picture.height }, sheet, x, y);
  }
  for (let pixel = 0; pixel < width * height; pixel++)
    if (sheet.rgba[pixel * 4 + 3] === 0) putColor(sheet.rgba, pixel, color);
  return sheet;
}

/** Pictures in a grid of at most `most` columns. Undefined leaves a cell empty. */
export function contactSheet(cells: readonly (Picture | undefined)[], most: number, gap: number): Picture {
  const columns = Math.min(most, cells.length);
  const cell = {
    width: largest(cells.map((picture) => picture?.width ?? 0)),
    height: largest(cells.map((picture) => picture?.height ?? 0)),
  };
  return drawGrid({ cell, columns, rows: Math.ceil(cells.length / columns), gap }, (index) => cells[index], GREY);
}

/** The glyphs in rows of sixteen codes. */
export function fontSheet(font: StoredFont): Picture {
  const codes = codesOf(font);
  const cells = range((codes[0] ?? 0) & ~15, (codes.at(-1) ?? 0) | 15).map((code) => {
    const glyph = font.glyph(code);
    return glyph && framePicture(font.colors, glyph);
  });
  return contactSheet(cells, 16, 2);
}
