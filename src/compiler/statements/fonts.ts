import { INTERNAL_FONTS, internalFontFile } from '../../assets/defaults/fonts.js';
import { isDefaultName } from '../../assets/defaults/index.js';
import { readFontFile } from '../../assets/fonts/font-file.js';
import { encodeBmp } from '../../assets/pictures/files/bmp.js';
import { changedOptions } from '../../assets/pictures/options.js';
import { fontSheet } from '../../assets/pictures/sheet.js';
import { labelOf } from '../../displays/kinds.js';
import type { BitmapFont } from '../../formats/bitmap-font.js';
import { isG16, type RleMode, trimG16 } from '../../formats/g16.js';
import { codesOf, encodeFont, type FontFormat, type StoredFont } from '../../formats/stored-font.js';
import { InputError } from '../../support/errors.js';
import { listOf } from '../../support/words.js';
import { DEFAULT_FONT_CHARACTERS, x11Characters } from '../code-tables/font-characters.js';
import { errorWithSpan, SourceError } from '../diagnostics/diagnostics.js';
import { type Exports, exportName } from '../outputs/exports.js';
import type { Pass } from '../pass.js';
import type { Definition } from '../program/definitions.js';
import type { NamedFile } from '../source/project-files.js';
import { type Arguments, type Directive, setting } from './arguments.js';

interface FontStorage {
  format: FontFormat;
  rle?: RleMode;
}

interface FontFileJob extends FontStorage {
  bytes: Uint8Array;
  /** The KIT240's form names the codes to keep. */
  codes?: number[];
}

function widthTable(definition: Definition, font: StoredFont, columns: number): string {
  const cells = codesOf(font).map((code) => {
    const shown = code >= 32 && code < 127 ? String.fromCharCode(code) : '.';
    return `${String(code).padStart(5)}:'${shown}'=${String(font.width(code)).padStart(3)}`;
  });
  const rows = Array.from({ length: Math.ceil(cells.length / columns) }, (_, row) =>
    cells.slice(row * columns, (row + 1) * columns).join(''),
  );
  return [`Widths of ${labelOf(definition)}, ${font.height} pixels high:`, ...rows].join('\n');
}

export function fontStorage({ targetChoice, settings }: Pick<Pass, 'targetChoice' | 'settings'>): FontStorage {
  return { format: targetChoice.target?.fontFormat ?? 'FH7', rle: settings.pictures.rle };
}

/** Adds the overview picture and the table of widths, if the source asks for them. `name` is the picture's file name. */
export function reportFont({ definitions, exports }: Pass, definition: Definition, name: string): void {
  if (definition.failed) return;
  const { ExportOverview: overview, LogFontWidth: columns } = exports.wanted;
  if (overview & 1)
    exports.files.push({ name: `${name}.bmp`, content: () => encodeBmp(fontSheet(definitions.fontOf(definition))) });
  if (columns > 0) exports.log.push(widthTable(definition, definitions.fontOf(definition), columns));
}

function keepCodes(font: BitmapFont, [first, last]: number[]): BitmapFont {
  const kept = new Map([...font].filter(([code]) => code >= first && code <= last));
  if (kept.size > 0) return kept;
  throw new InputError(`the font has no character in ${first}..${last}`, 'correct the first and the last code');
}

/** The result has a `charset` if the file is a BDF or PCF font. */
function convertFontFile({ bytes, codes, format, rle }: FontFileJob): { data: Uint8Array; charset?: string } {
  if (isG16(bytes) && format === 'G16' && !codes) return { data: trimG16(bytes) };
  const { font, charset } = readFontFile(bytes);
  return { data: encodeFont(codes ? keepCodes(font, codes) : font, format, rle), charset };
}

/** A <file>, or the name of a font in the KIT240's ROM. */
function fontFileOf({ sources }: Pick<Pass, 'sources'>, args: Arguments): NamedFile {
  const source = args.peek();
  if (source?.type !== 'name') return sources.find(args.path());
  args.next('the font');
  const bytes = internalFontFile(source.name);
  if (bytes) return { name: source.name, written: source.name, span: source, read: () => bytes };
  throw new SourceError(source, `unknown font ${source.name}`, `use a <file>, or ${listOf(INTERNAL_FONTS, 'or')}`);
}

async function defineFont(pass: Pass, args: Arguments): Promise<void> {
  const definition = pass.definitions.define(args.address('font'), args.place);
  const hasCodes = args.peek() !== undefined && args.peek()?.type !== 'path';
  const codes = hasCodes ? [args.number('the first code', 0, 255), args.number('the last code', 0, 255)] : undefined;
  const file = fontFileOf(pass, args);
  const name = exportName(definition, file.name);
  if (isDefaultName(file.written) || !(file.path || file.isMissing)) definition.characters = DEFAULT_FONT_CHARACTERS;
  const operands = { codes, ...changedOptions({ rle: pass.settings.pictures.rle }) };
  if (pass.pins.usePin(definition, { operands, files: [file] })) return reportFont(pass, definition, name);
  try {
    const job = { bytes: file.read(), codes, ...fontStorage(pass) };
    const { data, charset } = await pass.conversions.cached(job, convertFontFile);
    if (charset) definition.characters ??= x11Characters(charset);
    pass.definitions.store(definition, data);
    reportFont(pass, definition, name);
  } catch (error) {
    throw errorWithSpan(file.span, error, file.name);
  }
}

function exportSetting(name: keyof Exports['wanted'], most: number): Directive {
  return setting(name, 0, most, ({ exports }, value) => {
    exports.wanted[name] = value;
  });
}

export const FONT_DIRECTIVES: Record<string, Directive> = {
  Font: { usage: 'number[page] <file>', run: defineFont },
  ExportWinFont: exportSetting('ExportWinFont', 1),
  ExportOverview: exportSetting('ExportOverview', 3),
  LogFontWidth: exportSetting('LogFontWidth', 256),
};
