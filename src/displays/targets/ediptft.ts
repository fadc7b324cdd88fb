import { range } from '../../support/numbers.js';
import { commandTable } from '../commands/operands.js';
import { BASIC_COMMANDS, EDIP_COMMANDS, LATER_EDIP_COMMANDS } from '../commands/shared-commands.js';
import { TFT_COMMANDS } from '../commands/tft-commands.js';
import { type KnownKind, PAGES, STARTUP_MACRO_KINDS } from '../kinds.js';
import type { DataFlashLayout, Standing } from '../layout/layout.js';
import type { Target, Traits } from './target.js';

/** `seen` is "measured" for the eDIPTFT32 and eDIPTFT43, the only TFTs of which we have seen images from KitEditor. */
function layout(seen: Standing): DataFlashLayout {
  return {
    format: 'DF',
    standing: seen,
    blocks: {
      font: { value: 0, standing: seen },
      pattern: { value: 1, standing: seen },
      border: { value: 2, standing: seen },
      button: { value: 3, standing: 'inferred' },
      animation: { value: 4, standing: 'inferred' },
      picture: { value: 5, standing: seen },
      instrument: { value: 6, standing: seen },
      string: { value: 7, standing: 'inferred' },
      macro: { value: 8, standing: seen },
      touchMacro: { value: 9, standing: 'inferred' },
      portMacro: { value: 10, standing: 'inferred' },
      bitMacro: { value: 11, standing: 'inferred' },
      matrixMacro: { value: 12, standing: 'inferred' },
      analogMacro: { value: 13, standing: 'inferred' },
      processMacro: { value: 14, standing: 'inferred' },
    },
    pages: range(0, PAGES - 1).map((value) => ({ value, standing: value === 0 ? 'measured' : 'inferred' })),
    stringSlot: { value: 'address', standing: 'inferred' },
  };
}

const commands = commandTable(BASIC_COMMANDS, EDIP_COMMANDS, LATER_EDIP_COMMANDS, TFT_COMMANDS);

const traits: Traits = {
  hasColors: true,
  pictureFormat: 'G16',
  fontFormat: 'G16',
  romFonts: new Map(),
  markup: { escapes: true, blinks: {} },
  hasPages: true,
  canTurn: true,
  canSetSpaceWidth: true,
  hasPictureKeys: true,
  touchCoordinateBytes: 2,
  touchStopsMacros: false,
  startsWithMacro0: false,
  hasInputs: true,
  hasAnalogInputs: true,
  hasKeyMatrix: true,
  outputsAtReset: 0,
  canPowerDown: false,
  hasSmallProtocol: true,
  hasFramedAnswers: true,
  takesTextCommands: true,
  maxListBytes: 255,
  sendLetters: 'SB',
  firmware: { minor: 0, endsWithNul: false },
  canLearnLayout: true,
};

function tft(name: string, width: number, height: number, megabytes: number, seen: Standing): Target {
  const dataFlash = layout(seen);
  return {
    name,
    family: 'tft',
    width,
    height,
    memoryBytes: (megabytes * 1024 + 32) * 1024,
    titleLength: 32,
    coordinateBytes: 2,
    packetBytes: 255,
    touchAreas: 60,
    kinds: [...(Object.keys(dataFlash.blocks) as KnownKind[]), ...STARTUP_MACRO_KINDS],
    commands,
    layout: dataFlash,
    ...traits,
  };
}

export const EDIPTFT32: Target = {
  ...tft('eDIPTFT32-A', 320, 240, 4, 'measured'),
  touchAreas: 40,
  canTurn: false,
  commands: new Map([...commands].filter(([letters]) => letters !== 'DO')),
};
export const EDIPTFT43: Target = tft('eDIPTFT43-A', 480, 272, 4, 'measured');
export const EDIPTFT57: Target = tft('eDIPTFT57-A', 640, 480, 4, 'inferred');
export const EDIPTFT70: Target = tft('eDIPTFT70-A', 800, 480, 8, 'inferred');

/** The font of plain text after a reset. The eDIPTFT57 and eDIPTFT70 are taken to be like the eDIPTFT43. */
export function startFontOf({ name }: Target): number {
  return name === EDIPTFT32.name ? 5 : 3;
}
