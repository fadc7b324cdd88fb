import { area, byte, bytes, callRows, codes, macroSeries, on, type Row, stored, tenths, text, xy } from './operands.js';

const erase = byte('erase', 0, 1);

/** What every display, the KIT240 included, does alike. */
export const BASIC_COMMANDS: Record<string, Row[]> = {
  Display: [
    ['DL', 'Clear the screen'],
    ['DS', 'Fill the screen'],
    ['DI', 'Invert the screen'],
  ],
  Areas: [
    ['RL', 'Clear an area', ...area],
    ['RS', 'Fill an area', ...area],
    ['RI', 'Invert an area', ...area],
  ],
  Text: [
    ['ZL', 'Draw text that starts at x', ...xy, text],
    ['ZR', 'Draw text that ends at x', ...xy, text],
  ],
  Pictures: [['UH', 'Send a hard copy of an area', ...area]],
  Macros: [
    ...callRows('MN', 'MT'),
    ['MA', 'Run a series of macros round and round', ...macroSeries],
    ['MJ', 'Run a series of macros back and forth', ...macroSeries],
  ],
  Ports: [
    ['YW', 'Write an output (0 low, 1 high, 2 toggle); port 0 writes all eight', byte('port', 0, 8), byte('value')],
  ],
  System: [
    ['X', 'Wait', tenths],
    ['KA', 'Take a new bus address', byte('address')],
    ['YL', 'Switch the backlight off (0), on (1), or on for a time', tenths],
  ],
};

/** What the eDIPs do alike, colour or not. */
export const EDIP_COMMANDS: Record<string, Row[]> = {
  Terminal: [
    ['TP', 'Move the cursor', byte('column', 1), byte('line', 1)],
    ['TC', 'Hide or show the cursor', on],
    ['TS', 'Save the cursor position'],
    ['TR', 'Return to the saved cursor position'],
    ['TA', 'Switch the terminal off'],
    ['TE', 'Switch the terminal on'],
    ['TV', 'Print the firmware version'],
    ['ZT', 'Print text', text],
  ],
  Text: [['ZC', 'Draw text centred on x', ...xy, text]],
  Lines: [
    ['GP', 'Draw a dot', ...xy],
    ['GD', 'Draw a line', ...area],
    ['GW', 'Draw a line on from the last point', ...xy],
    ['GR', 'Draw the outline of a rectangle', ...area],
    ['GZ', 'Set the size of the pen', byte('width', 1, 15), byte('height', 1, 15)],
  ],
  Touch: [
    ['AT', 'Define a key; a leading C, L or R aligns its text', ...area, ...codes, text],
    ['AK', 'Define a switch; a leading C, L or R aligns its text', ...area, ...codes, text],
    ['AH', 'Define an area that reports where it is touched', ...area],
    ['AR', 'Put later switches into a radio group; 0 for none', byte('group')],
    ['AA', 'Ignore or accept touches', on],
    ['AI', 'Show keys as pressed while they are touched', on],
    ['AS', 'Beep when a key is touched', on],
    ['AQ', 'Send touched values never (0), on release (1) or on each change (2)', byte('when', 0, 2)],
    ['AN', 'Flip the look of a key', byte('code')],
    ['AP', 'Set a switch', byte('code'), on],
    ['AX', 'Send the state of a switch', byte('code')],
    ['AG', 'Send the code of the switch that is on in a group', byte('group')],
    ['AL', 'Remove the touch area with a code; 0 removes all', byte('code'), erase],
    ['AV', 'Remove the touch area under a point', ...xy, erase],
  ],
  Macros: [
    ['MG', 'Run a macro after a delay', stored('macro', 'number'), tenths],
    ['ME', 'Run a series of macros once', ...macroSeries],
    ['MZ', 'Change the interval of a process; 0 stops it', byte('process', 1, 4), tenths],
    ['MS', 'Pause (0) or resume (1) all processes', on],
  ],
  System: [
    ['YH', 'Set the backlight brightness', byte('percent', 0, 100)],
    ['YS', 'Switch the buzzer off (0), on (1), or on for a time', tenths],
    ['SB', 'Send bytes to the host', bytes],
    ['SV', 'Send the firmware version'],
    ['SI', 'Send the screen size, memory size and checksums'],
  ],
};

export const INPUT_ROWS: Row[] = [
  ['YR', 'Send the level of an input; port 0 sends all eight', byte('port', 0, 8)],
  ['YA', 'Ignore or watch the inputs', on],
  ['YI', 'Read the inputs inverted', on],
];

/** What came after the eDIP240: the TFTs and the eDIP160 have these. */
export const LATER_EDIP_COMMANDS: Record<string, Row[]> = {
  Terminal: [
    ['TJ', 'Print the project title'],
    ['TI', 'Reset the terminal and print the version, title and checksum'],
  ],
  Display: [['DO', 'Turn the screen, in quarter turns', byte('angle', 0, 3)]],
  Text: [['ZJ', "Set the width of a space: the font's (0), a digit's (1), or in dots", byte('width')]],
  Macros: callRows('MP', 'MB'),
  Ports: [
    ...INPUT_ROWS,
    ['YD', 'Choose the bit macro for an edge of an input', byte('port', 1, 8), byte('rising', 0, 1), byte('bitMacro')],
    [
      'YE',
      'Write a span of extended outputs (0 low, 1 high, 2 toggle)',
      byte('first'),
      byte('last'),
      byte('value', 0, 2),
    ],
  ],
  System: [
    ['YZ', 'Set how long the backlight takes to fade', byte('tenths', 0, 31)],
    ['Y@', 'Keep the backlight settings for the next power-on'],
    ['SJ', 'Send the project title'],
  ],
};

/** What the monochrome eDIPs and the KIT240 do alike. */
export const MONOCHROME_COMMANDS: Record<string, Row[]> = {
  Display: [
    ['DA', 'Blank the screen; drawing goes on unseen'],
    ['DE', 'Show the screen again'],
    ['DC', 'Show the clipboard in place of the screen'],
    ['DN', 'Show the screen in place of the clipboard'],
  ],
  Clipboard: [
    ['CB', 'Copy the screen to the clipboard'],
    ['CS', 'Copy an area to the clipboard', ...area],
    ['CR', 'Paste the clipboard where it came from'],
    ['CK', 'Paste the clipboard at a point', ...xy],
  ],
  Blinking: [['QZ', 'Set the blink time; 0 stops blinking', byte('tenths', 0, 15)]],
  Menus: [
    ['NN', 'Highlight the next item'],
    ['NP', 'Highlight the previous item'],
    ['NS', 'Close the menu and send the number of the item'],
    ['NM', "Close the menu and run the item's macro, counted from the first", byte('first')],
    ['NA', 'Close the menu'],
  ],
};

/** The commands on bars that are already defined, for a display with `count` of them. */
export function barUseRows(count: number, redraw: string): Row[] {
  const bar = byte('bar', 1, count);
  return [
    ['BA', 'Set the value of a bar', bar, byte('value')],
    [redraw, 'Draw a bar again', bar],
    ['BS', 'Send the value of a bar', bar],
    ['BD', 'Remove a bar', bar, erase],
    ['AB', 'Let a bar be set by touch', bar],
  ];
}
