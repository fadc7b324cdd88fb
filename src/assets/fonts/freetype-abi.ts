import { requirePackage } from '../../package.js';

/** FreeType's C functions, as WebAssembly. Pointers are offsets into the heap, and 0 is success. */
export interface FreeType {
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
export function startFreeType(): Promise<FreeType> {
  const start = requirePackage<(options: object) => Promise<FreeType>>('lv_font_conv/lib/freetype/build/ft_render.js');
  return start({ printErr: (): void => {} });
}

/** The build defines it in the command line's bundles alone. */
declare const IS_COMMAND_LINE: true | undefined;

/**
 * A font is drawn long before V8 has optimised FreeType, and Node would wait for that work before it exits.
 * V8's flags hold for the whole process and cannot be read back, so the library leaves them alone.
 */
export async function withoutOptimising<T>(action: () => Promise<T>): Promise<T> {
  if (typeof IS_COMMAND_LINE === 'undefined') return action();
  const { setFlagsFromString } = requirePackage<typeof import('node:v8')>('node:v8');
  setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  try {
    return await action();
  } finally {
    setFlagsFromString('--wasm-dynamic-tiering --wasm-tier-up');
  }
}

// Byte offsets in the public structures of freetype.h, with pointers and longs of 32 bits.
export const FACE = {
  flags: 8,
  glyphCount: 16,
  sizeCount: 28,
  sizes: 32,
  unitsPerEm: 68,
  slot: 84,
  size: 88,
};
export const BITMAP_SIZE = { pixelsPerEm: 12, bytes: 16 };
export const SIZE = { ascender: 24, descender: 28 };
export const SLOT = {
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
};

export const FORMAT_OUTLINE = Buffer.from('outl').readInt32BE();
export const FACE_FLAG_SCALABLE = 1;
export const LOAD_NO_SCALE = 1;
export const LOAD_NO_AUTOHINT = 1 << 15;
export const RENDER_MODE_MONO = 2;
export const LOAD_TARGET_MONO = RENDER_MODE_MONO << 16;
/** By FT_Pixel_Mode: monochrome, and three depths of grey. */
export const BITS_A_PIXEL: Record<number, number | undefined> = { 1: 1, 2: 8, 3: 2, 4: 4 };
