import { type Box, blankPicture, copyPixels, type Picture, type Size } from '../../../formats/picture.js';
import { asBuffer, concat, requireBytes } from '../../../support/bytes.js';
import { InputError } from '../../../support/errors.js';
import { checkPixels } from '../../../support/limits.js';
import { fitsLimits, frameDelay, standingStill } from './animation.js';
import { rgbaPixels, withSharp } from './sharp.js';

/** Each chunk's type, and its body as a view into the file. */
function* eachPngChunk(bytes: Uint8Array): Generator<[string, Buffer]> {
  const file = asBuffer(bytes);
  for (let at = 8, type = ''; type !== 'IEND'; ) {
    requireBytes(bytes, at, 12);
    const length = file.readUInt32BE(at);
    requireBytes(bytes, at, length + 12);
    type = file.toString('latin1', at + 4, at + 8);
    yield [type, file.subarray(at + 8, at + 8 + length)];
    at += length + 12;
  }
}

/** The body of each chunk type's first chunk. */
export function pngChunks(bytes: Uint8Array): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  for (const [type, body] of eachPngChunk(bytes)) if (!chunks.has(type)) chunks.set(type, body);
  if (chunks.get('IHDR')?.length !== 13) throw new InputError('the PNG has no header chunk', 'export the file again');
  return chunks;
}

/** Reads the size from the header, which is always the first chunk. */
function pngSize(bytes: Uint8Array): Size {
  requireBytes(bytes, 16, 8);
  return { width: asBuffer(bytes).readUInt32BE(16), height: asBuffer(bytes).readUInt32BE(20) };
}

// zlib has this only from Node 20.15 on.
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

export function pngChunk(type: string, body: Uint8Array): Uint8Array {
  const chunk = Buffer.alloc(body.length + 12);
  chunk.writeUInt32BE(body.length);
  chunk.write(type, 4, 'latin1');
  chunk.set(body, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), body.length + 8);
  return chunk;
}

/** sharp drops palettes. In this copy of the PNG each colour equals its index, so decoding it gives the indexes. */
function withCountingPalette(bytes: Uint8Array, palette: Uint8Array): Uint8Array {
  const copy = Buffer.from(bytes);
  const counting = palette.map((_, i) => i / 3);
  // A chunk's length and type take the eight bytes before its body.
  copy.set(pngChunk('PLTE', counting), palette.byteOffset - bytes.byteOffset - 8);
  return copy;
}

function decodePngPixels(bytes: Uint8Array): Promise<Picture> {
  // Asking sharp for the size takes as long as decoding a small picture, so the size comes from the header.
  const { width, height } = pngSize(bytes);
  checkPixels(width, height);
  // autoOrient takes time even if there is nothing to rotate, and few PNGs have EXIF data.
  return withSharp(bytes, 'PNG', (open) => rgbaPixels(open({ autoOrient: asBuffer(bytes).includes('eXIf') })));
}

async function decodePalettePng(bytes: Uint8Array, colors: Buffer): Promise<Picture> {
  const palette = Array.from({ length: Math.floor(colors.length / 3) }, (_, index) => colors.readUIntBE(index * 3, 3));
  const { width, height, rgba } = await decodePngPixels(withCountingPalette(bytes, colors));
  const indexes = new Uint8Array(width * height);
  for (let i = 0; i < indexes.length; i++) {
    indexes[i] = rgba[i * 4];
    for (let channel = 0; channel < 3; channel++) rgba[i * 4 + channel] = colors[indexes[i] * 3 + channel];
  }
  return { width, height, rgba, indexed: { palette, indexes } };
}

async function decodeStillPng(bytes: Uint8Array, chunks = pngChunks(bytes)): Promise<Picture> {
  const [depth, colorType] = chunks.get('IHDR')?.subarray(8) ?? [];
  const colors = colorType === 3 ? chunks.get('PLTE') : undefined;
  const picture = await (colors ? decodePalettePng(bytes, colors) : decodePngPixels(bytes));
  const gamma = chunks.get('gAMA');
  return { ...picture, oneBit: depth === 1, gamma: gamma?.length === 4 ? gamma.readUInt32BE() / 1e5 : undefined };
}

const [TO_BACKGROUND, TO_PREVIOUS] = [1, 2];
const SIGNATURE_BYTES = 8;

interface Patch extends Box {
  milliseconds: number;
  disposal: number;
  blends: boolean;
  data: Uint8Array[];
}

function patchOf(control: Buffer): Patch {
  requireBytes(control, 0, 26);
  const [width, height, x, y] = [4, 8, 12, 16].map((at) => control.readUInt32BE(at));
  const milliseconds = (1000 * control.readUInt16BE(20)) / (control.readUInt16BE(22) || 100);
  return { width, height, x, y, milliseconds, disposal: control[24], blends: control[25] === 1, data: [] };
}

/** The frames of an animated PNG. Data before the first fcTL chunk is a fallback picture, and is not a frame. */
function patchesOf(bytes: Uint8Array): Patch[] {
  const patches: Patch[] = [];
  for (const [type, body] of eachPngChunk(bytes)) {
    if (type === 'fcTL') patches.push(patchOf(body));
    else if (type === 'IDAT' || type === 'fdAT') patches.at(-1)?.data.push(body.subarray(type === 'fdAT' ? 4 : 0));
  }
  return patches;
}

/** sharp cannot read animated PNGs, so each frame is wrapped as a PNG file of its own. */
function asPng(bytes: Uint8Array, chunks: Map<string, Buffer>, { width, height, data }: Patch): Uint8Array {
  const header = Buffer.from(chunks.get('IHDR') ?? []);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const shared = [...chunks].filter(([type]) => ['gAMA', 'PLTE', 'tRNS'].includes(type));
  return concat([
    bytes.subarray(0, SIGNATURE_BYTES),
    pngChunk('IHDR', header),
    ...shared.map(([type, body]) => pngChunk(type, body)),
    pngChunk('IDAT', concat(data)),
    pngChunk('IEND', concat([])),
  ]);
}

function paint(canvas: Picture, source: Picture, { x, y, width, height, blends }: Patch): void {
  for (let from = 0; from < width * height; from++) {
    const to = (y + Math.floor(from / width)) * canvas.width + x + (from % width);
    const over = source.rgba[from * 4 + 3];
    if (blends && over === 0) continue;
    const under = blends ? (canvas.rgba[to * 4 + 3] * (255 - over)) / 255 : 0;
    for (let channel = 0; channel < 3; channel++) {
      const [own, behind] = [source.rgba[from * 4 + channel], canvas.rgba[to * 4 + channel]];
      canvas.rgba[to * 4 + channel] = under ? Math.round((own * over + behind * under) / (over + under)) : own;
    }
    canvas.rgba[to * 4 + 3] = Math.round(over + under);
    if (canvas.indexed && source.indexed) canvas.indexed.indexes[to] = source.indexed.indexes[from];
  }
}

/** Whole frames, as a browser would show them. */
export async function decodePngFrames(bytes: Uint8Array, wanted: number): Promise<Picture[]> {
  const chunks = pngChunks(bytes);
  const patches = wanted > 1 && chunks.has('acTL') ? patchesOf(bytes).slice(0, wanted) : [];
  if (patches.length < 2) return [await decodeStillPng(bytes, chunks)];
  const { width, height } = pngSize(bytes);
  if (!fitsLimits({ width, height }, patches.length))
    return [standingStill(await decodeStillPng(bytes), patches.length)];
  const frames: Picture[] = [];
  let background = blankPicture(width, height);
  for (const patch of patches) {
    if (patch.x + patch.width > width || patch.y + patch.height > height)
      throw new InputError(`frame ${frames.length + 1} lies outside the picture`, 'export the file again');
    const source = await decodeStillPng(asPng(bytes, chunks, patch));
    const indexes = background.indexed?.indexes.slice() ?? new Uint8Array(width * height);
    const indexed = source.indexed && { ...source.indexed, indexes };
    const rgba = background.rgba.slice();
    const frame = { ...source, ...frameDelay(patch.milliseconds), width, height, rgba, indexed };
    paint(frame, source, patch);
    frames.push(frame);
    if (patch.disposal !== TO_PREVIOUS) background = { ...frame, rgba: frame.rgba.slice() };
    if (patch.disposal === TO_BACKGROUND)
      copyPixels(blankPicture(patch.width, patch.height), { ...patch, x: 0, y: 0 }, background, patch.x, patch.y);
  }
  return frames;
}
