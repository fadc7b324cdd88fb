/** What the server and its page say to each other. */
export interface PageState {
  display: string;
  title: string;
  width: number;
  height: number;
  /** Changes whenever the screen does. */
  frame: number;
  page: number;
  features: { pages: boolean; inputs: boolean; analogue: boolean; matrix: boolean; wake: boolean };
  inputs: number;
  millivolts: number[];
  outputs: number;
  brightness: number;
  buzzer: boolean;
  problems: string;
  log: { id: number; seconds: number; kind: string; text: string }[];
}

export type PageAction =
  | { type: 'down' | 'drag' | 'up'; x: number; y: number }
  | { type: 'page' | 'inputs' | 'macro' | 'matrix'; value: number }
  | { type: 'voltage'; channel: number; value: number }
  | { type: 'power' | 'reset' | 'wake' };
