import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { clamp } from '../../support/numbers.js';
import type { Drawn, GlyphSource, Reach } from './glyphs.js';

/** Hints move the top and the bottom of the ink by up to a row each. */
const HINTED_ROWS = 2;

/** Glyphs of one size, and the cell that they share. */
export interface Fitted {
  glyphs: Drawn[];
  ascent: number;
  height: number;
}

export type DrawAt = (glyphs: readonly number[], size: number) => Drawn[];

export interface Outline extends Reach {
  glyph: number;
}

const rowsOf = ({ above, below }: Reach): number => above + below;

function widest(reaches: readonly Reach[]): Reach {
  if (reaches.length === 0) return { above: 0, below: 0 };
  return reaches.reduce((a, b) => ({ above: Math.max(a.above, b.above), below: Math.max(a.below, b.below) }));
}

function inkReaches(glyphs: readonly Drawn[]): Reach[] {
  return glyphs.flatMap(({ ink }) => (ink ? { above: ink.top, below: ink.height - ink.top } : []));
}

function centred(glyphs: Drawn[], reach: Reach, height: number): Fitted {
  return { glyphs, ascent: reach.above + ((height - rowsOf(reach)) >> 1), height };
}

/** The largest size whose hinted ink fits into `height` rows. `outlines` are in ems. */
export function fitOutlines(
  drawAt: DrawAt,
  all: readonly number[],
  outlines: readonly Outline[],
  height: number,
): Fitted {
  const inEms = widest(outlines);
  // These two rule out most sizes, at a fraction of the work.
  const extremes = [
    outlines.find(({ above }) => above === inEms.above),
    outlines.find(({ below }) => below === inEms.below),
  ].flatMap((outline) => outline?.glyph ?? []);
  // Without the ceiling, a font of dots and dashes alone would be drawn huge.
  let size = rowsOf(inEms) > 0 ? clamp(Math.floor((height + HINTED_ROWS) / rowsOf(inEms)), 1, 4 * height) : height;
  for (;;) {
    // The vendor's Arial at 24 has 24 pixels to the em, where Liberation Sans would just fit at 25.
    if (size === height + 1) size = height;
    let rows = rowsOf(widest(inkReaches(drawAt(extremes, size))));
    if (rows <= height || size === 1) {
      const glyphs = drawAt(all, size);
      const reach = widest(inkReaches(glyphs));
      rows = rowsOf(reach);
      if (rows <= height || size === 1) return centred(glyphs, reach, height);
    }
    // Damaged hints add any number of rows, and single steps would then take minutes.
    size = Math.min(size - 1, Math.ceil((size * (height + HINTED_ROWS)) / rows));
  }
}

/**
 * The largest of a face's bitmap sizes up to `height`, in its own line; or else a larger one whose ink fits.
 * With no `height`, the cell is as high as the smallest size needs.
 */
export function fitBitmaps(drawAt: DrawAt, all: readonly number[], source: GlyphSource, height?: number): Fitted {
  const sizes = source.bitmapSizes.toSorted((a, b) => a - b);
  const within = sizes.filter((size) => size <= (height ?? 0));
  let fewestRows = Number.POSITIVE_INFINITY;
  for (const size of [...within.toReversed(), ...sizes.slice(within.length)]) {
    const glyphs = drawAt(all, size);
    const inks = inkReaches(glyphs);
    const line = widest([...inks, source.lineAt(size)]);
    const cell = height ?? Math.min(Math.max(1, rowsOf(line)), LIMITS.fontHeight);
    if (rowsOf(line) <= cell) return centred(glyphs, line, cell);
    if (rowsOf(widest(inks)) <= cell) return centred(glyphs, widest(inks), cell);
    fewestRows = Math.min(fewestRows, rowsOf(widest(inks)));
  }
  throw new InputError(
    `this font holds only bitmaps (of ${sizes.join(', ')} dots), and these characters need ${fewestRows} rows`,
    `use a height of ${fewestRows} or more`,
  );
}
