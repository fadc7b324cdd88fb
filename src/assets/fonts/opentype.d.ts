// opentype.js ships no types. These are the parts that we use.
declare module 'opentype.js' {
  export interface PathCommand extends Partial<Record<'x1' | 'y1' | 'x2' | 'y2' | 'x' | 'y', number>> {
    type: 'M' | 'L' | 'Q' | 'C' | 'Z';
  }

  export interface Glyph {
    advanceWidth: number;
    path: { unitsPerEm: number };
    getPath(x: number, y: number, size: number): { commands: PathCommand[] };
  }

  export interface Axis {
    tag: string;
    minValue: number;
    defaultValue: number;
    maxValue: number;
  }

  export interface Instance {
    /** By language. */
    name?: Record<string, string>;
    /** By the tag of the axis. */
    coordinates: Record<string, number | undefined>;
  }

  export interface Font {
    unitsPerEm: number;
    /** By platform, then by kind, then by language. */
    names: Record<string, Record<string, Record<string, string> | undefined>>;
    tables: {
      cmap: { glyphIndexMap: Record<number, number | undefined> };
      head: { macStyle: number };
      os2?: { usWeightClass: number };
      fvar: { axes: Axis[]; instances: Instance[] };
    };
    variation: { getTransform(glyph: Glyph, coordinates: Instance['coordinates']): Glyph };
    glyphs: { get(index: number): Glyph };
  }

  export function parse(file: ArrayBuffer, options: { lowMemory: boolean }): Font;
}
