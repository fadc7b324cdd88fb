import { toRgb565 } from '../../../formats/picture.js';
import type { Behaviour } from '../behaviour.js';
import { INVERT, type Ink, KEEP } from '../common/surface.js';

const NO_CHANGE = 255;
const PRESET = [
  0x000000, 0x000000, 0x0000ff, 0xff0000, 0x00ff00, 0xff00ff, 0x00ffff, 0xffff00, 0xffffff, 0x6f6f6f, 0xff8f00,
  0x8f00ff, 0xff008f, 0x00ff8f, 0x8fff00, 0x008fff, 0xafafaf,
];

/** The 32 numbered colours. 0 is transparent. */
export class Colors {
  private readonly words = PRESET.map(toRgb565);

  readonly define: Behaviour = ([number, red, green, blue]) => {
    this.words[number] = toRgb565((red << 16) | (green << 8) | blue);
  };

  ink(number: number): Ink {
    return number === 0 ? KEEP : (this.words[number] ?? 0);
  }

  /** The inks for a foreground and a background colour. If both are transparent, the foreground inverts. */
  pair([foreground, background]: readonly number[]): [ink: Ink, paper: Ink] {
    return [foreground === 0 && background === 0 ? INVERT : this.ink(foreground), this.ink(background)];
  }
}

/** A command that changes a list of colour numbers, except those that are given as 255. */
export function storesColors(numbers: number[]): Behaviour {
  return (values): void => {
    values.forEach((value, index) => {
      if (value !== NO_CHANGE) numbers[index] = value;
    });
  };
}
