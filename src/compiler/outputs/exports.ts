// The files that a source asks for beside the image, such as macros as C arrays. The compiler only makes their
// contents, and the command line writes them.

import path from 'node:path';
import { type Address, directiveOf, isSystemMacro, labelOf } from '../../displays/kinds.js';
import { concat } from '../../support/bytes.js';
import type { Definition } from '../program/definitions.js';
import { cInitializer } from './c-source.js';

export interface MacroExport {
  /** Bit 0: as C. Bit 1: as binary. */
  forms: number;
  type: string;
  file?: string;
}

/** A file that a source asks for beside the image. It is made only when it is written. */
export interface ExportedFile {
  name: string;
  content(): Uint8Array | string;
}

/** The files and reports that a source asks for beside the image. */
export class Exports {
  /** The current values of the directives with these names. */
  readonly wanted = { ExportWinFont: 0, ExportOverview: 0, LogFontWidth: 0 };
  macros?: MacroExport;
  readonly files: ExportedFile[] = [];
  readonly log: string[] = [];
}

/** The stem of the name of a definition's exported file, such as Font9_Arial. */
export function exportName({ kind, number, page }: Address, source: string): string {
  const name = `${directiveOf(kind)}${number}${page ? `[${page}]` : ''}_${path.basename(source)}`;
  return name.replace(/[^\p{L}\d\-_[\] ]/gu, '_');
}

function nameOf({ kind, number, page }: Definition): string {
  return directiveOf(kind) + (isSystemMacro(kind) ? '' : `_${number}`) + (page ? `_${page}` : '');
}

function asC(definition: Definition): string {
  const symbol = nameOf(definition).toUpperCase();
  const { data, macro } = definition;
  return `/* ${labelOf(definition)} */\n#define ${symbol}_LEN ${data.length}\n${macro?.export?.type} ${symbol}[${symbol}_LEN] = ${cInitializer(data)}`;
}

/** Whether a file holds only macros that edipc exported as C. Windows line ends are accepted too. */
export function isMacrosAsC(text: string): boolean {
  return text.replace(/\/\* .* \*\/\s+#define (\w+)_LEN \d+\r?\n.* \1\[\1_LEN\] = \{[\d,\s]*\};/g, '').trim() === '';
}

/** The files that ExportMacro asks for. Macros that name the same file share it. */
export function exportedMacros(definitions: readonly Definition[]): ExportedFile[] {
  const files = new Map<string, Definition[]>();
  for (const definition of definitions) {
    const { forms = 0, file = undefined } = definition.macro?.export ?? {};
    for (const extension of [forms & 1 && 'h', forms & 2 && 'bin'].filter(Boolean)) {
      const name = `${file || nameOf(definition)}.${extension}`;
      files.set(name, [...(files.get(name) ?? []), definition]);
    }
  }
  return [...files].map(([name, macros]) => ({
    name,
    content: () => (name.endsWith('.h') ? macros.map(asC).join('\n') : concat(macros.map(({ data }) => data))),
  }));
}
