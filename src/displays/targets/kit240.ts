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
      ['O', 'move_cursor', 'Move the cursor', byte('column', 1), byte('line', 1)],
      ['QC', 'set_cursor_visible', 'Hide or show the cursor', on],
      ['FT', 'set_terminal_font', 'Choose the terminal font', font],
    ],
    Display: [['DR', 'reset_controller', 'Reset the display controller']],
    Text: [
      ['F', 'set_text_font_and_zoom', 'Choose the font and its zoom', font, ...zoom(8)],
      ['L', 'set_text_mode_and_pattern', `Make text ${MODES}, through a pattern`, byte('mode', 1, 5), pattern],
      ['ZZ', 'text_center', 'Draw text centred on x', ...xy, text],
      ['ZO', 'vertical_text_start', 'Draw turned text that starts at y', ...xy, text],
      ['ZM', 'vertical_text_center', 'Draw turned text centred on y', ...xy, text],
      ['ZU', 'vertical_text_end', 'Draw turned text that ends at y', ...xy, text],
      [
        'E',
        'define_character',
        'Define a character of the current font, by its rows',
        byte('code', 1, 21),
        { name: 'rows', type: 'glyph' },
      ],
    ],
    Lines: [
      ['V', 'set_graphics_mode', `Make lines and patterns ${MODES}`, byte('mode', 1, 5)],
      ['P', 'draw_point', 'Draw a dot', ...xy],
      ['G', 'draw_line', 'Draw a line', ...area],
      ['W', 'draw_line_to', 'Draw a line on from the last point', ...xy],
    ],
    Areas: [
      ['RR', 'draw_rectangle', 'Draw the outline of a rectangle', ...area],
      ['RN', 'draw_rounded_rectangle', 'Draw the outline of a rounded rectangle', ...area],
      ['RM', 'fill_rectangle_with_pattern', 'Draw a pattern over an area', ...area, pattern],
      ['RO', 'draw_box', 'Replace an area with an outlined pattern', ...area, pattern],
      ['RJ', 'draw_rounded_box', 'Replace an area with a rounded, outlined pattern', ...area, pattern],
    ],
    Pictures: [
      ['UE', 'draw_picture', 'Draw a stored picture', ...xy, stored('picture')],
      ['UL', 'draw_picture_data', 'Draw the BLH picture that follows', ...xy, pictureData],
      ['H', 'request_hard_copy_alias', 'Send a hard copy of an area, as UH does', ...area],
    ],
    Blinking: [
      ['QD', 'set_blink_area', 'Make an area blink, in place of the cursor', ...area],
      ['QI', 'set_blink_area_inverted', 'Make that area blink inverted'],
      ['QM', 'set_blink_area_pattern', 'Make that area alternate with a pattern', pattern],
    ],
    'Bar graphs': [
      ...barRows(bar, ...area, ...scale, pattern),
      ['B', 'set_bar', 'Set the value of a bar', bar, byte('value')],
    ],
    Menus: [
      ['NH', 'open_menu', 'Open a menu of items separated by |', ...xy, byte('item'), text],
      ['NV', 'open_vertical_menu', 'Open a turned menu, from its top right corner', ...xy, byte('item'), text],
      ['NI', 'invert_menu', 'Invert the menu'],
    ],
    Touch: [
      ['TH', 'define_field_key', 'Join touch fields into a key; form 1 clears it and 2 frames it', ...key],
      ['TV', 'define_vertical_field_key', 'Join touch fields into a key with a turned label', ...key],
      ['TP', 'preset_touch_fields', 'Give the fields the codes 1..60'],
      ['TR', 'remove_touch_fields', 'Switch all fields off'],
      ['TI', 'set_key_auto_invert', 'Invert keys while they are touched', on],
      ['TS', 'set_key_beep', 'Beep when a key is touched', on],
      ['TM', 'invert_key', 'Invert a key', byte('code')],
      ['TA', 'set_touch_mode', 'Ignore keys (0), send them (1), or keep them for TW (2)', byte('mode', 0, 2)],
      ['TW', 'request_pressed_key', 'Send the code of the key that is down'],
    ],
    Macros: callRows('MP'),
    Ports: [
      ...INPUT_ROWS,
      ['IR', 'read_i2c_device', 'Read from the I2C bus and send what comes', byte('address'), byte('count')],
      ['IW', 'write_i2c_device', 'Write to the I2C bus', byte('address'), bytes],
    ],
    System: [
      ['YL', 'switch_backlight', 'Switch the backlight off (0), on (1), over (2), or on for a time', tenths],
      ['J', 'switch_buzzer', 'Switch the buzzer off (0), on (1), or on for a time', tenths],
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
