import { monoCommands } from '../commands/mono-commands.js';
import { byte, commandTable } from '../commands/operands.js';
import { BASIC_COMMANDS, EDIP_COMMANDS, MONOCHROME_COMMANDS } from '../commands/shared-commands.js';
import { type KnownKind, STARTUP_MACRO_KINDS } from '../kinds.js';
import { EDIP240_FRAME, type EepromLayout, type EepromTable } from '../layout/layout.js';
import type { Target } from './target.js';

const table = (kind: KnownKind, offset: number, first: number, last: number): EepromTable => ({
  kind,
  offset,
  first,
  last,
  standing: 'measured',
});

const layout: EepromLayout = {
  ...EDIP240_FRAME,
  format: 'EEP',
  standing: 'measured',
  tables: [
    table('font', 0x002, 1, 15),
    table('picture', 0x020, 0, 255),
    ...STARTUP_MACRO_KINDS.map((kind, index) => table(kind, 0x220 + 4 * index, 0, 0)),
    table('macro', 0x230, 0, 255),
    table('touchMacro', 0x630, 0, 255),
    table('menuMacro', 0xa30, 0, 255),
  ],
  dataOffset: 0xe30,
};

/**
 * The eDIP240's layout with more tables behind it, for a display whose own layout nobody has seen.
 * It lets an image be inspected and simulated; a real display is unlikely to accept it.
 */
export function extendedLayout(more: [KnownKind, number, number][], titleBytes = 0): EepromLayout {
  const tables = [...layout.tables];
  let offset = layout.dataOffset;
  for (const [kind, first, last] of more) {
    tables.push(table(kind, offset, first, last));
    offset += 4 * (last - first + 1);
  }
  return {
    ...layout,
    standing: 'unknown',
    tables: tables.map((each) => ({ ...each, standing: 'unknown' })),
    title: titleBytes ? { offset, bytes: titleBytes, ending: 'zeros' } : undefined,
    dataOffset: offset + titleBytes,
  };
}

export const EDIP240: Target = {
  name: 'eDIP240-7',
  family: 'mono',
  width: 240,
  height: 128,
  memoryBytes: 32_768,
  expandedMemoryBytes: 65_536,
  titleLength: 30,
  coordinateBytes: 1,
  packetBytes: 64,
  touchAreas: 60,
  kinds: layout.tables.map(({ kind }) => kind),
  commands: commandTable(BASIC_COMMANDS, EDIP_COMMANDS, MONOCHROME_COMMANDS, monoCommands(byte('blink', 0, 2))),
  layout,
  hasColors: false,
  pictureFormat: 'BLH',
  fontFormat: 'FH7',
  romFonts: new Map([[0, '8x8']]),
  markup: { escapes: false, blinks: { '~': 1, '@': 2 } },
  hasPages: false,
  canTurn: false,
  canSetSpaceWidth: false,
  hasPictureKeys: true,
  touchCoordinateBytes: 1,
  touchStopsMacros: true,
  startsWithMacro0: false,
  hasInputs: false,
  hasAnalogInputs: false,
  hasKeyMatrix: false,
  outputsAtReset: 0xff,
  canPowerDown: false,
  hasSmallProtocol: true,
  hasFramedAnswers: true,
  takesTextCommands: true,
  maxListBytes: 255,
  sendLetters: 'SB',
  // Version 1.4 is the first that reports the checksum of its memory.
  firmware: { minor: 4, endsWithNul: true },
  canLearnLayout: true,
};
