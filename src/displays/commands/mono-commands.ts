import type { Operand } from '../targets/target.js';
import {
  area,
  barRows,
  byte,
  callRows,
  codes,
  macroSeries,
  pictureData,
  type Row,
  scale,
  stored,
  text,
  xy,
  zoom,
} from './operands.js';
import { barUseRows } from './shared-commands.js';

export const MODES = 'set (1), clear (2), invert (3), replace (4) or replace inverted (5)';
export const monoPattern = byte('pattern', 0, 15);
const frame = byte('frame', 0, 18);

/** Font 0 is in ROM. */
function fontRows(prefix: string, subject: string, zoomLimit = 4, turns = 1, lastFont = 16): Row[] {
  return [
    [`${prefix}F`, `Choose the font of ${subject}`, { ...stored('font', 'font', 0), spans: [[0, lastFont]] }],
    [`${prefix}Z`, `Enlarge ${subject}`, ...zoom(zoomLimit)],
    [`${prefix}Y`, `Add dots between the lines of ${subject}`, byte('dots', 0, 15)],
    [`${prefix}W`, `Turn ${subject}, in quarter turns`, byte('angle', 0, turns)],
  ];
}

export const WIDE_LABEL_ROWS: Row[] = fontRows('A', 'labels', 8, 3, 31);

/** `blink` is the operand of the blink attributes, which has one value more on the eDIP160 and the eDIP128. */
export function monoCommands(blink: Operand): Record<string, Row[]> {
  const picture = stored('picture');
  return {
    Text: [
      ...fontRows('Z', 'text'),
      ['ZV', `Make text ${MODES}`, byte('mode', 1, 5)],
      ['ZB', 'Make text steady (0), blink on and off (1) or blink inverted (2)', blink],
    ],
    Lines: [['GV', 'Make lines set (1), clear (2) or invert (3)', byte('mode', 1, 3)]],
    Areas: [
      ['RM', 'Draw a pattern over an area', ...area, monoPattern],
      ['RO', 'Replace an area with an outlined pattern', ...area, monoPattern],
      ['RR', 'Draw a frame', ...area, frame],
      ['RT', 'Clear an area and draw a frame', ...area, frame],
    ],
    Pictures: [
      ['UI', 'Draw a stored picture', ...xy, picture],
      ['UL', 'Draw the BLH picture that follows', ...xy, pictureData],
      ['UC', 'Draw the clipboard as a picture', ...xy],
      ['UZ', 'Enlarge pictures', ...zoom(4)],
      ['UW', 'Turn pictures, in quarter turns', byte('angle', 0, 3)],
      ['UV', `Make pictures ${MODES}`, byte('mode', 1, 5)],
      ['UB', 'Make pictures steady (0), blink on and off (1) or blink inverted (2)', blink],
    ],
    Blinking: [
      ['QL', 'Stop an area blinking', ...area],
      ['QI', 'Make an area blink inverted', ...area],
      ['QM', 'Make an area alternate with a pattern', ...area, monoPattern],
    ],
    'Bar graphs': [
      ...barRows(byte('bar', 1, 32), ...area, ...scale, byte('type', 0, 3), byte('patternOrWidth')),
      ...barUseRows(32, 'BZ'),
    ],
    Menus: [
      ...fontRows('N', 'menus'),
      ['NT', 'Let a menu key ask the host (0) or open by itself (1); 2 opens it now', byte('mode', 0, 2)],
      ['ND', 'Open a menu of items separated by |', ...xy, byte('item'), text],
    ],
    Touch: [
      ['AE', 'Choose the frame of keys; 0 for none', frame],
      ...fontRows('A', 'labels'),
      ['AU', 'Define a key that shows a picture', ...xy, picture, ...codes, text],
      ['AJ', 'Define a switch that shows a picture', ...xy, picture, ...codes, text],
      [
        'AM',
        'Define a key with a menu: direction (R, L, O, U), alignment, label, then |items',
        ...area,
        ...codes,
        byte('menuCode'),
        text,
      ],
      ['AD', 'Define an area to draw in by touch', ...area, byte('penSize', 1, 15)],
      ['@', 'Start the touch adjustment'],
    ],
    Macros: [
      ...callRows('MM'),
      [
        'MD',
        'Run macros once (1), in a cycle (2) or back and forth (3)',
        byte('process', 1, 4),
        byte('type', 1, 3),
        ...macroSeries,
      ],
    ],
  };
}
