import { area, byte, bytes, callRows, codes, macroSeries, on, type Row, stored, tenths, text, xy } from './operands.js';

const erase = byte('erase', 0, 1);

/** What every display, the KIT240 included, does alike. */
export const BASIC_COMMANDS: Record<string, Row[]> = {
  Display: [
    ['DL', 'clear_screen', 'Clear the screen'],
    ['DS', 'fill_screen', 'Fill the screen'],
    ['DI', 'invert_screen', 'Invert the screen'],
  ],
  Areas: [
    ['RL', 'clear_rectangle', 'Clear an area', ...area],
    ['RS', 'fill_rectangle', 'Fill an area', ...area],
    ['RI', 'invert_rectangle', 'Invert an area', ...area],
  ],
  Text: [
    ['ZL', 'text_left', 'Draw text that starts at x', ...xy, text],
    ['ZR', 'text_right', 'Draw text that ends at x', ...xy, text],
  ],
  Pictures: [['UH', 'request_hard_copy', 'Send a hard copy of an area', ...area]],
  Macros: [
    ...callRows('MN', 'MT'),
    ['MA', 'run_macros_cyclic', 'Run a series of macros round and round', ...macroSeries],
    ['MJ', 'run_macros_ping_pong', 'Run a series of macros back and forth', ...macroSeries],
  ],
  Ports: [
    [
      'YW',
      'write_output',
      'Write an output (0 low, 1 high, 2 toggle); port 0 writes all eight',
      byte('port', 0, 8),
      byte('value'),
    ],
  ],
  System: [
    ['X', 'pause', 'Wait', tenths],
    ['KA', 'set_bus_address', 'Take a new bus address', byte('address')],
    ['YL', 'switch_backlight', 'Switch the backlight off (0), on (1), or on for a time', tenths],
  ],
};

/** What the eDIPs do alike, colour or not. */
export const EDIP_COMMANDS: Record<string, Row[]> = {
  Terminal: [
    ['TP', 'move_cursor', 'Move the cursor', byte('column', 1), byte('line', 1)],
    ['TC', 'set_cursor_visible', 'Hide or show the cursor', on],
    ['TS', 'save_cursor', 'Save the cursor position'],
    ['TR', 'restore_cursor', 'Return to the saved cursor position'],
    ['TA', 'hide_terminal', 'Switch the terminal off'],
    ['TE', 'show_terminal', 'Switch the terminal on'],
    ['TV', 'print_version', 'Print the firmware version'],
    ['ZT', 'print_text', 'Print text', text],
  ],
  Text: [['ZC', 'text_center', 'Draw text centred on x', ...xy, text]],
  Lines: [
    ['GP', 'draw_point', 'Draw a dot', ...xy],
    ['GD', 'draw_line', 'Draw a line', ...area],
    ['GW', 'draw_line_to', 'Draw a line on from the last point', ...xy],
    ['GR', 'draw_rectangle', 'Draw the outline of a rectangle', ...area],
    ['GZ', 'set_pen_size', 'Set the size of the pen', byte('width', 1, 15), byte('height', 1, 15)],
  ],
  Touch: [
    ['AT', 'define_key', 'Define a key; a leading C, L or R aligns its text', ...area, ...codes, text],
    ['AK', 'define_switch', 'Define a switch; a leading C, L or R aligns its text', ...area, ...codes, text],
    ['AH', 'define_touch_area', 'Define an area that reports where it is touched', ...area],
    ['AR', 'set_radio_group', 'Put later switches into a radio group; 0 for none', byte('group')],
    ['AA', 'set_touch_enabled', 'Ignore or accept touches', on],
    ['AI', 'set_key_auto_invert', 'Show keys as pressed while they are touched', on],
    ['AS', 'set_key_beep', 'Beep when a key is touched', on],
    [
      'AQ',
      'set_value_reporting',
      'Send touched values never (0), on release (1) or on each change (2)',
      byte('when', 0, 2),
    ],
    ['AN', 'invert_key', 'Flip the look of a key', byte('code')],
    ['AP', 'set_switch', 'Set a switch', byte('code'), on],
    ['AX', 'request_switch', 'Send the state of a switch', byte('code')],
    ['AG', 'request_radio_group', 'Send the code of the switch that is on in a group', byte('group')],
    ['AL', 'remove_touch_area', 'Remove the touch area with a code; 0 removes all', byte('code'), erase],
    ['AV', 'remove_touch_area_at', 'Remove the touch area under a point', ...xy, erase],
  ],
  Macros: [
    ['MG', 'run_macro_delayed', 'Run a macro after a delay', stored('macro', 'number'), tenths],
    ['ME', 'run_macros_once', 'Run a series of macros once', ...macroSeries],
    ['MZ', 'set_process_interval', 'Change the interval of a process; 0 stops it', byte('process', 1, 4), tenths],
    ['MS', 'set_processes_running', 'Pause (0) or resume (1) all processes', on],
  ],
  System: [
    ['YH', 'set_brightness', 'Set the backlight brightness', byte('percent', 0, 100)],
    ['YS', 'switch_buzzer', 'Switch the buzzer off (0), on (1), or on for a time', tenths],
    ['SB', 'send_to_host', 'Send bytes to the host', bytes],
    ['SV', 'request_version', 'Send the firmware version'],
    ['SI', 'request_info', 'Send the screen size, memory size and checksums'],
  ],
};

export const INPUT_ROWS: Row[] = [
  ['YR', 'request_input', 'Send the level of an input; port 0 sends all eight', byte('port', 0, 8)],
  ['YA', 'set_input_scan', 'Ignore or watch the inputs', on],
  ['YI', 'set_inputs_inverted', 'Read the inputs inverted', on],
];

/** What came after the eDIP240: the TFTs and the eDIP160 have these. */
export const LATER_EDIP_COMMANDS: Record<string, Row[]> = {
  Terminal: [
    ['TJ', 'print_title', 'Print the project title'],
    ['TI', 'print_info', 'Reset the terminal and print the version, title and checksum'],
  ],
  Display: [['DO', 'set_orientation', 'Turn the screen, in quarter turns', byte('angle', 0, 3)]],
  Text: [
    ['ZJ', 'set_space_width', "Set the width of a space: the font's (0), a digit's (1), or in dots", byte('width')],
  ],
  Macros: callRows('MP', 'MB'),
  Ports: [
    ...INPUT_ROWS,
    [
      'YD',
      'assign_bit_macro',
      'Choose the bit macro for an edge of an input',
      byte('port', 1, 8),
      byte('rising', 0, 1),
      byte('bitMacro'),
    ],
    [
      'YE',
      'write_extended_outputs',
      'Write a span of extended outputs (0 low, 1 high, 2 toggle)',
      byte('first'),
      byte('last'),
      byte('value', 0, 2),
    ],
  ],
  System: [
    ['YZ', 'set_backlight_fade', 'Set how long the backlight takes to fade', byte('tenths', 0, 31)],
    ['Y@', 'save_backlight', 'Keep the backlight settings for the next power-on'],
    ['SJ', 'request_title', 'Send the project title'],
  ],
};

/** What the monochrome eDIPs and the KIT240 do alike. */
export const MONOCHROME_COMMANDS: Record<string, Row[]> = {
  Display: [
    ['DA', 'hide_screen', 'Blank the screen; drawing goes on unseen'],
    ['DE', 'show_screen', 'Show the screen again'],
    ['DC', 'show_clipboard', 'Show the clipboard in place of the screen'],
    ['DN', 'hide_clipboard', 'Show the screen in place of the clipboard'],
  ],
  Clipboard: [
    ['CB', 'copy_screen_to_clipboard', 'Copy the screen to the clipboard'],
    ['CS', 'copy_rectangle_to_clipboard', 'Copy an area to the clipboard', ...area],
    ['CR', 'paste_clipboard', 'Paste the clipboard where it came from'],
    ['CK', 'paste_clipboard_at', 'Paste the clipboard at a point', ...xy],
  ],
  Blinking: [['QZ', 'set_blink_time', 'Set the blink time; 0 stops blinking', byte('tenths', 0, 15)]],
  Menus: [
    ['NN', 'next_menu_item', 'Highlight the next item'],
    ['NP', 'previous_menu_item', 'Highlight the previous item'],
    ['NS', 'close_menu_and_report', 'Close the menu and send the number of the item'],
    [
      'NM',
      'close_menu_and_run_macro',
      "Close the menu and run the item's macro, counted from the first",
      byte('first'),
    ],
    ['NA', 'cancel_menu', 'Close the menu'],
  ],
};

/** The commands on bars that are already defined, for a display with `count` of them. */
export function barUseRows(count: number, redraw: string): Row[] {
  const bar = byte('bar', 1, count);
  return [
    ['BA', 'set_bar', 'Set the value of a bar', bar, byte('value')],
    [redraw, 'redraw_bar', 'Draw a bar again', bar],
    ['BS', 'request_bar', 'Send the value of a bar', bar],
    ['BD', 'remove_bar', 'Remove a bar', bar, erase],
    ['AB', 'enable_bar_touch', 'Let a bar be set by touch', bar],
  ];
}
