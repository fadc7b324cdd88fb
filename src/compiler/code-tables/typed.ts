import { hex } from '../../support/bytes.js';
import type { Place } from '../diagnostics/diagnostics.js';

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

/** The characters whose codes the compiler gives out. */
export function automaticIn(text: Text): Typed[] {
  return text.filter((unit): unit is Typed => isTyped(unit) && unit.code === undefined);
}

export function describeCharacter(character: string): string {
  return `${character} (U+${hex(character.codePointAt(0) ?? 0, 4)})`;
}
