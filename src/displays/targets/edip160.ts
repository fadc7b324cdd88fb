import { monoCommands, monoPattern, WIDE_LABEL_ROWS } from '../commands/mono-commands.js';
import { area, byte, commandTable } from '../commands/operands.js';
import {
  BASIC_COMMANDS,
  EDIP_COMMANDS,
  LATER_EDIP_COMMANDS,
  MONOCHROME_COMMANDS,
} from '../commands/shared-commands.js';
import { type KnownKind, WAKEUP_MACRO_KINDS } from '../kinds.js';
import { EDIP240, extendedLayout } from './edip240.js';
import type { Target } from './target.js';

const blink = byte('blink', 0, 3);
const titleLength = 32;

/** The eDIP160 is like the eDIP240 in everything that is not listed here. */
export const EDIP160: Target = {
  ...EDIP240,
  name: 'eDIP160-7',
  width: 160,
  height: 104,
  memoryBytes: 65_536,
  expandedMemoryBytes: undefined,
  titleLength,
  packetBytes: 255,
  touchAreas: 40,
  kinds: [...EDIP240.kinds, 'portMacro', 'bitMacro', ...WAKEUP_MACRO_KINDS],
  commands: commandTable(BASIC_COMMANDS, EDIP_COMMANDS, LATER_EDIP_COMMANDS, MONOCHROME_COMMANDS, monoCommands(blink), {
    Display: [
      ['DK', "Set the contrast; '+' and '-' step it", byte('contrast', 0, 40, 43, 45)],
      ['DG', 'Show the blink attributes as blinking (0) or as greys (1)', byte('grey', 0, 1)],
    ],
    Lines: [['GB', 'Make lines steady (0), blink on and off (1), inverted (2) or off and on (3)', blink]],
    Blinking: [
      ['QR', 'Stop an area blinking out of phase', ...area],
      ['QE', 'Make an area blink inverted, out of phase', ...area],
      ['QP', 'Make an area alternate with a pattern, out of phase', ...area, monoPattern],
    ],
    Touch: WIDE_LABEL_ROWS,
    Ports: [['YM', 'Turn the highest inputs into outputs', byte('outputs', 0, 8)]],
    System: [['PD', 'Power down', byte('mode', 0, 2), byte('wakeByTouch', 0, 1)]],
  }),
  layout: extendedLayout(
    [
      ['portMacro', 0, 255],
      ['bitMacro', 0, 255],
      ...WAKEUP_MACRO_KINDS.map((kind): [KnownKind, number, number] => [kind, 0, 0]),
    ],
    titleLength,
  ),
  markup: { escapes: true, blinks: { '~': 1, '@': 2, '&': 3 } },
  canTurn: true,
  canSetSpaceWidth: true,
  touchCoordinateBytes: 2,
  touchStopsMacros: false,
  hasInputs: true,
  canPowerDown: true,
  firmware: { minor: 0, endsWithNul: false },
};
