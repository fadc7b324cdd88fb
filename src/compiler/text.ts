import { type Argument, type Expression, STRING_FUNCTIONS } from '../../grammar/syntax.js';
import { ByteWriter, hex, latin1Bytes } from '../support/bytes.js';
import { cp1252Code } from '../support/encodings.js';
import { LIMITS } from '../support/limits.js';
import { didYouMean } from '../support/words.js';
import type { Scope } from './build.js';
import { SourceError } from './diagnostics.js';
import { evaluate, evaluateWithin } from './evaluate.js';

const RADIX: Record<string, number> = { STR: 10, HEXSTR: 16, BINSTR: 2 };
const NO_BREAK_SPACES = '\u00a0\u2007\u202f';

/** The code of a character that the code table does not list. */
function unlistedCode(scope: Scope, character: string, start: number): number {
  const span = { start, end: start + character.length };
  if (NO_BREAK_SPACES.includes(character)) {
    const fix = 'type a space, or write 160 outside the quotes for that code';
    scope.reporter.warn(
      'no-break-space',
      scope.sources.place(span),
      'this no-break space is stored as a plain space',
      fix,
    );
    return 32;
  }
  const code = cp1252Code(character);
  if (code !== undefined) return code;
  const point = `U+${hex(character.codePointAt(0) ?? 0, 4)}`;
  const fix =
    character === '\uFFFD'
      ? 'the file was saved in the wrong encoding; type the character again'
      : `give it the font's code under a CodeTable: line, as in '${character}' = 200`;
  throw new SourceError(span, `the code table has no code for ${character} (${point})`, fix);
}

/** Quoted text through the current code table. Other characters keep their CP1252 code. */
export function encodeQuoted(scope: Scope, { text, start }: { text: string; start: number }): Uint8Array {
  let offset = start + 1;
  return Uint8Array.from(text, (character) => {
    const code = scope.symbols.codeTable?.get(character) ?? unlistedCode(scope, character, offset);
    offset += character.length;
    return code;
  });
}

function formatNumber(scope: Scope, call: Expression & { name: string; args: Expression[] }): Uint8Array {
  const name = call.name.toUpperCase();
  if (!RADIX[name])
    throw new SourceError(
      call,
      `unknown string function ${call.name}`,
      didYouMean(name, STRING_FUNCTIONS) ?? 'use STR, HEXSTR or BINSTR',
    );
  if (call.args.length !== 2)
    throw new SourceError(call, `${name} cannot take ${call.args.length} arguments`, `write !${name}(value, digits)!`);
  const value = evaluate(scope, call.args[0]);
  const digits = evaluateWithin(scope, call.args[1], 'the digit count', -255, 255);
  const sign = value < 0 && name === 'STR' ? '-' : '';
  const figures = (sign ? -value : value >>> 0).toString(RADIX[name]).toUpperCase();
  return latin1Bytes((sign + figures.padStart(digits - sign.length, '0')).padStart(-digits));
}

function bytesOf(scope: Scope, node: Argument): ArrayLike<number> {
  switch (node.type) {
    case 'quoted':
      return encodeQuoted(scope, node);
    case 'hex':
      return Buffer.from(node.digits, 'hex');
    case 'stringName':
      return scope.symbols.texts.get(node.name, node);
    case 'stringCall':
      return formatNumber(scope, node);
    default:
      return [evaluateWithin(scope, node, 'the byte', -128, 255)];
  }
}

/** Any run of quoted text, hex, string constants and byte values. */
export function evaluateText(scope: Scope, nodes: readonly Argument[]): Uint8Array {
  const out = new ByteWriter();
  for (const node of nodes) {
    out.bytes(bytesOf(scope, node));
    if (out.length > LIMITS.textBytes) throw new SourceError(node, 'this text is past the limit of 1 MB', 'shorten it');
  }
  return out.finish();
}
