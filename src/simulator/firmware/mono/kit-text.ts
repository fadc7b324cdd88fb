import type { StoredFont } from '../../../assets/fonts/stored-font.js';
import { type Alignment, splitLines } from '../../../assets/fonts/text-layout.js';
import { rowBytes, unpackRows } from '../../../assets/formats/rows.js';
import type { Raster } from '../../../assets/picture.js';
import { KIT_ROM } from '../../../defaults/fonts.js';
import { markupOf } from '../../../targets/characters.js';
import { type Behaviour, type Behaviours, stores } from '../behaviour.js';
import { type Core, ownFont } from '../core.js';
import { type FontSettings, fontSettings, TextBlock } from '../text.js';
import { kitPatternBit, monoInk, SET } from './inks.js';
import { Menu } from './menu.js';

/** The KIT240 turns its text clockwise. */
export const KIT_TURN = 3;
const DEFAULT_FONT = 3;

/** The KIT240's fonts, its user-defined characters, and its text commands. */
export class KitText {
  private readonly settings = { ...fontSettings(DEFAULT_FONT), mode: SET, pattern: 1 };
  private readonly defined = new Map<string, Raster>();

  constructor(private readonly core: Core) {}

  font(number: number): StoredFont {
    const stored = this.core.find('font', number) ? this.core.font(number) : undefined;
    const font = stored ?? ownFont(KIT_ROM[number - 1] ?? KIT_ROM[DEFAULT_FONT - 1]);
    const glyph = (code: number): Raster | undefined => this.defined.get(`${number} ${code}`) ?? font.glyph(code);
    return { ...font, glyph, width: (code): number => glyph(code)?.width ?? 0 };
  }

  private cell(): { width: number; height: number } {
    const font = this.font(this.settings.font);
    return { width: font.width(48) || 8, height: font.height };
  }

  glyphBytes(): number {
    const { width, height } = this.cell();
    return rowBytes(width, 1) * height;
  }

  private turned(angle: number): FontSettings {
    return { ...this.settings, angle };
  }

  block(text: Uint8Array, angle: number): TextBlock {
    return new TextBlock(
      this.font(this.settings.font),
      splitLines(text, markupOf(this.core.target)),
      this.turned(angle),
    );
  }

  menu(items: Uint8Array, angle: number): Menu {
    return new Menu(
      this.core,
      this.font(this.settings.font),
      splitLines(items, markupOf(this.core.target)),
      this.turned(angle),
    );
  }

  behaviours(): Behaviours {
    const { settings } = this;
    const anchored =
      (align: Alignment, angle: number): Behaviour =>
      ([x, y], text) => {
        const [block, bit] = [this.block(text, angle), kitPatternBit(settings.pattern)];
        block.draw(this.core.screen, block.boxAt(x, y, align), align, (pixel, _, u, v) =>
          monoInk(settings.mode, 0, (pixel ?? 0) & bit(u, v)),
        );
      };
    return {
      F: stores(settings, 'font', 'zoomX', 'zoomY'),
      L: stores(settings, 'mode', 'pattern'),
      E: ([code], rows): void => {
        const { width, height } = this.cell();
        this.defined.set(`${settings.font} ${code}`, unpackRows(rows, 0, width, height, 1));
      },
      ZL: anchored(0, 0),
      ZZ: anchored(1, 0),
      ZR: anchored(2, 0),
      ZO: anchored(0, KIT_TURN),
      ZM: anchored(1, KIT_TURN),
      ZU: anchored(2, KIT_TURN),
    };
  }
}
