// Compares a WinFont that Windows drew with the same font as edipc draws it. The two never have the same pixels, so
// only a clear difference in slant, weight or shape counts.

import { boundsOf, crop, shrink } from '../assets/pictures/geometry.js';
import { blankPicture, type Picture, type Raster } from '../formats/picture.js';
import { codesOf, type StoredFont } from '../formats/stored-font.js';
import { range, sum } from '../support/numbers.js';

/** In a smaller font, or with fewer glyphs, rounding to pixels changes more than the style does. */
const LEAST = { height: 12, heightForFace: 16, glyphs: 8 };
/** Italics lean by about 0.2 pixels for each row. */
const CLEAR_SLANT = 0.14;
/** Bold strokes are about 1.6 times as thick as regular ones. */
const CLEAR_WEIGHT = 1.4;
/** A glyph has another shape if its ink differs by this share, and a font has if this share of its glyphs do. */
const OTHER_SHAPE = { ink: 0.27, glyphs: 0.25 };
const GRID = { width: 6, height: 7 };

const mean = (values: number[]): number => sum(values) / values.length;

/** The glyph without its margins, with its ink as alpha. Undefined for a blank glyph. */
function inkOf(glyph: Raster | undefined): Picture | undefined {
  if (!glyph) return undefined;
  const picture = blankPicture(glyph.width, glyph.height);
  for (const [pixel, value] of glyph.pixels.entries()) if (value) picture.rgba[pixel * 4 + 3] = 255;
  const box = boundsOf(picture, 1);
  return box && crop(picture, box);
}

const inkValues = ({ rgba }: Picture): number[] =>
  [...rgba.filter((_, at) => at % 4 === 3)].map((alpha) => alpha / 255);

/** The lean, in pixels for each row, along which the ink lines up best. */
function slantOf(glyphs: Picture[]): number {
  const alignment = (slant: number): number =>
    sum(
      glyphs.map((glyph) => {
        const columns = new Map<number, number>();
        for (const [pixel, ink] of inkValues(glyph).entries()) {
          const column = Math.round((pixel % glyph.width) + Math.floor(pixel / glyph.width) * slant);
          columns.set(column, (columns.get(column) ?? 0) + ink);
        }
        return sum([...columns.values()].map((ink) => ink ** 2));
      }),
    );
  const scores = range(0, 8).map((step) => alignment(step / 20));
  return scores.indexOf(Math.max(...scores)) / 20;
}

/** The thickness of the strokes in pixels: the ink, divided by the number of strokes that rows and columns cross. */
function strokeOf(glyphs: Picture[]): number {
  let [ink, crossings] = [0, 0];
  for (const glyph of glyphs) {
    const values = inkValues(glyph);
    for (const [pixel, value] of values.entries()) {
      ink += value;
      crossings +=
        value * (Number(pixel % glyph.width === 0 || !values[pixel - 1]) + Number(!values[pixel - glyph.width]));
    }
  }
  return ink / crossings;
}

function hasOtherShape(ours: Picture, theirs: Picture): boolean {
  const [left, right] = [ours, theirs].map((glyph) => inkValues(shrink(glyph, GRID)));
  const [leftInk, rightInk] = [sum(left), sum(right)];
  return sum(left.map((ink, cell) => Math.abs(ink / leftInk - right[cell] / rightInk))) / 2 > OTHER_SHAPE.ink;
}

/**
 * Says how `theirs` clearly differs from `ours`, if it does. If ours was drawn from a substitute, its weight and shapes
 * say nothing. Windows can slant any face, though, so a font that should be italic must still lean.
 */
export function styleDifference(ours: StoredFont, theirs: StoredFont, isSubstitute: boolean): string | undefined {
  const pairs = codesOf(ours).flatMap((code) => {
    const [own, other] = [inkOf(ours.glyph(code)), inkOf(theirs.glyph(code))];
    // Dots and dashes are too small to have a shape.
    return own && other && own.height > ours.height / 3 ? [{ own, other }] : [];
  });
  if (ours.height < LEAST.height || pairs.length < LEAST.glyphs || theirs.colors.bits !== 1) return undefined;
  const [own, other] = [pairs.map((pair) => pair.own), pairs.map((pair) => pair.other)];
  const [ownSlant, otherSlant] = [slantOf(own), slantOf(other)];
  if (otherSlant === 0 && ownSlant > CLEAR_SLANT) return 'it is upright, but the source asks for italics';
  if (isSubstitute) return undefined;
  if (ownSlant === 0 && otherSlant > CLEAR_SLANT) return 'it is italic, but the source asks for an upright font';
  if (ours.height < LEAST.heightForFace) return undefined;
  const [ownStroke, otherStroke] = [strokeOf(own), strokeOf(other)];
  if (Math.max(ownStroke / otherStroke, otherStroke / ownStroke) > CLEAR_WEIGHT)
    return `it is ${otherStroke > ownStroke ? 'bolder' : 'lighter'} than the font that the source asks for`;
  const changed = mean(pairs.map((pair) => Number(hasOtherShape(pair.own, pair.other))));
  return changed > OTHER_SHAPE.glyphs
    ? 'its characters do not look like the font and script that the source asks for'
    : undefined;
}
