// What each directive and built-in function does, in words for a newcomer. `edipc help` and the editor show these
// texts. A build does not need them, so this file is loaded only on demand. A test compiles every example.

import { directiveOf, isSystemMacro, type KnownKind, nounOf, PAGES } from '../../displays/kinds.js';
import { TARGETS } from '../../displays/targets/index.js';
import { numbersOf, type Target } from '../../displays/targets/target.js';
import { LIMITS } from '../../support/limits.js';
import { listOf } from '../../support/words.js';

/** An operand has a default if it may be left out, or if it has a value before the directive's first use. */
type OperandHelp = readonly [name: string, values: string, byDefault?: string];

export interface HelpTopic {
  name: string;
  group: string;
  /** How it is written, with the names of its operands. */
  form: string;
  /** One line, without a full stop. */
  summary: string;
  details?: string;
  operands: readonly OperandHelp[];
  /** The names of the displays that have it. */
  displays: readonly string[];
  /** Lines of source that compile for the first of `displays`. */
  example: readonly string[];
}

/** `displays` is left out if every display has it. */
type Entry = Omit<HelpTopic, 'group' | 'displays'> & Partial<Pick<HelpTopic, 'displays'>>;
type Texts = Pick<Entry, 'summary' | 'details' | 'example'>;

const displaysWith = (has: (target: Target) => boolean): string[] => TARGETS.filter(has).map(({ name }) => name);
const displaysStoring = (kind: KnownKind): string[] => displaysWith(({ kinds }) => kinds.includes(kind));

const PAGE: OperandHelp = ['page', `0..${PAGES - 1}, on the TFTs only. #MK chooses the page that is in use`, '0'];
const PICTURE_FILE: OperandHelp = ['file', 'A BMP, GIF, TGA, PNG, JPEG, WebP, TIFF, SVG, G16 or BLH file'];
const FOR_LATER_PICTURES = 'It applies to the pictures on later lines.';
const NOT_IN_KITEDITOR = 'KitEditor does not have this directive.';

/** Such as "0..255; 1..16 on the eDIP240-7". */
function numberRanges(kind: KnownKind): string {
  const displays = new Map<string, string[]>();
  for (const target of TARGETS.filter(({ kinds }) => kinds.includes(kind))) {
    const range = numbersOf(target, kind).join('..');
    displays.set(range, [...(displays.get(range) ?? []), target.name]);
  }
  return [...displays].map(([range, names], i) => (i === 0 ? range : `${range} on the ${listOf(names)}`)).join('; ');
}

/** A directive that stores something under a number. `rest` is the part of its form that follows the page. */
function storing(kind: KnownKind, rest: string, operands: OperandHelp[], texts: Texts): Entry {
  const name = directiveOf(kind);
  const displays = displaysStoring(kind);
  if (isSystemMacro(kind)) return { name, form: `${name}:`, operands, displays, ...texts };
  const hasPages = TARGETS.some((target) => target.hasPages && target.kinds.includes(kind));
  return {
    name,
    form: `${name}: number${hasPages ? '[page]' : ''}${rest}`,
    operands: [['number', numberRanges(kind)], ...(hasPages ? [PAGE] : []), ...operands],
    displays,
    ...texts,
  };
}

function macro(kind: KnownKind, summary: string, details: string, example: string[]): Entry {
  const end = 'The commands on the following lines belong to it, up to the next macro.';
  return storing(kind, '', [], { summary, details: `${details} ${end}`.trim(), example });
}

function systemMacro(kind: KnownKind, when: string, details = ''): Entry {
  return macro(kind, `Start the macro that runs ${when}`, details, [`${directiveOf(kind)}:`, '    #DL']);
}

/** A directive whose operands are separated by commas. */
function plain(name: string, operands: OperandHelp[], texts: Texts): Entry {
  const form = `${name}: ${operands.map(([operand]) => operand).join(', ')}`.trim();
  return { name, form, operands, ...texts };
}

function pictureOption(name: string, summary: string, operand: OperandHelp, value: number): Entry {
  const example = [`${name}: ${value}`, 'Picture: 1 <logo.png>'];
  return plain(name, [operand], { summary, details: FOR_LATER_PICTURES, example });
}

function builtIn(name: string, operands: OperandHelp[], texts: Texts, displays?: string[]): Entry {
  const names = operands.map(([operand, , byDefault], i) =>
    byDefault ? `[, ${operand}]` : i ? `, ${operand}` : operand,
  );
  return { name, form: `${name}(${names.join('')})`, operands, displays, ...texts };
}

const FILES: Entry[] = [
  {
    name: 'Include',
    form: 'Include <file>',
    summary: 'Compile another file in this place',
    details: "edipc has its own versions of the vendor's default includes, such as default_font.kmi.",
    operands: [['file', 'A source file, usually a .kmi']],
    example: ['Include <default_constant.kmi>', 'Include <default_font.kmi>'],
  },
  {
    name: 'Path',
    form: 'Path <folder>',
    summary: 'Name the folder in which later files are found',
    details: 'It applies up to the next Path, or to the end of the file that contains it.',
    operands: [['folder', 'A folder, relative to this file', 'the folder of this file']],
    example: ['Path <art>', 'Picture: 1 <icon.png>    ; reads art/icon.png'],
  },
  {
    name: 'Destination',
    form: 'Destination <file>',
    summary: 'Name the image file that edipc build writes',
    details: 'The option -o takes precedence.',
    operands: [['file', 'The image file', "the source's name with .DF or .EEP"]],
    example: ['Destination <oven.df>'],
  },
];

const MACROS: Entry[] = [
  macro('macro', 'Start a normal macro: a list of commands that #MN runs', 'The KIT240 runs macro 0 at power-on.', [
    'MnClear = 1',
    'Macro: MnClear',
    '    #DL',
    'PowerOnMacro:',
    '    #MN MnClear',
  ]),
  macro(
    'touchMacro',
    'Start a macro that runs when a touch key with this code is touched',
    "On an eDIP, a key's code is sent to the host only if no touch macro has that number.",
    ['KeyClear = 1', 'Macro: 0', '    #AT 10, 10, 90, 50, KeyClear, 0, "CClear"', 'TouchMacro: KeyClear', '    #DL'],
  ),
  macro(
    'menuMacro',
    'Start a macro that runs when a menu item is chosen',
    'The items of a menu have consecutive numbers. #AM or #NM gives the number of the first item.',
    ['MenuMacro: 10', '    #DL'],
  ),
  macro(
    'portMacro',
    'Start a macro that runs when the inputs change to a given pattern',
    'The number is the pattern, with one bit for each input.',
    ['PortMacro: %11111110', '    #DL'],
  ),
  macro(
    'bitMacro',
    'Start a macro that runs when one input changes',
    'Macros 1..8 are for the falling edge of inputs 1..8, and 9..16 for the rising edge. #YD assigns other numbers.',
    ['BitMacro: 1    ; input 1 goes low', '    #DL'],
  ),
  macro(
    'matrixMacro',
    'Start a macro that runs when a key of a matrix keyboard is pressed',
    '#YM sets up the keyboard. The number is that of the key, and 0 is the release. #YX assigns other numbers.',
    ['MatrixMacro: 1', '    #DL'],
  ),
  macro(
    'analogMacro',
    'Start a macro that runs when an analogue input changes or crosses a limit',
    'Macros 0..9 are for input 1, and 10..19 for input 2. default_constant.kmi has names for them. #VK sets the limits.',
    ['Include <default_constant.kmi>', 'AnalogMacro: AIN1_CHANGE', '    #VR 1'],
  ),
  macro('processMacro', 'Start a macro that runs in the background, at intervals', '#MD starts the process.', [
    'ProcessMacro: 1',
    '    #RI 0, 0, 20, 20',
    'PowerOnMacro:',
    '    #MD 1, 2, 1, 1, 5    ; every half second',
  ]),
  systemMacro('powerOnMacro', 'when the power is switched on', 'On the KIT240, use Macro: 0.'),
  systemMacro('resetMacro', 'after a reset through the reset pin'),
  systemMacro('watchdogMacro', "after the display's watchdog has restarted it"),
  systemMacro('brownOutMacro', 'after the supply voltage was too low'),
  systemMacro('wakeupPinMacro', 'when the wake-up pin ends a power-down (#PD)'),
  systemMacro('wakeupTouchMacro', 'when a touch ends a power-down (#PD)'),
  systemMacro('wakeupI2CMacro', 'when the I2C bus ends a power-down (#PD)'),
];

const TEXTS: Entry[] = [
  {
    name: 'Translations',
    form: 'Translations: <file>',
    summary: 'Read the texts of all languages from a table that a spreadsheet can edit',
    details: `On a TFT, each row is a stored string, and each language is a page with a constant such as LANG_DE. On the other displays, each row is a string constant such as !StStart!, in the language that --language chooses, or else the first. An empty cell takes the text of the first language, with a warning. ${NOT_IN_KITEDITOR}`,
    operands: [
      [
        'file',
        'A CSV file with a header such as name,en,de and rows such as StStart,Start,Starten. A column headed comment is ignored',
      ],
    ],
    example: [
      'Include <default_font.kmi>',
      'Translations: <texts.csv>',
      'StringCode = 1',
      'Macro: 0',
      '    #ST StringCode',
      '    #MK LANG_DE',
      '    #ZL 10, 5, StringCode, StStart',
    ],
  },
  storing('string', ' "text"', [['text', 'Quoted text, string constants and byte values, but not the byte 0']], {
    summary: 'Store a text under a number, with one page for each language',
    details: '#ST sets a string code. In the text of a command, the bytes after that code are numbers of strings.',
    example: [
      'Include <default_font.kmi>',
      'StringCode = 1',
      'String: 100 "Hello"',
      'String: 100[1] "Hallo"',
      'Macro: 0',
      '    #ST StringCode',
      '    #ZL 10, 5, StringCode, 100',
    ],
  }),
  plain(
    'CodeTable',
    [
      [
        'table',
        '"auto" lets edipc give each character a code, and put it into the later WinFonts. A name such as "cp1251" selects that code page. 1..255 opens a table of your own, which lines such as \'€\' = 128 fill. 0 selects no table',
        '0, with which characters have their CP1252 codes',
      ],
    ],
    {
      summary: 'Choose which byte is stored for each character of later quoted texts',
      details:
        'The fonts must have each character at the same code. default_constant.kmi opens a table for the default fonts.',
      example: [
        'CodeTable: "auto"',
        'WinFont: 1, "DejaVu Sans", 0, 0, 32-255, 16',
        'Macro: 0',
        '    #ZF 1',
        '    #ZL 0, 0, "Żółty"',
      ],
    },
  ),
];

const FONTS: Entry[] = [
  storing('font', ' <file>', [['file', 'An FXT, BDF, PCF or G16 file']], {
    summary: 'Store a bitmap font',
    details:
      "For a TrueType or OpenType font, use WinFont. The KIT240's form is Font: number, first, last, <file>, which keeps only the character codes from first to last.",
    example: ['FontSmall = 1', 'Font: FontSmall <small.fxt>', 'Macro: 0', '    #ZF FontSmall'],
  }),
  {
    ...storing(
      'font',
      '',
      [
        ['font', 'A family such as "Arial", or a <file>: .ttf, .otf, .ttc, .otb, .woff, BDF or PCF'],
        [
          'script',
          'The Windows character set: 0 is Western (CP1252), 238 Central European (CP1250), 204 Cyrillic (CP1251) and 255 DOS (CP437). With a negative number such as -32, the regions are Unicode, and the characters get the codes from 32 on',
        ],
        ['style', 'Regular (0), bold (1), italic (2), or bold and italic (3)'],
        ['regions', 'The character codes to store, such as 32-127, or 32 + 48-57 for the space and the digits'],
        ['height', `1..${LIMITS.fontHeight} pixels`],
      ],
      {
        summary: 'Draw a TrueType or OpenType font at one size, and store it',
        details:
          'A family that is not installed is replaced, with a warning. To get the same image on every computer, keep the font file in the project.',
        example: ['FontText = 9', 'WinFont: FontText, "DejaVu Sans", 0, 0, 32-127, 16', 'Macro: 0', '    #ZF FontText'],
      },
    ),
    name: 'WinFont',
    form: 'WinFont: number[page], font, script, style, regions, height',
  },
];

const PRESSED: OperandHelp = ['pressed', 'A second picture of the same size, for a key that is pressed', 'none'];

const PICTURES: Entry[] = [
  storing(
    'picture',
    ' <file> [, <pressed>]',
    [PICTURE_FILE, ['pressed', `${PRESSED[1]}. On a monochrome eDIP only`, 'none']],
    {
      summary: 'Store a picture, which #UI draws',
      details: 'A picture that is larger than MaxSize is shrunk. On a monochrome display it becomes black and white.',
      example: ['PicLogo = 1', 'Picture: PicLogo <logo.png>', 'Macro: 0', '    #UI 10, 10, PicLogo'],
    },
  ),
  storing('button', ' <file> [, <pressed>]', [PICTURE_FILE, PRESSED], {
    summary: 'Store the pictures of a touch key',
    details: '#AC chooses the button. #AU then makes a key of it, and #AJ a switch.',
    example: ['Button: 1 <up.png>, <down.png>', 'Macro: 0', '    #AC 1, 0, 1, 1', '    #AU 10, 10, 65, 0, ""'],
  }),
  storing(
    'animation',
    ' <file> [, <file>...]',
    [
      [
        'file',
        'An animated GIF, PNG or WebP, a G16 file, one file for each frame, or a numbered series such as <fan_?.png>',
      ],
    ],
    {
      summary: 'Store an animation, which #WD plays',
      example: [
        'Animation: 1 <fan_?.png>',
        'Macro: 0',
        '    #WD 1, 10, 10, 1, 2, 5    ; in a cycle, half a second for each frame',
      ],
    },
  ),
  storing(
    'instrument',
    ' <face>, <needle>, from, to, positions [, x, y]',
    [
      ['face', 'The picture of the dial, without its needle'],
      ['needle', 'The needle, pointing up, on a transparent picture of the same size'],
      ['from, to', 'The first and the last angle: -720..720 degrees, clockwise from the top'],
      ['positions', 'How many positions of the needle are stored, 2..255'],
      ['x, y', 'The pixel of the face around which the needle turns', 'the centre'],
    ],
    {
      summary: 'Store a dial with a needle, which #IP shows',
      details:
        'KitEditor does not have this form. Both programs accept Instrument: number[page] <file>, with an .I16 file or a series such as <dial_???.png>: first the face, then each position of the needle.',
      example: ['Instrument: 1 <face.png>, <needle.png>, -120, 120, 9', 'Macro: 0', '    #IP 1, 10, 10, 1, 0, 0, 100'],
    },
  ),
  storing('pattern', ' <file>', [['file', 'A picture of 8x8 pixels']], {
    summary: 'Store a pattern that fills areas, lines and bars',
    example: ['Pattern: 1 <dots.png>', 'Macro: 0', '    #RM 0, 0, 99, 49, 1'],
  }),
  storing('border', ' <file> [, <pressed>]', [['file', 'A picture of 24x24 pixels'], PRESSED], {
    summary: 'Store a border for boxes, keys and bars of any size',
    details: 'In a file with four colours, colour 0 is transparent, and #FR or #FE sets the other three.',
    example: ['Border: 1 <frame.png>', 'Macro: 0', '    #RE 1, 0', '    #RR 0, 0, 99, 49'],
  }),
];

const PICTURE_OPTIONS: Entry[] = [
  {
    name: 'MaxSize',
    form: 'MaxSize: width, height [, proportional]',
    summary: 'Shrink pictures that are larger than this size',
    details: `${FOR_LATER_PICTURES} No picture is enlarged. By default, a black and white picture for a monochrome display keeps a size of up to 255x255.`,
    operands: [
      ['width, height', '1..65535 pixels', 'the size of the screen'],
      ['proportional', 'Shrink each side by itself (0), or keep the shape (1)', '1'],
    ],
    example: ['MaxSize: 100, 60, 1', 'Picture: 1 <logo.png>'],
  },
  pictureOption(
    'MaxColorDepth',
    'Limit the colours of pictures, to save memory',
    ['bits', '1, 4, 8 or 16 bits for each pixel. Fewer are used if they are enough', '16'],
    8,
  ),
  pictureOption(
    'Dithering',
    'Choose which pictures imitate missing colours with a mix of pixels',
    ['mode', 'None (0), true-colour files (1), files with a palette (2), or both (3)', '1'],
    0,
  ),
  pictureOption(
    'MakeTransparent',
    'Make one colour transparent, in files that have no transparency',
    ['place', 'The pixel whose colour is taken: 1..9 go row by row from top left to bottom right. 0 takes none', '0'],
    1,
  ),
  pictureOption(
    'RemoveBorder',
    'Cut off the empty edge of pictures',
    [
      'mode',
      'Never (0), an edge of one colour (1), the same only before shrinking (2), a transparent edge (3), or the same only before shrinking (4)',
      '4',
    ],
    3,
  ),
  pictureOption(
    'AlphaThreshold',
    'Choose which partly transparent pixels become fully transparent',
    ['alpha', '0..255. A pixel with a lower alpha value is transparent. 0 makes every pixel visible', '128'],
    64,
  ),
  pictureOption('DoGamma', 'Apply the gamma value that a PNG file contains', ['on', 'No (0) or yes (1)', '0'], 1),
  pictureOption(
    'DoRLE',
    'Compress pictures and fonts with run-length encoding, which loses nothing',
    ['mode', 'Never (0), always (1), or if it saves more than a tenth (2)', '2'],
    1,
  ),
  plain('Compress', [['on', 'No (0) or yes (1)', '0']], {
    summary: "Ask KitEditor to store only the differences between an animation's frames",
    details: 'edipc always stores whole frames, so 1 only gives a warning.',
    example: ['Compress: 0'],
  }),
  plain(
    'SvgSize',
    [['width, height', '0..32767 pixels. 0 sets no limit for that side', "0, 0, which keeps the file's own size"]],
    {
      summary: 'Draw later SVG files as large as fits this size',
      details: `The shape is kept, and MaxSize still applies. ${NOT_IN_KITEDITOR}`,
      example: ['SvgSize: 48, 48', 'Picture: 1 <icon.svg>'],
    },
  ),
  plain('SvgColor', [['red, green, blue', '0..255 each', '0, 0, 0, which is black']], {
    summary: 'Set the colour of later SVG icons that use currentColor',
    details: NOT_IN_KITEDITOR,
    example: ['SvgColor: 255, 128, 0', 'Picture: 1 <icon.svg>'],
  }),
];

const BAUD: OperandHelp = ['baud', 'The baud rate that the display is set to', '115200, or 9600 for the KIT240'];

function withoutEffect(name: string, reason: string): Entry {
  return plain(name, [], {
    summary: 'Accepted in sources for KitEditor, but has no effect',
    details: reason,
    example: [name],
  });
}

const FLASHING: Entry[] = [
  {
    name: 'COM',
    form: 'COMn: [baud]',
    summary: 'Name the serial port that edipc flash uses',
    details: 'The options --port and --baud take precedence.',
    operands: [['n', 'The number of the port on Windows'], BAUD],
    example: ['COM3: 115200'],
  },
  {
    name: 'USB',
    form: 'USB: [baud,] "device"',
    summary: 'Name the USB adapter that edipc flash uses',
    details: 'The options --port and --baud take precedence.',
    operands: [BAUD, ['device', 'The name of the USB device']],
    example: ['USB: 230400, "eDIP Programmer"'],
  },
  plain('AutoScan', [['on', 'No (0) or yes (1)', '0']], {
    summary: 'Let edipc flash find the baud rate, as --baud auto does',
    example: ['AutoScan: 1'],
  }),
  plain('RS485Adr', [['address', '0..255', 'no address']], {
    summary: 'Name the display that edipc flash selects on an RS-485 bus',
    details: 'The option --address takes precedence.',
    example: ['RS485Adr: 7'],
  }),
  withoutEffect('Verify', 'edipc flash compares the checksum unless you pass --no-verify.'),
  withoutEffect('Simulation', 'To start the simulator, run edipc simulate.'),
  withoutEffect('Info', 'Its meaning is not known, so it gives a warning.'),
];

const EXPORTS: Entry[] = [
  {
    name: 'ExportMacro',
    form: 'ExportMacro: forms [, "type"] [, <file>]',
    summary: 'Also write later macros to files beside the image, for a host that sends them itself',
    operands: [
      ['forms', 'None (0), a C header (1), a binary file (2), or both (3)', '0'],
      ['type', 'The C type of the arrays', '"unsigned char"'],
      ['file', 'One file for all the macros', 'a file for each macro, such as Macro_5.h'],
    ],
    example: ['ExportMacro: 1, "const uint8_t"', 'Macro: 5', '    #DL'],
  },
  plain('ExportWinFont', [['on', 'No (0) or yes (1)', '0']], {
    summary: 'Also write each later WinFont beside the image, as an FXT file that you can edit',
    example: ['ExportWinFont: 1', 'WinFont: 1, "DejaVu Sans", 0, 0, 48-57, 16'],
  }),
  plain('ExportOverview', [['what', 'Nothing (0), fonts (1), animations (2), or both (3)', '0']], {
    summary: 'Write a BMP file beside the image that shows all of each later font or animation',
    example: ['ExportOverview: 1', 'Font: 1 <small.fxt>'],
  }),
  plain('LogFontWidth', [['columns', '0..256 characters in each line of the table. 0 prints no table', '0']], {
    summary: 'Print the width of each character of later fonts',
    example: ['LogFontWidth: 8', 'Font: 1 <small.fxt>'],
  }),
];

const FOR_DECOMPILE = `edipc decompile writes it for data that nothing else gives back exactly. ${NOT_IN_KITEDITOR}`;

const RAW_DATA: Entry[] = [
  plain('Bytes', [['bytes', 'Byte values, hex bytes such as {1B44}, and quoted text']], {
    summary: 'Add bytes to the current macro, exactly as they are',
    details: FOR_DECOMPILE,
    example: ['Macro: 0', '    Bytes: $1B, "DL"    ; the same as #DL'],
  }),
  {
    name: 'Raw',
    form: 'Raw: "kind", number[page] <file>',
    summary: 'Store a file exactly as it is, without converting it',
    details: FOR_DECOMPILE,
    operands: [
      ['kind', 'font, picture, button, animation, instrument, pattern or border. On the TFTs also block0 to block15'],
      ['number', 'A number that this kind can have'],
      PAGE,
      ['file', "A file in the display's own format"],
    ],
    example: ['Raw: "picture", 1 <logo.g16>'],
  },
];

const VALUE: OperandHelp = ['value', 'A whole number'];

function ofValues(name: string, summary: string, result: number): Entry {
  const entry = builtIn(name, [['value', 'One whole number or more']], {
    summary,
    example: [`x = ${name}(3, 8, 5)    ; ${result}`],
  });
  return { ...entry, form: `${name}(value, ...)` };
}

function trigonometric(name: string, noun: string, result: number): Entry {
  const operands: OperandHelp[] = [
    ['angle', 'In tenths of a degree, so 300 is 30 degrees'],
    ['amplitude', `The number that is multiplied by the ${noun}`],
  ];
  const example = [`x = ${name}(300, 100)    ; ${result}`];
  return builtIn(name, operands, { summary: `The ${noun} of an angle times an amplitude, rounded`, example });
}

const SIDES = Object.entries({ W: 'width', H: 'height' });

function sizesOf(kind: KnownKind, files: string): Entry[] {
  return SIDES.map(([letter, side]) => {
    const name = `${kind.toUpperCase()}_${letter}`;
    const summary = `The ${side} of a stored ${nounOf(kind)}, in pixels`;
    const example = [`${directiveOf(kind)}: 1 ${files}`, `${side} = ${name}(1)`];
    const number: OperandHelp = ['number', `The number of the ${nounOf(kind)}, which an earlier line must define`];
    return builtIn(name, [number, PAGE], { summary, example }, displaysStoring(kind));
  });
}

function textSize([letter, side]: [string, string]): Entry {
  const operands: OperandHelp[] = [
    ['text', 'A quoted text, a string constant such as !NAME!, or the number of a stored string'],
    ['parameters', 'The text settings, from STRING_P'],
    ['font', 'The number of a font, which an earlier line must define'],
    PAGE,
  ];
  const example = [
    'Include <default_font.kmi>',
    '!TITLE! = "Oven"',
    `${side} = STRING_${letter}(!TITLE!, STRING_P(1, 1, 0, 0, 0, 0), 3)`,
  ];
  return builtIn(`STRING_${letter}`, operands, { summary: `The ${side} of a text, in pixels`, example });
}

function numberAsText(name: string, base: string, result: string): Entry {
  const digits: OperandHelp = [
    'digits',
    '0 uses as many digits as are needed. 1..255 fills to that length with zeros in front, and -1..-255 with spaces',
  ];
  const example = [`!TEXT! = !${name}(12, 4)!    ; "${result}"`];
  const entry = builtIn(name, [VALUE, digits], { summary: `A number as ${base} text`, example });
  return { ...entry, form: `!${entry.form}!` };
}

const FUNCTIONS: Entry[] = [
  builtIn('LO', [VALUE], { summary: 'The low byte of a number (bits 0..7)', example: ['x = LO(258)    ; 2'] }),
  builtIn('HI', [VALUE], { summary: 'The high byte of a number (bits 8..15)', example: ['x = HI(258)    ; 1'] }),
  ofValues('MIN', 'The smallest of the values', 3),
  ofValues('MAX', 'The largest of the values', 8),
  ofValues('AVG', 'The average of the values, without its fraction', 5),
  builtIn(
    'RANDOM',
    [
      ['min, max', 'The smallest and the largest result'],
      ['delta', 'The largest difference from the previous result', 'no limit'],
    ],
    {
      summary: 'A random number',
      details: 'The compiler chooses the number, not the display. Every build gives the same numbers.',
      example: ['x = RANDOM(0, 100)'],
    },
  ),
  trigonometric('SIN', 'sine', 50),
  trigonometric('COS', 'cosine', 87),
  trigonometric('TAN', 'tangent', 58),
  ...sizesOf('picture', '<logo.png>'),
  ...sizesOf('button', '<up.png>, <down.png>'),
  ...sizesOf('animation', '<fan_?.png>'),
  ...sizesOf('instrument', '<face.png>, <needle.png>, -120, 120, 9'),
  ...SIDES.map(textSize),
  builtIn(
    'STRING_P',
    [
      ['zoomX, zoomY', '1..8, as in #ZZ'],
      ['addWidth, addHeight', '0..15 pixels that are added to each character, as in #ZY'],
      ['space', '0..255, the width of a space as in #ZJ. 0 takes it from the font'],
      ['stringCode', '0..255, as in #ST. 0 for none'],
    ],
    {
      summary: 'The text settings as one number, for STRING_W and STRING_H',
      example: ['DoubleSize = STRING_P(2, 2, 0, 0, 0, 0)'],
    },
  ),
  numberAsText('STR', 'decimal', '0012'),
  numberAsText('HEXSTR', 'hexadecimal', '000C'),
  numberAsText('BINSTR', 'binary', '1100'),
];

function topicsOf(groups: Record<string, Entry[]>): HelpTopic[] {
  return Object.entries(groups).flatMap(([group, entries]) =>
    entries.map((entry) => ({ ...entry, group, displays: entry.displays ?? displaysWith(() => true) })),
  );
}

export const DIRECTIVE_TOPICS = topicsOf({
  Files: FILES,
  Macros: MACROS,
  Texts: TEXTS,
  Fonts: FONTS,
  Pictures: PICTURES,
  'Picture options': PICTURE_OPTIONS,
  Flashing: FLASHING,
  Exports: EXPORTS,
  'Raw data': RAW_DATA,
});
export const FUNCTION_TOPICS = topicsOf({ Functions: FUNCTIONS });

/** Ignores letter case. COM3 and the other ports share one topic. */
export function topicNamed(name: string): HelpTopic | undefined {
  const wanted = name.toUpperCase().replace(/^COM(\d+|N)$/, 'COM');
  return [...DIRECTIVE_TOPICS, ...FUNCTION_TOPICS].find((topic) => topic.name.toUpperCase() === wanted);
}

/** An operand's values and its default, as one text. */
export function valuesOf([, values, byDefault]: OperandHelp): string {
  return byDefault === undefined ? values : `${values}. Default: ${byDefault}`;
}

export function displaysOf({ displays }: HelpTopic): string {
  return displays.length === TARGETS.length ? 'All displays' : listOf(displays);
}
