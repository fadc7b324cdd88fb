import type { StoredFont } from '../../assets/fonts/stored-font.js';
import { advanceOf, type Cell, lineWidth, SPACE, type TextStyle } from '../../assets/fonts/text-layout.js';
import { largest } from '../../support/numbers.js';

/** The blank dots at one end of a line. `cells` start at that end. */
function blankDots(font: StoredFont, cells: readonly Cell[], style: TextStyle, fromRight: boolean): number {
  let dots = 0;
  for (const { code } of cells) {
    const advance = advanceOf(font, code, style);
    if (code !== SPACE && advance > 0) {
      const glyph = font.glyph(code);
      if (!glyph || font.colors.bits > 1) return dots;
      const { width, pixels } = glyph;
      const inked = new Set(Array.from(pixels, (pixel, index) => (pixel ? index % width : -1)));
      for (let blank = 0; blank < width; blank++)
        if (inked.has(fromRight ? width - 1 - blank : blank)) return dots + style.addWidth + blank * style.zoomX;
    }
    dots += advance;
  }
  return dots;
}

/** The room that a text needs if blank columns may hang over. `anchor` is 0 at its start, 0.5 or 1 at its end. */
export function inkedWidth(font: StoredFont, lines: readonly Cell[][], style: TextStyle, anchor: number): number {
  return largest(
    lines.map((line) => {
      const left = blankDots(font, line, style, false);
      const right = blankDots(font, [...line].reverse(), style, true);
      return lineWidth(font, line, style) - (anchor === 0 ? right : anchor === 1 ? left : 2 * Math.min(left, right));
    }),
  );
}
