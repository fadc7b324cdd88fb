// Errors, warnings and notes. Code throws a SourceError to end the current line, and calls the Reporter for anything
// after which it can go on. Callers of the compiler get them all as Diagnostics, which are plain data.

import type { Replacement, Span } from '../../../grammar/syntax.js';
import { InputError } from '../../support/errors.js';
import { listOf } from '../../support/words.js';

/** The names of warnings and notes. Users put them in their builds, so they never change. */
export const WARNINGS = {
  'unconfirmed-layout': 'The display is one whose memory layout is not known',
  'unconfirmed-pair': "A monochrome button's two pictures are stored in a form that is a guess",
  'second-eeprom': 'The image needs the second EEPROM of the eDIP240',
  'operand-range': 'A value fits its field but lies outside the documented range',
  'off-screen': 'A coordinate lies more than one dot off the screen',
  title: 'The title is too long, or holds control characters',
  'no-break-space': 'Quoted text holds a no-break space, which is stored as a space',
  'ignored-directive': 'A directive has no effect, or less than it asks for',
  'font-substituted': 'A WinFont family is not installed, and another is used',
  'missing-glyph': 'A WinFont lacks some of the chosen characters',
  duplicate: 'A macro or object is defined twice',
  'undefined-macro': 'A macro is run but never defined',
  'undefined-object': 'A font, picture or other object is used but never defined',
  recursion: 'A macro runs itself, directly or through others',
  'call-depth': 'Macros call each other more than 7 levels deep',
  'endless-startup': 'A start-up macro never ends, which locks the display',
  'missing-character': 'A text holds a character that the current font lacks',
  'wrong-character': 'A font draws another character than the one that was typed',
  'stray-backslash': 'A backslash in a text escapes nothing, and is not drawn',
  'unshaped-text': 'A text is in a script that runs from right to left, or needs its letters combined',
  encoding: 'A line is in another encoding than its file, or a file is not UTF-8 where that matters',
  'text-overflow': 'A text does not fit its key, its area or the screen',
  'missing-string': 'A string is missing from a page and from page 0',
  'frame-delay': "An animation's delays are far from the tenths of a second that a display counts",
  'hidden-face': "An instrument's needle covers all of its face",
  'svg-link': 'An SVG links to a file that is not read',
  'svg-text': 'An SVG has text, which the WebAssembly build of sharp does not draw',
  'depfile-path': 'A path cannot be written in a depfile, and is left out',
  'surplus-operand': "A number stands between a command's operands and its text",
  'missing-operand': '`#VE` has no channel',
  'text-cut': 'A text goes on after a byte that ends it: 0, or on an eDIP also CR or LF',
  'data-length': 'The data of `#UL` or `#E` is shorter or longer than its picture or character',
  'empty-macro': 'A macro is run but has no commands',
  'label-alignment': "The first letter of a key's word is taken as its alignment",
  'key-overlap': 'Two keys that one macro defines by their corners overlap',
  'no-conditional': '`#if` is compiled as the command `#IF`',
  'series-gap': 'A `?` series leaves out files whose numbers have another count of digits',
  'unsupported-model': 'The source names a model that is not supported, and is built for a related one',
  'no-fonts': 'The image has no fonts',
  'pin-unused': 'A pin in the adopted folder belongs to no object of the source',
  'orphaned-folder': 'An adopted folder lies beside the source, but no source has its name',
  'wrong-kind': 'The name of one kind of macro or object is given where another kind is wanted',
  'code-not-sent': 'A code for the host runs a macro of another name instead',
  'undefined-color': 'A colour is used that no #FP defines',
  'header-name': "A constant's name is likely to break C code that includes the header",
  'text-covered': 'A later key or bar covers part of a text',
  'glyphs-left-out': 'The project fits the memory only without some characters of the stand-in fonts',
  'no-string-code': 'A text holds the number of a string, but no string code is in force before it',
  'unpaired-markup': 'A text has a single `@`, `~` or `&`, which the display takes as markup',
  'invisible-character': 'A text holds a tab, a soft hyphen or a similar character, or a string holds a line feed',
  'inner-quote': 'A quote inside a text ends that text, and is not drawn',
  'faint-picture': 'All or part of a picture is too faint or too thin for AlphaThreshold, and is not drawn',
  'svg-unsupported': 'An SVG uses a feature that edipc cannot draw, such as HTML text or a CSS variable',
  untranslated: "A cell of a table of translations is empty, so the first language's text is shown",
  'markup-in-cell':
    'A cell of a table of translations has a character that the display takes as markup, and cannot escape',
} as const;

export const NOTES = {
  'inferred-layout': 'The image relies on parts of the layout that are inferred',
  'path-fallback': 'A path was not there, and was found by its tail',
  'default-used': "edipc's stand-in for a vendor file is used",
  'pin-dropped': 'An adopted object has changed, and is built afresh',
  'kept-copy': "An image that may be KitEditor's was copied before it was replaced",
  resized: 'A picture was shrunk to the size of the screen',
  'alpha-as-ink': 'A picture of one light colour gives its opaque dots to a monochrome display',
  'flat-dithered': 'Dithering speckles a flat colour',
  'made-monochrome': 'A picture lost its colours',
  'pinned-file-missing': 'A file is missing, so its object comes from the adopted folder',
  'font-face': 'A font collection holds several families, and the script does not say which one is meant',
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
