import { fromBitmapFont, type StoredFont } from '../../assets/fonts/stored-font.js';
import { type Cell, expandStrings, measureText, splitLines } from '../../assets/fonts/text-layout.js';
import type { Size } from '../../assets/picture.js';
import { quoteBytes } from '../../commands/disassemble.js';
import { romFont } from '../../defaults/fonts.js';
import { shapeOf } from '../../image/describe-entry.js';
import { beforeNul } from '../../support/bytes.js';
import { markupOf } from '../../targets/characters.js';
import type { Target } from '../../targets/target.js';
import type { Checked } from '../build.js';
import type { PlacedInstruction } from '../definitions.js';
import type { Place } from '../diagnostics.js';
import { type Piece, piecesOf } from './text-room.js';
import type { Settings } from './text-settings.js';

function describeCode(code: number): string {
  const quoted = quoteBytes(Uint8Array.of(code));
  return quoted.startsWith('"') ? `code ${code} (${quoted})` : `code ${code}`;
}

/** Checks one text under the settings and the page that it is drawn with. */
export class TextFit {
  private readonly romFonts = new Map<number, StoredFont | undefined>();

  constructor(
    private readonly build: Checked,
    private readonly target: Target,
  ) {}

  private font(number: number, page: number): StoredFont | undefined {
    const definition = this.build.definitions.visible('font', number, page);
    if (definition) return this.build.definitions.fontOf(definition);
    if (!this.romFonts.has(number)) {
      const glyphs = romFont(this.target, number);
      // Our drawing of a ROM font may lack characters that the real one has, but its cells are the same.
      const width = glyphs?.get(32)?.width ?? 0;
      this.romFonts.set(number, glyphs && { ...fromBitmapFont(glyphs), width: (): number => width });
    }
    return this.romFonts.get(number);
  }

  private button(settings: Settings, page: number): Size | undefined {
    const [number, angle, zoomX, zoomY] = settings.AC ?? [];
    const definition =
      number !== undefined && angle % 2 === 0 && this.build.definitions.visible('button', number, page);
    if (!definition) return undefined;
    const { width = 0, height = 0 } = shapeOf(this.target, definition);
    return { width: width * zoomX, height: height * zoomY };
  }

  private string(number: number, page: number, place: Place): Uint8Array | undefined {
    const string = this.build.definitions.visible('string', number, page);
    if (string) return beforeNul(string.data);
    const message = `string ${number} is missing from ${page === 0 ? 'page 0' : `page ${page} and from page 0`}`;
    this.build.reporter.warn('missing-string', place, message, `add String: ${number}[${page}] "text"`);
    return undefined;
  }

  check(instruction: PlacedInstruction, settings: Settings, page: number): void {
    const { command, place, data } = instruction;
    // With the string code unknown, a control character may be one.
    const code = settings.ST?.[0];
    if (code === undefined && data.some((byte) => byte < 32)) return;
    const text = expandStrings(data, code ?? 0, (number) => this.string(number, page, place));
    const button = ['AU', 'AJ'].includes(command.letters) ? this.button(settings, page) : undefined;
    for (const piece of piecesOf(this.target, instruction, text, settings, button)) {
      this.checkPiece(piece, page, place, text === data ? '' : ` on page ${page}`);
    }
  }

  private checkPiece({ text, style, room }: Piece, page: number, place: Place, where: string): void {
    const { reporter } = this.build;
    const font = style.font === undefined ? undefined : this.font(style.font, page);
    if (!font || text.length === 0) return;
    const lines = splitLines(text, markupOf(this.target));
    const lacks = ({ code }: Cell): boolean => code > 32 && font.width(code) === 0;
    if (lines.some((line) => line.some(lacks))) {
      const codes = new Set(
        lines
          .flat()
          .filter(lacks)
          .map(({ code }) => describeCode(code)),
      );
      const message = `font ${style.font} has no character for ${[...codes].join(', ')}${where}`;
      reporter.warn(
        'missing-character',
        place,
        message,
        "choose another font, widen the font's regions, or check the code table",
      );
    }
    if (!room || style.angle === undefined) return;
    const size = measureText(font, lines, style);
    const { width, height } = style.angle % 2 ? { width: size.height, height: size.width } : size;
    if (width <= room.width && height <= room.height) return;
    const [needed, side, fit] = width > room.width ? [width, 'wide', room.width] : [height, 'high', room.height];
    const message = `the text overflows ${room.name}${where}: in font ${style.font} it is ${needed} dots ${side}, where ${Math.max(0, fit)} fit`;
    reporter.warn('text-overflow', place, message, 'shorten it, choose a smaller font, or make room');
  }
}
