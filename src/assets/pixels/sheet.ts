import { checkPixels } from '../../support/limits.js';
import { largest } from '../../support/numbers.js';
import { type Picture, putColor } from '../picture.js';
import { blankPicture, copyPixels } from './geometry.js';

/** Pictures in a grid of equal cells. Undefined leaves a cell empty. */
export function contactSheet(
  cells: readonly (Picture | undefined)[],
  most: number,
  gap: number,
  color = 0xb0b4ba,
): Picture {
  const columns = Math.min(most, cells.length);
  const pitchX = largest(cells.map((cell) => cell?.width ?? 0)) + gap;
  const pitchY = largest(cells.map((cell) => cell?.height ?? 0)) + gap;
  const [width, height] = [columns * pitchX + gap, Math.ceil(cells.length / columns) * pitchY + gap];
  checkPixels(width, height);
  const sheet = blankPicture(width, height);
  cells.forEach((cell, index) => {
    const [x, y] = [gap + (index % columns) * pitchX, gap + Math.floor(index / columns) * pitchY];
    if (cell) copyPixels(cell, { x: 0, y: 0, width: cell.width, height: cell.height }, sheet, x, y);
  });
  for (let pixel = 0; pixel < width * height; pixel++)
    if (sheet.rgba[pixel * 4 + 3] === 0) putColor(sheet.rgba, pixel, color);
  return sheet;
}
