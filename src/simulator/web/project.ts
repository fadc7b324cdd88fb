import type { Address, MacroKind } from '../../targets/kinds.js';
import type { Target } from '../../targets/target.js';
import type { SourceLine } from '../page/messages.js';

export interface ProjectMacro extends Address {
  kind: MacroKind;
  /** Its constant, or else its kind and number. */
  name: string;
  length: number;
  /** The line that opens it. An image has none. */
  header?: SourceLine;
  /** The line of each command, by its offset in the macro. */
  lines: Map<number, SourceLine>;
}

/** What the page needs to know of the input, beyond the display's memory. */
export interface Project {
  macros: ProjectMacro[];
  /** Source syntax to bytes. Throws an InputError. */
  compile?: (
    text: string,
    target: Target,
    options: { page: number; onWarning: (message: string) => void },
  ) => Uint8Array;
}
