import path from 'node:path';
import type { Address, MacroKind } from '../../displays/kinds.js';
import type { SourceLine } from '../diagnostics/diagnostics.js';
import type { Definition } from '../program/definitions.js';
import { baseNameOf } from '../source/find-file.js';

/** Where the bytes of one stored macro come from. */
export interface MacroSource extends Address {
  kind: MacroKind;
  /** The line that opens the macro. */
  header: SourceLine;
  /** Each command and `Bytes:` line, by the offset of its first byte. Its bytes end where those of the next begin. */
  lines: Map<number, SourceLine>;
}

export function sourceMapOf(definitions: readonly Definition[]): MacroSource[] {
  return definitions.flatMap(({ kind, number, page, place, macro }) =>
    macro ? [{ kind: kind as MacroKind, number, page, header: place.line, lines: macro.lines }] : [],
  );
}

/**
 * The files that a name such as `<fan_?.svg>` matched. A new file in the folder may match too, and change the image.
 * A pinned object's missing file counts as a series without files, in the folder where the file would appear.
 */
export interface Series {
  /** With a `?` for each digit. */
  name: string;
  folder: string;
  files: string[];
}

export function seriesIn(definitions: readonly Definition[]): Series[] {
  const found = new Map<string, Omit<Series, 'files'> & { files: Set<string> }>();
  for (const { recipe, place } of definitions) {
    for (const { path: file, awaitedIn, span } of recipe?.files ?? []) {
      const name = baseNameOf(place.line.text.slice(span.start + 1, span.end - 1).trim());
      const folder = file && name.includes('?') ? path.dirname(file) : awaitedIn;
      if (!folder) continue;
      const key = path.join(folder, name);
      if (!found.has(key)) found.set(key, { name, folder, files: new Set() });
      if (file) found.get(key)?.files.add(file);
    }
  }
  return [...found.values()].map((series) => ({ ...series, files: [...series.files] }));
}
