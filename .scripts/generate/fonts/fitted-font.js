import { blankRaster, rasterOf } from '../../../src/formats/picture.js';
import { clamp, range } from '../../../src/support/numbers.js';
import { extentOf, inkRuns, openFace, outlineOf, X, Y } from './outline.js';
import { METRICS, repertoireOf } from './repertoire.js';

// In DejaVu's units.
const [CAP_HEIGHT, X_HEIGHT, OVERSHOOT] = [1493, 1133, 40];
const [SCAN_STEP, STEM_WOBBLE, SHORTEST_STEM] = [10, 10, 110];

/** Where a dot is tried, along each axis. */
const SAMPLES = [0.1, 0.3, 0.5, 0.7, 0.9];

/** A knot ties a place in the outline, in `units`, to a line of the grid, in `dots`. Between knots the outline stretches. */
function convert(knots, from, to, value) {
  const after = knots.findIndex((knot, index) => index > 0 && knot[from] >= value);
  const [a, b] = after < 0 ? knots.slice(-2) : knots.slice(after - 1);
  return a[to] + ((value - a[from]) * (b[to] - a[to])) / (b[from] - a[from]);
}

/** The strokes that cross `axis` at right angles, as [start, end], the longest first. */
function stemsOf(outline, axis, thickest) {
  const [low, high] = extentOf(outline, 1 - axis);
  const runs = range(0, Math.floor((high - low) / SCAN_STEP))
    .flatMap((step) => inkRuns(outline, axis, low + (step + 0.5) * SCAN_STEP))
    .filter(([start, end]) => end - start <= thickest);
  const lengthOf = (run) =>
    SCAN_STEP * runs.filter((other) => run.every((edge, i) => Math.abs(edge - other[i]) <= STEM_WOBBLE)).length;
  return runs
    .map((run) => ({ run, length: lengthOf(run) }))
    .filter(({ length }) => length >= SHORTEST_STEM)
    .sort((a, b) => b.length - a.length)
    .map(({ run }) => run);
}

/** Ties both edges of each stem to the grid, so that stems are equally thick however far the glyph is narrowed. */
function withStems(guides, outline, axis, stem) {
  const knots = [];
  const fits = ({ units, dots }) => knots.every((knot) => (units - knot.units) * (dots - knot.dots) > 0);
  const guideAt = (units) => guides.find((guide) => Math.abs(guide.units - units) <= OVERSHOOT);
  for (const [start, end] of stemsOf(outline, axis, 1.5 * stem.units)) {
    if (knots.some(({ units }, i) => i % 2 === 0 && units <= end && knots[i + 1].units >= start)) continue;
    const share = (end - start) / stem.units;
    const thickness = Math.abs(share - 1) < 0.25 ? stem.dots : Math.max(1, Math.round(share * stem.dots));
    const centred = Math.round(convert(guides, 'units', 'dots', (start + end) / 2) - thickness / 2);
    const free = clamp(centred, guides[0].dots, guides.at(-1).dots - thickness);
    const first = guideAt(start)?.dots ?? (guideAt(end) ? guideAt(end).dots - thickness : free);
    const edges = [
      { units: start, dots: first },
      { units: end, dots: guideAt(end)?.dots ?? first + thickness },
    ];
    if (edges.every(fits)) knots.push(...edges);
  }
  return [...knots, ...guides.filter(fits)].sort((a, b) => a.units - b.units);
}

/** Centres the ink in its cell, at the width that the recipe gives it or as wide as leaves the gap. */
function columnGuides(outline, width, { gap, dotsPerUnit }) {
  const [left, right] = extentOf(outline, X);
  const ink = clamp(Math.round((right - left) * dotsPerUnit), 1, width - gap);
  const margin = Math.floor((width - ink) / 2);
  return [
    { units: left, dots: margin },
    { units: right, dots: margin + ink },
  ];
}

/** Dots count up from the baseline. What is too tall, such as Ä, or too deep is shortened. */
function rowGuides(outline, character, { height, digitRows: [top, bottom] }) {
  const scale = (bottom + 1 - top) / CAP_HEIGHT;
  const snapped = (units) => [0, X_HEIGHT, CAP_HEIGHT].find((line) => Math.abs(line - units) <= OVERSHOOT) ?? units;
  const guide = (units) => ({
    units,
    dots: clamp(Math.round(snapped(units) * scale), bottom + 1 - height, bottom + 1),
  });
  const [low, high] = extentOf(outline, Y).map(guide);
  // The big figures have no room below the baseline. A comma that was shortened there would look like a full stop.
  if (character === ',' && height - bottom <= 2) high.dots += low.dots - Math.round(low.units * scale);
  // A thin bar, such as _, must not vanish.
  if (low.dots === high.dots) high.dots++;
  const lines = /\p{Ll}/u.test(character) ? [0, X_HEIGHT] : /\p{Lu}/u.test(character) ? [0] : [];
  return [low, ...lines.map(guide).filter(({ dots }) => dots > low.dots && dots < high.dots), high];
}

function fittedGlyph(face, character, width, metrics, recipe) {
  const outline = outlineOf(face, character);
  if (outline.length === 0) return blankRaster(width, metrics.height);
  const columns = withStems(columnGuides(outline, width, recipe), outline, X, recipe.upright);
  const rows = withStems(rowGuides(outline, character, metrics), outline, Y, recipe.level);
  const runsByRow = range(0, metrics.height - 1).map((y) =>
    SAMPLES.flatMap((part) => inkRuns(outline, X, convert(rows, 'dots', 'units', metrics.digitRows[1] - y + part))),
  );
  // A stem on the outermost line pushes what lies beyond it out of the glyph's room.
  const isWithin = (knots, dot) => dot >= knots[0].dots && dot < knots.at(-1).dots;
  return rasterOf(width, metrics.height, (x, y) => {
    if (!isWithin(columns, x) || !isWithin(rows, metrics.digitRows[1] - y)) return 0;
    const inked = SAMPLES.map((part) => convert(columns, 'dots', 'units', x + part)).flatMap((at) =>
      runsByRow[y].filter(([start, end]) => start <= at && at < end),
    );
    return Number(inked.length >= 0.45 * SAMPLES.length ** 2);
  });
}

/** The big figures leave + and - so little room that DejaVu's would be hairlines. */
function barSign(character, width, { height }, { gap, bar }) {
  const length = width - gap - ((width - gap - bar) % 2);
  const within = (at, room, size) => at >= (room - size) >> 1 && at < ((room - size) >> 1) + size;
  return rasterOf(width, height, (x, y) => {
    const isUpright = character === '+' && within(x, width, bar) && within(y, height, length);
    return Number(isUpright || (within(x, width, length) && within(y, height, bar)));
  });
}

/** DejaVu's outlines, each fitted to the vendor's cell before it is rasterised. */
export function fittedFont(name, recipe) {
  const [face, spare] = [recipe.face, recipe.spare?.face ?? recipe.face].map(openFace);
  const draw = (character, width) =>
    recipe.bar && '+-'.includes(character)
      ? barSign(character, width, METRICS[name], recipe)
      : fittedGlyph(
          recipe.spare?.characters.includes(character) ? spare : face,
          character,
          width,
          METRICS[name],
          recipe,
        );
  return new Map(repertoireOf(name).map(({ code, character, width }) => [code, draw(character, width)]));
}
