// The stand-ins for the vendor's fonts. Small ones are drawn dot by dot in drawings/, and large ones come from DejaVu.
import { encodeFxt } from '../../../src/assets/fonts/fxt.js';
import { DRAWN, retouched } from './drawn-font.js';
import { fittedFont } from './fitted-font.js';

/** A face with the usual thickness of its upright and level strokes, and the dots that those become. */
const weight = (face, uprightUnits, levelUnits) => (upright, level) => ({
  face,
  upright: { units: uprightUnits, dots: upright },
  level: { units: levelUnits, dots: level },
});
const mono = weight('DejaVuSansMono-Bold', 290, 245);
const sans = weight('DejaVuSansCondensed-Bold', 335, 270);

// `gap` is the fewest blank columns in a cell, and `dotsPerUnit` the scale across for glyphs that have room.
const RECIPES = {
  '8x16': { ...mono(2, 1), gap: 1, dotsPerUnit: 0.0071, hasDrawing: true },
  '16x32': { ...mono(3, 3), gap: 2, dotsPerUnit: 0.0128 },
  // The proportional J is a narrow hook, which would leave a hole in its cell.
  SWISS30B: { ...sans(4, 3), gap: 2, dotsPerUnit: 0.0145, spare: { face: 'DejaVuSansMono-Bold', characters: 'J' } },
  BIGZIF50: { ...sans(10, 8), gap: 4, dotsPerUnit: 0.033, bar: 6 },
  BIGZIF57: { ...sans(10, 9), gap: 4, dotsPerUnit: 0.033, bar: 7 },
  BIGZIF100: { ...sans(21, 17), gap: 8, dotsPerUnit: 0.066, bar: 12 },
};

export function defaultFonts() {
  const file = (name, font, comment) => [`src/assets/defaults/fonts/${name}.fxt`, encodeFxt(font, comment)];
  const fitted = Object.entries(RECIPES).map(([name, recipe]) => {
    const font = fittedFont(name, recipe);
    const comment = `Rasterised from ${recipe.face} by npm run generate. See LICENSE-DejaVu.`;
    return file(name, recipe.hasDrawing ? retouched(name, font) : font, comment);
  });
  const drawn = Object.entries(DRAWN).map(([name, draw]) =>
    file(name, draw(), 'Made from .scripts/generate/fonts/drawings by npm run generate.'),
  );
  return [...fitted, ...drawn];
}
