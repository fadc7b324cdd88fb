import { kitKeyLabel, menuItems } from '../../../displays/rules/text-placement.js';
import { KIT_FONT, type Settings, settingsAtReset, styleOf } from '../../../displays/rules/text-state.js';
import type { Raster, Size } from '../../../formats/picture.js';
import { rowBytes, unpackRows } from '../../../formats/rows.js';
import type { StoredFont } from '../../../formats/stored-font.js';
import { type Behaviours, stores } from '../behaviour.js';
import { anchoredBehaviours, drawText, romFontOf, settingBehaviours } from '../common/text.js';
import type { Core } from '../core.js';
import { kitPatternBit, monoInk, SET } from '../mono/inks.js';
import { Menu } from '../mono/menu.js';

/** The KIT240's fonts, its user-defined characters, and its text commands. */
export class KitText {
  readonly settings: Settings;
  /** The characters that #E has defined, by font number and code. */
  private readonly defined = new Map<string, Raster>();

  constructor(private readonly core: Core) {
    this.settings = settingsAtReset(core.target);
  }

  private get fontNumber(): number {
    return styleOf(this.core.target, this.settings, 'Z').font ?? KIT_FONT;
  }

  font(number = this.fontNumber): StoredFont {
    const stored = this.core.find('font', number) ? this.core.font(number) : undefined;
    const font = stored ?? romFontOf(this.core.target, number, KIT_FONT);
    const glyph = (code: number): Raster | undefined => this.defined.get(`${number} ${code}`) ?? font.glyph(code);
    return { ...font, glyph, width: (code): number => glyph(code)?.width ?? 0 };
  }

  private cell(): Size {
    const font = this.font();
    return { width: font.width(48) || 8, height: font.height };
  }

  glyphBytes(): number {
    const { width, height } = this.cell();
    return rowBytes(width, 1) * height;
  }

  /** The label of #TH or #TV. */
  drawLabel(letters: string, fields: readonly number[], text: Uint8Array): void {
    const label = kitKeyLabel(this.core.target, this.settings, letters, fields, text);
    drawText(this.core, this.font(), label, (pixel) => monoInk(SET, 0, pixel ?? 0));
  }

  /** The menu of #NH or #NV. */
  menu(letters: string, items: Uint8Array): Menu {
    return new Menu(this.core, this.font(), menuItems(this.core.target, this.settings, letters, items));
  }

  behaviours(): Behaviours {
    const { core, settings } = this;
    const look = { mode: SET, pattern: 1 };
    return {
      ...settingBehaviours(settings),
      ...anchoredBehaviours(core.target, settings, (placed) => {
        const bit = kitPatternBit(look.pattern);
        drawText(core, this.font(), placed, (pixel, _, u, v) => monoInk(look.mode, 0, (pixel ?? 0) & bit(u, v)));
      }),
      L: stores(look, 'mode', 'pattern'),
      E: ([code], rows): void => {
        const { width, height } = this.cell();
        this.defined.set(`${this.fontNumber} ${code}`, unpackRows(rows, 0, width, height, 1));
      },
    };
  }
}
