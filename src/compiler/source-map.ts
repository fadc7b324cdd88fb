import type { Address, MacroKind } from '../targets/kinds.js';
import type { Definition } from './definitions.js';
import type { SourceLine } from './diagnostics.js';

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
