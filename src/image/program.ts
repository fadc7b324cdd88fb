import type { Address } from '../targets/kinds.js';
import type { Target } from '../targets/target.js';

/** A stored object, string or macro. */
export interface Entry extends Address {
  data: Uint8Array;
}

/** The model between the compiler and the image files. Entries are stored in the order given. */
export interface Program {
  target: Target;
  title: Uint8Array;
  entries: readonly Entry[];
}

/** A stretch of a display's memory, under the letter that its records carry. */
export interface Region {
  name: string;
  address: number;
  data: Uint8Array;
}

/** A pointer in a table. Only a macro's has a length. */
export interface Slot {
  address: number;
  length?: number;
}
