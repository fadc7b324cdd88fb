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
  Pictures: [['UH', 'request_hard_copy', 'Send a picture of an area (a hard copy) to the host', ...area]],
  Macros: [
    ...callRows('MN', 'MT'),
    [
      'MA',
      'run_macros_cyclic',
      'Run the macros from first to last, again and again, with a pause between them',
      ...macroSeries,
    ],
    [
      'MJ',
      'run_macros_ping_pong',
      'Run the macros from first to last and back, again and again, with a pause between them',
      ...macroSeries,
    ],
  ],
  Ports: [
    [
      'YW',
      'write_output',
      'Set an output low (0) or high (1), or toggle it (2); port 0 sets all eight to the bits of the value',
      byte('port', 0, 8),
      byte('value'),
    ],
  ],
  System: [
    ['X', 'pause', 'Wait before the next command, in tenths of a second', tenths],
    ['KA', 'set_bus_address', "Set the display's bus address", byte('address')],
    ['YL', 'switch_backlight', 'Switch the backlight off (0), on (1), or on for 2..255 tenths of a second', tenths],
  ],
};

/** What the eDIPs do alike, colour or not. */
export const EDIP_COMMANDS: Record<string, Row[]> = {
  Terminal: [
    ['TP', 'move_cursor', "Move the terminal's cursor", byte('column', 1), byte('line', 1)],
    ['TC', 'set_cursor_visible', "Hide (0) or show (1) the terminal's cursor", on],
    ['TS', 'save_cursor', 'Save the cursor position'],
    ['TR', 'restore_cursor', 'Return to the saved cursor position'],
    ['TA', 'hide_terminal', 'Switch the terminal off'],
    ['TE', 'show_terminal', 'Switch the terminal on'],
    ['TV', 'print_version', 'Print the firmware version in the terminal'],
    ['ZT', 'print_text', 'Print text in the terminal', text],
  ],
  Text: [['ZC', 'text_center', 'Draw text centred on x', ...xy, text]],
  Lines: [
    ['GP', 'draw_point', 'Draw a dot', ...xy],
    ['GD', 'draw_line', 'Draw a line', ...area],
    ['GW', 'draw_line_to', 'Draw a line from the end of the last line to a point', ...xy],
    ['GR', 'draw_rectangle', 'Draw the outline of a rectangle', ...area],
    [
      'GZ',
      'set_pen_size',
      'Set the size of dots and the thickness of lines, in pixels',
      byte('width', 1, 15),
      byte('height', 1, 15),
    ],
  ],
  Touch: [
    [
      'AT',
      'define_key',
      'Define a touch key; a C, L or R at the start of the text centres the label or aligns it left or right',
      ...area,
      ...codes,
      text,
    ],
    [
      'AK',
      'define_switch',
      'Define a touch switch; a C, L or R at the start of the text centres the label or aligns it left or right',
      ...area,
      ...codes,
      text,
    ],
    ['AH', 'define_touch_area', 'Define an area that reports where it is touched', ...area],
    ['AR', 'set_radio_group', 'Put the switches defined after this into a radio group; 0 for no group', byte('group')],
    ['AA', 'set_touch_enabled', 'Ignore (0) or accept (1) touches', on],
    ['AI', 'set_key_auto_invert', 'Show keys as pressed while they are touched', on],
    ['AS', 'set_key_beep', 'Beep when a key is touched', on],
    [
      'AQ',
      'set_value_reporting',
      'Send a value that is set by touch never (0), on release (1) or on each change (2)',
      byte('when', 0, 2),
    ],
    ['AN', 'invert_key', 'Invert a key, so that it looks pressed or released', byte('code')],
    ['AP', 'set_switch', 'Turn a touch switch off (0) or on (1)', byte('code'), on],
    ['AX', 'request_switch', 'Send the state of a switch to the host', byte('code')],
    ['AG', 'request_radio_group', 'Send the host the code of the switch that is on in a radio group', byte('group')],
    [
      'AL',
      'remove_touch_area',
      'Remove the key or switch with this code (0 for all touch areas); erase 1 also clears it from the screen',
      byte('code'),
      erase,
    ],
    [
      'AV',
      'remove_touch_area_at',
      'Remove the touch area under a point; erase 1 also clears it from the screen',
      ...xy,
      erase,
    ],
  ],
  Macros: [
    ['MG', 'run_macro_delayed', 'Run a macro after a delay, in tenths of a second', stored('macro', 'number'), tenths],
    ['ME', 'run_macros_once', 'Run the macros from first to last once, with a pause between them', ...macroSeries],
    [
      'MZ',
      'set_process_interval',
      'Set the interval of a macro process, in tenths of a second; 0 stops the process',
      byte('process', 1, 4),
      tenths,
    ],
    ['MS', 'set_processes_running', 'Pause (0) or resume (1) all macro processes', on],
  ],
  System: [
    ['YH', 'set_brightness', 'Set the backlight brightness', byte('percent', 0, 100)],
    ['YS', 'switch_buzzer', 'Switch the buzzer off (0), on (1), or on for 2..255 tenths of a second', tenths],
    ['SB', 'send_to_host', 'Send bytes to the host', bytes],
    ['SV', 'request_version', 'Send the firmware version to the host'],
    ['SI', 'request_info', 'Send the screen size, memory size and checksums to the host'],
  ],
};

export const INPUT_ROWS: Row[] = [
  ['YR', 'request_input', 'Send the level of an input to the host; port 0 sends all eight', byte('port', 0, 8)],
  ['YA', 'set_input_scan', 'Ignore (0) or watch (1) changes of the inputs', on],
  ['YI', 'set_inputs_inverted', 'Read the inputs as they are (0) or inverted (1)', on],
];

/** What came after the eDIP240: the TFTs and the eDIP160 have these. */
export const LATER_EDIP_COMMANDS: Record<string, Row[]> = {
  Terminal: [
    ['TJ', 'print_title', 'Print the project title in the terminal'],
    ['TI', 'print_info', 'Reset the terminal and print the version, title and checksum'],
  ],
  Display: [['DO', 'set_orientation', 'Turn the screen, in quarter turns', byte('angle', 0, 3)]],
  Text: [
    [
      'ZJ',
      'set_space_width',
      'Set the width of a space: as in the font (0), as wide as a digit (1), or 2 and more pixels',
      byte('width'),
    ],
  ],
  Macros: callRows('MP', 'MB'),
  Ports: [
    ...INPUT_ROWS,
    [
      'YD',
      'assign_bit_macro',
      'Choose the bit macro that runs on the falling (0) or rising (1) edge of an input',
      byte('port', 1, 8),
      byte('rising', 0, 1),
      byte('bitMacro'),
    ],
    [
      'YE',
      'write_extended_outputs',
      'Set the outputs from first to last of external 74HC4094 chips low (0) or high (1), or toggle them (2)',
      byte('first'),
      byte('last'),
      byte('value', 0, 2),
    ],
  ],
  System: [
    ['YZ', 'set_backlight_fade', 'Set how long the backlight takes to fade', byte('tenths', 0, 31)],
    ['Y@', 'save_backlight', 'Keep the backlight settings for the next power-on'],
    ['SJ', 'request_title', 'Send the project title to the host'],
  ],
};

/** What the monochrome eDIPs and the KIT240 do alike. */
export const MONOCHROME_COMMANDS: Record<string, Row[]> = {
  Display: [
    ['DA', 'hide_screen', "Hide the screen's contents; commands still draw, but nothing is visible"],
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
  Blinking: [
    ['QZ', 'set_blink_time', 'Set the blink time, in tenths of a second; 0 stops blinking', byte('tenths', 0, 15)],
  ],
  Menus: [
    ['NN', 'next_menu_item', 'Highlight the next menu item'],
    ['NP', 'previous_menu_item', 'Highlight the previous menu item'],
    ['NS', 'close_menu_and_report', 'Close the menu and send the number of the highlighted item to the host'],
    [
      'NM',
      'close_menu_and_run_macro',
      "Close the menu and run the highlighted item's macro: first for item 1, first + 1 for item 2, and so on",
      byte('first'),
    ],
    ['NA', 'cancel_menu', 'Close the menu without choosing an item'],
  ],
};

/** The commands on bars that are already defined, for a display with `count` of them. */
export function barUseRows(count: number, redraw: string): Row[] {
  const bar = byte('bar', 1, count);
  return [
    ['BA', 'set_bar', 'Set the value of a bar', bar, byte('value')],
    [redraw, 'redraw_bar', 'Draw a bar again', bar],
    ['BS', 'request_bar', 'Send the value of a bar to the host', bar],
    ['BD', 'remove_bar', 'Remove a bar; erase 1 also clears it from the screen', bar, erase],
    ['AB', 'enable_bar_touch', 'Let a bar be set by touch', bar],
  ];
}
