import { hex } from '../../support/bytes.js';
import { listOf } from '../../support/words.js';
import { fileAndLine, type Place } from '../diagnostics/diagnostics.js';

/** One quoted text in a source. */
export interface Quote {
  text: string;
  place: Place;
  /** It comes from -D, and takes a code table only where it is used. */
  isFromCommandLine?: boolean;
}

export interface Typed {
  character: string;
  quote: Quote;
  /** Undefined under `CodeTable: "auto"`, where the code depends on the page. */
  code?: number;
}

/** Bytes that were given as numbers, and characters that were typed. */
export type Text = readonly (number | Typed)[];

export function isTyped(unit: number | Typed | undefined): unit is Typed {
  return typeof unit === 'object';
}

/** The character that was typed. A byte that was given as a number is read as Latin-1. */
export function characterOf(unit: number | Typed): string {
  return isTyped(unit) ? unit.character : String.fromCharCode(unit);
}

/** The characters whose codes the compiler gives out. */
export function automaticIn(text: Text): Typed[] {
  return text.filter((unit): unit is Typed => isTyped(unit) && unit.code === undefined);
}

/** U+FE0E and U+FE0F only choose between the plain and the coloured form of the emoji before them. */
export function withoutEmojiSelectors(text: string): string {
  return text.replace(/\ufe0e|\ufe0f/g, '');
}

/** Where to report a fault of a text that the command at `place` draws: at its cell, if it comes from a table. */
export function cellOr(text: Text, place: Place): Place {
  return text.filter(isTyped).find(({ quote }) => quote.place.language)?.quote.place ?? place;
}

/**
 * For a message at `place`: names the other lines on which the text was typed, as in " (from de.kmi:12)".
 * The result is empty if all of the text stands on the line of `place`. A message about a cell stands at that cell
 * (see `cellOr`), so it also names the line of `place`.
 */
export function describeOrigin(text: Text, place: Place): string {
  const reportedAt = cellOr(text, place);
  const others = text.filter(isTyped).filter(({ quote }) => ![place.line, reportedAt.line].includes(quote.place.line));
  const names = [...new Set(others.map(({ quote }) => fileAndLine(quote.place.line)))];
  if (reportedAt !== place)
    return ` (drawn at ${fileAndLine(place.line)}${names.length > 0 ? ` with ${listOf(names)}` : ''})`;
  return names.length > 0 ? ` (from ${listOf(names)})` : '';
}

export function describeCharacter(character: string): string {
  return `${character} (U+${hex(character.codePointAt(0) ?? 0, 4)})`;
}
