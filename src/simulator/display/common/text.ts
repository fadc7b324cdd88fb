/** Draws text with the settings and at the places that the display's rules give. */

import { turnBox } from '../../../displays/rules/boxes.js';
import {
  advanceOf,
  type Cell,
  lineHeight,
  lineWidth,
  measureText,
  splitLines,
} from '../../../displays/rules/text-layout.js';
import {
  anchoredCommands,
  anchoredText,
  type DrawnText,
  lineOffset,
  type PlacedText,
  textBox,
} from '../../../displays/rules/text-placement.js';
import type { Settings } from '../../../displays/rules/text-state.js';
import type { Target } from '../../../displays/targets/target.js';
import type { Box, Size } from '../../../formats/picture.js';
import type { StoredFont } from '../../../formats/stored-font.js';
import { listOf } from '../../../support/words.js';
import { type Core, ownFont } from '../core.js';
import { type Behaviours, forEachCommand } from '../family.js';
import type { Ink } from './surface.js';

/** The ink for a pixel of a glyph, at x and y of the upright text. `pixel` is undefined in the padding round a glyph. */
export type TextInk = (pixel: number | undefined, cell: Cell, x: number, y: number) => Ink;

/** Every command that is a text setting stores its operands. */
export function settingBehaviours(settings: Settings): Behaviours {
  return forEachCommand(Object.keys(settings), (letters) => (values): void => {
    settings[letters] = values;
  });
}

/** #ZL, #ZC, #ZR, and the KIT240's commands of that kind. */
export function anchoredBehaviours(target: Target, settings: Settings, draw: (placed: PlacedText) => void): Behaviours {
  return forEachCommand(anchoredCommands(target), (letters) => (point, text): void => {
    draw(anchoredText(target, settings, letters, point, text));
  });
}

/** A text in its font, split into lines and measured. */
export class TextBlock {
  readonly lines: readonly Cell[][];
  /** The size of the upright text. */
  readonly size: Size;
  readonly angle: number;

  constructor(
    private readonly core: Core,
    private readonly font: StoredFont,
    private readonly drawn: DrawnText,
  ) {
    this.lines = splitLines(drawn.text, core.target.markup);
    this.size = measureText(font, this.lines, drawn.style);
    this.angle = drawn.style.angle ?? 0;
    if (core.runsHostCommand) this.warnOfMissingCharacters();
  }

  private warnOfMissingCharacters(): void {
    const { core, font, drawn } = this;
    const codes = new Set(this.lines.flat().map(({ code }) => code));
    const missing = [...codes].filter((code) => advanceOf(font, code, drawn.style) === 0);
    if (missing.length === 0) return;
    const names = missing.map((code) => (code >= 32 && code < 127 ? `"${String.fromCharCode(code)}"` : `code ${code}`));
    core.warnHost(
      `font ${fontNumber(drawn)} lacks ${listOf(names)}, so the text is drawn without ${missing.length > 1 ? 'them' : 'it'}`,
      'choose another font first, or add the missing characters to this font',
    );
  }

  /** From the top of one line to the top of the next. */
  get linePitch(): number {
    return lineHeight(this.font, this.drawn.style) + this.drawn.style.lineGap;
  }

  draw(box: Box, inkOf: TextInk): void {
    const { font, drawn } = this;
    const height = lineHeight(font, drawn.style);
    this.lines.forEach((line, index) => {
      let x = lineOffset(drawn, this.size.width, lineWidth(font, line, drawn.style));
      for (const cell of line) {
        const width = advanceOf(font, cell.code, drawn.style);
        const upright = { x, y: index * this.linePitch, width, height };
        if (width > 0) this.core.screen.overlay(() => this.drawCell(box, upright, cell, inkOf));
        x += width;
      }
    });
  }

  private drawCell(box: Box, upright: Box, cell: Cell, inkOf: TextInk): void {
    const { zoomX, zoomY, addWidth, addHeight } = this.drawn.style;
    const glyph = this.font.glyph(cell.code);
    this.core.screen.paintTurned(turnBox(box, this.angle, upright), this.angle, (u, v) => {
      const x = Math.floor((u - addWidth) / zoomX);
      const y = Math.floor((v - addHeight) / zoomY);
      const isInside = glyph && x >= 0 && y >= 0 && x < glyph.width && y < glyph.height;
      return inkOf(isInside ? glyph.pixels[y * glyph.width + x] : undefined, cell, upright.x + u, upright.y + v);
    });
  }
}

/** Draws a text at its place. */
export function drawText(core: Core, font: StoredFont | undefined, placed: PlacedText, inkOf: TextInk): void {
  const block = font && new TextBlock(core, font, placed);
  block?.draw(textBox(placed, block.size), inkOf);
}

/** The number of a text's font. Only a check can be unsure of a setting; a running display knows them all. */
export const fontNumber = ({ style }: DrawnText): number => style.font ?? 0;

/** A font that the display has without storing it. If `number` is not such a font, `fallback` must be. */
export function romFontOf({ romFonts }: Target, number: number, fallback = number): StoredFont {
  return ownFont((romFonts.get(number) ?? romFonts.get(fallback)) as string);
}
