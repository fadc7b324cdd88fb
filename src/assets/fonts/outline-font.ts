import type { Component, Font, Glyph, PathCommand, Point } from 'opentype.js';
import { requirePackage } from '../../package.js';
import { characterMap } from './cmap.js';
import type { Shape } from './flatten.js';
import { extractFace, type FaceInfo } from './sfnt.js';

/** In pixels, from the baseline. */
export type Outline = Shape & { advance: number };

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
  private readonly controlValues: number[];
  private hintedSize = 0;
  /** Accented letters share their parts. */
  private readonly hinted = new Map<Glyph, Hinted | undefined>();

  private constructor(
    private readonly font: Font,
    /** 0 if the font lacks the character. */
    readonly glyphIndex: (codePoint: number) => number,
  ) {
    this.controlValues = font.tables.cvt ?? [];
  }

  static async open(bytes: Uint8Array, face: FaceInfo): Promise<OutlineFont> {
    const { parse } = requirePackage<typeof import('opentype.js')>('opentype.js');
    const { file, cmap } = extractFace(bytes, face);
    return new OutlineFont(
      silently(() => parse(file, { lowMemory: true })),
      characterMap(cmap),
    );
  }

  /** The lowest and highest point, unhinted, as shares of the em. */
  extent(index: number): [number, number] {
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    const glyph = this.font.glyphs.get(index);
    for (const point of glyph.points ?? glyph.path.commands) {
      if (!('y' in point)) continue;
      low = Math.min(low, point.y);
      high = Math.max(high, point.y);
    }
    return [low / this.font.unitsPerEm, high / this.font.unitsPerEm];
  }

  outline(index: number, pixelsPerEm: number): Outline {
    const glyph = this.font.glyphs.get(index);
    const scale = pixelsPerEm / this.font.unitsPerEm;
    if (this.hintedSize !== pixelsPerEm) {
      this.hintedSize = pixelsPerEm;
      this.hinted.clear();
      this.font.tables.cvt = this.controlValues.map((value) => onGrid(value, scale));
    }
    const hinted = silently(() => this.hintOnce(glyph, pixelsPerEm, 0));
    return hinted ?? { commands: scaled(glyph.path.commands, scale), advance: Math.round(glyph.advanceWidth * scale) };
  }

  private hintOnce(glyph: Glyph, pixelsPerEm: number, depth: number): Hinted | undefined {
    if (!this.hinted.has(glyph)) this.hinted.set(glyph, this.hint(glyph, pixelsPerEm, depth));
    return this.hinted.get(glyph);
  }

  /**
   * A glyph's program moves two phantom points behind the last real one to set its advance. opentype.js
   * throws them away, so we add them as real points. For the same reason we put composites together here.
   */
  private hint(glyph: Glyph, pixelsPerEm: number, depth: number): Hinted | undefined {
    if (!this.font.hinting || !glyph.path || depth > COMPONENT_DEPTH) return undefined;
    const scale = pixelsPerEm / this.font.unitsPerEm;
    const own = glyph.components ? [] : (glyph.points ?? []);
    let points = own.map((point) => pointAt(onGrid(point.x, scale), onGrid(point.y, scale), point));
    let advance = Math.round(onGrid(glyph.advanceWidth, scale) * scale);
    for (const component of glyph.components ?? []) {
      const part = this.font.glyphs.get(component.glyphIndex);
      const hinted = this.hintOnce(part, pixelsPerEm, depth + 1);
      if (!hinted) return undefined;
      // An accented letter is as wide as its hinted base.
      if (points.length === 0 && part.advanceWidth === glyph.advanceWidth) advance = hinted.advance;
      points = points.concat(hinted.points.map((point) => placed(point, component, scale)));
    }
    if (!glyph.instructions?.length)
      return { points: points.map((point) => pointAt(point.x * scale, point.y * scale, point)), advance };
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

function pointAt(x: number, y: number, like: Point): Point {
  return { x, y, onCurve: like.onCurve, lastPointOfContour: like.lastPointOfContour };
}

/** A hinted point of a component, back in font units and moved by whole pixels. */
function placed(point: Point, component: Component, scale: number): Point {
  const x = point.x * component.xScale + point.y * component.scale10 + Math.round(component.dx * scale);
  const y = point.x * component.scale01 + point.y * component.yScale + Math.round(component.dy * scale);
  return pointAt(x / scale, y / scale, point);
}
