import { readFileSync } from 'node:fs';

/** Changes to opentype.js that save time and change no result, as pairs of old and new text. */
const PATCHES = [
  // Setting a prototype anew for each glyph makes the engine forget all that it has learned of the interpreter.
  ['  State.prototype = prepState;', '  if (State.prototype !== prepState) State.prototype = prepState;'],
  // Reading a glyph builds its unhinted path, and scales those of its parts. A hinted glyph needs neither.
  ['componentGlyph.getPath();', 'componentGlyph.path;'],
  ['return getPath(glyph.points);', 'return { get commands() { return getPath(glyph.points).commands; } };'],
  // Merely asking for this loads Node's web streams. It serves SVG glyphs, which we never read.
  ['typeof DecompressionStream', 'typeof undefined'],
];

export const opentypePatches = {
  name: 'opentype-patches',
  setup(build) {
    build.onLoad({ filter: /opentype\.mjs$/ }, ({ path }) => {
      let contents = readFileSync(path, 'utf8');
      for (const [old, replacement] of PATCHES) {
        if (!contents.includes(old)) throw new Error(`${path} has changed: update .scripts/opentype-patches.js`);
        contents = contents.replace(old, replacement);
      }
      return { contents };
    });
  },
};
