import type { BitmapFont } from '../../assets/fonts/bitmap-font.js';
import { decodeFont, encodeFont } from '../../assets/fonts/font-file.js';
import { codesOf, fontSheet } from '../../assets/fonts/stored-font.js';
import { encodeBmp } from '../../assets/formats/bmp-writer.js';
import { isG16, trimG16 } from '../../assets/formats/g16.js';
import { INTERNAL_FONTS, internalFont } from '../../defaults/fonts.js';
import { listOf } from '../../support/words.js';
import { labelOf } from '../../targets/kinds.js';
import type { Build, Definition } from '../build.js';
import { at, SourceError } from '../diagnostics.js';
import { findFile } from '../load-file.js';
import { type Arguments, type Directive, setting } from './arguments.js';
import { exportName, store } from './pictures.js';

function widthTable(build: Build, definition: Definition, columns: number): string {
  const font = build.fontOf(definition);
  const cells = codesOf(font).map((code) => {
    const shown = code >= 32 && code < 127 ? String.fromCharCode(code) : '.';
    return `${String(code).padStart(5)}:'${shown}'=${String(font.width(code)).padStart(3)}`;
  });
  const rows = Array.from({ length: Math.ceil(cells.length / columns) }, (_, row) =>
    cells.slice(row * columns, (row + 1) * columns).join(''),
  );
  return [`Widths of ${labelOf(definition)}, ${font.height} dots high:`, ...rows].join('\n');
}

/** Stores a font, and notes the reports that are switched on. `name` names the exported sheet. */
export function storeFont(
  build: Build,
  definition: Definition,
  font: BitmapFont | Uint8Array,
  name: () => string,
): void {
  const format = build.target?.family === 'tft' ? 'G16' : 'FH7';
  store(build, definition, font instanceof Map ? encodeFont(font, format, build.pictureOptions.rle) : font);
  const { overview, widthColumns } = build.exporting;
  if (overview & 1)
    build.exports.push({ name: `${name()}.bmp`, content: () => encodeBmp(fontSheet(build.fontOf(definition))) });
  if (widthColumns > 0) build.log.push(widthTable(build, definition, widthColumns));
}

function defineFont(build: Build, args: Arguments): void {
  const definition = build.define(args.address('font'), args.span);
  // The KIT240's form names the codes to keep, and may name a font of its ROM.
  const hasRange = args.peek() !== undefined && args.peek()?.type !== 'path';
  const [first, last] = hasRange
    ? [args.number('the first code', 0, 255), args.number('the last code', 0, 255)]
    : [0, 255];
  const keep = (font: BitmapFont): BitmapFont => {
    if (!hasRange) return font;
    const kept = new Map([...font].filter(([code]) => code >= first && code <= last));
    if (kept.size === 0)
      throw new SourceError(args.span, `the font has no character in ${first}..${last}`, 'correct the two codes');
    return kept;
  };
  const source = args.peek();
  if (source?.type === 'name') {
    args.next('the font');
    const font = internalFont(source.name);
    if (!font)
      throw new SourceError(source, `unknown font ${source.name}`, `use a <file>, or ${listOf(INTERNAL_FONTS, 'or')}`);
    storeFont(build, definition, keep(font), () => exportName(definition, source.name));
    return;
  }
  const file = findFile(build, args.path());
  const bytes = file.read();
  const isReady = isG16(bytes) && build.target?.family === 'tft' && !hasRange;
  at(
    file.span,
    () =>
      storeFont(build, definition, isReady ? trimG16(bytes) : keep(decodeFont(bytes)), () =>
        exportName(definition, file.name),
      ),
    file.name,
  );
}

function exportSetting(name: string, most: number, key: 'winFonts' | 'overview' | 'widthColumns'): Directive {
  return setting(name, 0, most, (build, value) => {
    build.exporting[key] = value;
  });
}

export const FONT_DIRECTIVES: Record<string, Directive> = {
  Font: { usage: 'number[page] <file>', run: defineFont },
  ExportWinFont: exportSetting('ExportWinFont', 1, 'winFonts'),
  ExportOverview: exportSetting('ExportOverview', 3, 'overview'),
  LogFontWidth: exportSetting('LogFontWidth', 256, 'widthColumns'),
};
