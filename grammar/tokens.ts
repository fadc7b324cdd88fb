import { createToken, Lexer, type TokenType } from 'chevrotain';
import { NAME, PATH, QUOTED } from './syntax.js';

const token = (name: string, pattern: RegExp | string, ...categories: TokenType[]): TokenType =>
  createToken({ name, pattern, categories });

export const Infix = token('Infix', Lexer.NA);
export const Prefix = token('Prefix', Lexer.NA);
export const Separator = token('Separator', Lexer.NA);

export const Hash = token('Hash', '#');
export const NumberLiteral = token('NumberLiteral', /[0-9$%][A-Za-z0-9_.]*/);
export const Identifier = token('Identifier', NAME);
export const Quoted = token('Quoted', QUOTED);
export const HexText = token('HexText', /\{[^{}]*\}/);
export const Path = token('Path', PATH);
export const Bang = token('Bang', '!');
export const Step = token('Step', /\+\+|--/, Prefix);
export const Equals = token('Equals', '=', Infix);
export const OpenRound = token('OpenRound', '(');
export const CloseRound = token('CloseRound', ')');
export const OpenSquare = token('OpenSquare', '[');
export const CloseSquare = token('CloseSquare', ']');
export const Comma = token('Comma', ',', Separator);

export const TOKENS: TokenType[] = [
  createToken({ name: 'Space', pattern: /[ \t\f\v\u00a0\u2007\u2009\u202f\u200b]+/, group: Lexer.SKIPPED }),
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Chevrotain cannot optimise "any character" written otherwise
  createToken({ name: 'Comment', pattern: /;[\u0000-\uffff]*/, group: Lexer.SKIPPED, line_breaks: false }),
  Comma,
  NumberLiteral,
  Identifier,
  Hash,
  Quoted,
  HexText,
  Step,
  token('Update', /(?:[-+*/&|^]|<<|>>)=/, Infix),
  token('Sign', /[-+]/, Infix, Prefix),
  token('Operator', /[*/&|^]|<<|>>/, Infix),
  Path,
  Equals,
  Bang,
  OpenRound,
  CloseRound,
  OpenSquare,
  CloseSquare,
  token('Colon', ':', Separator),
  Infix,
  Prefix,
  Separator,
];
