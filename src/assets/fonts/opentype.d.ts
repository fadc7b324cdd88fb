// opentype.js ships no types. These are the parts that we use.
declare module 'opentype.js' {
  export type PathCommand =
    | { type: 'M' | 'L'; x: number; y: number }
    | { type: 'Q'; x: number; y: number; x1: number; y1: number }
    | { type: 'C'; x: number; y: number; x1: number; y1: number; x2: number; y2: number }
    | { type: 'Z' };

  export interface Glyph {
    advanceWidth: number;
    /** Reading this parses the glyph. */
    path: { commands: PathCommand[] };
  }

  export interface Font {
    unitsPerEm: number;
    glyphs: { get(index: number): Glyph };
  }

  export function parse(file: ArrayBuffer, options: { lowMemory: boolean }): Font;
}
