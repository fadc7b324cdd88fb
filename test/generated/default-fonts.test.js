import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FreeTypeFace } from '../../src/assets/fonts/freetype-face.js';
import { toCell } from '../../src/assets/fonts/glyphs.js';
import { encodeFxt, rasterFromRows, rowsOfRaster } from '../../src/assets/formats/fxt.js';
import { pixelAt, rasterOf } from '../../src/assets/picture.js';
import { dependencyFile } from '../../src/package.js';
import { DRAWN } from './drawn-font.js';
import { REPERTOIRE } from './repertoire.js';

const only = (keeps) => new Map([...REPERTOIRE].filter(([code, character]) => keeps(character, code)));
const FIGURES = only((character) => ' %+,-.0123456789:°€'.includes(character));
// The monochrome displays hold these, and a project that fits beside the vendor's fonts should fit beside ours.
const LETTERS = only((character) => !'µ±²åÅæÆÿ'.includes(character));
const DIGITS = only((character) => '+-.0123456789:'.includes(character));

// name, face, pixels to the em, rows above the baseline, height, characters, and a fixed width or a narrowing
const RECIPES = [
  ['8x16', 'DejaVuSansMono', 13, 13, 16, REPERTOIRE, { width: 8 }],
  ['16x32', 'DejaVuSansMono-Bold', 26, 25, 32, REPERTOIRE, { width: 16 }],
  ['GENEVA10', 'DejaVuSans', 9, 8, 10, LETTERS],
  ['CHICAG14', 'DejaVuSans-Bold', 12, 11, 14, LETTERS],
  ['SWISS30B', 'DejaVuSansCondensed-Bold', 25, 24, 30, LETTERS],
  ['BIGZIF50', 'DejaVuSansCondensed-Bold', 66, 49, 50, FIGURES, { narrow: 0.97 }],
  ['BIGZIF57', 'DejaVuSansCondensed-Bold', 75, 56, 57, DIGITS, { narrow: 0.79 }],
  ['BIGZIF100', 'DejaVuSansCondensed-Bold', 132, 98, 100, FIGURES, { narrow: 0.965 }],
];

/** Shortens a glyph that is too tall, such as Ä, by dropping rows that repeat; lifts one that hangs too low. */
function fitted({ ink, advance }, ascent, height) {
  if (!ink) return { advance };
  const rows = rowsOfRaster(ink);
  let { top } = ink;
  for (; top > ascent; top--) {
    const repeated = rows.findLastIndex((row, y) => row === rows[y - 1]);
    rows.splice(repeated < 0 ? rows.length >> 1 : repeated, 1);
  }
  top = Math.max(top, rows.length - (height - ascent));
  // Small hinted glyphs may fill their advance, and would touch their neighbours.
  return { ink: { ...ink, ...rasterFromRows(rows), top }, advance: Math.max(advance, ink.width + 1) };
}

test.each(RECIPES)(
  '%s is what its recipe makes of %s',
  async (name, face, size, ascent, height, characters, { width, narrow = 1 } = {}) => {
    const bytes = readFileSync(dependencyFile(`dejavu-fonts-ttf/ttf/${face}.ttf`));
    const outlines = await FreeTypeFace.open(bytes, 0);
    const font = new Map();
    for (const [code, character] of characters) {
      const drawn = outlines.draw(outlines.glyphOf(character.codePointAt(0)), size, 0, narrow);
      const glyph = fitted(drawn, ascent, height);
      const cell = toCell(width ? { ...glyph, advance: width } : glyph, ascent, height);
      font.set(code, width ? rasterOf(width, height, (x, y) => pixelAt(cell, x, y)) : cell);
    }
    const text = encodeFxt(font, `Rasterised from ${face} by npm run generate. See LICENSE-DejaVu.`);
    await expect(text).toMatchFileSnapshot(`../../src/defaults/fonts/${name}.fxt`);
  },
);

test.each(Object.entries(DRAWN))('%s is what the sheets draw', async (name, draw) => {
  const text = encodeFxt(draw(), 'Made from test/generated/sheets by npm run generate.');
  await expect(text).toMatchFileSnapshot(`../../src/defaults/fonts/${name}.fxt`);
});
