import type { KnownKind, MacroKind } from '../kinds.js';
import type { Command, Operand } from '../targets/target.js';

/** One command: its letters, its name, what it does, and its operands. */
export type Row = readonly [letters: string, name: string, summary: string, ...operands: Operand[]];

export function byte(name: string, low = 0, high = 255, ...others: number[]): Operand {
  return { name, type: 'byte', spans: [[low, high], ...others.map((value) => [value, value] as const)] };
}

/** A TFT's palette has 32 colours, of which the first 16 have a value after a reset. */
export const [PREDEFINED_COLORS, LAST_COLOR] = [16, 32];

/** Whether an operand chooses a colour: one of the palette, 0 for transparent, or 255 for no change. */
export function isColor({ spans }: Operand): boolean {
  return spans?.[0][1] === LAST_COLOR && spans[1]?.[0] === 255;
}

export function stored(kind: KnownKind, name: string = kind, none?: number): Operand {
  return { name, type: 'byte', refers: kind, none };
}

export function point(suffix = ''): Operand[] {
  return [
    { name: `x${suffix}`, type: 'coordinate', axis: 'x' },
    { name: `y${suffix}`, type: 'coordinate', axis: 'y' },
  ];
}

export function zoom(most: number): Operand[] {
  return [byte('zoomX', 1, most), byte('zoomY', 1, most)];
}

export const xy = point();
export const area = [...point('1'), ...point('2')];
export const text: Operand = { name: 'text', type: 'text' };
export const bytes: Operand = { name: 'data', type: 'bytes' };
export const pictureData: Operand = { name: 'data', type: 'picture' };
export const on = byte('on', 0, 1);
export const tenths = byte('tenths');
export const scale = [byte('start', 0, 254), byte('end', 0, 254)];
export const codes = ['downCode', 'upCode'].map((name): Operand => ({ ...byte(name), mayRun: 'touchMacro', none: 0 }));
export const macroSeries = [stored('macro', 'first'), stored('macro', 'last'), tenths];

export function barRows(...operands: Operand[]): Row[] {
  const directions = {
    R: ['right', 'to the right'],
    L: ['left', 'to the left'],
    O: ['up', 'upwards'],
    U: ['down', 'downwards'],
  };
  return Object.entries(directions).map(([letter, [direction, way]]) => [
    `B${letter}`,
    `define_bar_${direction}`,
    `Define a bar that grows ${way}`,
    ...operands,
  ]);
}

const CALLS: Record<string, [kind: MacroKind, name: string, adjective: string]> = {
  MN: ['macro', 'run_macro', 'a normal'],
  MT: ['touchMacro', 'run_touch_macro', 'a touch'],
  MM: ['menuMacro', 'run_menu_macro', 'a menu'],
  MP: ['portMacro', 'run_port_macro', 'a port'],
  MB: ['bitMacro', 'run_bit_macro', 'a bit'],
  MX: ['matrixMacro', 'run_matrix_macro', 'a matrix'],
  MC: ['processMacro', 'run_process_macro', 'a process'],
  MV: ['analogMacro', 'run_analog_macro', 'an analogue'],
};

export function callRows(...commands: string[]): Row[] {
  return commands.map((letters) => {
    const [kind, name, adjective] = CALLS[letters];
    return [letters, name, `Run ${adjective} macro`, stored(kind, 'number')];
  });
}

/** Builds a command table from groups of rows. A later row replaces an earlier one with its letters. */
export function commandTable(...tables: Record<string, readonly Row[]>[]): Map<string, Command> {
  const commands = new Map<string, Command>();
  for (const [group, rows] of tables.flatMap((table) => Object.entries(table))) {
    for (const [letters, name, summary, ...operands] of rows)
      commands.set(letters, { letters, name, group, summary, operands, calls: CALLS[letters]?.[0] });
  }
  return commands;
}
