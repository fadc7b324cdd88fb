// The source and the Makefile that `edipc init` writes.
import type { Target } from '../../displays/targets/target.js';

const EDIP_START = `PowerOnMacro:
	#MN MnStart
ResetMacro:
	#MN MnStart

Macro: MnStart
	#TA                     ; no terminal
`;

/** Each family has its own starter screen. A monochrome display under 100 pixels high needs a tighter one. */
type Look = Target['family'] | 'lowMono';
const lookOf = ({ family, height }: Target): Look => (height < 100 ? 'lowMono' : family);

function monoScreen(titleY: number, keyDrop: number, thanksRise: number): string {
  return `
${EDIP_START}	#DL
	#ZF FontTitle
	#ZC XPIXEL/2, ${titleY}, "Hello"
	#AF FontText
	#AE 7                   ; a rounded frame for keys
	#AT XPIXEL/2-45, YPIXEL/2-6, XPIXEL/2+45, YPIXEL/2+${keyDrop}, TmPressed, 0, "CTouch me"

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
	#AT XPIXEL/2-60, YPIXEL/2, XPIXEL/2+60, YPIXEL/2+40, TmPressed, 0, "CTouch me"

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
	#TR                     ; only our key answers
	#TH 34, 37, TmPressed, 2, "Touch me"

TouchMacro: TmPressed
	#ZZ XPIXEL/2, YMAX-20, "Thank you"
`,
};

/** The default font that each of the two WinFonts replaces, and the WinFont's height. */
const FONTS: Record<Look, Record<'text' | 'title', { number: string; height: number }>> = {
  tft: { text: { number: 'CHICAGO14', height: 18 }, title: { number: 'SWISS30B', height: 36 } },
  mono: { text: { number: 'CHICAGO14', height: 14 }, title: { number: 'SWISS30B', height: 30 } },
  lowMono: { text: { number: 'CHICAGO14', height: 14 }, title: { number: 'SWISS30B', height: 22 } },
  kit: { text: { number: 'FONT6x8', height: 12 }, title: { number: 'FONT8x16', height: 16 } },
};

function source(target: Target): string {
  const { name, hasColors } = target;
  const { text, title } = FONTS[lookOf(target)];
  return `${name} "Hello"

; Macro numbers. The Makefile writes them to ui.h for the host's firmware.
MnStart = 0
TmPressed = 1

; An upload replaces all of the display's memory, so it has to bring the fonts.
Include <default_constant.kmi>
Include <default_font.kmi>
${hasColors ? 'Include <default_pattern.kmi>\nInclude <default_border.kmi>\n' : ''}
; Type any language, as UTF-8: the WinFonts after this line draw it. KitEditor lacks "auto".
; They take the numbers of two default fonts, which a display also has before its first upload.
CodeTable: "auto"
FontText = ${text.number}
FontTitle = ${title.number}
WinFont: FontText, "DejaVu Sans", 0, 0, 32-255, ${text.height}
WinFont: FontTitle, "DejaVu Sans", 0, 1, 32-255, ${title.height}
${SCREENS[lookOf(target)]}`;
}

function makefile({ layout }: Target): string {
  const isConfirmed = layout.standing !== 'unknown';
  const upload = isConfirmed
    ? 'flash: $(IMAGE)\n\t$(EDIPC) flash $(IMAGE) --port $(PORT)'
    : "# This display's memory layout is not known, so the screen is sent and not stored.\nsend:\n\t$(EDIPC) send main.kmc --macro MnStart --port $(PORT)";
  return `EDIPC ?= edipc
PORT ?= $(or $(EDIPC_PORT),/dev/ttyUSB0)
IMAGE = ui.${layout.format.toLowerCase()}

$(IMAGE): main.kmc $(if $(wildcard ui.h),,FORCE)
	$(EDIPC) build main.kmc -o $@ --header ui.h --depfile ui.d -Wno-default-used

# The image's rule writes the header too, and keeps its time unless a constant has changed.
ui.h: $(IMAGE) ;

preview.png: $(IMAGE)
	$(EDIPC) preview $(IMAGE) -o $@

simulate:
	$(EDIPC) simulate main.kmc

${upload}

clean:
	$(RM) $(IMAGE) ui.h ui.d preview.png

.PHONY: simulate ${isConfirmed ? 'flash' : 'send'} clean FORCE
-include ui.d
`;
}

export function starterProject(target: Target): Map<string, string> {
  return new Map([
    ['main.kmc', source(target)],
    ['Makefile', makefile(target)],
  ]);
}
