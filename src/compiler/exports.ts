import path from 'node:path';
import { type Address, directiveOf } from '../targets/kinds.js';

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
  /** As the directives of these names set them, for the lines after them. */
  readonly wanted = { ExportWinFont: 0, ExportOverview: 0, LogFontWidth: 0 };
  macros?: MacroExport;
  readonly files: ExportedFile[] = [];
  readonly log: string[] = [];
}

/** The start of the name of a file that is exported for a definition, such as Font9_Arial. */
export function exportName({ kind, number, page }: Address, source: string): string {
  const name = `${directiveOf(kind)}${number}${page ? `[${page}]` : ''}_${path.basename(source)}`;
  return name.replace(/[^\p{L}\d\-_[\] ]/gu, '_');
}
