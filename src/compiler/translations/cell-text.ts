// A cell holds literal text, because a translator does not know the display's markup. This turns it into the text that
// makes the display draw exactly those characters.

import type { Target } from '../../displays/targets/target.js';
import type { Text, Typed } from '../code-tables/typed.js';
import type { Place } from '../diagnostics/diagnostics.js';
import { evaluateQuoted } from '../expressions/text.js';
import type { Scope } from '../pass.js';

const [BACKSLASH, BAR] = [0x5c, 0x7c];

/** What each markup character does on a display. A display with escapes also takes \ and ~ as markup. */
function markupOf({ markup: { escapes, blinks } }: Target): Map<number, string> {
  const effects: [string, string][] = [
    ['|', 'starts a new line'],
    ...(escapes ? [...'\\~'] : []).map((mark): [string, string] => [mark, 'is a formatting character']),
    ...Object.keys(blinks).map((mark): [string, string] => [mark, 'makes the text blink']),
  ];
  return new Map(effects.map(([mark, effect]) => [mark.charCodeAt(0), effect]));
}

/** Encodes a cell with the current code table. Every message about it points at `place`. */
export function textOfCell(scope: Scope, target: Target, text: string, place: Place): Text {
  // The reader of the table has refused the characters whose encoding is in doubt.
  const sources = { line: place.line, place: (): Place => place, reportGuess: (): void => {} };
  const markup = markupOf(target);
  const literal = (unit: Typed): Text => {
    if (unit.character === '\n') return [BAR];
    // The code counts and not the character, since a code table can give a letter the code of \ or |.
    const { code = -1 } = unit;
    if (!markup.has(code)) return [unit];
    if (target.markup.escapes) return [BACKSLASH, unit];
    const message = `the ${target.name} cannot draw the ${unit.character} of this text, because it ${markup.get(code)}`;
    const fix = code === BAR ? 'reword the text. For a new line, put a line break into the cell' : 'reword the text';
    scope.reporter.warn('markup-in-cell', place, message, fix);
    // As a number, the mark is not reported again as unpaired.
    return [code];
  };
  return evaluateQuoted({ ...scope, sources }, { text, start: 0, end: text.length }).flatMap(literal);
}
