import { decodeInstruction } from '../../displays/commands/decode.js';
import { disassemble } from '../../displays/commands/disassemble.js';
import { findInMemory } from '../../image/memory.js';
import { ESC } from '../../support/bytes.js';
import { REPAINTED } from '../display/common/surface.js';
import type { TouchArea } from '../display/common/touch.js';
import type { VirtualDisplay } from '../display/display.js';
import { boxOnPanel, codesOf } from '../script/named-keys.js';
import type { SourceNames } from '../script/names.js';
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
  return { place: 'from the host', macro: '', text: line?.text ?? 'The command is no longer in the log.' };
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

/** A key shows its codes, and a bar or an instrument shows its name. */
function labelOfArea(area: TouchArea, names: SourceNames): string {
  const operands = area.definedAt === undefined ? [] : names.operandsAt(area.definedAt);
  const gauge = operands.find(({ operand }) => operand === 'bar' || operand === 'instrument');
  return gauge?.name ?? codesOf(area, names).join(' ');
}

/** The touch areas, in coordinates that ignore #DO. */
export function outlines({ display, names }: LiveDisplay): Outline[] {
  const { core } = display.firmware;
  return core.touch.areas.map((area) => ({ ...boxOnPanel(core, area), label: labelOfArea(area, names) }));
}
