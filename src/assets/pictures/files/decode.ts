// Reads picture files. The format is recognised from a file's content, never from its name. sharp decodes PNG, JPEG,
// WebP, TIFF and SVG, and is loaded only when one of those is met.

import { decodeBlh, isBlh } from '../../../formats/blh.js';
import { g16Pictures, isG16, parseG16 } from '../../../formats/g16.js';
import { bitPicture, type Picture } from '../../../formats/picture.js';
import { hasText } from '../../../support/bytes.js';
import { InputError } from '../../../support/errors.js';
import { decodeBmp, isBmp } from './bmp.js';
import { decodeGif, isGif } from './gif.js';
import { decodePngFrames } from './png.js';
import { decodeWebpFrames, decodeWithSharp, sharpFormat } from './sharp.js';
import { decodeSvg, type SvgOptions } from './svg.js';
import { decodeTga, isTga } from './tga.js';

const SIGNATURES: [name: string, offset: number, text: string][] = [
  ['an ICO icon', 0, '\0\0\x01\0'],
  ['a CUR cursor', 0, '\0\0\x02\0'],
  ['an AVIF picture', 4, 'ftypavi'],
  ['a HEIC picture', 4, 'ftyphei'],
  ['a Photoshop file', 0, '8BPS'],
  ['a GIMP file', 0, 'gimp xcf'],
  ['a PDF', 0, '%PDF'],
  ['PostScript', 0, '%!PS'],
  ['a WMF drawing', 0, '\xd7\xcd\xc6\x9a'],
  ['an EMF drawing', 40, ' EMF'],
];

/** Names a picture format that edipc cannot read, for the error message. */
function foreignFormat(bytes: Uint8Array): string | undefined {
  return SIGNATURES.find(([, offset, text]) => hasText(bytes, offset, text))?.[0];
}

/** Decodes up to `wanted` frames of a picture file. */
export async function decodeFrames(
  bytes: Uint8Array,
  wanted = Number.POSITIVE_INFINITY,
  svg: SvgOptions = {},
): Promise<Picture[]> {
  if (isG16(bytes) || isG16(bytes, 'I16')) return g16Pictures(parseG16(bytes), wanted);
  if (isGif(bytes)) return decodeGif(bytes, wanted);
  const format = sharpFormat(bytes);
  if (format === 'PNG') return decodePngFrames(bytes, wanted);
  if (format === 'WebP') return decodeWebpFrames(bytes, wanted);
  if (format === 'SVG') return [await decodeSvg(bytes, svg)];
  if (format) return [await decodeWithSharp(bytes, format)];
  // A BLH of 66x77 pixels also starts with "BM", but it lacks the header length of a BMP.
  if (isBmp(bytes) && !(isBlh(bytes) && bytes[14] !== 40)) return [decodeBmp(bytes)];
  if (isBlh(bytes)) return [bitPicture(decodeBlh(bytes))];
  if (isTga(bytes)) return [await decodeTga(bytes)];
  const foreign = foreignFormat(bytes);
  const cause = foreign
    ? `this is ${foreign}, which edipc cannot read as a picture`
    : 'this is not a picture in a format that edipc knows';
  throw new InputError(
    bytes.length === 0 ? 'the file is empty' : cause,
    'use BMP, GIF, JPEG, PNG, TGA, TIFF, WebP, SVG, G16 or BLH',
  );
}

export async function decodePicture(bytes: Uint8Array): Promise<Picture> {
  return (await decodeFrames(bytes, 1))[0];
}

export function isPicture(bytes: Uint8Array): boolean {
  return [isG16, isGif, sharpFormat, isBmp, isBlh, isTga, foreignFormat].some((test) => test(bytes));
}
