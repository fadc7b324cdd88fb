/**
 * Finds texts that a later key or bar partly covers. The check follows each run of the walk and keeps a list of the
 * texts on the screen. Where a command may have erased a text, the text leaves the list, so that doubt gives no warning.
 * A text that is covered completely is taken to be replaced on purpose.
 */
import { boxBetween, inset, signed, turnBox } from '../../../displays/rules/boxes.js';
import { advanceOf, lineHeight, lineWidth, measureText, splitLines } from '../../../displays/rules/text-layout.js';
import {
  keyBox,
  kitKeyBox,
  lineOffset,
  type PlacedText,
  textBox,
  textsOf,
} from '../../../displays/rules/text-placement.js';
import type { Target } from '../../../displays/targets/target.js';
import type { Box, Size } from '../../../formats/picture.js';
import type { StoredFont } from '../../../formats/stored-font.js';
import { shapeOf } from '../../../image/shape.js';
import { cellOr, characterOf, isTyped, type Text } from '../../code-tables/typed.js';
import { fileAndLine } from '../../diagnostics/diagnostics.js';
import type { CheckContext } from '../../pass.js';
import type { Definition, PlacedInstruction } from '../../program/definitions.js';
import type { Visit } from '../walk/walk.js';

type FindFont = (number: number, page: number) => StoredFont | undefined;

interface ShownText {
  visit: Visit;
  placed: PlacedText;
  font: StoredFont;
  box: Box;
}

/** What a command does to the screen. */
interface Effect {
  /** The key or bar that it draws. */
  cover?: { noun: 'key' | 'bar'; box: Box };
  /** The texts in this box may be gone afterwards. */
  erased?: Box;
  text?: ShownText;
}

const EVERYWHERE: Box = { x: -0x8000, y: -0x8000, width: 0x20000, height: 0x20000 };
/** After a wait (#X), the user has seen the text. The others may change any part of the screen. */
const ENDS_SCREEN = new Set(['X', 'DL', 'DS', 'DF', 'DO', 'DR', 'CR', 'RC', 'AL', 'AV', 'BD', 'ID', 'WL', 'IP']);
const PAINTS_AREA = new Set(['RL', 'RS', 'RF', 'RM', 'RO', 'RR', 'RT', 'RJ']);
/** These draw a picture to the right of and below a point. */
const PAINTS_FROM_POINT = new Set(['UI', 'UE', 'UL', 'UC', 'CK', 'WI', 'WD', 'AU', 'AJ']);
const BARS = new Set(['BR', 'BL', 'BO', 'BU']);
const MAY_COVER = new Set([...BARS, 'AT', 'AK', 'AM', 'AU', 'AJ', 'TH', 'TV']);
/** A frame may touch a letter, and our stand-in fonts may differ from the vendor's by a dot. */
const SLACK = 1;
/** Bounds the time on a macro that draws very many texts. */
const MAX_TEXTS = 200;

const overlaps = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const isInside = (a: Box, b: Box): boolean =>
  a.x >= b.x && a.y >= b.y && a.x + a.width <= b.x + b.width && a.y + a.height <= b.y + b.height;

/** The part of a character's cell that has dots. Undefined for a blank. */
function inkOf(font: StoredFont, code: number): Box | undefined {
  const glyph = font.glyph(code);
  if (!glyph) return undefined;
  const paper = font.colors.bits > 1 ? glyph.pixels[0] : 0;
  let [left, top, right, bottom] = [glyph.width, glyph.height, -1, -1];
  for (let index = 0; index < glyph.pixels.length; index++) {
    if (glyph.pixels[index] === paper) continue;
    const [x, y] = [index % glyph.width, Math.floor(index / glyph.width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y];
  }
  return right < 0 ? undefined : boxBetween([left, top, right, bottom]);
}

/** Where the dots of each character lie on the screen. */
function letterBoxes(target: Target, { placed, font, box }: ShownText): Box[] {
  const { style } = placed;
  const lines = splitLines(placed.text, target.markup);
  const longest = measureText(font, lines, style).width;
  return lines.flatMap((line, row) => {
    let next = lineOffset(placed, longest, lineWidth(font, line, style)) + style.addWidth;
    const top = row * (lineHeight(font, style) + style.lineGap) + style.addHeight;
    return line.flatMap(({ code }) => {
      const [left, ink] = [next, inkOf(font, code)];
      next += advanceOf(font, code, style);
      if (!ink) return [];
      const [x, y] = [left + ink.x * style.zoomX, top + ink.y * style.zoomY];
      return turnBox(box, style.angle ?? 0, { x, y, width: ink.width * style.zoomX, height: ink.height * style.zoomY });
    });
  });
}

function typedOf({ visit: { text }, placed }: ShownText): Text {
  const start = placed.text.byteOffset - (text?.bytes.byteOffset ?? 0);
  return text?.typed.slice(start, start + placed.text.length) ?? [];
}

function quoted(units: Text): string {
  const characters = units.map((unit) => (isTyped(unit) || (unit >= 32 && unit < 127) ? characterOf(unit) : '?'));
  return `"${characters.join('')}"`;
}

export class CoveredText {
  private readonly effects = new Map<Visit, Effect>();
  private readonly sizes = new Map<Definition, Size>();
  /** For each key or bar, the texts that it was already reported to cover. */
  private readonly reported = new Map<PlacedInstruction, Set<PlacedInstruction>>();
  /** The walk does not follow the zoom and the turn of pictures. */
  private readonly knowsPictureSizes: boolean;
  private readonly hasBorderlessKeys: boolean;
  private readonly hasTransparentKeys: boolean;

  constructor(
    private readonly build: CheckContext,
    private readonly target: Target,
    instructions: readonly PlacedInstruction[],
    private readonly findFont: FindFont,
  ) {
    const has = (letters: string, test: (values: number[]) => boolean): boolean =>
      instructions.some(({ command, values }) => command.letters === letters && test(values));
    this.knowsPictureSizes = !has('UZ', ([x, y]) => x > 1 || y > 1) && !has('UW', ([angle]) => angle > 0);
    this.hasBorderlessKeys = has('AE', ([border]) => border === 0);
    this.hasTransparentKeys = has('FE', ([, , fill]) => fill === 0);
  }

  check(run: readonly Visit[]): void {
    let texts: ShownText[] = [];
    let areKeysFilled = !this.hasTransparentKeys;
    // Texts after the last key or bar cannot be covered, so they need not be measured.
    const end = run.findLastIndex(({ instruction }) => MAY_COVER.has(instruction.command.letters)) + 1;
    for (const visit of run.slice(0, end)) {
      const { command, values } = visit.instruction;
      // The third colour of #FE fills a key. 0 is transparent, and 255 changes nothing.
      if (command.letters === 'FE' && values[2] !== 255) areKeysFilled = values[2] !== 0;
      const { cover, erased, text } = this.effects.get(visit) ?? this.effectOf(visit);
      if (cover && (areKeysFilled || cover.noun === 'bar'))
        for (const each of texts) if (overlaps(each.box, cover.box)) this.checkCover(visit, cover, each);
      if (erased) texts = texts.filter(({ box }) => !overlaps(box, erased));
      if (text && texts.push(text) > MAX_TEXTS) texts.shift();
    }
  }

  private checkCover(visit: Visit, { noun, box }: Required<Effect>['cover'], text: ShownText): void {
    const { instruction } = text.visit;
    const reported = this.reported.get(visit.instruction) ?? new Set();
    // Two keys of one macro have a warning of their own, key-overlap.
    const isKeyOnKey = noun === 'key' && text.placed.style.use === 'A' && visit.macro === text.visit.macro;
    if (isKeyOnKey || reported.has(instruction) || isInside(text.box, box)) return;
    const letters = letterBoxes(this.target, text);
    const inner = inset(box, SLACK);
    if (!letters.some((each) => overlaps(each, inner)) || letters.every((each) => isInside(each, box))) return;
    this.reported.set(visit.instruction, reported.add(instruction));
    const where = text.visit.page > 0 ? ` on page ${text.visit.page}` : '';
    const cover = visit.instruction.place;
    const place = cellOr(typedOf(text), cover);
    const subject = place === cover ? `this ${noun}` : `the ${noun} at ${fileAndLine(cover.line)}`;
    const message = `${subject} covers part of the text ${quoted(typedOf(text))} from ${fileAndLine(instruction.place.line)}${where}`;
    const { x, y, width, height } = text.box;
    const fix = `move the ${noun} or the text, or shorten the text, which extends from ${x},${y} to ${x + width - 1},${y + height - 1}`;
    this.build.reporter.warn('text-covered', place, message, fix);
  }

  private effectOf(visit: Visit): Effect {
    const size = this.pictureSize(visit);
    const cover = this.coverOf(visit, size);
    const text = this.textOf(visit, size);
    const effect = { cover, text, erased: cover?.box ?? this.erasedBy(visit, size) ?? text?.box };
    this.effects.set(visit, effect);
    return effect;
  }

  private coverOf({ instruction, settings }: Visit, size?: Size): Effect['cover'] {
    const { command, values } = instruction;
    const { letters } = command;
    const key = (box: Box): Effect['cover'] => ({ noun: 'key', box });
    if (BARS.has(letters)) return { noun: 'bar', box: boxBetween(values.slice(1)) };
    if (letters === 'AT' || letters === 'AK' || letters === 'AM') {
      const hasBorder = settings.AE ? settings.AE[0] > 0 : !this.hasBorderlessKeys;
      return hasBorder ? key(keyBox(this.target, settings, values)) : undefined;
    }
    if (letters === 'AU' || letters === 'AJ')
      return size && key({ x: signed(values[0]), y: signed(values[1]), ...size });
    // Form 0 of a KIT240's key draws nothing. On an eDIP, #TV is another command, without operands.
    return (letters === 'TH' || letters === 'TV') && values[3] > 0 ? key(kitKeyBox(values)) : undefined;
  }

  private erasedBy({ instruction: { command, values } }: Visit, size?: Size): Box | undefined {
    const { letters, operands } = command;
    const removesOnlyTouch = operands.at(-1)?.name === 'erase' && values.at(-1) === 0;
    if (ENDS_SCREEN.has(letters)) return removesOnlyTouch ? undefined : EVERYWHERE;
    if (PAINTS_AREA.has(letters)) return boxBetween(values);
    if (!PAINTS_FROM_POINT.has(letters)) return undefined;
    const at = operands.findIndex(({ axis }) => axis === 'x');
    return { ...EVERYWHERE, ...size, x: signed(values[at]), y: signed(values[at + 1]) };
  }

  /** The size on the screen of the command's stored picture or button, where that is known. */
  private pictureSize({ instruction: { command, references }, settings, page }: Visit): Size | undefined {
    const { definitions } = this.build;
    const picture = references.find(({ kind }) => kind === 'picture');
    if (picture)
      return this.knowsPictureSizes ? this.sizeOf(definitions.visible('picture', picture.number, page)) : undefined;
    if ((command.letters !== 'AU' && command.letters !== 'AJ') || !settings.AC) return undefined;
    const [number, angle, zoomX, zoomY] = settings.AC;
    const size = angle % 2 === 0 ? this.sizeOf(definitions.visible('button', number, page)) : undefined;
    return size && { width: size.width * zoomX, height: size.height * zoomY };
  }

  private sizeOf(definition?: Definition): Size | undefined {
    if (definition?.data.length && !this.sizes.has(definition)) {
      const { width = 0, height = 0 } = shapeOf(this.target, definition);
      this.sizes.set(definition, { width, height });
    }
    return definition && this.sizes.get(definition);
  }

  /** Only the first text of a command is on the screen at once. A pressed key's label and a menu's items come later. */
  private textOf(visit: Visit, button?: Size): ShownText | undefined {
    const { instruction, settings, page, text } = visit;
    const drawn = text && textsOf(this.target, settings, instruction, text.bytes, button)[0];
    if (!drawn?.position || drawn.style.font === undefined || drawn.style.angle === undefined) return undefined;
    const font = this.findFont(drawn.style.font, page);
    if (!font || drawn.text.length === 0) return undefined;
    const placed = drawn as PlacedText;
    const size = measureText(font, splitLines(placed.text, this.target.markup), placed.style);
    return { visit, placed, font, box: textBox(placed, size) };
  }
}
