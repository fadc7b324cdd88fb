/** Finds what keeps a text from showing as it was typed, in any font. */
import { splitLines } from '../../../displays/rules/text-layout.js';
import { textsOf } from '../../../displays/rules/text-placement.js';
import type { Markup, Target } from '../../../displays/targets/target.js';
import { hex, latin1Text } from '../../../support/bytes.js';
import { characterOf, describeCharacter, isTyped } from '../../code-tables/typed.js';
import { fileAndLine, type Place, type SourceLine } from '../../diagnostics/diagnostics.js';
import type { Reporter } from '../../diagnostics/reporter.js';
import type { CheckContext } from '../../pass.js';
import type { Definition } from '../../program/definitions.js';
import { isCharacterOfAnyFont } from '../command-data.js';
import type { ExpandedText } from '../walk/expanded-text.js';
import type { Walk } from '../walk/walk.js';
import { checkStringCodes } from './string-code.js';

const [BACKSLASH, BAR, TILDE] = ['\\', '|', '~'];
const [TAB, SOFT_HYPHEN] = ['\t', '\u00ad'];
const INVISIBLE = /[\t\p{Cf}\p{Zl}\p{Zp}]/u;
const LINE_ENDS: Record<number, string | undefined> = { 10: 'a line feed', 13: 'a carriage return' };
const UNSHAPED = /[\p{M}\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}]/u;

/** Where the alignment letter stands in the text of each kind of key. */
const ALIGNMENT_AT: Record<string, number> = { AT: 0, AK: 0, AU: 0, AJ: 0, AM: 1 };

/** A key labelled "Reset" shows "eset", aligned to the right. */
function checkLabelAlignment(reporter: Reporter, { typed, instruction, place, stringsAt }: ExpandedText): void {
  const at = instruction && ALIGNMENT_AT[instruction.command.letters];
  if (at === undefined) return;
  const [first, second] = [typed[at], typed[at + 1]];
  if (isTyped(first) && first.quote.place.language && 'LCR'.includes(first.character)) {
    // A cell is literal text, so its first letter is never meant as an alignment.
    const message = `the key at ${fileAndLine(place.line)} takes the ${first.character} as its label's alignment, and does not draw it`;
    const fix = `in that line, put "C" before the ${stringsAt === undefined ? 'string constant' : 'string code'}`;
    reporter.warn('label-alignment', first.quote.place, message, fix);
    return;
  }
  if (!isTyped(first) || !isTyped(second) || first.quote !== second.quote) return;
  if (!'LCR'.includes(first.character) || !/\p{Ll}/u.test(second.character)) return;
  const { quote, character } = first;
  const start = quote.text.indexOf(character + second.character);
  const [lead, label] = [quote.text.slice(0, start), quote.text.slice(start)];
  const message = `the ${character} is taken as the label's alignment, so the key shows "${label.slice(1)}"`;
  // Other commands may show the same string, so it is better to change the key.
  const cure =
    stringsAt === at
      ? `put "C" before the string code at ${fileAndLine(place.line)} to centre the whole word, or write`
      : `write "${lead}C${label}" to centre the whole word, or`;
  const fix = `${cure} "${lead}${character}","${label.slice(1)}" if you mean ${character} as the alignment`;
  reporter.warn('label-alignment', quote.place, message, fix);
}

function checkBackslashes(reporter: Reporter, { bytes, typed }: ExpandedText, { escapes, blinks }: Markup): void {
  if (!escapes || !bytes.includes(BACKSLASH.charCodeAt(0))) return;
  const special = [BACKSLASH, BAR, TILDE, ...Object.keys(blinks)];
  const characters = typed.map(characterOf);
  for (let index = characters.indexOf(BACKSLASH); index >= 0; index = characters.indexOf(BACKSLASH, index + 2)) {
    const unit = typed[index];
    if (!isTyped(unit) || special.includes(characters[index + 1])) continue;
    const message = 'this text has a \\ that escapes nothing, and the display does not draw it';
    reporter.warn('stray-backslash', unit.quote.place, message, 'write \\\\ for a backslash, and | for a new line');
  }
}

/** Reports the first such character on each source line of the text, since its strings have lines of their own. */
function checkShaping(reporter: Reporter, { typed }: ExpandedText): void {
  let reportedLine: SourceLine | undefined;
  for (const unit of typed) {
    if (!isTyped(unit) || unit.character < '\x80' || !UNSHAPED.test(unit.character)) continue;
    if (unit.quote.place.line === reportedLine) continue;
    reportedLine = unit.quote.place.line;
    const message = `a display draws each character separately and from left to right, which is wrong for ${describeCharacter(unit.character)}`;
    const fix =
      'use a picture of the text, or type the shaped characters in left-to-right order and pass -Wno-unshaped-text';
    reporter.warn('unshaped-text', unit.quote.place, message, fix);
  }
}

/** The place of the quotes around a character. A byte that was given as a number has only the place of its text. */
function placeOf({ typed, place }: ExpandedText, index: number): Place {
  const unit = typed[index];
  return isTyped(unit) ? unit.quote.place : place;
}

/** On a monochrome eDIP, "info@lcd.de" loses its @, and the rest of the text blinks. */
function checkBlinkMarks(reporter: Reporter, text: ExpandedText, { name, markup }: Target): void {
  const { bytes, typed } = text;
  for (const mark of Object.keys(markup.blinks)) {
    const code = mark.charCodeAt(0);
    if (!bytes.includes(code)) continue;
    const drawn = new Set(splitLines(bytes, markup).flatMap((line) => line.map(({ index }) => index)));
    const marks = [...bytes.keys()].filter((index) => bytes[index] === code && !drawn.has(index));
    // A mark that was given as a number may be the number of a string.
    if (marks.length % 2 === 0 || !marks.some((index) => isTyped(typed[index]))) continue;
    const message = `this text has a ${mark} without a partner: the display does not draw it, and makes the text after it blink`;
    const toDraw = markup.escapes
      ? `write \\${mark} to draw the ${mark}`
      : `reword the text, since the ${name} cannot draw ${mark} in a text`;
    const fix = `${toDraw}. If the text should blink, end the blinking with a second ${mark}`;
    reporter.warn('unpaired-markup', placeOf(text, marks[marks.length - 1]), message, fix);
  }
}

/** On a TFT, a key labelled "230 V~" loses its ~, and is blank while it is pressed. */
function checkPressedLabel(reporter: Reporter, text: ExpandedText, target: Target): void {
  const { bytes, typed, instruction } = text;
  const last = typed.at(-1);
  if (!instruction || !isTyped(last) || last.character !== TILDE) return;
  const [label, pressed] = textsOf(target, {}, instruction, bytes);
  if (label.text.length === 0 || pressed?.style.use !== 'A' || pressed.text.length > 0) return;
  const message = 'this ~ is not drawn: it begins the label of the pressed key, which is empty';
  const fix = 'write \\~ to draw a ~, or put the label of the pressed key after the ~';
  reporter.warn('unpaired-markup', last.quote.place, message, fix);
}

/** Characters that come along when a text is pasted from a word processor, a web page or a spreadsheet. */
function checkInvisibleCharacters({ reporter, definitions }: CheckContext, { typed }: ExpandedText): void {
  for (const unit of typed) {
    if (!isTyped(unit) || (unit.character >= ' ' && unit.character < SOFT_HYPHEN)) continue;
    const { character, quote, code } = unit;
    if (!INVISIBLE.test(character)) continue;
    const warn = (message: string, fix: string): void =>
      reporter.warn('invisible-character', quote.place, message, fix);
    if (character === TAB) {
      if (isCharacterOfAnyFont(definitions, code ?? 0)) continue;
      warn(
        'this text has a tab, but the display has no tab stops and no character for it',
        'type spaces, or draw each column with a separate command',
      );
    } else if (character === SOFT_HYPHEN) {
      const message =
        'this text has a soft hyphen (U+00AD), which editors hide, but the display treats like any other character';
      const lineBreak = quote.place.language ? 'type a hyphen and a line break' : 'write -|';
      warn(message, `remove the soft hyphen. To break the word there, ${lineBreak}`);
    } else {
      const message = `this text has the invisible character U+${hex(character.codePointAt(0) ?? 0, 4)}, which the display treats like any other character`;
      warn(message, 'remove the character, or type the text again');
    }
  }
}

/** In a command, CR and LF end the text, which command-data.ts reports. A string can hold them, but to no effect. */
function checkControlBytes({ reporter, definitions }: CheckContext, { number, text = [], place }: Definition): void {
  const byte = text.find((unit) => !isTyped(unit) && unit > 0 && unit < 32 && !isCharacterOfAnyFont(definitions, unit));
  if (typeof byte !== 'number') return;
  const lineEnd = LINE_ENDS[byte];
  const message = lineEnd
    ? `string ${number} has ${lineEnd} (${byte}), which does not start a new line in a text`
    : `string ${number} has the byte ${byte}, for which no font has a character`;
  const fix = lineEnd ? 'write | for a new line' : 'remove the byte. A string cannot include another string';
  reporter.warn('invisible-character', place, message, fix);
}

/** The host may send a string to the terminal, where CR and LF move the cursor. Such a string seldom has LF alone. */
function hasLoneLineFeed({ bytes }: ExpandedText): boolean {
  return /[^\r\n]\n[^\r\n]/.test(latin1Text(bytes));
}

/** The terminal knows no markup, so it shows the \ and | that stand for a cell's special characters and line breaks. */
function checkTerminalCells(reporter: Reporter, { typed, place }: ExpandedText): void {
  for (const [index, unit] of typed.entries()) {
    if (!isTyped(unit) || !unit.quote.place.language) continue;
    if (typed[index - 1] !== BACKSLASH.charCodeAt(0) && !unit.quote.text.includes('\n')) continue;
    const message = `the terminal shows a line break in this text as |, and may show a \\ before markup (written at ${fileAndLine(place.line)})`;
    reporter.warn('markup-in-cell', unit.quote.place, message, 'reword the text, or draw it with #ZL');
  }
}

export function checkWriting(build: CheckContext, target: Target, { texts, visits }: Walk): void {
  const { reporter } = build;
  checkStringCodes(build, target, visits);
  for (const { terminalText } of visits) if (terminalText) checkTerminalCells(reporter, terminalText);
  for (const text of texts) {
    checkLabelAlignment(reporter, text);
    checkBackslashes(reporter, text, target.markup);
    checkBlinkMarks(reporter, text, target);
    checkPressedLabel(reporter, text, target);
    checkInvisibleCharacters(build, text);
    checkShaping(reporter, text);
  }
  const strings = new Set(texts.flatMap((text) => (text.instruction || hasLoneLineFeed(text) ? text.strings : [])));
  for (const string of strings) checkControlBytes(build, string);
}
