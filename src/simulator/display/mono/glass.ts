import { boxBetween } from '../../../displays/rules/boxes.js';
import { encodeBlh } from '../../../formats/blh.js';
import { type Box, blankPicture, type Picture, putColor, type Raster } from '../../../formats/picture.js';
import { Surface } from '../common/surface.js';
import type { Core } from '../core.js';
import { type Behaviours, isSecondPhase, sets, stores } from '../family.js';
import { BLACK, FIRST, FLIP, SECOND, WHITE } from './inks.js';

/** White, dark grey, light grey and black, by a pixel's two bits. */
const GREYS = [0xffffff, 0x555555, 0xaaaaaa, 0x000000];
export const BLINK_TENTHS = 6;

/** Turns a monochrome display's pixels into what the user sees, with blinking, greys, blanking and the clipboard. */
export class Glass {
  visible = true;
  showsClipboard = false;
  blinkTenths = BLINK_TENTHS;
  grey = 0;
  clipboard?: Raster & Box;

  constructor(private readonly core: Core) {}

  readonly erase = (box: Box): void => this.core.screen.fill(box, WHITE);

  /** `overlay` draws on a copy of the screen, even after #DA. It is told whether this is the second phase of blinking. */
  render(overlay: (shown: Surface, isSecond: boolean) => void): Picture {
    const { screen, target, board } = this.core;
    const shown = new Surface(target);
    shown.orientation = screen.orientation;
    const isSecond = isSecondPhase(board.now, this.blinkTenths);
    if (this.visible && !this.showsClipboard) shown.pixels.set(screen.pixels);
    else if (this.visible && this.clipboard) shown.paste(this.clipboard, this.clipboard.x, this.clipboard.y);
    overlay(shown, isSecond);
    const picture = blankPicture(target.width, target.height);
    shown.pixels.forEach((pixel, i) => {
      putColor(picture.rgba, i, GREYS[this.grey ? pixel & BLACK : pixel & (isSecond ? SECOND : FIRST) ? BLACK : WHITE]);
    });
    return picture;
  }

  /** One layer of an area, as BLH. */
  hardCopy(box: Box, layer = FIRST): Uint8Array {
    const copy = this.core.screen.copy(box);
    return encodeBlh({ ...copy, pixels: copy.pixels.map((pixel) => Number((pixel & layer) !== 0)) });
  }

  behaviours(): Behaviours {
    const { screen } = this.core;
    const save = (box: Box): void => {
      this.clipboard = screen.copy(box);
    };
    return {
      DL: () => this.erase(screen.bounds),
      DS: () => screen.fill(screen.bounds, BLACK),
      DI: () => screen.fill(screen.bounds, FLIP),
      RL: (corners) => this.erase(boxBetween(corners)),
      RS: (corners) => screen.fill(boxBetween(corners), BLACK),
      RI: (corners) => screen.fill(boxBetween(corners), FLIP),
      DA: sets(this as Glass, 'visible', false),
      DE: sets(this as Glass, 'visible', true),
      DC: sets(this as Glass, 'showsClipboard', true),
      DN: sets(this as Glass, 'showsClipboard', false),
      QZ: stores(this as Glass, 'blinkTenths'),
      CB: () => save(screen.bounds),
      CS: (corners) => save(boxBetween(corners)),
      CR: () => this.clipboard && screen.paste(this.clipboard, this.clipboard.x, this.clipboard.y),
      CK: ([x, y]) => this.clipboard && screen.paste(this.clipboard, x, y),
    };
  }
}
