import {
  type Component,
  type Font,
  type Glyph,
  type PathCommand,
  type Point,
  parse,
} from 'opentype.js/dist/opentype.mjs';
import { extractFace, type FaceInfo } from './sfnt.js';

/** In pixels, with y pointing up from the baseline. */
export interface Outline {
  commands: PathCommand[];
  advance: number;
}

interface Hinted {
  points: Point[];
  advance: number;
}

const COMPONENT_DEPTH = 8;

/** opentype.js reports hinting errors on the console, and goes on without hints, as we do. */
function silently<T>(action: () => T): T {
  const { log, warn } = console;
  console.log = console.warn = (): void => {};
  try {
    return action();
  } finally {
    Object.assign(console, { log, warn });
  }
}

/** Hints are written for arithmetic in 1/64 pixel, where 17.496 is 17.5 and rounds up. opentype.js uses floats. */
function onGrid(value: number, scale: number): number {
  return (Math.sign(value) * (Math.round(Math.abs(value) * scale * 64) + 1e-6)) / 64 / scale;
}

function scaled(commands: PathCommand[], scale: number): PathCommand[] {
  return commands.map(
    (command) =>
      Object.fromEntries(
        Object.entries(command).map(([key, value]) => [key, typeof value === 'number' ? value * scale : value]),
      ) as PathCommand,
  );
}

/** One face of a TrueType or OpenType file. */
export class OutlineFont {
  private readonly font: Font;
  private readonly controlValues: number[];
  private hintedSize = 0;

  constructor(bytes: Uint8Array, face: FaceInfo) {
    this.font = silently(() => parse(extractFace(bytes, face), { lowMemory: true }));
    this.controlValues = this.font.tables.cvt ?? [];
  }

  /** 0 if the font lacks the character. */
  glyphIndex(codePoint: number): number {
    return this.font.tables.cmap.glyphIndexMap[codePoint] ?? 0;
  }

  /** The lowest and highest point, unhinted, as shares of the em. */
  extent(index: number): [number, number] {
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (const command of this.font.glyphs.get(index).path.commands) {
      if (command.type === 'Z') continue;
      low = Math.min(low, command.y);
      high = Math.max(high, command.y);
    }
    return [low / this.font.unitsPerEm, high / this.font.unitsPerEm];
  }

  outline(index: number, pixelsPerEm: number): Outline {
    const glyph = this.font.glyphs.get(index);
    const scale = pixelsPerEm / this.font.unitsPerEm;
    if (this.hintedSize !== pixelsPerEm) this.font.tables.cvt = this.controlValues.map((value) => onGrid(value, scale));
    this.hintedSize = pixelsPerEm;
    const hinted = silently(() => this.hint(glyph, pixelsPerEm, 0));
    if (hinted && this.font.hinting)
      return { commands: this.font.hinting.getCommands(hinted.points), advance: hinted.advance };
    return { commands: scaled(glyph.path.commands, scale), advance: Math.round(glyph.advanceWidth * scale) };
  }

  /**
   * A glyph's program moves two phantom points behind the last real one to set its advance. opentype.js
   * throws them away, so we add them as real points. For the same reason we put composites together here.
   */
  private hint(glyph: Glyph, pixelsPerEm: number, depth: number): Hinted | undefined {
    if (!this.font.hinting || !glyph.path || depth > COMPONENT_DEPTH) return undefined;
    const scale = pixelsPerEm / this.font.unitsPerEm;
    const own = glyph.components ? [] : (glyph.points ?? []);
    let points = own.map((point) => ({ ...point, x: onGrid(point.x, scale), y: onGrid(point.y, scale) }));
    let advance = Math.round(onGrid(glyph.advanceWidth, scale) * scale);
    for (const component of glyph.components ?? []) {
      const part = this.font.glyphs.get(component.glyphIndex);
      const hinted = this.hint(part, pixelsPerEm, depth + 1);
      if (!hinted) return undefined;
      // An accented letter is as wide as its hinted base.
      if (points.length === 0 && part.advanceWidth === glyph.advanceWidth) advance = hinted.advance;
      points = points.concat(hinted.points.map((point) => placed(point, component, scale)));
    }
    const phantoms = [0, advance / scale].map((x) => ({ x, y: 0, onCurve: true, lastPointOfContour: true }));
    const { advanceWidth, instructions } = glyph;
    const result = this.font.hinting.exec(
      { advanceWidth, instructions, points: [...points, ...phantoms] },
      pixelsPerEm,
    );
    if (!result?.every(({ x, y }) => Math.abs(x) + Math.abs(y) < 16 * pixelsPerEm)) return undefined;
    const [origin, end] = result.splice(-2).map(({ x }) => Math.round(x));
    for (const point of result) point.x -= origin;
    return { points: result, advance: end - origin };
  }
}

/** A hinted point of a component, back in font units and moved by whole pixels. */
function placed({ x, y, onCurve, lastPointOfContour }: Point, component: Component, scale: number): Point {
  return {
    x: (x * component.xScale + y * component.scale10 + Math.round(component.dx * scale)) / scale,
    y: (x * component.scale01 + y * component.yScale + Math.round(component.dy * scale)) / scale,
    onCurve,
    lastPointOfContour,
  };
}
