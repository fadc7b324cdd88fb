import { clamp } from '../../support/numbers.js';
import {
  area,
  barRows,
  byte,
  bytes,
  callRows,
  commandTable,
  on,
  pictureData,
  scale,
  stored,
  tenths,
  text,
  xy,
  zoom,
} from '../commands/operands.js';
import { BASIC_COMMANDS, INPUT_ROWS, MONOCHROME_COMMANDS } from '../commands/shared-commands.js';
import { EDIP240, extendedLayout, MODES } from './edipmono.js';
import type { Operand, Target } from './target.js';

const pattern = byte('pattern', 0, 7);
const font: Operand = { ...stored('font'), spans: [[1, 16]] };
const bar = byte('bar', 1, 16);
const key = [byte('firstField', 1, 60), byte('lastField', 1, 60), byte('code'), byte('form', 0, 2), text];

/** Whatever is not listed here is as on the eDIP240. That includes the memory's size, which the datasheet omits. */
export const KIT240: Target = {
  ...EDIP240,
  name: 'KIT240-7',
  family: 'kit',
  expandedMemoryBytes: undefined,
  packetBytes: undefined,
  kinds: ['font', 'picture', 'macro', 'touchMacro', 'portMacro'],
  commands: commandTable(BASIC_COMMANDS, MONOCHROME_COMMANDS, {
    Terminal: [
      ['O', 'Move the cursor', byte('column', 1), byte('line', 1)],
      ['QC', 'Hide or show the cursor', on],
      ['FT', 'Choose the terminal font', font],
    ],
    Display: [['DR', 'Reset the display controller']],
    Text: [
      ['F', 'Choose the font and its zoom', font, ...zoom(8)],
      ['L', `Make text ${MODES}, through a pattern`, byte('mode', 1, 5), pattern],
      ['ZZ', 'Draw text centred on x', ...xy, text],
      ['ZO', 'Draw turned text that starts at y', ...xy, text],
      ['ZM', 'Draw turned text centred on y', ...xy, text],
      ['ZU', 'Draw turned text that ends at y', ...xy, text],
      [
        'E',
        'Define a character of the current font, by its rows',
        byte('code', 1, 21),
        { name: 'rows', type: 'glyph' },
      ],
    ],
    Lines: [
      ['V', `Make lines and patterns ${MODES}`, byte('mode', 1, 5)],
      ['P', 'Draw a dot', ...xy],
      ['G', 'Draw a line', ...area],
      ['W', 'Draw a line on from the last point', ...xy],
    ],
    Areas: [
      ['RR', 'Draw the outline of a rectangle', ...area],
      ['RN', 'Draw the outline of a rounded rectangle', ...area],
      ['RM', 'Draw a pattern over an area', ...area, pattern],
      ['RO', 'Replace an area with an outlined pattern', ...area, pattern],
      ['RJ', 'Replace an area with a rounded, outlined pattern', ...area, pattern],
    ],
    Pictures: [
      ['UE', 'Draw a stored picture', ...xy, stored('picture')],
      ['UL', 'Draw the BLH picture that follows', ...xy, pictureData],
      ['H', 'Send a hard copy of an area, as UH does', ...area],
    ],
    Blinking: [
      ['QD', 'Make an area blink, in place of the cursor', ...area],
      ['QI', 'Make that area blink inverted'],
      ['QM', 'Make that area alternate with a pattern', pattern],
    ],
    'Bar graphs': [...barRows(bar, ...area, ...scale, pattern), ['B', 'Set the value of a bar', bar, byte('value')]],
    Menus: [
      ['NH', 'Open a menu of items separated by |', ...xy, byte('item'), text],
      ['NV', 'Open a turned menu, from its top right corner', ...xy, byte('item'), text],
      ['NI', 'Invert the menu'],
    ],
    Touch: [
      ['TH', 'Join touch fields into a key; form 1 clears it and 2 frames it', ...key],
      ['TV', 'Join touch fields into a key with a turned label', ...key],
      ['TP', 'Give the fields the codes 1..60'],
      ['TR', 'Switch all fields off'],
      ['TI', 'Invert keys while they are touched', on],
      ['TS', 'Beep when a key is touched', on],
      ['TM', 'Invert a key', byte('code')],
      ['TA', 'Ignore keys (0), send them (1), or keep them for TW (2)', byte('mode', 0, 2)],
      ['TW', 'Send the code of the key that is down'],
    ],
    Macros: callRows('MP'),
    Ports: [
      ...INPUT_ROWS,
      ['IR', 'Read from the I2C bus and send what comes', byte('address'), byte('count')],
      ['IW', 'Write to the I2C bus', byte('address'), bytes],
    ],
    System: [
      ['YL', 'Switch the backlight off (0), on (1), over (2), or on for a time', tenths],
      ['J', 'Switch the buzzer off (0), on (1), or on for a time', tenths],
      ['S', 'Send bytes to the host', bytes],
      ['KS', 'Select the display with an address; 255 is all', byte('address')],
      ['KD', 'Deselect the display with an address; 255 is all', byte('address')],
    ],
  }),
  layout: extendedLayout([
    ['portMacro', 0, 255],
    ['font', 16, 16],
  ]),
  romFonts: new Map(['4x6', '5x6', '6x8', '8x8', '8x16'].map((size, index) => [index + 1, size])),
  markup: { escapes: false, blinks: {} },
  hasPictureKeys: false,
  touchStopsMacros: false,
  startsWithMacro0: true,
  hasInputs: true,
  hasSmallProtocol: false,
  hasFramedAnswers: false,
  takesTextCommands: false,
  maxListBytes: 256,
  sendLetters: 'S',
  firmware: { minor: 0, endsWithNul: false },
  canLearnLayout: false,
};

export const KIT_FIELDS = { columns: 10, rows: 6 };

/** The corners of a key that joins touch fields, which are numbered from 1 along the rows. */
export function kitKeyCorners(fields: readonly number[]): number[] {
  const { columns, rows } = KIT_FIELDS;
  const indexes = fields.map((field) => clamp(field, 1, columns * rows) - 1);
  const edges = (cells: number[], size: number): number[] => [
    Math.round(Math.min(...cells) * size),
    Math.round((Math.max(...cells) + 1) * size) - 1,
  ];
  const inColumns = indexes.map((index) => index % columns);
  const inRows = indexes.map((index) => Math.floor(index / columns));
  const [left, right] = edges(inColumns, KIT240.width / columns);
  const [top, bottom] = edges(inRows, KIT240.height / rows);
  return [left, top, right, bottom];
}
