// The monochrome eDIPs (eDIP240, eDIP160 and eDIP128): their commands, their memory layouts and their traits.

import {
  area,
  barRows,
  byte,
  callRows,
  codes,
  commandTable,
  macroSeries,
  pictureData,
  type Row,
  scale,
  stored,
  text,
  xy,
  zoom,
} from '../commands/operands.js';
import {
  BASIC_COMMANDS,
  barUseRows,
  EDIP_COMMANDS,
  LATER_EDIP_COMMANDS,
  MONOCHROME_COMMANDS,
} from '../commands/shared-commands.js';
import { type KnownKind, STARTUP_MACRO_KINDS, WAKEUP_MACRO_KINDS } from '../kinds.js';
import { EDIP240_FRAME, type EepromLayout, type EepromTable } from '../layout/layout.js';
import type { Operand, Target } from './target.js';

export const MODES = 'set (1), clear (2), invert (3), replace (4) or replace inverted (5)';
const monoPattern = byte('pattern', 0, 15);
const frame = byte('frame', 0, 18);

/** Font 0 is in ROM. */
function fontRows(prefix: string, noun: string, subject: string, zoomLimit = 4, turns = 1, lastFont = 16): Row[] {
  return [
    [
      `${prefix}F`,
      `set_${noun}_font`,
      `Choose the font of ${subject}`,
      { ...stored('font', 'font', 0), spans: [[0, lastFont]] },
    ],
    [`${prefix}Z`, `set_${noun}_zoom`, `Enlarge ${subject}`, ...zoom(zoomLimit)],
    [`${prefix}Y`, `set_${noun}_line_spacing`, `Add pixels between the lines of ${subject}`, byte('dots', 0, 15)],
    [`${prefix}W`, `set_${noun}_angle`, `Turn ${subject}, in quarter turns`, byte('angle', 0, turns)],
  ];
}

/** `blink` is the operand of the blink attributes, which has one value more on the eDIP160 and the eDIP128. */
function monoCommands(blink: Operand): Record<string, Row[]> {
  const picture = stored('picture');
  return {
    Text: [
      ...fontRows('Z', 'text', 'text'),
      ['ZV', 'set_text_mode', `Choose what text does to pixels: ${MODES}`, byte('mode', 1, 5)],
      ['ZB', 'set_text_blink', 'Make text steady (0), blink on and off (1) or blink inverted (2)', blink],
    ],
    Lines: [
      ['GV', 'set_line_mode', 'Choose what lines do to pixels: set (1), clear (2) or invert (3)', byte('mode', 1, 3)],
    ],
    Areas: [
      ['RM', 'fill_rectangle_with_pattern', 'Draw a pattern over an area', ...area, monoPattern],
      ['RO', 'draw_box', 'Clear an area, fill it with a pattern and outline it', ...area, monoPattern],
      ['RR', 'draw_frame', 'Draw a frame', ...area, frame],
      ['RT', 'draw_frame_box', 'Clear an area and draw a frame', ...area, frame],
    ],
    Pictures: [
      ['UI', 'draw_picture', 'Draw a stored picture', ...xy, picture],
      ['UL', 'draw_picture_data', 'Draw a picture from the BLH data in the command', ...xy, pictureData],
      ['UC', 'draw_clipboard', 'Draw the clipboard as a picture', ...xy],
      ['UZ', 'set_picture_zoom', 'Enlarge pictures', ...zoom(4)],
      ['UW', 'set_picture_angle', 'Turn pictures, in quarter turns', byte('angle', 0, 3)],
      ['UV', 'set_picture_mode', `Choose what pictures do to pixels: ${MODES}`, byte('mode', 1, 5)],
      ['UB', 'set_picture_blink', 'Make pictures steady (0), blink on and off (1) or blink inverted (2)', blink],
    ],
    Blinking: [
      ['QL', 'stop_blink', 'Stop an area blinking', ...area],
      ['QI', 'blink_inverted', 'Make an area blink inverted', ...area],
      ['QM', 'blink_with_pattern', 'Make an area alternate with a pattern', ...area, monoPattern],
    ],
    'Bar graphs': [
      ...barRows(byte('bar', 1, 32), ...area, ...scale, byte('type', 0, 3), byte('patternOrWidth')),
      ...barUseRows(32, 'BZ'),
    ],
    Menus: [
      ...fontRows('N', 'menu', 'menus'),
      [
        'NT',
        'set_menu_opening',
        'Choose whether a touched menu key tells the host (0) or opens its menu (1); 2 opens the requested menu',
        byte('mode', 0, 2),
      ],
      [
        'ND',
        'open_menu',
        'Open a menu and highlight one item; | separates the items in the text',
        ...xy,
        byte('item'),
        text,
      ],
    ],
    Touch: [
      ['AE', 'set_key_frame', 'Choose the frame of keys; 0 for none', frame],
      ...fontRows('A', 'label', 'labels'),
      ['AU', 'define_picture_key', 'Define a key that shows a picture', ...xy, picture, ...codes, text],
      ['AJ', 'define_picture_switch', 'Define a switch that shows a picture', ...xy, picture, ...codes, text],
      [
        'AM',
        'define_menu_key',
        'Define a key that opens a menu; the text has the direction (R right, L left, O up, U down), the alignment (C, L, R), the label, and | before each item',
        ...area,
        ...codes,
        byte('menuCode'),
        text,
      ],
      ['AD', 'define_drawing_area', 'Define an area to draw in by touch', ...area, byte('penSize', 1, 15)],
      ['@', 'calibrate_touch', 'Start the calibration of the touch panel'],
    ],
    Macros: [
      ...callRows('MM'),
      [
        'MD',
        'start_macro_process',
        'Start a background process that runs the macros from first to last once (1), in a cycle (2) or back and forth (3)',
        byte('process', 1, 4),
        byte('type', 1, 3),
        ...macroSeries,
      ],
    ],
  };
}

function table(kind: KnownKind, offset: number, first: number, last: number): EepromTable {
  return { kind, offset, first, last, standing: 'measured' };
}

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

const phasedBlink = byte('blink', 0, 3);
const LONG_TITLE = 32;

/** The eDIP160 is like the eDIP240 in everything that is not listed here. */
export const EDIP160: Target = {
  ...EDIP240,
  name: 'eDIP160-7',
  width: 160,
  height: 104,
  memoryBytes: 65_536,
  expandedMemoryBytes: undefined,
  titleLength: LONG_TITLE,
  packetBytes: 255,
  touchAreas: 40,
  kinds: [...EDIP240.kinds, 'portMacro', 'bitMacro', ...WAKEUP_MACRO_KINDS],
  commands: commandTable(
    BASIC_COMMANDS,
    EDIP_COMMANDS,
    LATER_EDIP_COMMANDS,
    MONOCHROME_COMMANDS,
    monoCommands(phasedBlink),
    {
      Display: [
        [
          'DK',
          'set_contrast',
          "Set the contrast; 43 ('+') raises it by one step and 45 ('-') lowers it",
          byte('contrast', 0, 40, 43, 45),
        ],
        ['DG', 'set_grayscale_mode', 'Show the blink attributes as blinking (0) or as greys (1)', byte('grey', 0, 1)],
      ],
      Lines: [
        [
          'GB',
          'set_line_blink',
          'Make lines steady (0), blink on and off (1), blink inverted (2) or blink off and on (3)',
          phasedBlink,
        ],
      ],
      Blinking: [
        ['QR', 'stop_phased_blink', 'Stop the blinking that #QE or #QP started in an area', ...area],
        ['QE', 'phased_blink_inverted', 'Make an area blink inverted, in the opposite phase to #QI', ...area],
        [
          'QP',
          'phased_blink_with_pattern',
          'Make an area alternate with a pattern, in the opposite phase to #QM',
          ...area,
          monoPattern,
        ],
      ],
      Touch: fontRows('A', 'label', 'labels', 8, 3, 31),
      Ports: [
        [
          'YM',
          'set_output_count',
          'Set how many of the eight I/O lines are outputs, from OUT1 upwards',
          byte('outputs', 0, 8),
        ],
      ],
      System: [
        [
          'PD',
          'power_down',
          'Go into a power-down mode; with wakeByTouch 1, a touch wakes the display',
          byte('mode', 0, 2),
          byte('wakeByTouch', 0, 1),
        ],
      ],
    },
  ),
  layout: extendedLayout(
    [
      ['portMacro', 0, 255],
      ['bitMacro', 0, 255],
      ...WAKEUP_MACRO_KINDS.map((kind): [KnownKind, number, number] => [kind, 0, 0]),
    ],
    LONG_TITLE,
  ),
  markup: { escapes: true, blinks: { '~': 1, '@': 2, '&': 3 } },
  canTurn: true,
  canSetSpaceWidth: true,
  // The datasheets print two bytes, as for a TFT. Host code that runs on an eDIP128 reads one.
  touchCoordinateBytes: 1,
  touchStopsMacros: false,
  hasInputs: true,
  canPowerDown: true,
  firmware: { minor: 0, endsWithNul: false },
};

/**
 * The eDIP128 differs from the eDIP160 only in its screen size and in having no greys. Its real layout is unknown too.
 */
export const EDIP128: Target = {
  ...EDIP160,
  name: 'eDIP128-6',
  width: 128,
  height: 64,
  commands: new Map([...EDIP160.commands].filter(([letters]) => letters !== 'DG')),
};
