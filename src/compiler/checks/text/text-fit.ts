import { romFont } from '../../../assets/defaults/fonts.js';
import { advanceOf, type Cell, measureText, SPACE, splitLines } from '../../../displays/rules/text-layout.js';
import type { Settings } from '../../../displays/rules/text-state.js';
import type { Target } from '../../../displays/targets/target.js';
import type { Size } from '../../../formats/picture.js';
import { fromBitmapFont, type StoredFont } from '../../../formats/stored-font.js';
import { shapeOf } from '../../../image/shape.js';
import { hex, latin1Text } from '../../../support/bytes.js';
import type { KnownFont } from '../../code-tables/advice.js';
import { ROM_CHARACTERS } from '../../code-tables/font-characters.js';
import { cellOr, describeOrigin, isTyped, type Text } from '../../code-tables/typed.js';
import type { Place } from '../../diagnostics/diagnostics.js';
import type { CheckContext } from '../../pass.js';
import type { PlacedInstruction } from '../../program/definitions.js';
import { checkGlyphData } from '../command-data.js';
import type { ExpandedText } from '../walk/expanded-text.js';
import type { Visit, Walk } from '../walk/walk.js';
import { CharacterCheck, type Letter } from './characters.js';
import { inkedWidth, longestIn, type Piece, piecesOf } from './text-room.js';

/** Where the font is unknown, ASCII is not checked, because the host may choose a font that has it. */
const isBeyondAscii = (unit: Text[number]): boolean => isTyped(unit) && unit.character > '\x7f';
const isSpecial = ({ unit }: Letter): boolean => isBeyondAscii(unit);

/** The characters of a text, without its markup. `lines` are those of the part of `text` that begins at `start`. */
function lettersOf(lines: readonly Cell[][], text: Text, start = 0): Letter[] {
  const letters: Letter[] = [];
  for (const line of lines) for (const { code, index } of line) letters.push({ code, unit: text[start + index] });
  return letters;
}

/** How a text lies after each number of quarter turns. */
const TURNS = ['', ' and turned to the left,', ' and upside down,', ' and turned to the right,'];
const MAX_QUOTED_CHARACTERS = 60;

/** A text in quotes for a message at `place`, with the lines of its strings. */
function describeText(text: Text, place: Place): string {
  const shownAs = (code: number): string =>
    code >= 32 && code < 127 ? String.fromCharCode(code) : `{${hex(code, 2)}}`;
  const characters = text
    .slice(0, MAX_QUOTED_CHARACTERS)
    .map((unit) => (isTyped(unit) ? unit.character : shownAs(unit)));
  return `"${characters.join('')}${text.length > characters.length ? '...' : ''}"${describeOrigin(text, place)}`;
}

/** One piece of a text in its font, with what a message needs to name it. */
interface Drawing {
  piece: Piece;
  lines: Cell[][];
  font: StoredFont;
  typed: Text;
  place: Place;
  /** Names the page, if the text depends on it. */
  where: string;
}

const knownRomFont = (number: number): KnownFont => ({ number, characters: ROM_CHARACTERS, has: () => true });

/** Checks texts against their fonts: that each character is there, and that the text fits its place. */
export class TextFit {
  private readonly romFonts = new Map<number, StoredFont | undefined>();
  private readonly characters: CharacterCheck;
  private readonly fontNumbers: number[];

  constructor(
    private readonly build: CheckContext,
    private readonly target: Target,
    private readonly possibleFonts: Walk['possibleFonts'],
  ) {
    const fonts = build.definitions.all.filter(({ kind }) => kind === 'font');
    this.fontNumbers = [...new Set(fonts.map(({ number }) => number))];
    this.characters = new CharacterCheck(build.reporter);
  }

  font(number: number, page: number): StoredFont | undefined {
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

  private knownFont(number: number, page: number): KnownFont[] {
    const definition = this.build.definitions.visible('font', number, page);
    if (definition) return [this.build.definitions.knownFont(definition)];
    return this.font(number, page) ? [knownRomFont(number)] : [];
  }

  private button(settings: Settings, page: number): Size | undefined {
    const [number, angle, zoomX, zoomY] = settings.AC ?? [];
    const definition =
      number !== undefined && angle % 2 === 0 && this.build.definitions.visible('button', number, page);
    if (!definition) return undefined;
    const { width = 0, height = 0 } = shapeOf(this.target, definition);
    return { width: width * zoomX, height: height * zoomY };
  }

  checkVisit(visit: Visit): void {
    if (visit.text) this.checkText(visit, visit.text);
    else if (visit.terminalText) this.checkTerminalStrings(visit.terminalText);
    else if (visit.instruction.command.letters === 'E') this.checkGlyph(visit);
  }

  private checkMissingStrings({ missingStrings, page, place }: ExpandedText): void {
    for (const number of missingStrings) {
      const message = `string ${number} is missing from ${page === 0 ? 'page 0' : `page ${page} and from page 0`}`;
      this.build.reporter.warn('missing-string', place, message, `add String: ${number}[${page}] "text"`);
    }
  }

  /** The command's own characters are left to `checkTerminalText`, which also sees commands that never run. */
  private checkTerminalStrings(text: ExpandedText): void {
    const { bytes, typed, stringsAt, place } = text;
    if (stringsAt === undefined) return;
    this.checkMissingStrings(text);
    const letters = Array.from(bytes, (code, index) => ({ code, unit: typed[index] })).slice(stringsAt);
    this.characters.check(letters, [knownRomFont(0)], place, '', isSpecial);
  }

  private checkText({ instruction, settings, page }: Visit, text: ExpandedText): void {
    const { command, place } = instruction;
    const { bytes, typed } = text;
    this.checkMissingStrings(text);
    const where = text.stringsAt === undefined ? '' : ` on page ${page}`;
    const button = ['AU', 'AJ'].includes(command.letters) ? this.button(settings, page) : undefined;
    for (const piece of piecesOf(this.target, instruction, bytes, settings, button)) {
      const { font, use } = piece.style;
      const lines = splitLines(piece.text, this.target.markup);
      const start = piece.text.byteOffset - bytes.byteOffset;
      const letters = lettersOf(lines, typed, start);
      const fonts = (font === undefined ? this.possibleFonts[use] : [font]).flatMap((number) =>
        this.knownFont(number, page),
      );
      this.characters.check(letters, fonts, place, where, font === undefined ? isSpecial : undefined);
      const stored = font === undefined ? undefined : this.font(font, page);
      if (!stored) continue;
      const drawing = {
        piece,
        lines,
        font: stored,
        typed: typed.slice(start, start + piece.text.length),
        place,
        where,
      };
      this.checkSpaces(drawing);
      this.checkRoom(drawing);
    }
  }

  private checkGlyph({ instruction, settings }: Visit): void {
    const fonts = (settings.F?.slice(0, 1) ?? this.possibleFonts.Z).flatMap((number) => {
      const font = this.font(number, 0);
      return font ? [{ number, font }] : [];
    });
    checkGlyphData(this.build.reporter, instruction, fonts);
  }

  checkTerminalText({ command, data, text, place }: PlacedInstruction): void {
    if (command.letters !== 'ZT') return;
    const letters = Array.from(data, (code, index) => ({ code, unit: text[index] }));
    this.characters.check(letters, [knownRomFont(0)], place, '', isSpecial);
  }

  /** For characters that no visit has drawn, as in a string that only the host shows: some font must have them. */
  checkWithAnyFont({ bytes, typed, page, place }: ExpandedText): void {
    if (!typed.some(isBeyondAscii)) return;
    const letters = lettersOf(splitLines(bytes, this.target.markup), typed).filter(
      (letter) => !this.characters.hasExamined(letter),
    );
    if (!letters.some(isSpecial)) return;
    const fonts = this.fontNumbers.flatMap((number) => this.knownFont(number, page));
    this.characters.check(letters, fonts, place, '', isSpecial);
  }

  /** Blanks at the ends of a line are mostly padding, so only those between words count. */
  private checkSpaces({ piece: { style }, lines, font, typed, place, where }: Drawing): void {
    if (advanceOf(font, SPACE, style) > 0) return;
    if (!lines.some((line) => /[^ ] +[^ ]/.test(latin1Text(Uint8Array.from(line, ({ code }) => code))))) return;
    const canWiden = style.use === 'Z' && this.target.canSetSpaceWidth;
    const fix = canWiden ? 'first set the width of a space in pixels, as in #ZJ 8' : 'choose another font';
    const message = `font ${style.font} has no space, so the words${describeOrigin(typed, place)} run together${where}`;
    this.build.reporter.warn('missing-character', cellOr(typed, place), message, fix);
  }

  private checkRoom({ piece, lines, font, typed, place, where }: Drawing): void {
    const { text, style, room, anchor } = piece;
    if (text.length === 0 || !room || style.angle === undefined) return;
    const size = measureText(font, lines, style);
    const isLong = !room.fits('width', size.width) && !room.fits('width', inkedWidth(font, lines, style, anchor));
    if (!isLong && room.fits('height', size.height)) return;
    const axis = isLong ? 'width' : 'height';
    const [needed, fit] = [size[axis], longestIn(room, axis)];
    const side = isLong === (style.angle % 2 === 0) ? 'wide' : 'high';
    const message = `the text ${describeText(typed, place)} overflows ${room.name}${where}: in font ${style.font}${TURNS[style.angle]} it is ${needed} pixels ${side}, but there is room for only ${Math.max(0, fit)}`;
    const isCentredOnPoint = isLong && piece.position?.type === 'anchor' && anchor === 0.5;
    const other = isCentredOnPoint ? 'move the point that it is centred on' : 'give the text more room';
    const fix = `shorten the text, choose a smaller font, or ${other}`;
    this.build.reporter.warn('text-overflow', cellOr(typed, place), message, fix);
  }
}
