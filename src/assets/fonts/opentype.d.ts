// opentype.js ships no types. These are the parts that we use.
declare module 'opentype.js' {
  export interface Point {
    x: number;
    y: number;
    onCurve: boolean;
    lastPointOfContour: boolean;
  }

  export interface Component {
    glyphIndex: number;
    dx: number;
    dy: number;
    xScale: number;
    yScale: number;
    scale01: number;
    scale10: number;
  }

  export type PathCommand =
    | { type: 'M' | 'L'; x: number; y: number }
    | { type: 'Q'; x: number; y: number; x1: number; y1: number }
    | { type: 'C'; x: number; y: number; x1: number; y1: number; x2: number; y2: number }
    | { type: 'Z' };

  export interface Hintable {
    advanceWidth: number;
    points?: Point[];
    instructions?: number[];
  }

  export interface Glyph extends Hintable {
    /** Reading this parses the glyph. */
    path: { commands: PathCommand[] };
    components?: Component[];
  }

  export interface Font {
    unitsPerEm: number;
    glyphs: { get(index: number): Glyph };
    tables: { cvt?: number[] };
    hinting: {
      exec(glyph: Hintable, pixelsPerEm: number): Point[] | undefined;
    } | null;
  }

  export function parse(file: ArrayBuffer, options: { lowMemory: boolean }): Font;
}
