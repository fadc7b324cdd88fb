import { InputError } from '../../support/errors.js';
import { decodeFrame, type Frame, type G16, type G16Header } from '../formats/g16.js';
import { fromRgb565, indexedPicture, type Picture, putColor } from '../picture.js';

export function framePicture({ bits, palette, transparent }: G16Header, frame: Frame): Picture {
  const { width, height, pixels, delay } = frame;
  if (bits === 16) {
    const rgba = new Uint8Array(width * height * 4);
    for (let i = 0; i < pixels.length; i++)
      putColor(rgba, i, fromRgb565(pixels[i]), pixels[i] === transparent ? 0 : 255);
    return { width, height, rgba, delay };
  }
  const colors = palette.length > 0 ? palette.map(fromRgb565) : [0xffffff, 0];
  const indexed = { palette: colors, indexes: new Uint8Array(pixels), transparentIndex: transparent };
  return { ...indexedPicture(width, height, indexed), delay, oneBit: bits === 1 };
}

export function g16Pictures(g16: G16, wanted: number): Picture[] {
  const entries = g16.entries.filter((entry) => entry !== undefined).slice(0, wanted);
  if (entries.length === 0) throw new InputError('the table holds no image', 'the data is damaged; make it again');
  return entries.map((entry) => framePicture(g16, decodeFrame(g16, entry)));
}
