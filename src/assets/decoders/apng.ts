import { concat, requireBytes } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import type { Picture } from '../picture.js';
import { type Box, blankPicture, copyPixels } from '../pixels/geometry.js';
import { fitsLimits, standingStill, timed } from '../timing.js';
import { eachPngChunk, pngChunk, pngChunks, pngSize } from './png-chunks.js';
import { decodeWithSharp } from './sharp.js';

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

/** Data before the first frame control is a still picture for other programs, and no frame. */
function patchesOf(bytes: Uint8Array): Patch[] {
  const patches: Patch[] = [];
  for (const [type, body] of eachPngChunk(bytes)) {
    if (type === 'fcTL') patches.push(patchOf(body));
    else if (type === 'IDAT' || type === 'fdAT') patches.at(-1)?.data.push(body.subarray(type === 'fdAT' ? 4 : 0));
  }
  return patches;
}

/** sharp reads no APNG, so each patch goes to it as a PNG of its own. */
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
  if (wanted < 2) return [await decodeWithSharp(bytes, 'PNG')];
  const chunks = pngChunks(bytes);
  const patches = chunks.has('acTL') ? patchesOf(bytes).slice(0, wanted) : [];
  if (patches.length < 2) return [await decodeWithSharp(bytes, 'PNG')];
  const { width, height } = pngSize(bytes);
  if (!fitsLimits({ width, height }, patches.length))
    return [standingStill(await decodeWithSharp(bytes, 'PNG'), patches.length)];
  const frames: Picture[] = [];
  let background = blankPicture(width, height);
  for (const patch of patches) {
    if (patch.x + patch.width > width || patch.y + patch.height > height)
      throw new InputError(`frame ${frames.length + 1} lies outside the picture`, 'export the file again');
    const source = await decodeWithSharp(asPng(bytes, chunks, patch), 'PNG');
    const indexes = background.indexed?.indexes.slice() ?? new Uint8Array(width * height);
    const indexed = source.indexed && { ...source.indexed, indexes };
    const frame = { ...source, ...timed(patch.milliseconds), width, height, rgba: background.rgba.slice(), indexed };
    paint(frame, source, patch);
    frames.push(frame);
    if (patch.disposal !== TO_PREVIOUS) background = { ...frame, rgba: frame.rgba.slice() };
    if (patch.disposal === TO_BACKGROUND)
      copyPixels(blankPicture(patch.width, patch.height), { ...patch, x: 0, y: 0 }, background, patch.x, patch.y);
  }
  return frames;
}
