import { readFileSync } from 'node:fs';

/** Changes to bundled dependencies that save time and change no result: a file, then pairs of old and new text. */
const PATCHES = [
  [
    // Chevrotain fills a table of 65,536 entries at every start, for a sum that is as quick to work out.
    /chevrotain.lib.src.scan.lexer\.js$/,
    ['charCodeToOptimizedIdxMap[charCode]', '255 + ~~(charCode / 255)'],
    ['initCharCodeToOptimizedIndexMap();', ''],
  ],
  [
    /opentype\.mjs$/,
    // Setting a prototype anew for each glyph makes the engine forget all that it has learned of the interpreter.
    ['  State.prototype = prepState;', '  if (State.prototype !== prepState) State.prototype = prepState;'],
    // Reading a glyph builds its unhinted path, and scales those of its parts. A hinted glyph needs neither.
    ['componentGlyph.getPath();', 'componentGlyph.path;'],
    ['return getPath(glyph.points);', 'return { get commands() { return getPath(glyph.points).commands; } };'],
    // Merely asking for this loads Node's web streams. It serves SVG glyphs, which we never read.
    ['typeof DecompressionStream', 'typeof undefined'],
  ],
];

export const speedPatches = {
  name: 'speed-patches',
  setup(build) {
    for (const [filter, ...changes] of PATCHES) {
      build.onLoad({ filter }, ({ path }) => {
        let contents = readFileSync(path, 'utf8');
        for (const [old, replacement] of changes) {
          if (!contents.includes(old)) throw new Error(`${path} has changed: update .scripts/speed-patches.js`);
          contents = contents.replace(old, replacement);
        }
        return { contents };
      });
    }
  },
};
