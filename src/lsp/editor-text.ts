// The compiler reads a cleaned copy of each source: it joins letters with their accents, removes byte order marks, and
// takes CR CR LF for one line end. An editor counts in the text as it is. This file converts between the two.

import type { Position, Range } from 'vscode-languageserver';
import type { Span } from '../../grammar/syntax.js';
import { normaliseText } from '../support/encodings.js';

const EDITOR_LINE_END = /\r\n|\r|\n/;
const COMPILER_LINE_END = /(?:\r\uFEFF*){0,2}\n|\r/g;

/** The place in the editor's line that corresponds to `column` in the compiler's. Both count from 0. */
export function characterAt(line: string, column: number): number {
  if (normaliseText(line) === line) return Math.min(column, line.length);
  // Searches for the longest start of the line that is at most `column` long once it is cleaned.
  let [low, high] = [0, line.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (normaliseText(line.slice(0, middle)).length <= column) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** One file as the editor shows it. The compiler's line numbers start at 1, and the editor's at 0. */
export class EditorText {
  private readonly lines: string[];
  /** For each of the compiler's lines, the editor's. */
  private readonly editorLines = [0];

  constructor(text: string) {
    this.lines = text.split(EDITOR_LINE_END);
    let line = 0;
    for (const [end] of text.matchAll(COMPILER_LINE_END)) {
      line += end.split(EDITOR_LINE_END).length - 1;
      this.editorLines.push(line);
    }
  }

  rangeOf(lineNumber: number, { start, end }: Span): Range {
    const line = this.editorLines[lineNumber - 1] ?? this.lines.length - 1;
    const positionOf = (column: number): Position => ({ line, character: characterAt(this.lines[line], column) });
    return { start: positionOf(start), end: positionOf(end) };
  }

  /** The empty line in the middle of CR CR LF counts as the end of the line before it. */
  placeOf({ line, character }: Position): { lineNumber: number; column: number } {
    const index = this.editorLines.findLastIndex((each) => each <= line);
    const text = this.lines[this.editorLines[index]] ?? '';
    const before = this.editorLines[index] === line ? text.slice(0, character) : text;
    return { lineNumber: index + 1, column: normaliseText(before).length };
  }
}
