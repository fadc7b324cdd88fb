// Errors, warnings and notes. Code throws a SourceError to end the current line, and calls the Reporter for anything
// after which it can go on. Callers of the compiler get them all as Diagnostics, which are plain data.

import type { Replacement, Span } from '../../../grammar/syntax.js';
import { InputError } from '../../support/errors.js';
import { listOf } from '../../support/words.js';

/**
 * The names of warnings and notes, with the meanings that docs/reference/warnings.md shows. Users put the names in their
 * builds, so they never change.
 */
export const WARNINGS = {
  'unconfirmed-layout':
    'It is not known how this display arranges its memory, so a real one is unlikely to accept the image',
  'unconfirmed-pair': 'It is not known how a monochrome display stores the two pictures of a button, so edipc guesses',
  'second-eeprom': 'The image fits an eDIP240 only if its optional second EEPROM is installed',
  'operand-range': 'A value can be stored, but is outside the range that the datasheet gives',
  'off-screen': 'A coordinate is more than one pixel outside the screen',
  title: "The project's title is too long, or contains control characters",
  'no-break-space': 'A quoted text contains a no-break space, which edipc stores as a normal space',
  'ignored-directive': 'edipc ignores a directive, or does only a part of what it asks for',
  'font-substituted': 'The font that a `WinFont` line names is not installed, so edipc uses another font',
  'missing-glyph': 'The font file of a `WinFont` line does not contain all the characters that the line asks for',
  duplicate: 'Two macros or objects of the same kind have the same number, so the later one replaces the earlier one',
  'undefined-macro': 'A command runs a macro that is not defined',
  'undefined-object': 'A command uses a font, a picture or another object that is not defined',
  recursion: 'A macro runs itself, directly or through other macros',
  'call-depth': 'Macros call each other more than 7 levels deep',
  'endless-startup': 'A start-up macro never ends, so the display accepts no commands and no new image',
  'missing-character': 'A text contains a character that its font does not have',
  'wrong-character': 'The display will draw a different character from the one that you typed',
  'stray-backslash': 'A text contains a single backslash, which the display does not draw',
  'unshaped-text':
    'A text is in a writing system that runs from right to left or joins its letters, which a display cannot do',
  encoding: 'A line has a different encoding from the rest of its file, or a file needs to be UTF-8 and is not',
  'text-overflow': 'A text does not fit its key, its area or the screen',
  'missing-string': 'A text uses a string that is neither on the current page nor on page 0',
  'frame-delay': 'An animation will run at a different speed, because the display counts in tenths of a second',
  'hidden-face': 'The needle of an instrument covers the whole face',
  'svg-link': 'An SVG links to another file, which edipc does not read',
  'svg-text':
    'An SVG contains text, and this computer has the WebAssembly version of the picture library sharp, which cannot draw text',
  'depfile-path': "A file is left out of the `--depfile` list, because make's syntax cannot express its path",
  'surplus-operand': 'A command has one number too many before its text, so that number becomes a character',
  'missing-operand': '`#VE` lacks the number of the analogue input',
  'text-cut': 'A text continues after a byte that ends it. That byte is 0, or on an eDIP also CR or LF',
  'data-length': '`#UL` or `#E` has too few or too many bytes for its picture or character',
  'empty-macro': 'A command runs a macro that contains no commands',
  'label-alignment': "The display takes the first letter of a key's label as the alignment, and does not draw it",
  'key-overlap': 'Two keys that the same macro defines by their corners overlap',
  'no-conditional': 'The language has no conditions, so `#if` is compiled as the display command `#IF`',
  'series-gap': 'A file name with `?` misses some files of the series, because their numbers have more or fewer digits',
  'unsupported-model':
    'The source names a display that edipc does not support, so edipc builds it for a related display',
  'no-fonts': 'The image contains no fonts, and flashing it erases the fonts that the display has',
  'pin-unused': 'The `.adopted` folder contains a font or picture (a pin) that the source does not use',
  'orphaned-folder': "An `.adopted` folder is beside the source, but there is no source with the folder's name",
  'wrong-kind': 'A command needs one kind of macro or object, but is given the name of another kind',
  'code-not-sent':
    'A code that is meant for the host is not sent, because a macro has the same number and runs instead',
  'undefined-color': 'A command uses a colour that no `#FP` defines',
  'header-name': "A constant's name is likely to break C code that includes the header",
  'text-covered': 'A key or a bar is drawn over a part of a text',
  'glyphs-left-out': 'edipc left some characters out of its stand-in fonts, so that the project fits the memory',
  'no-string-code':
    'A text contains the number of a string, but the string code before it is missing or has not been set',
  'unpaired-markup': 'A text contains a single `@`, `~` or `&`, which the display takes as markup and does not draw',
  'invisible-character':
    'A text contains a tab, a soft hyphen or a similar character, or a string contains a line feed',
  'inner-quote': 'A quote inside a text ends that text, and is not drawn',
  'faint-picture': 'A picture, or a part of it, is too transparent or too thin for `AlphaThreshold`, and is not drawn',
  'svg-unsupported': 'An SVG uses a feature that edipc cannot draw, such as HTML text or a CSS variable',
  untranslated: 'A cell in the table of translations is empty, so the display shows the text of the first language',
  'markup-in-cell': 'A cell in the table of translations contains a character that this display always takes as markup',
} as const;

export const NOTES = {
  'inferred-layout':
    "The image uses parts of the display's memory whose arrangement is inferred, and has not been measured",
  'path-fallback': 'A file is not at the path that the source gives, but edipc found it by the last parts of that path',
  'default-used': 'edipc uses its own version (a stand-in) of a file that comes with KitEditor',
  'pin-dropped':
    'A font or picture has changed since `edipc adopt`, so edipc converts it again and does not use its pin',
  'kept-copy': 'edipc made a copy of an image before replacing it, because the image may come from KitEditor',
  resized: 'A picture is larger than the screen, so edipc shrinks it',
  'alpha-as-ink':
    'A picture for a monochrome display has one light colour on a transparent background, so edipc sets every pixel that is not transparent',
  'flat-dithered': 'Dithering turns an area of one colour into a speckled pattern',
  'made-monochrome': 'A picture has colours, and edipc reduces it to black and white',
  'pinned-file-missing':
    'The file of a font or picture is missing, so edipc takes the object from the `.adopted` folder',
  'font-face': 'A font file contains several fonts, and the `WinFont` line does not say which one to use',
} as const;

export type WarningName = keyof typeof WARNINGS;
export type NoteName = keyof typeof NOTES;

/** Lines and columns count from 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

export interface Diagnostic extends Location {
  severity: 'error' | 'warning' | 'note';
  /** The name of a warning or note. Errors that are no warning have none. */
  name?: string;
  message: string;
  fix?: string;
  /**
   * The source line, and the number of characters to underline. Undefined if the diagnostic is about the whole project.
   */
  excerpt?: { text: string; length: number };
  /** An edit that corrects the mistake: `text` takes the place of `length` characters of the line, from `column` on. */
  replacement?: { column: number; length: number; text: string };
  /** The includes that lead to the file, innermost first. */
  includedFrom: Location[];
}

/** A line of a source, as the compiler passes it around. */
export interface SourceLine {
  file: string;
  number: number;
  text: string;
  includedFrom: Location[];
  /** The line is in one of edipc's built-in includes. */
  builtIn?: boolean;
  /** The line's file does not show its encoding. It is read as CP1252, but may be in another code page. */
  isGuessed?: boolean;
}

/** Names another line in a message, as in "menu.kmi:12". */
export function fileAndLine({ file, number }: SourceLine): string {
  return `${file}:${number}`;
}

export interface Place {
  line: SourceLine;
  /** Without a span, the diagnostic is about the project as a whole. */
  span?: Span;
  /** The place is a text in a table of translations, in the column with this heading. */
  language?: string;
}

/** An error in a part of the current line. */
export class SourceError extends InputError {
  constructor(
    readonly span: Span,
    message: string,
    fix?: string,
    readonly replacement?: Replacement,
  ) {
    super(message, fix);
  }
}

/** An error for an unknown word, with "did you mean" if there are guesses. `word` is the part of `span` to replace. */
export function unknownWord(
  span: Span,
  message: string,
  guesses: string | readonly string[] | undefined,
  otherFix: string,
  word: Span = span,
): SourceError {
  const all = [guesses ?? []].flat();
  if (all.length === 0) return new SourceError(span, message, otherFix);
  const replacement = all.length === 1 ? { start: word.start, end: word.end, text: all[0] } : undefined;
  return new SourceError(span, message, `did you mean ${listOf(all, 'or')}?`, replacement);
}

/**
 * Ends a statement without a message, because the cause has been reported already. An example is the use of a constant
 * whose assignment failed.
 */
export class FollowOn extends Error {}

/** Ends the whole build: going on would take long and show nothing new. */
export class FatalError extends InputError {}

/**
 * Turns an InputError from code that knows nothing of the source into a SourceError. `subject` goes before the message.
 */
export function errorWithSpan(span: Span, error: unknown, subject?: string): unknown {
  if (!(error instanceof InputError) || error instanceof SourceError || error instanceof FatalError) return error;
  return new SourceError(span, subject ? `${subject}: ${error.message}` : error.message, error.fix);
}

export function withErrorSpan<T>(span: Span, action: () => T, subject?: string): T {
  try {
    return action();
  } catch (error) {
    throw errorWithSpan(span, error, subject);
  }
}
