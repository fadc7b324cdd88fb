// Lays out two versions of a stored object in the same grid, so that each glyph or frame lies on its counterpart.

import { drawGrid, type Grid } from '../../assets/pictures/sheet.js';
import { blankPicture, colorAt, type Picture, putColor, type Size } from '../../formats/picture.js';
import { objectPictures, type StoredObject } from '../../image/inspect/object-pictures.js';
import { sameBytes } from '../../support/bytes.js';
import { clamp, largest } from '../../support/numbers.js';
import { plural } from '../../support/words.js';
import { BACKGROUND } from '../script/screen-sheets.js';
import { type Change, MAX_PANEL, PANEL } from './change-sheets.js';

/** The chequerboard behind transparent pixels. A display cannot store these greys, so no pixel is mistaken for one. */
const CHEQUER_COLORS = [0x989898, 0xb8b8b8];
const CHEQUER_SIZE = 4;
/** A caption names the glyphs or frames that differ, up to this many. */
const MAX_NAMED = 8;

function onChequerboard({ width, height, rgba }: Picture): Picture {
  const result = blankPicture(width, height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const square = Math.floor((pixel % width) / CHEQUER_SIZE) + Math.floor(pixel / width / CHEQUER_SIZE);
    putColor(result.rgba, pixel, rgba[pixel * 4 + 3] === 0 ? CHEQUER_COLORS[square % 2] : colorAt(rgba, pixel));
  }
  return result;
}

function looksSame(a?: Picture, b?: Picture): boolean {
  if (!a || !b || a.width !== b.width || a.height !== b.height) return false;
  return sameBytes(onChequerboard(a).rgba, onChequerboard(b).rgba);
}

/** A grid about twice as wide as it is high. It must fit into a panel, so it may have fewer than `count` cells. */
function gridFor(cell: Size, count: number): Grid {
  const gap = 1;
  const howManyFit = (room: number, size: number): number => Math.max(1, Math.floor((room - gap) / (size + gap)));
  const wantedColumns = Math.round(Math.sqrt((2 * count * cell.height) / cell.width));
  const columns = clamp(wantedColumns, 1, Math.min(count, howManyFit(PANEL.width, cell.width)));
  const rows = Math.min(Math.ceil(count / columns), howManyFit(MAX_PANEL.height, cell.height));
  return { cell, columns, rows, gap };
}

/** As in "2 of 95 characters differ (codes 48, 49)". */
function whichDiffer(differing: readonly number[], count: number, isFont: boolean): string {
  const verb = differing.length === 1 ? 'differs' : 'differ';
  const text = `${differing.length} of ${plural(count, isFont ? 'character' : 'frame')} ${verb}`;
  if (differing.length > MAX_NAMED) return text;
  return `${text} (${isFont ? 'code' : 'number'}${differing.length > 1 ? 's' : ''} ${differing.join(', ')})`;
}

/**
 * Prepares the old and the new version of an object for `changeSheets`. Either version may be missing. For a font or a
 * long series, only the glyphs or frames that differ are drawn. If none differs, all are drawn.
 */
export function objectChange(
  caption: string,
  before?: StoredObject,
  after?: StoredObject,
): Change & { isVisible: boolean } {
  const sides = [before, after].map((object) => object && objectPictures(object));
  const numbers = [...new Set(sides.flatMap((side) => [...(side?.keys() ?? [])]))].sort((a, b) => a - b);
  const cell = { width: 1, height: 1 };
  const differing = numbers.filter((number) => {
    const pair = sides.map((side) => side?.get(number)?.());
    cell.width = largest([cell.width, ...pair.map((picture) => picture?.width ?? 0)]);
    cell.height = largest([cell.height, ...pair.map((picture) => picture?.height ?? 0)]);
    return !looksSame(...pair);
  });
  // Both states of a button or a border are always drawn.
  const wanted = differing.length > 0 && numbers.length > 2 ? differing : numbers;
  const grid = gridFor(cell, wanted.length);
  const shown = wanted.slice(0, grid.columns * grid.rows);

  const notes = [caption];
  if (before && after && numbers.length > 1 && differing.length > 0)
    notes.push(whichDiffer(differing, numbers.length, before.kind === 'font'));
  if (shown.length < wanted.length) notes.push(`only the first ${shown.length} of ${wanted.length} are drawn`);

  const [drawBefore, drawAfter] = sides.map((side) => {
    if (!side?.size) return undefined;
    const pictureAt = (index: number): Picture | undefined => {
      const picture = side.get(shown[index])?.();
      return picture && onChequerboard(picture);
    };
    return (): Picture => drawGrid(grid, pictureAt, BACKGROUND);
  });
  return { caption: notes.join(', '), before: drawBefore, after: drawAfter, isVisible: differing.length > 0 };
}
