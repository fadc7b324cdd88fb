// The colour eDIPs (eDIPTFT32, 43, 57 and 70): their commands, their memory layout and their traits.

import { range } from '../../support/numbers.js';
import {
  area,
  barRows,
  byte,
  callRows,
  codes,
  commandTable,
  on,
  pictureData,
  point,
  type Row,
  scale,
  stored,
  tenths,
  text,
  xy,
  zoom,
} from '../commands/operands.js';
import { BASIC_COMMANDS, barUseRows, EDIP_COMMANDS, LATER_EDIP_COMMANDS } from '../commands/shared-commands.js';
import { type KnownKind, PAGES, STARTUP_MACRO_KINDS } from '../kinds.js';
import type { DataFlashLayout, Standing } from '../layout/layout.js';
import type { Operand, Target } from './target.js';

/** 0 is transparent, and 255 leaves the colour as it is. */
const colors = (...names: string[]): Operand[] => names.map((name) => byte(name, 0, 32, 255));
const inkAndPaper = colors('foreground', 'background');
const angle = byte('angle', 0, 3);
const padding = [byte('addWidth', 0, 15), byte('addHeight', 0, 15)];
const bar = byte('bar', 1, 20);
const instrument = byte('instrument', 1, 4);
const channel = byte('channel', 1, 2);
const process = byte('process', 1, 4);
const playback = byte('type', 1, 7);
const format: Operand = { name: 'format', type: 'text' };
const macroSpan = [byte('type', 65, 65, ...[...'BCNPTVX'].map((c) => c.charCodeAt(0))), byte('first'), byte('last')];

function fontRows(prefix: string, noun: string, subject: string, ...lead: Operand[]): Row[] {
  return [
    [`${prefix}F`, `set_${noun}_font`, `Choose the font of ${subject}`, ...lead, stored('font')],
    [`${prefix}Z`, `set_${noun}_zoom`, `Enlarge ${subject}`, ...lead, ...zoom(8)],
    [
      `${prefix}Y`,
      `set_${noun}_padding`,
      `Add pixels to the width and height of each character of ${subject}`,
      ...lead,
      ...padding,
    ],
    [`${prefix}W`, `set_${noun}_angle`, `Turn ${subject}, in quarter turns`, ...lead, angle],
  ];
}

function bitmapRows(prefix: string, noun: string, subject: string): Row[] {
  return [
    [`F${prefix}`, `set_${noun}_colors`, `Set the colours of 1-bit ${subject}`, ...inkAndPaper],
    [`${prefix}Z`, `set_${noun}_zoom`, `Enlarge ${subject}`, ...zoom(8)],
    [`${prefix}W`, `set_${noun}_angle`, `Turn ${subject}, in quarter turns`, angle],
    [`${prefix}X`, `set_${noun}_mirror`, `Mirror ${subject}`, on],
    [
      `${prefix}T`,
      `set_${noun}_transparency`,
      `Choose the transparent colour of ${subject}: none (0), that of the top left pixel (1) or that in the file (2); 3 replaces the file's with the background colour`,
      byte('mode', 0, 3),
    ],
  ];
}

const TFT_COMMANDS: Record<string, Row[]> = {
  Terminal: [
    ['FT', 'set_terminal_colors', 'Set the terminal colours', ...inkAndPaper],
    [
      'TW',
      'set_terminal_window',
      'Set the terminal window, in characters of 8x8 (font 1) or 8x16 (font 2)',
      byte('font', 1, 2),
      ...['column', 'line', 'columns', 'lines'].map((name) => byte(name, 1)),
    ],
    ['TQ', 'print_interface', 'Print in the terminal which interface is in use'],
  ],
  Display: [
    ['FD', 'set_screen_colors', 'Set the colours for filling and clearing', ...inkAndPaper],
    ['DF', 'fill_screen_with_color', 'Fill the screen with a colour', ...colors('colour')],
    [
      'FP',
      'define_color',
      'Define a colour of the palette; the top 5 bits of red and blue and the top 6 bits of green are used',
      byte('colour', 1, 32),
      byte('red'),
      byte('green'),
      byte('blue'),
    ],
  ],
  Text: [
    ['FZ', 'set_text_colors', 'Set the text colours', ...inkAndPaper],
    ...fontRows('Z', 'text', 'text'),
    [
      'ZB',
      'text_in_rectangle',
      'Draw text in an area; the places 1..9 go row by row from top left to bottom right',
      ...area,
      byte('place', 1, 9),
      text,
    ],
    [
      'ST',
      'set_string_table_code',
      'Set the code after which the bytes of a text are numbers of stored strings; 0 for none',
      byte('code'),
    ],
  ],
  Lines: [
    ['FG', 'set_line_colors', 'Set the line colours', ...inkAndPaper],
    ['GM', 'set_line_pattern', 'Choose the pattern of lines; 0 for none', stored('pattern', 'pattern', 0)],
    ['GS', 'set_line_start', 'Set the point at which the next #GW, #GX or #GY starts', ...xy],
    [
      'GX',
      'draw_graph_along_x',
      'Draw a graph through a list of y values, with a fixed step in x; add 128 to the step to go left',
      byte('step'),
      { name: 'y', type: 'coordinates', axis: 'y' },
    ],
    [
      'GY',
      'draw_graph_along_y',
      'Draw a graph through a list of x values, with a fixed step in y; add 128 to the step to go up',
      byte('step'),
      { name: 'x', type: 'coordinates', axis: 'x' },
    ],
  ],
  Areas: [
    ['RF', 'fill_rectangle_with_color', 'Fill an area with a colour', ...area, ...colors('colour')],
    ['RC', 'copy_rectangle', 'Copy an area to the point x3, y3', ...area, ...point('3')],
    ['FM', 'set_pattern_colors', 'Set the colours of two-colour patterns', ...inkAndPaper],
    ['RM', 'fill_rectangle_with_pattern', 'Fill an area with a pattern', ...area, stored('pattern', 'pattern', 0)],
    ['RO', 'draw_box', 'Fill an area with a pattern and outline it', ...area, stored('pattern', 'pattern', 0)],
    ['FR', 'set_border_colors', 'Set the colours of four-colour borders', ...colors('outer', 'inner', 'fill')],
    ['RE', 'set_border', 'Choose the border and its angle', stored('border', 'border', 0), angle],
    ['RR', 'draw_border', 'Draw a box with the border that #RE chose', ...area],
  ],
  Pictures: [
    ...bitmapRows('U', 'picture', 'pictures'),
    ['UI', 'draw_picture', 'Draw a stored picture', ...xy, stored('picture')],
    [
      'UL',
      'draw_picture_data',
      'Draw a picture from the G16 data in the command, which starts with the letters "G16"',
      ...xy,
      pictureData,
    ],
    ['UR', 'compress_next_hard_copy', 'Compress the next hard copy'],
  ],
  Animations: [
    ...bitmapRows('W', 'animation', 'animations'),
    ['WI', 'draw_animation_frame', 'Draw one frame of an animation', ...xy, stored('animation'), byte('frame')],
    [
      'WD',
      'start_animation',
      'Play an animation once (1), in a cycle (2), back and forth (3), the same backwards (4..6) or by command (7); 255 tenths uses the times in the file',
      process,
      ...xy,
      stored('animation'),
      playback,
      tenths,
    ],
    ['WY', 'set_animation_type', 'Change how an animation plays; the types are those of #WD', process, playback],
    [
      'WC',
      'set_animation_interval',
      "Set the time between an animation's frames, in tenths of a second; 0 stops the animation",
      process,
      tenths,
    ],
    ['WN', 'next_animation_frame', 'Show the next frame of an animation', process],
    ['WP', 'previous_animation_frame', 'Show the previous frame of an animation', process],
    ['WF', 'set_animation_frame', 'Show a given frame of a running animation', process, byte('frame')],
    ['WM', 'play_animation_to', 'Play an animation up to a given frame', process, byte('frame')],
    ['WL', 'remove_animation', 'Stop an animation and clear it', process],
  ],
  'Bar graphs': [
    [
      'FB',
      'set_bar_colors',
      'Set the colours of the bars defined after this',
      ...colors('foreground', 'background', 'frame'),
    ],
    ['BM', 'set_bar_pattern', 'Choose the pattern of bar types 0..3; 0 is solid', stored('pattern', 'pattern', 0)],
    ['BE', 'set_bar_border', 'Choose the border of bar types 4..7', stored('border', 'border', 0)],
    ['BB', 'set_bar_marker_width', 'Set the marker width of bar types 2, 3, 6 and 7; 0 is automatic', byte('width')],
    ...barRows(bar, ...area, ...scale, byte('type', 0, 7)),
    ...barUseRows(20, 'BN'),
    ['FX', 'set_bar_value_colors', 'Set the colours of bar values', ...inkAndPaper],
    ...fontRows('B', 'bar_value', 'bar values'),
    [
      'BX',
      'show_bar_value',
      'Show a bar\'s value as a number that ends at x; the format "0=0.0;100=5.0" shows 0 as 0.0 and 100 as 5.0',
      bar,
      ...xy,
      format,
    ],
  ],
  Instruments: [
    [
      'IP',
      'define_instrument',
      'Define an instrument (a dial) from a stored instrument image',
      instrument,
      ...xy,
      stored('instrument', 'image'),
      angle,
      ...scale,
    ],
    ['IA', 'set_instrument', 'Set the value of an instrument', instrument, byte('value')],
    ['IN', 'redraw_instrument', 'Draw an instrument again', instrument],
    ['IS', 'request_instrument', 'Send the value of an instrument to the host', instrument],
    [
      'ID',
      'remove_instrument',
      'Remove an instrument; erase 1 also clears it from the screen',
      instrument,
      byte('erase', 0, 1),
    ],
    ['A+', 'enable_instrument_touch', 'Let an instrument be set by touch', instrument],
    ['FI', 'set_instrument_value_colors', 'Set the colours of instrument values', ...inkAndPaper],
    ...fontRows('I', 'instrument_value', 'instrument values'),
    [
      'IX',
      'show_instrument_value',
      "Show an instrument's value as a number that ends at x; the format is that of #BX",
      instrument,
      ...xy,
      format,
    ],
  ],
  Touch: [
    [
      'FE',
      'set_key_border_colors',
      'Set the border colours of keys, released and pressed',
      ...colors('outer', 'inner', 'fill', 'pressedOuter', 'pressedInner', 'pressedFill'),
    ],
    [
      'AE',
      'set_key_border',
      'Choose the border of keys and its angle; 0 for none',
      stored('border', 'border', 0),
      angle,
    ],
    [
      'FC',
      'set_button_colors',
      'Set the colours of 1-bit buttons',
      ...inkAndPaper,
      ...colors('pressedForeground', 'pressedBackground'),
    ],
    [
      'AC',
      'set_button',
      'Choose the stored button picture for the keys and switches that #AU and #AJ define',
      stored('button'),
      angle,
      ...zoom(8),
    ],
    ['FA', 'set_label_colors', 'Set the label colours', ...colors('released', 'pressed')],
    ...fontRows('A', 'label', 'labels'),
    [
      'AO',
      'set_pressed_label_offset',
      'Shift the label of a pressed key; add 8 to go left or up',
      byte('right', 0, 15),
      byte('down', 0, 15),
    ],
    ['AU', 'define_button_key', 'Define a key that shows the button picture chosen with #AC', ...xy, ...codes, text],
    [
      'AJ',
      'define_button_switch',
      'Define a switch that shows the button picture chosen with #AC',
      ...xy,
      ...codes,
      text,
    ],
    [
      'AD',
      'define_drawing_area',
      'Define an area to draw in by touch',
      ...area,
      byte('penSize', 1, 15),
      ...colors('colour'),
    ],
    ['A@', 'calibrate_touch', 'Start the calibration of the touch panel'],
  ],
  Macros: [
    ...callRows('MX', 'MC', 'MV'),
    [
      'MD',
      'start_macro_process',
      'Start a background process that runs the process macros from first to last once (1), in a cycle (2) or back and forth (3)',
      process,
      byte('type', 1, 3),
      stored('processMacro', 'first'),
      stored('processMacro', 'last'),
      tenths,
    ],
    [
      'ML',
      'disable_macros',
      "Disable the macros from first to last; the type is 'N' for those that #MN runs, 'T' for #MT and so on, or 'A' for all",
      ...macroSpan,
    ],
    ['MU', 'enable_macros', 'Enable the macros from first to last again; the types are those of #ML', ...macroSpan],
    [
      'MK',
      'set_page',
      'Choose the page of macros and pictures; anything that is missing on that page comes from page 0',
      byte('page', 0, 15),
    ],
    ['MW', 'save_page', 'Save the number of the current page, for #MR'],
    ['MR', 'restore_page', 'Return to the saved page'],
  ],
  'Analogue inputs': [
    ['VA', 'set_analog_scan', 'Ignore (0) or watch (1) the analogue inputs', on],
    [
      'V@',
      'calibrate_analog',
      'Calibrate an analogue input with the known voltage that is applied to it',
      channel,
      { name: 'millivolts', type: 'word', spans: [[0, 5000]] },
    ],
    ['VD', 'request_analog', 'Send the voltage of an analogue input to the host, in mV', channel],
    [
      'VK',
      'set_analog_limits',
      'Set the limits of an analogue input, in steps of 20 mV, and its hysteresis in mV',
      channel,
      byte('lower'),
      byte('upper'),
      byte('hysteresis'),
    ],
    ['VM', 'assign_analog_macro', 'Choose the analogue macro for an event', byte('event', 0, 19), byte('analogMacro')],
    ['VB', 'link_bar_to_analog', 'Make a bar show an analogue input', channel, bar],
    ['V+', 'link_instrument_to_analog', 'Make an instrument show an analogue input', channel, instrument],
    ['VR', 'redraw_analog_links', 'Draw the bars and instruments of an analogue input again', channel],
    ['FV', 'set_analog_value_colors', "Set the colours of an analogue input's value", channel, ...inkAndPaper],
    ...fontRows('V', 'analog_value', "an analogue input's value", channel),
    [
      'VE',
      'set_analog_value_format',
      'Scale an analogue input\'s value; the format "0=0.00;5000=5.00" shows 0 mV as 0.00 and 5000 mV as 5.00',
      channel,
      format,
    ],
    ['VS', 'request_analog_value_text', "Send an analogue input's scaled value to the host, as text", channel],
    ['VT', 'print_analog_value', "Print an analogue input's scaled value in the terminal", channel],
    ['VG', 'draw_analog_value', "Draw an analogue input's scaled value as text that ends at x", channel, ...xy],
  ],
  Ports: [
    [
      'YM',
      'set_key_matrix',
      'Use ports as a key matrix',
      byte('inputs', 0, 8),
      byte('outputs', 0, 8),
      byte('debounce', 0, 15),
    ],
    [
      'YX',
      'assign_matrix_macro',
      'Choose the matrix macro for a key; key 0 is the release',
      byte('key', 0, 65),
      byte('matrixMacro'),
    ],
  ],
  System: [
    ['YN', 'increase_brightness', 'Brighten the backlight by 1%'],
    ['YP', 'decrease_brightness', 'Dim the backlight by 1%'],
    ['YB', 'link_brightness_to_bar', 'Let a bar control the backlight brightness', bar],
    ['Y+', 'link_brightness_to_instrument', 'Let an instrument control the backlight brightness', instrument],
  ],
};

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

const MB = 1024 * 1024;
const measuredLayout = layout('measured');

/** The other TFTs are like this one in everything that they do not list. */
export const EDIPTFT43: Target = {
  name: 'eDIPTFT43-A',
  family: 'tft',
  width: 480,
  height: 272,
  memoryBytes: 4 * MB + 32_768,
  titleLength: 32,
  coordinateBytes: 2,
  packetBytes: 255,
  touchAreas: 60,
  kinds: [...(Object.keys(measuredLayout.blocks) as KnownKind[]), ...STARTUP_MACRO_KINDS],
  commands: commandTable(BASIC_COMMANDS, EDIP_COMMANDS, LATER_EDIP_COMMANDS, TFT_COMMANDS),
  layout: measuredLayout,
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

export const EDIPTFT32: Target = {
  ...EDIPTFT43,
  name: 'eDIPTFT32-A',
  width: 320,
  height: 240,
  touchAreas: 40,
  canTurn: false,
  commands: new Map([...EDIPTFT43.commands].filter(([letters]) => letters !== 'DO')),
};
export const EDIPTFT57: Target = {
  ...EDIPTFT43,
  name: 'eDIPTFT57-A',
  width: 640,
  height: 480,
  layout: layout('inferred'),
};
export const EDIPTFT70: Target = { ...EDIPTFT57, name: 'eDIPTFT70-A', width: 800, memoryBytes: 8 * MB + 32_768 };

/** The font of plain text after a reset. The eDIPTFT57 and eDIPTFT70 are taken to be like the eDIPTFT43. */
export function startFontOf({ name }: Target): number {
  return name === EDIPTFT32.name ? 5 : 3;
}
