import type { Markup } from '../../assets/fonts/text-layout.js';
import { describeCharacter, isTyped, type Text } from '../characters/typed.js';
import type { Reporter } from '../reporter.js';

const [BACKSLASH, BAR, TILDE] = ['\\', '|', '~'];
const UNSHAPED = /[\p{M}\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}]/u;

function checkBackslashes(reporter: Reporter, text: Text, { blinks }: Markup): void {
  const special = [BACKSLASH, BAR, TILDE, ...Object.keys(blinks)];
  const characters = text.map((unit) => (isTyped(unit) ? unit.character : String.fromCharCode(unit)));
  for (let index = characters.indexOf(BACKSLASH); index >= 0; index = characters.indexOf(BACKSLASH, index + 2)) {
    const unit = text[index];
    if (!isTyped(unit) || special.includes(characters[index + 1])) continue;
    const message = 'this text has a \\ that escapes nothing, and the display does not draw it';
    reporter.warn('stray-backslash', unit.quote.place, message, 'write \\\\ for a backslash, and | for a new line');
  }
}

/** What keeps a text from showing as it was typed, in any font. */
export function checkWriting(reporter: Reporter, text: Text, markup: Markup): void {
  if (markup.escapes) checkBackslashes(reporter, text, markup);
  const unshaped = text.filter(isTyped).find(({ character }) => character > '\x7f' && UNSHAPED.test(character));
  if (!unshaped) return;
  const message = `a display draws each character alone, from left to right, which does not suit ${describeCharacter(unshaped.character)}`;
  const fix = 'type the final forms in the order in which they stand and pass -Wno-unshaped-text, or use a picture';
  reporter.warn('unshaped-text', unshaped.quote.place, message, fix);
}
