/** Finds what keeps a text from showing as it was typed, in any font. */
import type { Markup, Target } from '../../displays/targets/target.js';
import { describeCharacter, isTyped } from '../code-tables/typed.js';
import type { SourceLine } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { CheckContext } from '../pass.js';
import type { ExpandedText } from './walk/expanded-text.js';
import type { Walk } from './walk/walk.js';

const [BACKSLASH, BAR, TILDE] = ['\\', '|', '~'];
const UNSHAPED = /[\p{M}\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}]/u;

/** Where the alignment letter stands in the text of each kind of key. */
const ALIGNMENT_AT: Record<string, number> = { AT: 0, AK: 0, AU: 0, AJ: 0, AM: 1 };

/** A key labelled "Reset" shows "eset", aligned to the right. */
export function checkLabelAlignment(reporter: Reporter, { typed, instruction, place, stringsAt }: ExpandedText): void {
  const at = instruction && ALIGNMENT_AT[instruction.command.letters];
  if (at === undefined) return;
  const [first, second] = [typed[at], typed[at + 1]];
  if (!isTyped(first) || !isTyped(second) || first.quote !== second.quote) return;
  if (!'LCR'.includes(first.character) || !/\p{Ll}/u.test(second.character)) return;
  const { quote, character } = first;
  const start = quote.text.indexOf(character + second.character);
  const [lead, label] = [quote.text.slice(0, start), quote.text.slice(start)];
  const message = `the ${character} is taken as the label's alignment, so the key shows "${label.slice(1)}"`;
  // Other commands may show the same string, so it is better to change the key.
  const cure =
    stringsAt === at
      ? `put "C" before the string code at ${place.line.file}:${place.line.number} to centre the whole word, or write`
      : `write "${lead}C${label}" to centre the whole word, or`;
  const fix = `${cure} "${lead}${character}","${label.slice(1)}" if this is meant`;
  reporter.warn('label-alignment', quote.place, message, fix);
}

export function checkBackslashes(
  reporter: Reporter,
  { bytes, typed }: ExpandedText,
  { escapes, blinks }: Markup,
): void {
  if (!escapes || !bytes.includes(BACKSLASH.charCodeAt(0))) return;
  const special = [BACKSLASH, BAR, TILDE, ...Object.keys(blinks)];
  const characters = typed.map((unit) => (isTyped(unit) ? unit.character : String.fromCharCode(unit)));
  for (let index = characters.indexOf(BACKSLASH); index >= 0; index = characters.indexOf(BACKSLASH, index + 2)) {
    const unit = typed[index];
    if (!isTyped(unit) || special.includes(characters[index + 1])) continue;
    const message = 'this text has a \\ that escapes nothing, and the display does not draw it';
    reporter.warn('stray-backslash', unit.quote.place, message, 'write \\\\ for a backslash, and | for a new line');
  }
}

/** Reports the first such character on each source line of the text, since its strings have lines of their own. */
export function checkShaping(reporter: Reporter, { typed }: ExpandedText): void {
  let reportedLine: SourceLine | undefined;
  for (const unit of typed) {
    if (!isTyped(unit) || unit.character < '\x80' || !UNSHAPED.test(unit.character)) continue;
    if (unit.quote.place.line === reportedLine) continue;
    reportedLine = unit.quote.place.line;
    const message = `a display draws each character alone, from left to right, which does not suit ${describeCharacter(unit.character)}`;
    const fix = 'type the final forms in the order in which they stand and pass -Wno-unshaped-text, or use a picture';
    reporter.warn('unshaped-text', unit.quote.place, message, fix);
  }
}

export function checkWriting({ reporter }: CheckContext, target: Target, walk: Walk): void {
  for (const text of walk.texts) {
    checkLabelAlignment(reporter, text);
    checkBackslashes(reporter, text, target.markup);
    checkShaping(reporter, text);
  }
}
