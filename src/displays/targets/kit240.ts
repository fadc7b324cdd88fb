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
      ['O', 'move_cursor', "Move the terminal's cursor", byte('column', 1), byte('line', 1)],
      ['QC', 'set_cursor_visible', "Hide (0) or show (1) the terminal's cursor", on],
      ['FT', 'set_terminal_font', 'Choose the terminal font', font],
    ],
    Display: [['DR', 'reset_controller', 'Reset the display controller']],
    Text: [
      ['F', 'set_text_font_and_zoom', 'Choose the font and its zoom', font, ...zoom(8)],
      [
        'L',
        'set_text_mode_and_pattern',
        `Choose the pattern of text, and what text does to pixels: ${MODES}`,
        byte('mode', 1, 5),
        pattern,
      ],
      ['ZZ', 'text_center', 'Draw text centred on x', ...xy, text],
      ['ZO', 'vertical_text_start', 'Draw vertical text that starts at y', ...xy, text],
      ['ZM', 'vertical_text_center', 'Draw vertical text centred on y', ...xy, text],
      ['ZU', 'vertical_text_end', 'Draw vertical text that ends at y', ...xy, text],
      [
        'E',
        'define_character',
        'Define a character of the current font, by its rows',
        byte('code', 1, 21),
        { name: 'rows', type: 'glyph' },
      ],
    ],
    Lines: [
      ['V', 'set_graphics_mode', `Choose what lines and patterns do to pixels: ${MODES}`, byte('mode', 1, 5)],
      ['P', 'draw_point', 'Draw a dot', ...xy],
      ['G', 'draw_line', 'Draw a line', ...area],
      ['W', 'draw_line_to', 'Draw a line from the end of the last line to a point', ...xy],
    ],
    Areas: [
      ['RR', 'draw_rectangle', 'Draw the outline of a rectangle', ...area],
      ['RN', 'draw_rounded_rectangle', 'Draw the outline of a rounded rectangle', ...area],
      ['RM', 'fill_rectangle_with_pattern', 'Draw a pattern over an area', ...area, pattern],
      ['RO', 'draw_box', 'Clear an area, fill it with a pattern and outline it', ...area, pattern],
      [
        'RJ',
        'draw_rounded_box',
        'Clear an area, fill it with a pattern and outline it with rounded corners',
        ...area,
        pattern,
      ],
    ],
    Pictures: [
      ['UE', 'draw_picture', 'Draw a stored picture', ...xy, stored('picture')],
      ['UL', 'draw_picture_data', 'Draw a picture from the BLH data in the command', ...xy, pictureData],
      ['H', 'request_hard_copy_alias', 'Send a picture of an area (a hard copy) to the host, as #UH does', ...area],
    ],
    Blinking: [
      ['QD', 'set_blink_area', 'Make an area blink, in place of the cursor', ...area],
      ['QI', 'set_blink_area_inverted', 'Make the area of #QD blink inverted'],
      ['QM', 'set_blink_area_pattern', 'Make the area of #QD alternate with a pattern', pattern],
    ],
    'Bar graphs': [
      ...barRows(bar, ...area, ...scale, pattern),
      ['B', 'set_bar', 'Set the value of a bar', bar, byte('value')],
    ],
    Menus: [
      [
        'NH',
        'open_menu',
        'Open a menu and highlight one item; | separates the items in the text',
        ...xy,
        byte('item'),
        text,
      ],
      [
        'NV',
        'open_vertical_menu',
        'Open a menu with vertical text; x, y is its top right corner',
        ...xy,
        byte('item'),
        text,
      ],
      ['NI', 'invert_menu', 'Invert the menu'],
    ],
    Touch: [
      [
        'TH',
        'define_field_key',
        "Join touch fields into a key; form 1 clears the key's area, and form 2 also draws a frame",
        ...key,
      ],
      ['TV', 'define_vertical_field_key', 'Join touch fields into a key with a vertical label', ...key],
      ['TP', 'preset_touch_fields', 'Make each touch field a key, with the codes 1..60'],
      ['TR', 'remove_touch_fields', 'Switch all touch fields off'],
      ['TI', 'set_key_auto_invert', 'Invert keys while they are touched', on],
      ['TS', 'set_key_beep', 'Beep when a key is touched', on],
      ['TM', 'invert_key', 'Invert a key', byte('code')],
      [
        'TA',
        'set_touch_mode',
        'Ignore keys (0), send their codes to the host (1), or let the host ask with #TW (2)',
        byte('mode', 0, 2),
      ],
      ['TW', 'request_pressed_key', 'Send the code of the pressed key to the host'],
    ],
    Macros: callRows('MP'),
    Ports: [
      ...INPUT_ROWS,
      [
        'IR',
        'read_i2c_device',
        "Read bytes from a device on the display's I2C bus, and send them to the host",
        byte('address'),
        byte('count'),
      ],
      ['IW', 'write_i2c_device', "Write bytes to a device on the display's I2C bus", byte('address'), bytes],
    ],
    System: [
      [
        'YL',
        'switch_backlight',
        'Switch the backlight off (0) or on (1), toggle it (2), or switch it on for 3..255 tenths of a second',
        tenths,
      ],
      ['J', 'switch_buzzer', 'Switch the buzzer off (0), on (1), or on for 2..255 tenths of a second', tenths],
      ['S', 'send_to_host', 'Send bytes to the host', bytes],
      ['KS', 'select_display', 'Select the display with an address; 255 is all', byte('address')],
      ['KD', 'deselect_display', 'Deselect the display with an address; 255 is all', byte('address')],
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
