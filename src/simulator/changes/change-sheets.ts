// This folder shows in a picture what differs between two images, for `edipc diff -o` and `edipc adopt`. This file draws
// the sheets: each change is a row of three panels, with the old picture, the new picture and the difference.

import { crop, enlarge } from '../../assets/pictures/geometry.js';
import {
  type Box,
  blankPicture,
  colorAt,
  copyPixels,
  type Picture,
  putColor,
  type Size,
} from '../../formats/picture.js';
import { clamp, largest, sum } from '../../support/numbers.js';
import { plural } from '../../support/words.js';
import { compareScreens, MARK } from '../script/compare-screens.js';
import {
  BACKGROUND,
  CAPTION_HEIGHT,
  captionWidth,
  drawCaption,
  GAP,
  type Sheet,
  SPLIT_SHEET_PIXELS,
} from '../script/screen-sheets.js';

/** Two versions of a screen or an object. Something that was added has no `before`, and something removed no `after`. */
export interface Change {
  caption: string;
  before?: () => Picture;
  after?: () => Picture;
}

/** What the first two panels are called, such as "before" and "after". */
type Headings = readonly [before: string, after: string];

/** A small picture is enlarged as far as it fits into this size. */
export const PANEL: Size = { width: 480, height: 320 };
const MAX_ZOOM = 8;
/** Of a larger picture, only a part is drawn. */
export const MAX_PANEL: Size = { width: 1600, height: 1600 };
/** A picture that is enlarged less than this gets a close-up, if its changed part can be enlarged more than this. */
const CLOSE_UP_ZOOM = 3;
/** How many pixels a close-up shows around the changes. */
const MARGIN = 12;
/** Changed pixels get a yellow surround, because a single red pixel is easy to miss. */
const SURROUND_PIXELS = 5;
const RULE_COLOR = 0x70757d;

/** A part of the three pictures, and how much it is enlarged. */
interface View extends Box {
  zoom: number;
}

/** Something of known size that can draw itself on a sheet, with its top at `y`. */
interface Row extends Size {
  drawOn(sheet: Picture, y: number): void;
}

function fill(picture: Picture, { x, y, width, height }: Box, color: number): void {
  for (let row = y; row < y + height; row++)
    for (let column = x; column < x + width; column++) putColor(picture.rgba, row * picture.width + column, color);
}

function onBackground(size: Size, picture?: Picture): Picture {
  const result = blankPicture(size.width, size.height);
  fill(result, { x: 0, y: 0, ...size }, BACKGROUND);
  if (picture) copyPixels(picture, { x: 0, y: 0, ...picture }, result, 0, 0);
  return result;
}

/** Paints yellow what lies near the marked pixels of a comparison. It works in squares, which is quick. */
function surroundMarks({ width, height, rgba }: Picture, reach: number): void {
  const columns = Math.ceil(width / reach) + 2;
  const squareOf = (pixel: number): number =>
    (Math.floor(pixel / width / reach) + 1) * columns + Math.floor((pixel % width) / reach) + 1;
  const isNear = new Uint8Array(columns * (Math.ceil(height / reach) + 2));
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (colorAt(rgba, pixel) !== MARK) continue;
    const square = squareOf(pixel);
    for (const middle of [square - columns, square, square + columns]) isNear.fill(1, middle - 1, middle + 2);
  }
  // Like a highlighter pen, the yellow lets the faded picture show through.
  for (let pixel = 0; pixel < width * height; pixel++) if (isNear[squareOf(pixel)]) rgba[pixel * 4 + 2] = 0;
}

const zoomFor = ({ width, height }: Size): number =>
  clamp(Math.floor(Math.min(PANEL.width / width, PANEL.height / height)), 1, MAX_ZOOM);

/** The box with a margin, cut to fit into the picture and into MAX_PANEL. */
function viewOf(box: Box, picture: Size): View {
  const [x, y] = [box.x, box.y].map((start) => Math.max(0, start - MARGIN));
  const width = Math.min(box.x + box.width + MARGIN, picture.width, x + MAX_PANEL.width) - x;
  const height = Math.min(box.y + box.height + MARGIN, picture.height, y + MAX_PANEL.height) - y;
  return { x, y, width, height, zoom: zoomFor({ width, height }) };
}

/** The whole picture, and a close-up of the changed part if that shows more. */
function viewsOf(size: Size, changed?: Box): View[] {
  const whole = viewOf({ x: 0, y: 0, ...size }, size);
  if (!changed || whole.zoom >= CLOSE_UP_ZOOM) return [whole];
  const closeUp = viewOf(changed, size);
  const isCutOff = changed.x + changed.width > whole.width || changed.y + changed.height > whole.height;
  return isCutOff || closeUp.zoom > CLOSE_UP_ZOOM ? [whole, closeUp] : [whole];
}

/** The three pictures of a change at the same size, and what their comparison found. */
function compare(change: Change): { size: Size; panels: (Picture | undefined)[]; count: number; changed?: Box } {
  const [before, after] = [change.before?.(), change.after?.()];
  const size = {
    width: Math.max(1, before?.width ?? 0, after?.width ?? 0),
    height: Math.max(1, before?.height ?? 0, after?.height ?? 0),
  };
  const panels = [before, after].map((picture) => picture && onBackground(size, picture));
  if (!before || !after) return { size, panels, count: 0 };
  const { count, picture, changed } = compareScreens(after, before);
  // An enlarged pixel is easy to see, and its surround would only hide the shape.
  if (zoomFor(size) < CLOSE_UP_ZOOM) surroundMarks(picture, SURROUND_PIXELS);
  return { size, panels: [...panels, picture], count, changed };
}

function labelsOf(change: Change, [before, after]: Headings, count: number): string[] {
  if (!change.before) return [`${before}: none`, after];
  if (!change.after) return [before, `${after}: none`];
  return [before, after, count > 0 ? `difference: ${plural(count, 'pixel')}, in red` : 'no difference'];
}

function describeView({ x, y, width, height, zoom }: View, size: Size): string {
  const isPart = width < size.width || height < size.height;
  return [isPart && `the part from ${x},${y}`, zoom > 1 && `enlarged ${zoom} times`].filter(Boolean).join(', ');
}

/** The pictures are drawn once to measure the row, and again for the sheet. Keeping them would take too much memory. */
function rowOf(change: Change, headings: Headings): Row {
  const { size, count, changed } = compare(change);
  const views = viewsOf(size, changed);
  const labels = labelsOf(change, headings, count);
  const title = [change.caption, describeView(views[0], size)].filter(Boolean).join(', ');
  const pitch =
    GAP + largest([PANEL.width, ...views.map(({ width, zoom }) => width * zoom), ...labels.map(captionWidth)]);
  const heightOf = ({ height, zoom }: View): number => CAPTION_HEIGHT + height * zoom + GAP;
  return {
    width: GAP + Math.max(3 * pitch, captionWidth(title) + GAP),
    height: GAP + CAPTION_HEIGHT + sum(views.map(heightOf)),
    drawOn(sheet, top): void {
      const { panels } = compare(change);
      fill(sheet, { x: 0, y: top, width: sheet.width, height: 2 }, RULE_COLOR);
      drawCaption(sheet, title, GAP, top + GAP);
      let y = top + GAP + CAPTION_HEIGHT;
      for (const view of views) {
        for (const [column, label] of (view === views[0] ? labels : [describeView(view, size)]).entries())
          drawCaption(sheet, label, GAP + column * pitch, y);
        for (const [column, panel] of panels.entries()) {
          const shown = panel && enlarge(crop(panel, view), view.zoom);
          if (shown) copyPixels(shown, { x: 0, y: 0, ...shown }, sheet, GAP + column * pitch, y + CAPTION_HEIGHT);
        }
        y += heightOf(view);
      }
    },
  };
}

function sheetOf(rows: readonly Row[]): Sheet {
  const size = { width: largest(rows.map(({ width }) => width)), height: sum(rows.map(({ height }) => height)) };
  const draw = (): Picture => {
    const sheet = onBackground(size);
    let y = 0;
    for (const row of rows) {
      row.drawOn(sheet, y);
      y += row.height;
    }
    return sheet;
  };
  return { ...size, draw };
}

/** The changes from top to bottom, on as many sheets as they need. Without changes there is no sheet. */
export function changeSheets(changes: readonly Change[], headings: Headings = ['before', 'after']): Sheet[] {
  const groups: Row[][] = [];
  for (const row of changes.map((change) => rowOf(change, headings))) {
    const last = groups.at(-1);
    const { width, height } = sheetOf([...(last ?? []), row]);
    if (last && width * height <= SPLIT_SHEET_PIXELS) last.push(row);
    else groups.push([row]);
  }
  return groups.map(sheetOf);
}
