import { createToken, Lexer, type TokenType } from 'chevrotain';

const token = (name: string, pattern: RegExp | string, ...categories: TokenType[]): TokenType =>
  createToken({ name, pattern, categories });

const LETTERS = 'A-Za-z_ÄÖÜäöüß';

export const Infix = token('Infix', Lexer.NA);
export const Prefix = token('Prefix', Lexer.NA);
export const Separator = token('Separator', Lexer.NA);

/** The space before the operands is optional, so only the display's commands tell where the letters end. */
export const Command = token('Command', Lexer.NA);
const LongCommand = token('LongCommand', /#\s*[A-Za-z@][A-Za-z@+]?/, Command);
const ShortCommand = token('ShortCommand', /#\s*[A-Za-z@]/, Command);

/** Only at the start of a line: elsewhere `KIT240-7` is a subtraction. */
export const Display = createToken({
  name: 'Display',
  pattern: (text, offset, before) =>
    before.length > 0 ? null : /^(?:EA\s+)?(?:eDIP|KIT)[A-Z]*\d+[A-Z]?-[0-9A-Z]+/i.exec(text.slice(offset)),
  start_chars_hint: [...'EeKk'],
  line_breaks: false,
});

export const Hash = token('Hash', '#');
export const NumberLiteral = token('NumberLiteral', /[0-9$%][A-Za-z0-9_.]*/);
export const Identifier = token('Identifier', new RegExp(`[${LETTERS}][${LETTERS}0-9]*`));
export const Quoted = token('Quoted', /"[^"]*"|'[^']*'/);
export const HexText = token('HexText', /\{[^{}]*\}/);
export const Path = token('Path', /<[^<>]*>/);
export const Bang = token('Bang', '!');
export const Step = token('Step', /\+\+|--/, Prefix);
export const Equals = token('Equals', '=', Infix);
export const OpenRound = token('OpenRound', '(');
export const CloseRound = token('CloseRound', ')');
export const OpenSquare = token('OpenSquare', '[');
export const CloseSquare = token('CloseSquare', ']');
export const Comma = token('Comma', ',', Separator);

const COMMON: TokenType[] = [
  createToken({ name: 'Space', pattern: /[\s\u200b]+/, group: Lexer.SKIPPED }),
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Chevrotain cannot optimise "any character" written otherwise
  createToken({ name: 'Comment', pattern: /;[\u0000-\uffff]*/, group: Lexer.SKIPPED, line_breaks: false }),
  Comma,
  NumberLiteral,
  Display,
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
  Command,
];

export const TOKENS: TokenType[] = [LongCommand, ...COMMON];
/** For a line whose command has one letter. */
export const ONE_LETTER_TOKENS: TokenType[] = [ShortCommand, ...COMMON];
