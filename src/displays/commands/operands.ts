import type { KnownKind, MacroKind } from '../kinds.js';
import type { Command, Operand } from '../targets/target.js';

/** One command: its letters, what it does, and its operands. */
export type Row = readonly [letters: string, summary: string, ...operands: Operand[]];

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
  const directions = { R: 'to the right', L: 'to the left', O: 'upwards', U: 'downwards' };
  return Object.entries(directions).map(([letter, way]) => [
    `B${letter}`,
    `Define a bar that grows ${way}`,
    ...operands,
  ]);
}

const CALLS: Record<string, [MacroKind, string]> = {
  MN: ['macro', 'a normal'],
  MT: ['touchMacro', 'a touch'],
  MM: ['menuMacro', 'a menu'],
  MP: ['portMacro', 'a port'],
  MB: ['bitMacro', 'a bit'],
  MX: ['matrixMacro', 'a matrix'],
  MC: ['processMacro', 'a process'],
  MV: ['analogMacro', 'an analogue'],
};

export function callRows(...commands: string[]): Row[] {
  return commands.map((letters) => [letters, `Run ${CALLS[letters][1]} macro`, stored(CALLS[letters][0], 'number')]);
}

/** Builds a command table from groups of rows. A later row replaces an earlier one with its letters. */
export function commandTable(...tables: Record<string, readonly Row[]>[]): Map<string, Command> {
  const commands = new Map<string, Command>();
  for (const [group, rows] of tables.flatMap((table) => Object.entries(table))) {
    for (const [letters, summary, ...operands] of rows)
      commands.set(letters, { letters, group, summary, operands, calls: CALLS[letters]?.[0] });
  }
  return commands;
}
