import type { Target } from '../targets/target.js';

const EDIP_START = `PowerOnMacro:
	#MN MnStart
ResetMacro:
	#MN MnStart

Macro: MnStart
	#TA                     ; no terminal
`;

const SCREENS: Record<Target['family'], string> = {
  tft: `Include <default_pattern.kmi>
Include <default_border.kmi>

${EDIP_START}	#DF BLACK
	#FZ WHITE, BLACK
	#ZF SWISS30B
	#ZC XPIXEL/2, YPIXEL/5, "Hello"
	#AE 11, W0              ; a rounded border for keys
	#AT XPIXEL/2-60, YPIXEL/2, XPIXEL/2+60, YPIXEL/2+40, TmPressed, 0, "CTouch me"

TouchMacro: TmPressed
	#ZF CHICAGO14
	#ZC XPIXEL/2, YMAX-40, "Thank you"
`,
  mono: `
${EDIP_START}	#DL
	#ZF SWISS30B
	#ZC XPIXEL/2, 8, "Hello"
	#AF CHICAGO14
	#AE 4                   ; a rounded frame for keys
	#AT XPIXEL/2-45, YPIXEL/2-6, XPIXEL/2+45, YPIXEL/2+20, TmPressed, 0, "CTouch me"

TouchMacro: TmPressed
	#ZF GENEVA10
	#ZC XPIXEL/2, YMAX-16, "Thank you"
`,
  kit: `
Macro: MnStart                  ; macro 0 runs at power-on
	#QC AUS                 ; no cursor
	#DL
	#F FONT8x16, 2, 2
	#ZZ XPIXEL/2, 16, "Hello"
	#F FONT6x8, 1, 1
	#TR                     ; only our key answers
	#TH 34, 37, TmPressed, 2, "Touch me"

TouchMacro: TmPressed
	#ZZ XPIXEL/2, YMAX-20, "Thank you"
`,
};

function source({ name, family }: Target): string {
  return `${name} "Hello"

; Macro numbers. The Makefile writes them to ui.h for the host's firmware.
MnStart = 0
TmPressed = 1

; An upload replaces all of the display's memory, so it has to bring the fonts.
Include <default_constant.kmi>
Include <default_font.kmi>
${SCREENS[family]}`;
}

function makefile({ layout }: Target): string {
  const isConfirmed = layout.standing !== 'unknown';
  const upload = isConfirmed
    ? 'flash: $(IMAGE)\n\t$(EDIPC) flash $(IMAGE) --port $(PORT)'
    : "# This display's memory layout is not known, so the screen is sent and not stored.\nsend:\n\t$(EDIPC) send main.kmc --macro MnStart --port $(PORT)";
  return `EDIPC ?= edipc
PORT ?= $(or $(EDIPC_PORT),/dev/ttyUSB0)
IMAGE = ui.${layout.format.toLowerCase()}

$(IMAGE): main.kmc
	$(EDIPC) build main.kmc -o $@ --header ui.h --depfile ui.d -Wno-default-used

preview.png: $(IMAGE)
	$(EDIPC) preview $(IMAGE) -o $@

simulate:
	$(EDIPC) simulate main.kmc

${upload}

clean:
	$(RM) $(IMAGE) ui.h ui.d preview.png

.PHONY: simulate ${isConfirmed ? 'flash' : 'send'} clean
-include ui.d
`;
}

export function starterProject(target: Target): Map<string, string> {
  return new Map([
    ['main.kmc', source(target)],
    ['Makefile', makefile(target)],
  ]);
}
