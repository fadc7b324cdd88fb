import { decodeInstruction } from '../../displays/commands/decode.js';
import { disassemble } from '../../displays/commands/disassemble.js';
import { boxBetween, turnPoint } from '../../displays/rules/boxes.js';
import { findInMemory } from '../../image/memory.js';
import { ESC } from '../../support/bytes.js';
import { REPAINTED } from '../display/common/surface.js';
import type { VirtualDisplay } from '../display/display.js';
import { FROM_HOST, type LiveDisplay } from './live-display.js';
import type { Dot, Outline } from './page/messages.js';

type Origin = Pick<Dot, 'place' | 'macro' | 'text'>;

function commandAt({ target, memory }: VirtualDisplay, address: number): string {
  const decoded = memory[address] === ESC ? decodeInstruction(target, memory, address) : 'invalid';
  if (typeof decoded === 'string') return 'terminal text';
  return disassemble(target, memory.subarray(address, decoded.end)).join(' ').slice(0, 300);
}

function originInMemory({ display, macros }: LiveDisplay, address: number): Origin {
  for (const macro of macros) {
    const start = findInMemory(display.target, display.memory, macro)?.byteOffset;
    if (start === undefined || address < start || address >= start + macro.length) continue;
    // Bytes from a `Bytes:` line are shown decoded, under the line that opens their macro.
    const own = macro.lines.get(address - start);
    const line = own ?? macro.header;
    return {
      place: line ? `${line.file}:${line.number}` : '',
      macro: macro.page ? `${macro.name}[${macro.page}]` : macro.name,
      text: own?.text.trim() ?? commandAt(display, address),
    };
  }
  return { place: '', macro: 'a macro', text: commandAt(display, address) };
}

function originOf(live: LiveDisplay, author: number): Origin {
  if (author === 0) return { place: '', macro: '', text: 'No command has drawn here.' };
  if (author < FROM_HOST) return originInMemory(live, author - 1);
  const line = live.log.lines.find(({ id }) => id === author - FROM_HOST);
  return { place: 'from the host', macro: '', text: line?.text ?? 'A command that has left the log.' };
}

/** Finds the command that drew a pixel. The coordinates ignore #DO. Undefined outside the screen. */
export function inspectPixel(live: LiveDisplay, column: number, row: number): Dot | undefined {
  const { target, firmware } = live.display;
  const isWithin = (value: number, size: number): boolean => Number.isInteger(value) && value >= 0 && value < size;
  if (!isWithin(column, target.width) || !isWithin(row, target.height)) return undefined;
  const index = row * target.width + column;
  const { screen } = firmware.core;
  const author = (firmware.family.layerAt?.(index) ?? screen).authors?.[index] ?? 0;
  const [x, y] = screen.fromPanel(column, row);
  return { x, y, isRepainted: (author & REPAINTED) !== 0, ...originOf(live, author & ~REPAINTED) };
}

/** The touch areas, in coordinates that ignore #DO. */
export function outlines({ firmware }: VirtualDisplay): Outline[] {
  const { screen, touch } = firmware.core;
  const onGlass = (x: number, y: number): number[] =>
    turnPoint({ x: 0, y: 0, ...screen.panel }, screen.orientation, x, y);
  return touch.areas.map(({ box: { x, y, width, height }, codes }) => ({
    ...boxBetween([...onGlass(x, y), ...onGlass(x + width - 1, y + height - 1)]),
    label: [...new Set(codes.filter((code) => code > 0))].join(' '),
  }));
}
