import type { Box } from '../../../formats/picture.js';

/** What the server tells the live page. In the other direction, the page posts a Step. */
export interface PageState {
  display: string;
  title: string;
  width: number;
  height: number;
  /** Changes whenever the screen does. */
  frame: number;
  page: number;
  /** The name of each page, or else its number. */
  pages: string[];
  features: { pages: boolean; inputs: boolean; analogue: boolean; matrix: boolean; wake: boolean };
  inputs: number;
  millivolts: number[];
  outputs: number;
  brightness: number;
  buzzer: boolean;
  problems: Problem[];
  log: LogLine[];
  /** How many steps a save would replay. */
  steps: number;
  macros: string[];
  areas: Outline[];
  /** The pixel that the page asked about. */
  dot?: Dot;
}

export interface LogLine {
  id: number;
  seconds: number;
  /** From the display's point of view. `refused` means received, but not understood. */
  kind: 'sent' | 'received' | 'refused' | 'warning' | 'build';
  text: string;
  /** The bytes in hexadecimal, if the line is about any. */
  raw: string;
  /** This line takes the place of the `received` lines that have this id or a higher one. */
  replacesFrom?: number;
}

/** An error or a warning of the last build. */
export interface Problem {
  severity: 'error' | 'warning';
  place?: string;
  message: string;
  /** The source line, split around the part that the message is about. */
  excerpt?: [before: string, marked: string, after: string];
  fix?: string;
}

export interface SourceLine {
  file: string;
  number: number;
  text: string;
}

export interface Outline extends Box {
  label: string;
}

/** A pixel, in the coordinates that commands use, and what drew it. */
export interface Dot {
  x: number;
  y: number;
  place: string;
  macro: string;
  text: string;
  /** The display has painted over it since, with no command running. */
  isRepainted: boolean;
}
