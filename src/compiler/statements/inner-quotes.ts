/**
 * The language has no escape for a quote, so a quote inside a text ends that text. Since commas are optional, the line
 * may still compile. This file warns about such lines, and adds the likely cause to the errors of the others.
 */
import { tokenise } from '../../../grammar/parse-line.js';
import type { Argument, Statement } from '../../../grammar/syntax.js';
import { Quoted } from '../../../grammar/tokens.js';
import { SourceError } from '../diagnostics/diagnostics.js';
import type { Scope } from '../pass.js';

type QuotedText = Argument & { type: 'quoted' };

const [LF, CR] = [10, 13];

function howToQuote(quote: string): string {
  return quote === '"'
    ? `to draw a ", put the text in single quotes, as in 'Pipe 3/4" long'`
    : `to draw a ', put the text in double quotes, as in "It's on"`;
}

/** Returns a better error if `error` lies just after a quote that was probably meant as part of its text. */
export function innerQuoteError(line: string, error: SourceError): SourceError | undefined {
  const texts = tokenise(line, () => true).tokens.filter(({ tokenType }) => tokenType === Quoted);
  const before = texts.findLast(({ startOffset }) => startOffset <= error.span.start);
  if (!before) return undefined;
  const [quote] = before.image;
  const end = before.startOffset + before.image.length;
  const next = line.indexOf(quote, end);
  if (error.span.start < end || error.span.start > next) return undefined;
  // Operands are set off by commas, or by blanks on both sides. Words of the same text are not.
  const between = line.slice(end, next);
  if (/^\s*[,;!{]|^\s.*\s$|^\s+$|,\s*$/.test(between) || (between === '' && texts.at(-1) !== before)) return undefined;
  const message = `${error.message}, perhaps because the ${quote} in column ${end} ends the text`;
  return new SourceError(error.span, message, howToQuote(quote));
}

/** The byte that a word such as the ON in `"Press "ON" now"` puts into the text, if it does not look intended. */
function quotedWordByte({ symbols }: Scope, left: QuotedText, word: Argument, right: QuotedText): number | undefined {
  if (!left.text.endsWith(' ') || /^[\p{L}\p{N}]/u.test(right.text)) return undefined;
  if (word.type !== 'number' && word.type !== 'name') return undefined;
  const byte = word.type === 'number' ? word.value : symbols.numbers.peek(word.name);
  return byte !== undefined && byte < 32 && byte !== LF && byte !== CR ? byte : undefined;
}

/** For a line that has compiled. */
export function checkInnerQuotes(scope: Scope, statement: Statement): void {
  if (!('args' in statement)) return;
  const { reporter, sources } = scope;
  const { args } = statement;
  const line = sources.line.text;
  for (let index = 0; index + 1 < args.length; index++) {
    const left = args[index];
    const next = args[index + 1];
    if (left.type !== 'quoted' || next.start !== left.end) continue;
    const afterNext = args.at(index + 2);
    const quote = line[left.start];
    // A key's alignment letter is often set apart from its label in this way.
    if (line[next.start] === quote && !/^[LCR]$/.test(left.text)) {
      const message = `${quote}${quote} ends one text and begins the next, so no ${quote} is drawn`;
      const fix = `${howToQuote(quote)}. To join two texts, put a comma between them`;
      reporter.warn('inner-quote', sources.place({ start: left.end - 1, end: left.end + 1 }), message, fix);
      return;
    }
    if (afterNext?.type !== 'quoted' || afterNext.start !== next.end || line[afterNext.start] !== quote) continue;
    const byte = quotedWordByte(scope, left, next, afterNext);
    if (byte === undefined) continue;
    const message = `the ${quote} before ${line.slice(next.start, next.end)} ends the text, so the byte ${byte} is stored in place of that word`;
    const fix = `${howToQuote(quote)}. If you mean the byte, put commas around it`;
    reporter.warn('inner-quote', sources.place(next), message, fix);
    return;
  }
}
