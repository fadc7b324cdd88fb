import { type Argument, type Expression, type Span, STRING_FUNCTIONS } from '../../../grammar/syntax.js';
import { latin1Bytes } from '../../support/bytes.js';
import { cp1252Code } from '../../support/encodings.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { nearest } from '../../support/words.js';
import { tableFor, USE_AUTO } from '../code-tables/advice.js';
import type { CodeTable } from '../code-tables/code-tables.js';
import { AUTO } from '../code-tables/font-characters.js';
import { describeCharacter, isTyped, type Quote, type Text, type Typed } from '../code-tables/typed.js';
import { SourceError, unknownWord } from '../diagnostics/diagnostics.js';
import type { Scope } from '../pass.js';
import { evaluate, evaluateWithin } from './evaluate.js';

const RADIX: Record<string, number> = { STR: 10, HEXSTR: 16, BINSTR: 2 };
export const NO_BREAK_SPACES = '\u00a0\u2007\u202f';

function noCodeError({ definitions, sources }: Scope, character: string, span: Span, table?: CodeTable): SourceError {
  const message = `${table?.name ?? 'the code table'} has no code for ${describeCharacter(character)}`;
  if (character === '\uFFFD')
    return new SourceError(
      span,
      message,
      'type the character again, because it was lost when the file was saved in the wrong encoding',
    );
  if (sources.line.isGuessed && table?.name) {
    const fix = `save the file as UTF-8, or pass --encoding ${table.name}`;
    return new SourceError(span, `${message} (this file is read as CP1252)`, fix);
  }
  const fonts = definitions.all.filter(({ kind, failed }) => kind === 'font' && !failed).reverse();
  const tables = fonts.map((font) => tableFor(definitions.knownFont(font), [character], sources.place(span)));
  return new SourceError(span, message, tables.find(Boolean) ?? USE_AUTO);
}

function encodeCharacter(scope: Scope, quote: Quote, character: string, span: Span, table?: CodeTable): Typed {
  const isBlank = NO_BREAK_SPACES.includes(character);
  const listed = isBlank && table?.name ? undefined : table?.codes.get(character);
  if (listed !== undefined) return { character, quote, code: listed };
  if (isBlank) {
    const fix = 'type a space, or write 160 outside the quotes if you need the code 160';
    const message = 'this no-break space is stored as a plain space';
    scope.reporter.warn('no-break-space', scope.sources.place(span), message, fix);
    return { character: ' ', quote, code: 32 };
  }
  const isAscii = character < '\x80';
  if (table?.name === AUTO && !isAscii && character !== '\uFFFD') {
    if (scope.sources.line.isGuessed) scope.sources.reportGuess(span);
    return { character, quote };
  }
  const code = isAscii || !table?.name ? cp1252Code(character) : undefined;
  if (code === undefined) throw noCodeError(scope, character, span, table);
  return { character, quote, code };
}

/** Quoted text through the current code table. */
export function evaluateQuoted(scope: Scope, node: Span & { text: string }): Typed[] {
  const quote = { text: node.text, place: scope.sources.place(node) };
  let end = node.start + 1;
  const table = scope.codes.current;
  const text: Typed[] = [];
  for (const character of node.text) {
    end += character.length;
    // U+FE0E and U+FE0F only choose between the plain and the coloured form of the emoji before them.
    if ((character === '\ufe0e' || character === '\ufe0f') && !table?.codes.has(character)) continue;
    text.push(encodeCharacter(scope, quote, character, { start: end - character.length, end }, table));
  }
  return text;
}

/**
 * A text from -D is defined before any code table. So it is encoded where it is used, if a named code table applies
 * there.
 */
function constantText(scope: Scope, node: Span & { name: string }): Text {
  const text = scope.symbols.texts.get(node.name, node);
  const [first] = text;
  if (!isTyped(first) || !first.quote.isFromCommandLine) return text;
  const quote = { text: first.quote.text, place: scope.sources.place(node) };
  const table = scope.codes.current?.name ? scope.codes.current : undefined;
  return Array.from(quote.text, (character) => encodeCharacter(scope, quote, character, node, table));
}

/**
 * For a text that no WinFont draws, such as the title. Its characters get their codes from `codeOf`, and not from
 * "auto".
 */
export function withFixedCodes(text: Text, what: string, codeOf: (character: string) => number | undefined): Text {
  return text.map((unit) => {
    if (!isTyped(unit) || unit.code !== undefined) return unit;
    const code = codeOf(unit.character);
    if (code !== undefined) return { ...unit, code };
    throw new InputError(
      `${what} cannot contain ${describeCharacter(unit.character)}`,
      'use ASCII characters instead, or draw the text with a WinFont, which can contain any character',
    );
  });
}

function formatNumber(scope: Scope, call: Expression & { name: string; args: Expression[] }): Uint8Array {
  const name = call.name.toUpperCase();
  if (!RADIX[name]) {
    const start = scope.sources.line.text.indexOf(call.name, call.start);
    const word = { start, end: start + call.name.length };
    const fix = 'use STR, HEXSTR or BINSTR';
    throw unknownWord(call, `unknown string function ${call.name}`, nearest(name, STRING_FUNCTIONS), fix, word);
  }
  if (call.args.length !== 2)
    throw new SourceError(call, `${name} cannot take ${call.args.length} arguments`, `write !${name}(value, digits)!`);
  const value = evaluate(scope, call.args[0]);
  const digits = evaluateWithin(scope, call.args[1], 'the digit count', -255, 255);
  const sign = value < 0 && name === 'STR' ? '-' : '';
  const figures = (sign ? -value : value >>> 0).toString(RADIX[name]).toUpperCase();
  return latin1Bytes((sign + figures.padStart(digits - sign.length, '0')).padStart(-digits));
}

function textOf(scope: Scope, node: Argument): Text {
  switch (node.type) {
    case 'quoted':
      return evaluateQuoted(scope, node);
    case 'hex':
      return [...Buffer.from(node.digits, 'hex')];
    case 'stringName':
      return constantText(scope, node);
    case 'stringCall':
      return [...formatNumber(scope, node)];
    default:
      return [evaluateWithin(scope, node, 'the byte', -128, 255) & 0xff];
  }
}

/** Any run of quoted text, hex, string constants and byte values. */
export function evaluateText(scope: Scope, nodes: readonly Argument[]): Text {
  const parts: Text[] = [];
  let length = 0;
  for (const node of nodes) {
    const part = textOf(scope, node);
    parts.push(part);
    length += part.length;
    if (length > LIMITS.textBytes)
      throw new SourceError(node, 'this text exceeds the limit of 1 MB', 'shorten the text');
  }
  // A text never changes, so all uses of a long constant can share one copy.
  if (parts.length === 1) return parts[0];
  const text = new Array<Text[number]>(length);
  let at = 0;
  for (const part of parts) for (const unit of part) text[at++] = unit;
  return text;
}
