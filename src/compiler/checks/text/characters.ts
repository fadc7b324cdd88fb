import { quoteBytes } from '../../../displays/commands/disassemble.js';
import { cp1252Code } from '../../../support/encodings.js';
import { listOf } from '../../../support/words.js';
import { fixForCharacters, type KnownFont } from '../../code-tables/advice.js';
import { AUTO } from '../../code-tables/font-characters.js';
import { cellOr, describeOrigin, isTyped, type Text, type Typed } from '../../code-tables/typed.js';
import type { Place } from '../../diagnostics/diagnostics.js';
import type { Reporter } from '../../diagnostics/reporter.js';

/** One code of a text that is drawn, and what stood for it in the source. */
export interface Letter {
  code: number;
  unit: Text[number];
}
type TypedLetter = Letter & { unit: Typed };

const WIDEN = "choose another font, add the characters to the font's regions, or check the code table";

const isTypedLetter = (letter: Letter): letter is TypedLetter => isTyped(letter.unit);
const unique = <T>(items: readonly T[]): T[] => [...new Set(items)];
const isLacking = (font: KnownFont, { code }: Letter): boolean => code > 32 && !font.has(code);

function describe({ code, unit }: Letter): string {
  const quoted = isTyped(unit) ? `"${unit.character}"` : quoteBytes(Uint8Array.of(code));
  return quoted.startsWith('"') ? `code ${code} (${quoted})` : `code ${code}`;
}

/** A guess: a text that was read in the wrong code page mixes alphabets, or has symbols or frame parts in its words. */
function readsAsText(text: string): boolean {
  const mixesAlphabets = /[A-Za-z](?!\p{Script=Latin})\p{L}|(?![\p{Script=Latin}\u00b5])\p{L}[A-Za-z]/u;
  return !mixesAlphabets.test(text) && !/[\u2500-\u25ff]|\p{L}[\p{S}\p{Lm}\p{No}](?<![\0-\x7f])\p{L}/u.test(text);
}

/** Whether a file that was only guessed to be CP1252 makes sense in the font's own code page. */
function suitsUnchanged({ characters }: KnownFont, { quote }: Typed): boolean {
  if (!quote.place.line.isGuessed || !characters?.table || ['cp1252', AUTO].includes(characters.table)) return false;
  return readsAsText(Array.from(quote.text, (character) => characters.at(cp1252Code(character) ?? 0)).join(''));
}

function isAutomatic({ code, unit }: TypedLetter): boolean {
  return unit.code === undefined && code !== cp1252Code(unit.character);
}

function drawsAnother(font: KnownFont, letter: TypedLetter): boolean {
  const { code, unit } = letter;
  if (code <= 32 || !font.has(code)) return false;
  if (!font.characters) return isAutomatic(letter);
  const drawn = font.characters.at(code) ?? '';
  if (drawn === unit.character) return false;
  // An icon font stores its icons under letters on purpose, so that they can be typed.
  if (!font.characters.table && !/[\p{L}\p{N}]/u.test(drawn)) return isAutomatic(letter);
  return !(unit.code === cp1252Code(unit.character) && suitsUnchanged(font, unit));
}

/** Checks that each character shows as it was typed. */
export class CharacterCheck {
  private readonly examined = new Set<Text[number]>();

  constructor(private readonly reporter: Reporter) {}

  hasExamined({ unit }: Letter): boolean {
    return this.examined.has(unit);
  }

  /**
   * Any of `fonts` may draw the text, so a letter is reported only if none of them gets it right.
   * Only letters for which `counts` returns true are reported.
   */
  check(
    letters: readonly Letter[],
    fonts: readonly KnownFont[],
    place: Place,
    where: string,
    counts = (_: Letter): boolean => true,
  ): void {
    if (fonts.length === 0) return;
    for (const { unit } of letters) this.examined.add(unit);
    const isFaulty = (font: KnownFont, letter: Letter): boolean =>
      isLacking(font, letter) || (isTypedLetter(letter) && drawsAnother(font, letter));
    const faulty = letters.filter((letter) => counts(letter) && fonts.every((font) => isFaulty(font, letter)));
    if (faulty.length === 0) return;
    const font = fonts[fonts.length - 1];
    const others = fonts.length > 1 ? ', and the other fonts that could be active here are not right either' : '';
    const lacking = faulty.filter((letter) => isLacking(font, letter));
    if (lacking.length > 0) {
      const units = lacking.map(({ unit }) => unit);
      const origin = describeOrigin(units, place);
      const message = `font ${font.number} has no character for ${unique(lacking.map(describe)).join(', ')}${origin}${where}${others}`;
      this.reporter.warn('missing-character', cellOr(units, place), message, this.fixFor(font, lacking, letters));
    }
    const wrong = faulty.filter(isTypedLetter).filter((letter) => !isLacking(font, letter));
    for (const quote of unique(wrong.map(({ unit }) => unit.quote))) {
      const inQuote = (letter: TypedLetter): boolean => letter.unit.quote === quote;
      const quoted = letters.filter(isTypedLetter).filter(inQuote);
      const message = `${this.describeShown(font, quoted)}${others}`;
      this.reporter.warn('wrong-character', quote.place, message, this.fixFor(font, wrong.filter(inQuote), quoted));
    }
  }

  private describeShown({ number, characters, has }: KnownFont, letters: readonly TypedLetter[]): string {
    const typed = letters.map(({ unit }) => unit.character).join('');
    if (!characters) {
      const moved = unique(letters.filter(isAutomatic).map(({ unit }) => unit.character));
      return `font ${number} does not use the codes that CodeTable: "auto" gives to ${listOf(moved)}`;
    }
    const shown = letters.map(({ code }) => (code === 32 || has(code) ? characters.at(code) : '')).join('');
    return `"${typed}" will show as "${shown}" in font ${number}`;
  }

  /** The fix to suggest. It has to keep the other letters of the text right too. */
  private fixFor(font: KnownFont, faulty: readonly Letter[], all: readonly Letter[]): string {
    const typed = faulty.filter(isTypedLetter);
    if (!font.characters && !typed.some(isAutomatic)) return WIDEN;
    const isPlain = ({ unit }: TypedLetter): boolean =>
      unit.character < '\x80' && unit.code === unit.character.charCodeAt(0);
    if (typed.every((letter) => isPlain(letter) && isLacking(font, letter))) return WIDEN;
    if (typed.some(({ unit }) => unit.code !== cp1252Code(unit.character) && suitsUnchanged(font, unit)))
      return `put CodeTable: 0 before this text, which seems to be encoded in ${font.characters?.table} already`;
    const special = all.filter(isTypedLetter).filter((letter) => typed.includes(letter) || !isPlain(letter));
    const wanted = unique(special.map(({ unit }) => unit.character));
    const isUnderAuto = typed.some(({ unit }) => unit.code === undefined);
    return fixForCharacters(font, wanted, isUnderAuto, typed.at(0)?.unit.quote.place);
  }
}
