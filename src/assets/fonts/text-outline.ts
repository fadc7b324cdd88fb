import type { PathCommand } from 'opentype.js';
import { InputError } from '../../support/errors.js';
import { glyphsOfCharacters } from './character-map.js';
import { orDamaged, parseTables, unreadableFont } from './opentype-reader.js';
import { type FaceInfo, isSfnt, rangesOf, tablesOf, withinBounds } from './sfnt.js';

export interface TextOutline {
  /** SVG path data, to be filled. It starts at 0,0 on the baseline, and y grows downwards. */
  path: string;
  advance: number;
  /** The code points that the face lacks, which are left out. */
  missing: number[];
}

/** For a damaged CFF glyph, opentype.js only prints a message and carries on. This turns the message into an error. */
function refusingToPrint<T>(action: () => T): T {
  const { log, warn, error } = console;
  const refuse = (message: string): never => {
    throw new Error(message);
  };
  Object.assign(console, { log: refuse, warn: refuse, error: refuse });
  try {
    return orDamaged(action);
  } finally {
    Object.assign(console, { log, warn, error });
  }
}

/** opentype.js's own toPathData gives NaN for a number just above a whole one. */
function pathData({ type, x1, y1, x2, y2, x, y }: PathCommand): string {
  return type + [x1, y1, x2, y2, x, y].flatMap((value) => (value === undefined ? [] : +value.toFixed(2))).join(' ');
}

/** A text's outlines at `size` pixels to the em, with no hints and no kerning. */
export function textOutline(bytes: Uint8Array, face: FaceInfo, text: string, size: number): TextOutline {
  return withinBounds(() => {
    const table = isSfnt(bytes) ? tablesOf(rangesOf(bytes), face.index) : undefined;
    const shapes = table?.('CFF ') ? ['CFF '] : ['loca', 'glyf'];
    if (!table || !shapes.every((tag) => table(tag)?.length))
      throw new InputError('this font has no TrueType or CFF outlines', 'use a scalable .ttf or .otf font');
    const variations = face.instance ? ['fvar', 'gvar', 'avar', 'HVAR'] : [];
    const tables = Object.fromEntries(
      ['head', 'hhea', 'maxp', 'hmtx', ...shapes, ...variations].map((tag) => [tag, table(tag)]),
    );
    const codePoints = [...text].map((character) => character.codePointAt(0) ?? 0);
    const glyphs = glyphsOfCharacters(table, codePoints);
    let [path, advance] = ['', 0];
    refusingToPrint(() => {
      const font = parseTables(tables);
      const style = face.instance && font.tables.fvar.instances[face.instance - 1];
      for (const index of codePoints.flatMap((codePoint) => glyphs.get(codePoint) ?? [])) {
        const plain = font.glyphs.get(index);
        const glyph = style ? font.variation.getTransform(plain, style.coordinates) : plain;
        // opentype.js forgets the scale of a glyph that it has transformed.
        glyph.path.unitsPerEm = font.unitsPerEm;
        path += glyph.getPath(advance, 0, size).commands.map(pathData).join('');
        advance += (glyph.advanceWidth * size) / font.unitsPerEm;
      }
    });
    if (!Number.isFinite(advance) || path.includes('NaN')) throw unreadableFont('it is damaged');
    return { path, advance, missing: codePoints.filter((codePoint) => !glyphs.has(codePoint)) };
  });
}
