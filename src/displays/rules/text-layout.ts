/** How a display reads a text (lines, stored strings, key labels), and how large the text is in a font. */

import type { Size } from '../../formats/picture.js';
import type { StoredFont } from '../../formats/stored-font.js';
import { concat, NO_BYTES } from '../../support/bytes.js';
import { largest } from '../../support/numbers.js';
import type { Markup } from '../targets/target.js';

export const SPACE = 0x20;
const [ZERO, BACKSLASH, BAR, TILDE] = [...'0\\|~'].map((character) => character.charCodeAt(0));

export interface TextStyle {
  zoomX: number;
  zoomY: number;
  /** Dots added on each side of each character (inferred). */
  addWidth: number;
  addHeight: number;
  lineGap: number;
  /** 0: the font's own; 1: a digit's; more: that many dots. */
  spaceWidth: number;
}

/** One character that is drawn. */
export interface Cell {
  code: number;
  blink: number;
  /** The character's index in the text. */
  index: number;
}

export function splitLines(text: Uint8Array, { escapes, blinks }: Markup): Cell[][] {
  const lines: Cell[][] = [[]];
  let blink = 0;
  for (let i = 0; i < text.length; i++) {
    const marker = blinks[String.fromCharCode(text[i])];
    if (text[i] === BAR) lines.push([]);
    else if (marker) blink = blink === marker ? 0 : marker;
    else {
      if (escapes && text[i] === BACKSLASH && i + 1 < text.length) i++;
      lines[lines.length - 1].push({ code: text[i], blink, index: i });
    }
  }
  return lines;
}

/** How many dots a character takes along its line. */
export function advanceOf(font: StoredFont, code: number, style: TextStyle): number {
  let width = font.width(code);
  if (code === SPACE && style.spaceWidth > 0) width = style.spaceWidth === 1 ? font.width(ZERO) : style.spaceWidth;
  return width === 0 ? 0 : width * style.zoomX + 2 * style.addWidth;
}

export function lineWidth(font: StoredFont, line: readonly Cell[], style: TextStyle): number {
  return line.reduce((width, { code }) => width + advanceOf(font, code, style), 0);
}

export function lineHeight(font: StoredFont, style: TextStyle): number {
  return font.height * style.zoomY + 2 * style.addHeight;
}

export function measureText(font: StoredFont, lines: readonly Cell[][], style: TextStyle): Size {
  return {
    width: largest(lines.map((line) => lineWidth(font, line, style))),
    height: lines.length * (lineHeight(font, style) + style.lineGap) - style.lineGap,
  };
}

/** After the string code, every byte is the number of a stored string. */
export function splitAtStringCode(text: Uint8Array, code: number): { plain: Uint8Array; numbers: number[] } {
  const at = code > 0 ? text.indexOf(code) : -1;
  return at < 0 ? { plain: text, numbers: [] } : { plain: text.subarray(0, at), numbers: [...text.subarray(at + 1)] };
}

export function expandStrings(
  text: Uint8Array,
  code: number,
  find: (number: number) => Uint8Array | undefined,
): Uint8Array {
  const { plain, numbers } = splitAtStringCode(text, code);
  return concat([plain, ...numbers.map((number) => find(number) ?? NO_BYTES)]);
}

/** 0 is the start, 1 the middle and 2 the end. */
export type Alignment = 0 | 1 | 2;

/** A key's text: an optional L, C or R, and on the TFTs a second label after `~` for the pressed key. */
export function parseLabel(text: Uint8Array, twoStates: boolean): { align: Alignment; labels: Uint8Array[] } {
  const align = 'LCR'.indexOf(String.fromCharCode(text[0]));
  const label = align < 0 ? text : text.subarray(1);
  const split = twoStates ? label.findIndex((code, i) => code === TILDE && label[i - 1] !== BACKSLASH) : -1;
  return {
    align: align < 0 ? 1 : (align as Alignment),
    labels: split < 0 ? [label] : [label.subarray(0, split), label.subarray(split + 1)],
  };
}

/** A menu key's text: the direction in which it opens, its label, and after the first `|` its items. */
export function splitMenuKey(text: Uint8Array): { direction: string; label: Uint8Array; items: Uint8Array } {
  const end = text.includes(BAR) ? text.indexOf(BAR) : text.length;
  return {
    direction: String.fromCharCode(text[0]).toUpperCase(),
    label: text.subarray(1, end),
    items: text.subarray(end + 1),
  };
}
