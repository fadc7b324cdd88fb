// Builds an instrument, either from one picture for each position, or by turning a needle over a face.

import { assembleG16, type StoredFrame, storeFrame } from '../../formats/g16.js';
import { type Box, colorAt, type Picture, type Size, toRgb565 } from '../../formats/picture.js';
import { LIMITS } from '../../support/limits.js';
import { toWords } from '../pictures/dither.js';
import { findingsOnFaintParts } from '../pictures/faint.js';
import { decodeFrames } from '../pictures/files/decode.js';
import { sharpFormat } from '../pictures/files/sharp.js';
import { blendOnto, boundsOf, createRotator, fitWithin, SAMPLES, shrink } from '../pictures/geometry.js';
import {
  applyColorOptions,
  clearBelow,
  hasTransparency,
  type PictureOptions,
  prepareFrame,
} from '../pictures/options.js';
import { keyedPixel, keyedRaster, type WordFrame } from '../pictures/palette.js';
import { FileError, type FileFinding, type InputFile, type Sweep } from './job.js';

const KEY_COLOR = 0xafcb;

/** The pixels in `box`, with the key colour where they are transparent or the same as `behind`. */
function changedPixels({ width, rgba }: Picture, box: Box, behind: Uint32Array, alphaThreshold: number): Uint16Array {
  const pixels = new Uint16Array(box.width * box.height).fill(KEY_COLOR);
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let x = 0, pixel = (box.y + y) * width + box.x; x < box.width; x++, pixel++, i++) {
      if (rgba[pixel * 4 + 3] < alphaThreshold) continue;
      const word = toRgb565(colorAt(rgba, pixel));
      if (word !== behind[pixel]) pixels[i] = keyedPixel(word, KEY_COLOR);
    }
  }
  return pixels;
}

/**
 * Builds an I16. The first picture is the background. Each further picture is one position of the needle, and only its
 * pixels that differ from the background are stored. As with the vendor, nothing is dithered.
 */
export class InstrumentEncoder {
  private readonly background: WordFrame;
  private readonly positions: StoredFrame[] = [];

  constructor(
    background: Picture,
    private readonly options: PictureOptions,
  ) {
    const { width, height } = background;
    this.background = { width, height, words: toWords(background, false, options.alphaThreshold) };
  }

  get hasPositions(): boolean {
    return this.positions.length > 0;
  }

  /** Adds a position. It is compressed at once, while other threads decode the next pictures. */
  add(picture: Picture): void {
    const { alphaThreshold, rle } = this.options;
    const box = boundsOf(picture, alphaThreshold) ?? { x: 0, y: 0, width: 1, height: 1 };
    const pixels = changedPixels(picture, box, this.background.words, alphaThreshold);
    this.positions.push(storeFrame({ ...box, pixels }, 16, rle));
  }

  finish(centreX = this.background.width >> 1, centreY = this.background.height >> 1): Uint8Array {
    const dial = [centreX, centreY, 270, 270, 0, 0];
    // The vendor never compresses the background.
    const frames = [storeFrame(keyedRaster(this.background, KEY_COLOR), 16, 0), ...this.positions];
    return assembleG16({ bits: 16, palette: [], transparent: KEY_COLOR, first: 0, dial }, frames);
  }
}

/** The needle is the second of a job's files. */
const NEEDLE = 1;

function checkNeedle({ name }: InputFile, needle: Picture): void {
  if (!hasTransparency(needle, 255)) {
    const fix =
      'name the face first, and draw the needle on a transparent background, or on a background of one colour with MakeTransparent: 1';
    throw new FileError(NEEDLE, `${name} has no transparency, so as a needle it would hide the face`, fix);
  }
  if (!needle.rgba.some((value, i) => (i & 3) === 3 && value > 0))
    throw new FileError(NEEDLE, `${name} is completely transparent`, 'draw the needle in this picture, pointing up');
}

/** Warns if face and needle seem swapped. A round face has transparent corners, so it passes as a needle otherwise. */
function findingsOnOrder(face: Picture, needle: Picture, files: InputFile[]): FileFinding[] {
  let showsAnything = false;
  for (let alpha = 3; alpha < face.rgba.length; alpha += 4) {
    if (face.rgba[alpha] === 0) continue;
    if (needle.rgba[alpha] < 255) return [];
    showsAnything = true;
  }
  if (!showsAnything) return [];
  const message = `is the needle, but covers all of the face ${files[0].name}`;
  return [{ warning: 'hidden-face', message, fix: 'name the face first, then the needle', file: NEEDLE }];
}

/**
 * The needle at up to SAMPLES times the face's size. An SVG is drawn again at that size, to stay sharp when rotated.
 */
async function finestNeedle(
  file: InputFile,
  drawn: Picture,
  needle: Picture,
  face: Size,
  options: PictureOptions,
): Promise<Picture> {
  const fine = { width: face.width * SAMPLES, height: face.height * SAMPLES };
  if (drawn.width >= fine.width || drawn.height >= fine.height) return shrink(needle, fitWithin(needle, fine, false));
  // An SVG that relies on MakeTransparent is not drawn again, because the new drawing would be opaque.
  if (sharpFormat(file.bytes) !== 'SVG' || !hasTransparency(drawn, 255) || fine.width * fine.height > LIMITS.pixels)
    return needle;
  return (await decodeFrames(file.bytes, 1, { ...options, svgSize: fine }))[0];
}

/** An instrument from a face, and a needle that points up. */
export async function turnNeedle(
  files: InputFile[],
  pictures: Picture[],
  { from, to, positions, pivot }: Sweep,
  options: PictureOptions,
  findings: FileFinding[],
): Promise<Uint8Array> {
  const [canvas] = pictures;
  const centre = pivot ?? { x: canvas.width / 2, y: canvas.height / 2 };
  if (centre.x > canvas.width || centre.y > canvas.height) {
    const message = `the pivot ${centre.x}, ${centre.y} is outside ${files[0].name}, which is ${canvas.width}x${canvas.height}`;
    throw new FileError(
      0,
      message,
      'count x and y from the top left corner of the face, or leave them out to use its centre',
    );
  }
  const alphaThreshold = clearBelow(options);
  const keepingAlpha = { ...options, alphaThreshold };
  const [wholeFace, upright] = pictures.map((each) => applyColorOptions(each, keepingAlpha));
  checkNeedle(files[NEEDLE], upright);
  findings.push(...findingsOnOrder(wholeFace, upright, files));
  const face = prepareFrame(canvas, options);
  findings.push(...findingsOnFaintParts(face, alphaThreshold));
  const finest = await finestNeedle(files[NEEDLE], pictures[NEEDLE], upright, face, options);
  const turned = createRotator(finest, canvas, centre, face);
  const encoder = new InstrumentEncoder(face, keepingAlpha);
  for (let position = 0; position < positions; position++) {
    const needle = turned(from + ((to - from) * position) / (positions - 1));
    blendOnto(needle, face, alphaThreshold);
    encoder.add(needle);
  }
  return encoder.finish(
    Math.floor((centre.x * face.width) / canvas.width),
    Math.floor((centre.y * face.height) / canvas.height),
  );
}
