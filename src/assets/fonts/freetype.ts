import { requirePackage } from '../../package.js';
import { hex } from '../../support/bytes.js';
import { LIMITS } from '../../support/limits.js';
import { range } from '../../support/numbers.js';
import { glyphsOfCharacters } from './character-map.js';
import { type Drawn, type GlyphSource, type Ink, type Reach, slanted, trimmed } from './glyphs.js';
import { unreadableFont } from './opentype-reader.js';
import { type ReadTable, rangesOf, tablesOf, withinBounds } from './sfnt.js';

/** FreeType's C functions, as WebAssembly. Pointers are offsets into the heap, and 0 is success. */
interface FreeType {
  /** These views are replaced when the heap grows. */
  HEAPU8: Uint8Array;
  HEAP32: Int32Array;
  _malloc(bytes: number): number;
  _FT_Init_FreeType(libraryOut: number): number;
  _FT_New_Memory_Face(library: number, file: number, length: number, index: number, faceOut: number): number;
  _FT_Set_Pixel_Sizes(face: number, width: number, height: number): number;
  _FT_Load_Glyph(face: number, glyph: number, flags: number): number;
  _FT_Render_Glyph(slot: number, mode: number): number;
}

/** Each call gives a heap of its own, so that a damaged font cannot affect the next. */
function startFreeType(): Promise<FreeType> {
  const start = requirePackage<(options: object) => Promise<FreeType>>('lv_font_conv/lib/freetype/build/ft_render.js');
  return start({ printErr: (): void => {} });
}

// Byte offsets in the public structures of freetype.h, with pointers and longs of 32 bits.
const FACE = { flags: 8, glyphCount: 16, sizeCount: 28, sizes: 32, unitsPerEm: 68, slot: 84, size: 88 };
const BITMAP_SIZE = { pixelsPerEm: 12, bytes: 16 };
const SIZE = { ascender: 24, descender: 28 };
const SLOT = {
  width: 24,
  height: 28,
  bearingY: 36,
  advance: 64,
  format: 72,
  rows: 76,
  columns: 80,
  pitch: 84,
  buffer: 88,
  pixelMode: 94,
  left: 100,
  top: 104,
  pointCount: 110,
  points: 112,
  outlineFlags: 124,
};

const FORMAT_OUTLINE = Buffer.from('outl').readInt32BE();
const FACE_FLAG_SCALABLE = 1;
const LOAD_NO_SCALE = 1;
const LOAD_NO_AUTOHINT = 1 << 15;
const RENDER_MODE_MONO = 2;
const LOAD_TARGET_MONO = RENDER_MODE_MONO << 16;
const OUTLINE_IGNORE_DROPOUTS = 0x08;
const OUTLINE_SMART_DROPOUTS = 0x10;
const OUTLINE_INCLUDE_STUBS = 0x20;
/** By FT_Pixel_Mode: monochrome, and three depths of grey. */
const BITS_PER_PIXEL: Record<number, number | undefined> = { 1: 1, 2: 8, 3: 2, 4: 4 };

const MAX_GLYPH_SIZE = 8 * LIMITS.fontHeight;
/** An outline with fewer points has no area. Some blank glyphs have one or two points, to mark their bounds. */
const MIN_POINTS = 3;

/** Strokes merge only in signs of at most this many rows. */
const MERGED_ROWS = 4;
/** How far such a sign may move up or down, in 1/64 pixel. The smallest step comes first. */
const RISES = [16, -16, 32, -32];

function hasBlankRow({ width, height, pixels }: Ink): boolean {
  return range(0, height - 1).some((y) => !pixels.subarray(y * width, (y + 1) * width).includes(1));
}

function check(status: number, failure: string): void {
  if (status !== 0) throw unreadableFont(`${failure} (FreeType error $${hex(status)})`);
}

/** FreeType measures in 1/64 pixel. */
const toPixels = (value: number): number => Math.round(value / 64);

/** Where the maxp table states the length of the longest hinting program of any glyph. */
const LONGEST_HINTS_AT = 26;

/** TrueType outlines have a loca table, and their hints call the functions in the fpgm table. */
function isUnhintedTrueType(table: ReadTable): boolean {
  if (!table('loca')?.length) return false;
  return !table('fpgm')?.length || table('maxp')?.readUInt16BE(LONGEST_HINTS_AT) === 0;
}

/** One face of a TrueType, OpenType, OTB or WOFF file, hinted and rasterised by FreeType. */
export class FreeTypeFace implements GlyphSource {
  readonly bitmapSizes: number[];
  private readonly slot: number;
  private size = 0;

  private constructor(
    private readonly freeType: FreeType,
    private readonly face: number,
    private readonly characterMap: ReadonlyMap<number, number>,
    private readonly isUnhinted: boolean,
  ) {
    this.slot = this.long(face + FACE.slot);
    this.bitmapSizes = range(0, this.long(face + FACE.sizeCount) - 1).map((i) =>
      toPixels(this.long(this.long(face + FACE.sizes) + i * BITMAP_SIZE.bytes + BITMAP_SIZE.pixelsPerEm)),
    );
  }

  /** Opens a face. `glyphOf` will only find the characters in `codePoints`. */
  static async open(
    bytes: Uint8Array,
    index: number,
    codePoints: readonly number[],
    instance = 0,
  ): Promise<FreeTypeFace> {
    const table = withinBounds(() => tablesOf(rangesOf(bytes), index));
    const characterMap = withinBounds(() => glyphsOfCharacters(table, codePoints));
    const isUnhinted = withinBounds(() => isUnhintedTrueType(table));
    const freeType = await startFreeType();
    const [result, file] = [freeType._malloc(4), freeType._malloc(bytes.length)];
    if (!file) throw unreadableFont('it is too large');
    freeType.HEAPU8.set(bytes, file);
    check(freeType._FT_Init_FreeType(result), 'there is no memory left');
    const library = freeType.HEAP32[result >> 2];
    const faceIndex = (instance << 16) | index;
    check(freeType._FT_New_Memory_Face(library, file, bytes.length, faceIndex, result), 'it is damaged or cut short');
    return new FreeTypeFace(freeType, freeType.HEAP32[result >> 2], characterMap, isUnhinted);
  }

  glyphOf(codePoint: number): number | undefined {
    const glyph = this.characterMap.get(codePoint);
    // A font that was cut down to a subset may still have the character map of the whole font.
    return glyph && glyph < this.long(this.face + FACE.glyphCount) ? glyph : undefined;
  }

  outlineReach(glyph: number): Reach | undefined {
    if (!(this.long(this.face + FACE.flags) & FACE_FLAG_SCALABLE)) return undefined;
    this.load(glyph, LOAD_NO_SCALE);
    if (this.short(this.slot + SLOT.pointCount) < MIN_POINTS) return undefined;
    const em = this.short(this.face + FACE.unitsPerEm);
    const top = this.long(this.slot + SLOT.bearingY);
    return { above: top / em, below: (this.long(this.slot + SLOT.height) - top) / em };
  }

  lineAt(size: number): Reach {
    this.setSize(size);
    const metrics = this.long(this.face + FACE.size);
    return {
      above: toPixels(this.long(metrics + SIZE.ascender)),
      below: -toPixels(this.long(metrics + SIZE.descender)),
    };
  }

  /**
   * Without hints, the two bars of a small = can land in neighbouring rows and merge. Such a sign does not stand on the
   * baseline, so it may move by a part of a pixel if that opens a gap.
   */
  draw(glyph: number, size: number, slant: number): Drawn {
    const plain = this.drawRaised(glyph, size, slant, 0);
    const { ink } = plain;
    if (!this.isUnhinted || !ink || ink.top <= ink.height || ink.height > MERGED_ROWS || hasBlankRow(ink)) return plain;
    for (const rise of RISES) {
      const raised = this.drawRaised(glyph, size, slant, rise);
      if (raised.ink && hasBlankRow(raised.ink)) return raised;
    }
    return plain;
  }

  private drawRaised(glyph: number, size: number, slant: number, rise: number): Drawn {
    const { slot } = this;
    this.setSize(size);
    // Automatic hinting would change a font's widths, and give segment digits uneven strokes.
    this.load(glyph, LOAD_TARGET_MONO | LOAD_NO_AUTOHINT);
    const advance = toPixels(this.long(slot + SLOT.advance));
    const longestSide = toPixels(Math.max(this.long(slot + SLOT.width), this.long(slot + SLOT.height)));
    if (Math.max(advance, longestSide) > MAX_GLYPH_SIZE) throw unreadableFont(`glyph ${glyph} is far too large`);
    if (this.long(slot + SLOT.format) !== FORMAT_OUTLINE) {
      const ink = this.bitmap();
      return { ink: ink && slanted(ink, slant), advance };
    }
    if (this.short(slot + SLOT.pointCount) < MIN_POINTS) return { advance };
    if (slant !== 0 || rise !== 0) this.moveOutline(slant, rise);
    if (this.isUnhinted) this.keepThinStrokes();
    check(this.freeType._FT_Render_Glyph(slot, RENDER_MODE_MONO), `glyph ${glyph} cannot be drawn`);
    return { ink: this.bitmap() ?? this.dot(), advance };
  }

  private long(address: number): number {
    return this.freeType.HEAP32[address >> 2];
  }

  private short(address: number): number {
    return this.freeType.HEAPU8[address] | (this.freeType.HEAPU8[address + 1] << 8);
  }

  private setSize(size: number): void {
    if (size !== this.size) check(this.freeType._FT_Set_Pixel_Sizes(this.face, 0, size), `its size ${size} is damaged`);
    this.size = size;
  }

  private load(glyph: number, flags: number): void {
    check(this.freeType._FT_Load_Glyph(this.face, glyph, flags), `glyph ${glyph} is damaged or in colour`);
  }

  /**
   * A stroke that is thinner than a pixel can fall between the pixel centres. A font's hints switch on FreeType's
   * "dropout control", which draws such a stroke anyway. For a font without hints, we have to switch it on.
   */
  private keepThinStrokes(): void {
    const flags = (this.slot + SLOT.outlineFlags) >> 2;
    this.freeType.HEAP32[flags] &= ~OUTLINE_IGNORE_DROPOUTS;
    this.freeType.HEAP32[flags] |= OUTLINE_SMART_DROPOUTS | OUTLINE_INCLUDE_STUBS;
  }

  private moveOutline(slant: number, rise: number): void {
    const first = this.long(this.slot + SLOT.points) >> 2;
    const points = this.freeType.HEAP32.subarray(first, first + 2 * this.short(this.slot + SLOT.pointCount));
    for (let i = 0; i < points.length; i += 2) {
      points[i] = Math.round(points[i] + points[i + 1] * slant);
      points[i + 1] += rise;
    }
  }

  /** A single pixel, for an outline so small that it falls between the pixel centres. */
  private dot(): Ink {
    const left = this.long(this.slot + SLOT.left) + (this.long(this.slot + SLOT.columns) >> 1);
    const top = this.long(this.slot + SLOT.top) - (this.long(this.slot + SLOT.rows) >> 1);
    return { width: 1, height: 1, pixels: Uint8Array.of(1), left, top };
  }

  /** The rendered glyph. In a grey bitmap, pixels that are at least half dark are set. */
  private bitmap(): Ink | undefined {
    const { slot } = this;
    const heap = this.freeType.HEAPU8;
    const width = this.long(slot + SLOT.columns);
    const height = this.long(slot + SLOT.rows);
    if (width === 0 || height === 0) return undefined;
    const bits = BITS_PER_PIXEL[heap[slot + SLOT.pixelMode]];
    if (!bits) throw unreadableFont('its glyphs are colour pictures');
    const pitch = this.long(slot + SLOT.pitch);
    const pixels = new Uint8Array(width * height);
    for (let y = 0, row = this.long(slot + SLOT.buffer); y < height; y++, row += pitch) {
      for (let x = 0, bit = 0; x < width; x++, bit += bits)
        pixels[y * width + x] = (heap[row + (bit >> 3)] >> (7 - (bit & 7))) & 1;
    }
    return trimmed({ width, height, pixels, left: this.long(slot + SLOT.left), top: this.long(slot + SLOT.top) });
  }
}
