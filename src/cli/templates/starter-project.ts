// The project that `edipc init` writes. The source is put together here, and the other files come from starter/.
import type { Target } from '../../displays/targets/target.js';
import { packageFile } from '../../package.js';
import { readInput } from '../../support/disk.js';

export interface StarterProject {
  /** The source and the Makefile. */
  essentials: Map<string, string>;
  /** Files that the project builds without. Their names are common, so a folder may have its own. */
  extras: Map<string, string>;
}

/** A display whose memory layout is unknown cannot be programmed, so the firmware's driver holds its macros. */
const isHosted = ({ layout }: Target): boolean => layout.standing === 'unknown';

const EDIP_START = `Macro: MnStart
	#TA                     ; switch the text terminal off
`;

/** The macros that run MnStart. The KIT240 needs none, and a hosted driver cannot notice a reset. */
function startUpMacros(target: Target): string {
  if (lookOf(target) === 'kit') return '';
  return `\nPowerOnMacro:\n\t#MN MnStart\n${isHosted(target) ? '' : 'ResetMacro:\n\t#MN MnStart\n'}`;
}

/** Each family has its own starter screen. A monochrome display under 100 pixels high needs a tighter one. */
type Look = Target['family'] | 'lowMono';
const lookOf = ({ family, height }: Target): Look => (height < 100 ? 'lowMono' : family);

function monoScreen(titleY: number, keyDrop: number, thanksRise: number): string {
  return `
${EDIP_START}	#DL
	#ZV 4                   ; new text replaces what is under it
	#ZF FontTitle
	#ZC XPIXEL/2, ${titleY}, "Hello"
	#AF FontText
	#AE 7                   ; a rounded frame for keys
	#AT XPIXEL/2-45, YPIXEL/2-6, XPIXEL/2+45, YPIXEL/2+${keyDrop}, TmPressed, KeyCount, "CTouch me"

TouchMacro: TmPressed
	#ZF FontText
	#ZC XPIXEL/2, YMAX-${thanksRise}, "Thank you"
`;
}

const SCREENS: Record<Look, string> = {
  tft: `
${EDIP_START}	#DF BLACK
	#FZ WHITE, BLACK
	#ZF FontTitle
	#ZC XPIXEL/2, YPIXEL/5, "Hello"
	#AF FontText
	#AE 11, W0              ; a rounded border for keys
	#AT XPIXEL/2-60, YPIXEL/2, XPIXEL/2+60, YPIXEL/2+40, TmPressed, KeyCount, "CTouch me"

TouchMacro: TmPressed
	#ZF FontText
	#ZC XPIXEL/2, YMAX-40, "Thank you"
`,
  mono: monoScreen(8, 20, 16),
  lowMono: monoScreen(1, 14, 14),
  kit: `
Macro: MnStart                  ; macro 0 runs at power-on
	#QC AUS                 ; no cursor
	#DL
	#F FontTitle, 2, 2
	#ZZ XPIXEL/2, 16, "Hello"
	#F FontText, 1, 1
	#L 4, 0                 ; new text replaces what is under it
	#TR                     ; reset the touch keys, so that only ours respond
	#TH 34, 37, TmPressed, 2, "Touch me"
	#TH 39, 40, KeyCount, 2, "Count"

TouchMacro: TmPressed
	#ZZ XPIXEL/2, YMAX-20, "Thank you"
`,
};

/** The number of each default font, and the height of the WinFont that replaces it where the project is stored. */
const FONTS: Record<Look, Record<'text' | 'title', { number: string; height: number }>> = {
  tft: { text: { number: 'CHICAGO14', height: 18 }, title: { number: 'SWISS30B', height: 36 } },
  mono: { text: { number: 'CHICAGO14', height: 14 }, title: { number: 'SWISS30B', height: 30 } },
  lowMono: { text: { number: 'GENEVA10', height: 10 }, title: { number: 'CHICAGO14', height: 14 } },
  kit: { text: { number: 'FONT6x8', height: 12 }, title: { number: 'FONT8x16', height: 16 } },
};

function fonts(target: Target): string {
  const { text, title } = FONTS[lookOf(target)];
  const numbers = `FontText = ${text.number}\nFontTitle = ${title.number}`;
  if (isHosted(target))
    return `; This display cannot be programmed, so the project uses only the fonts that it is shipped with.\n${numbers}`;
  return `; With "auto", texts may be in any language (save the file as UTF-8). edipc adds the characters
; that they need to the WinFonts below. KitEditor, the vendor's compiler, does not support "auto".
; The WinFonts reuse the numbers of two default fonts, which even a new display has.
CodeTable: "auto"
${numbers}
WinFont: FontText, "DejaVu Sans", 0, 0, 32-255, ${text.height}
WinFont: FontTitle, "DejaVu Sans", 0, 1, 32-255, ${title.height}`;
}

function source(target: Target): string {
  const { name, hasColors } = target;
  return `${name} "Hello"

; The Makefile writes these constants to ui.h for the host's firmware.
MnStart = 0
TmPressed = 1
KeyCount = 2                    ; no macro has this number, so the code goes to the firmware
CountX = 4                      ; where the firmware shows its count
CountY = 4

; An image is the whole content of a display's memory, so the project includes the default fonts.
Include <default_constant.kmi>
Include <default_font.kmi>
${hasColors ? 'Include <default_pattern.kmi>\nInclude <default_border.kmi>\n' : ''}
${fonts(target)}
${startUpMacros(target)}${SCREENS[lookOf(target)]}`;
}

const packedText = (file: string): string => Buffer.from(readInput(packageFile(file))).toString();
const template = (name: string): string => packedText(`src/cli/templates/starter/${name}`);

function makefile(target: Target): string {
  const hosted = isHosted(target);
  const blanks: Record<string, string> = {
    IMAGE: `ui.${target.layout.format.toLowerCase()}`,
    HOSTED: hosted ? ' --hosted' : '',
    SIMULATED: hosted ? `--target ${target.name}` : 'main.kmc',
    UPLOAD: template(hosted ? 'send.mk' : 'flash.mk').trimEnd(),
  };
  return template('Makefile').replace(/@([A-Z]+)@/g, (blank, name: string) => blanks[name] ?? blank);
}

export function starterProject(target: Target): StarterProject {
  return {
    essentials: new Map([
      ['main.kmc', source(target)],
      ['Makefile', makefile(target)],
    ]),
    extras: new Map([
      // npm would leave out a template that is named .gitignore.
      ['.gitignore', template('gitignore')],
      ['example/firmware.c', template('firmware.c')],
      ['example/board.h', packedText('fixtures/demos/c-host/board.h')],
      ['example/board_pc.c', packedText('fixtures/demos/c-host/board_pc.c')],
      ['test/press.txt', lookOf(target) === 'kit' ? 'bytes 02 "."\n' : 'key 2\n'],
    ]),
  };
}
