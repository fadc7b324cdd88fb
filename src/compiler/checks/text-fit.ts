import { fromBitmapFont, type StoredFont } from '../../assets/fonts/stored-font.js';
import { expandStrings, measureText, parseLabel, splitLines } from '../../assets/fonts/text-layout.js';
import type { Size } from '../../assets/picture.js';
import { quoteBytes } from '../../commands/disassemble.js';
import { romFont } from '../../defaults/fonts.js';
import { shapeOf } from '../../image/describe-entry.js';
import { beforeNul } from '../../support/bytes.js';
import { markupOf } from '../../targets/characters.js';
import type { Target } from '../../targets/target.js';
import type { Build, PlacedInstruction } from '../build.js';
import { type Settings, styleOf } from './text-settings.js';

const KEYS = ['AT', 'AK', 'AU', 'AJ'];
/** How much of a text's length lies before its anchor. */
const ANCHORED: Record<string, number> = { ZL: 0, ZC: 0.5, ZZ: 0.5, ZR: 1, ZO: 0, ZM: 0.5, ZU: 1 };
const KIT_TURNED = ['ZO', 'ZM', 'ZU'];
/** Coordinates in real sources often lie one dot off the screen. */
const SLACK = 1;

function describeCode(code: number): string {
  const quoted = quoteBytes(Uint8Array.of(code));
  return quoted.startsWith('"') ? `code ${code} (${quoted})` : `code ${code}`;
}

export function drawsText({ command }: PlacedInstruction): boolean {
  const { letters, operands } = command;
  return operands.at(-1)?.type === 'text' && (letters in ANCHORED || letters === 'ZB' || KEYS.includes(letters));
}

/** Checks one text under the settings and the page that it is drawn with. */
export class TextFit {
  private readonly romFonts = new Map<number, StoredFont | undefined>();

  constructor(
    private readonly build: Build,
    private readonly target: Target,
    private readonly hasPages: boolean,
  ) {}

  private font(number: number | undefined, page: number): StoredFont | undefined {
    if (number === undefined) return undefined;
    const definition = this.build.visible('font', number, page);
    if (definition) return this.build.fontOf(definition);
    if (!this.romFonts.has(number)) {
      const glyphs = romFont(this.target, number);
      // Our drawing of a ROM font may lack characters that the real one has, but its cells are the same.
      const width = glyphs?.get(32)?.width ?? 0;
      this.romFonts.set(number, glyphs && { ...fromBitmapFont(glyphs), width: (): number => width });
    }
    return this.romFonts.get(number);
  }

  /** The room that a text has, in the screen's axes. Undefined where it cannot be told. */
  private room(
    { command: { letters }, values }: PlacedInstruction,
    settings: Settings,
    page: number,
    angle: number,
  ): [Size, string] | undefined {
    const [x, y, x2, y2] = values;
    if (letters === 'AU' || letters === 'AJ') {
      const button = this.target.family === 'tft' ? settings.get('AC') : undefined;
      const definition = button && button[1] % 2 === 0 && this.build.visible('button', button[0], page);
      if (!button || !definition) return undefined;
      const { width = 0, height = 0 } = shapeOf(this.target, definition);
      return [{ width: width * button[2], height: height * button[3] }, 'its button'];
    }
    if (!(letters in ANCHORED))
      return [{ width: Math.abs(x2 - x) + 1, height: Math.abs(y2 - y) + 1 }, letters === 'ZB' ? 'its area' : 'its key'];
    const { width, height, family } = this.target;
    const turn = settings.get('DO')?.[0] ?? (this.target.commands.has('DO') ? undefined : 0);
    const long = Math.max(width, height);
    const screen = turn === undefined ? [long, long] : turn % 2 ? [height, width] : [width, height];
    const before = angle === 2 || (angle === 1 && family !== 'kit') ? 1 - ANCHORED[letters] : ANCHORED[letters];
    const along = (anchor: number, length: number): number =>
      Math.floor(Math.min((anchor + 1) / before, (length - anchor) / (1 - before) || Number.POSITIVE_INFINITY)) + SLACK;
    const fromEnd = angle === 2 || angle === 3 || (angle === 1 && family === 'kit');
    const across = (anchor: number, length: number): number => (fromEnd ? anchor + 1 : length - anchor) + SLACK;
    const size =
      angle % 2
        ? { width: across(x, screen[0]), height: along(y, screen[1]) }
        : { width: along(x, screen[0]), height: across(y, screen[1]) };
    return [size, 'the screen'];
  }

  check(instruction: PlacedInstruction, settings: Settings, page: number): void {
    const { command, place, data } = instruction;
    const { reporter } = this.build;
    const onPage = this.hasPages ? ` on page ${page}` : '';
    // With the string code unknown, a control character may be one.
    const code = settings.get('ST')?.[0];
    if (code === undefined && data.some((byte) => byte < 32)) return;
    const text = expandStrings(data, code ?? 0, (number) => {
      const string = this.build.visible('string', number, page);
      const where = page === 0 ? 'page 0' : `page ${page} and from page 0`;
      if (!string)
        reporter.warn(
          'missing-string',
          place,
          `string ${number} is missing from ${where}`,
          `add String: ${number}[${page}] "text"`,
        );
      return string && beforeNul(string.data);
    });
    const isKey = KEYS.includes(command.letters);
    const style = styleOf(this.target, settings, isKey ? 'A' : 'Z');
    const font = this.font(style.font, page);
    if (!font) return;
    const angle = this.target.family === 'kit' ? Number(KIT_TURNED.includes(command.letters)) : style.angle;
    for (const label of isKey ? parseLabel(text, this.target.family === 'tft').labels : [text]) {
      const lines = splitLines(label, markupOf(this.target));
      const where = text === data ? '' : onPage;
      const lacking = new Set(
        lines
          .flat()
          .map((cell) => cell.code)
          .filter((each) => each > 32 && font.width(each) === 0),
      );
      if (lacking.size > 0) {
        const message = `font ${style.font} has no character for ${[...lacking].map(describeCode).join(', ')}${where}`;
        reporter.warn(
          'missing-character',
          place,
          message,
          "choose another font, widen the font's regions, or check the code table",
        );
      }
      const [room, container] =
        (angle !== undefined && label.length > 0 && this.room(instruction, settings, page, angle)) || [];
      if (!room) continue;
      const size = measureText(font, lines, style);
      const [width, height] = (angle ?? 0) % 2 ? [size.height, size.width] : [size.width, size.height];
      if (width <= room.width && height <= room.height) continue;
      const excess =
        width > room.width
          ? `${width} dots wide, where ${Math.max(0, room.width)} fit`
          : `${height} dots high, where ${Math.max(0, room.height)} fit`;
      reporter.warn(
        'text-overflow',
        place,
        `the text overflows ${container}${where}: in font ${style.font} it is ${excess}`,
        'shorten it, choose a smaller font, or make room',
      );
    }
  }
}
