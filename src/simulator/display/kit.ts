/** The KIT240. It has its own commands, but draws with the inks, frames and menus of the monochrome eDIPs. */

import { boxBetween, contains, inset } from '../../displays/rules/boxes.js';
import { kitKeyBox, kitKeyLabel, menuItems } from '../../displays/rules/text-placement.js';
import { KIT_FONT, type Settings, settingsAtReset, styleOf } from '../../displays/rules/text-state.js';
import { KIT_FIELDS } from '../../displays/targets/kit240.js';
import { decodeBlh } from '../../formats/blh.js';
import type { Box, Raster, Size } from '../../formats/picture.js';
import { rowBytes, unpackRows } from '../../formats/rows.js';
import type { StoredFont } from '../../formats/stored-font.js';
import { hexBytes } from '../../support/bytes.js';
import { range } from '../../support/numbers.js';
import { barDefinitions, barPart, type Gauge, Gauges } from './common/gauges.js';
import { Pen } from './common/pen.js';
import { KEEP, type Surface } from './common/surface.js';
import { Terminal } from './common/terminal.js';
import { anchoredBehaviours, drawText, romFontOf, settingBehaviours } from './common/text.js';
import type { Core } from './core.js';
import type { Family } from './family.js';
import { type Behaviour, type Behaviours, stores } from './family.js';
import { drawFrame, drawPicture, openPicture, PLAIN_PICTURE, patternBox, ROUNDED } from './mono/drawing.js';
import { BLINK_TENTHS, Glass } from './mono/glass.js';
import { BLACK, FLIP, INVERT, kitPatternBit, monoInk, patternInk, REPLACE, SET, WHITE } from './mono/inks.js';
import { CommandMenu, Menu } from './mono/menu.js';

/** The KIT240's fonts, its user-defined characters, and its text commands. */
class KitText {
  readonly settings: Settings;
  /** The characters that #E has defined, by font number and code. */
  private readonly defined = new Map<string, Raster>();

  constructor(private readonly core: Core) {
    this.settings = settingsAtReset(core.target);
  }

  private get fontNumber(): number {
    return styleOf(this.core.target, this.settings, 'Z').font ?? KIT_FONT;
  }

  font(number = this.fontNumber): StoredFont {
    const stored = this.core.find('font', number) ? this.core.font(number) : undefined;
    const font = stored ?? romFontOf(this.core.target, number, KIT_FONT);
    const glyph = (code: number): Raster | undefined => this.defined.get(`${number} ${code}`) ?? font.glyph(code);
    return { ...font, glyph, width: (code): number => glyph(code)?.width ?? 0 };
  }

  private cell(): Size {
    const font = this.font();
    return { width: font.width(48) || 8, height: font.height };
  }

  glyphBytes(): number {
    const { width, height } = this.cell();
    return rowBytes(width, 1) * height;
  }

  /** The label of #TH or #TV. */
  drawLabel(letters: string, fields: readonly number[], text: Uint8Array): void {
    const label = kitKeyLabel(this.core.target, this.settings, letters, fields, text);
    drawText(this.core, this.font(), label, (pixel) => monoInk(SET, 0, pixel ?? 0));
  }

  /** The menu of #NH or #NV. */
  menu(letters: string, items: Uint8Array): Menu {
    return new Menu(this.core, this.font(), menuItems(this.core.target, this.settings, letters, items));
  }

  behaviours(): Behaviours {
    const { core, settings } = this;
    const look = { mode: SET, pattern: 1 };
    return {
      ...settingBehaviours(settings),
      ...anchoredBehaviours(core.target, settings, (placed) => {
        const bit = kitPatternBit(look.pattern);
        drawText(core, this.font(), placed, (pixel, _, u, v) => monoInk(look.mode, 0, (pixel ?? 0) & bit(u, v)));
      }),
      L: stores(look, 'mode', 'pattern'),
      E: ([code], rows): void => {
        const { width, height } = this.cell();
        this.defined.set(`${this.fontNumber} ${code}`, unpackRows(rows, 0, width, height, 1));
      },
    };
  }
}

/** The KIT240's touch panel, whose keys are made of fixed fields. */
function kitKeyBehaviours(core: Core, text: KitText): Behaviours {
  const { screen, touch } = core;
  const settings = { inverts: 1, beeps: 1, query: 1 };
  let codeDown = 0;
  touch.onLift = (): void => {
    if (codeDown !== 0) core.trigger('touchMacro', 0);
    codeDown = 0;
  };

  const invert = (box: Box): void => screen.fill(inset(box, 1), FLIP);
  const define = (box: Box, code: number): void => {
    touch.remove(
      (area) =>
        contains(box, area.box.x, area.box.y) &&
        contains(box, area.box.x + area.box.width - 1, area.box.y + area.box.height - 1),
    );
    let isInverted = false;
    const down = (): void => {
      if (code === 0 || settings.query === 0) return;
      [codeDown, isInverted] = [code, settings.inverts !== 0];
      if (isInverted) invert(box);
      if (settings.beeps) core.pulse('buzzer', 2);
      if (settings.query === 1 || core.find('touchMacro', code)) core.announce('touchMacro', code, '');
    };
    const up = (): void => {
      if (isInverted) invert(box);
      isInverted = false;
    };
    touch.add({ box, codes: [code], down, up });
  };
  const key =
    (letters: string): Behaviour =>
    ([first, last, code, form], label) => {
      const box = kitKeyBox([first, last]);
      if (form > 0) screen.fill(box, WHITE);
      if (form > 1) drawFrame(screen, box, ROUNDED, () => WHITE);
      text.drawLabel(letters, [first, last], label);
      define(box, code);
    };
  const reset = (): unknown => touch.remove(() => true);
  const preset = (): void => {
    reset();
    for (const field of range(1, KIT_FIELDS.columns * KIT_FIELDS.rows)) define(kitKeyBox([field]), field);
  };
  preset();

  return {
    TH: key('TH'),
    TV: key('TV'),
    TP: preset,
    TR: reset,
    TI: stores(settings, 'inverts'),
    TS: stores(settings, 'beeps'),
    TA: stores(settings, 'query'),
    TM: ([code]): void => {
      for (const area of touch.areas) if (area.codes.includes(code)) invert(area.box);
    },
    TW: () => core.board.send([settings.query === 0 ? 0 : codeDown]),
  };
}

/** The KIT240 has one blinking area, which is the terminal's cursor unless #QD names another. */
function kitBlinking(
  screen: Surface,
  glass: Glass,
  terminal: Terminal,
): { behaviours: Behaviours; draw(shown: Surface): void } {
  let isOn = true;
  let defined: Box | undefined;
  /** Without a pattern, the area blinks inverted. */
  let pattern: number | undefined;
  /** The blink time. It is kept through #QZ 0, for when blinking starts again. */
  let keptTenths = BLINK_TENTHS;

  /** Draws the area as it looks in the second phase of blinking. */
  const draw = (shown: Surface): void => {
    const area = defined ?? terminal.cursor;
    if (isOn && area)
      shown.paint(area, pattern === undefined ? () => FLIP : patternInk(REPLACE, kitPatternBit(pattern)));
  };
  const start = (newPattern: number | undefined): void => {
    isOn = true;
    pattern = newPattern;
    glass.blinkTenths = keptTenths;
  };
  const behaviours: Behaviours = {
    QC: ([on]): void => {
      // Inferred: only the lowest bit counts, as hosts that ran on real displays send the digit '0'.
      isOn = (on & 1) === 1;
      if (!isOn) return;
      defined = undefined;
      keptTenths = BLINK_TENTHS;
      start(undefined);
    },
    QD: (corners): void => {
      defined = boxBetween(corners);
      start(pattern);
    },
    QI: () => start(undefined),
    QM: ([number]): void => {
      const area = defined ?? terminal.cursor;
      if (area) glass.clipboard = screen.copy(area);
      start(number);
    },
    QZ: ([tenths]): void => {
      glass.blinkTenths = tenths;
      keptTenths = tenths || keptTenths;
    },
  };
  return { behaviours, draw };
}

const EVERY_ADDRESS = 255;

export function createKit(core: Core): Family {
  const { screen, board } = core;
  const glass = new Glass(core);
  const text = new KitText(core);
  const terminal = new Terminal(
    screen,
    () => text.font(KIT_FONT),
    () => [BLACK, WHITE],
  );
  const menu = new CommandMenu(core, glass);
  const bars = new Gauges(core, 'bar', '');
  const blinking = kitBlinking(screen, glass, terminal);
  const state = { mode: SET, selected: true };
  const lineInk = (): number => monoInk(state.mode, 0, 1);
  const lines = new Pen(screen, lineInk).behaviours();

  // A bar is drawn inverting, so drawing the old one again takes it away.
  const barPainter = (box: Box, angle: number, [pattern]: number[]): Gauge['draw'] => {
    const inkAt = patternInk(INVERT, kitPatternBit(pattern));
    let shown = 0;
    return (share): void => {
      for (const each of [shown, share]) screen.paint(barPart(box, angle, each), inkAt);
      shown = share;
    };
  };
  const select =
    (selected: boolean): Behaviour =>
    ([address]) => {
      if (address === EVERY_ADDRESS || address === (core.address ?? 0)) state.selected = selected;
    };
  const hardCopy: Behaviour = (corners) => board.send(glass.hardCopy(boxBetween(corners)));

  return {
    settings: text.settings,
    terminal,
    listens: (letters) => state.selected || letters === 'KS',
    glyphBytes: () => text.glyphBytes(),
    render: () => glass.render((shown, isSecond) => isSecond && glass.visible && blinking.draw(shown)),
    behaviours: {
      ...glass.behaviours(),
      ...blinking.behaviours,
      ...text.behaviours(),
      ...kitKeyBehaviours(core, text),
      ...menu.behaviours('macro'),
      ...barDefinitions(bars, barPainter, false),
      B: ([number, value]) => bars.set(number, value),
      O: ([column, line]) => terminal.moveTo(column, line),
      FT: ([font]) => terminal.setWindow(() => text.font(font)),
      DR: (): void => {
        glass.erase(screen.bounds);
        Object.assign(glass, { visible: true, showsClipboard: false });
      },
      V: stores(state, 'mode'),
      P: lines.GP,
      G: lines.GD,
      W: lines.GW,
      RR: lines.GR,
      RN: (corners) => drawFrame(screen, boxBetween(corners), ROUNDED, () => KEEP, lineInk()),
      RM: (values) => screen.paint(boxBetween(values), patternInk(state.mode, kitPatternBit(values[4]))),
      RO: patternBox(screen, kitPatternBit),
      RJ: patternBox(screen, kitPatternBit, ROUNDED),
      UE: ([x, y, number]) => drawPicture(screen, openPicture(core, number)[0], x, y, PLAIN_PICTURE),
      UL: ([x, y], data) => drawPicture(screen, decodeBlh(data), x, y, PLAIN_PICTURE),
      UH: hardCopy,
      H: hardCopy,
      NH: ([x, y, item], items) => menu.open(text.menu('NH', items), x, y, item),
      NV: ([x, y, item], items): void => {
        const turned = text.menu('NV', items);
        menu.open(turned, x - turned.size.width + 1, y, item);
      },
      J: ([tenths]) => core.pulse('buzzer', tenths),
      YL: ([tenths]) => core.pulse('light', tenths === 2 ? Number(!core.outputs.light) : tenths),
      S: (_, bytes) => board.send(bytes),
      KS: select(true),
      KD: select(false),
      // Nothing is on the simulated I2C bus, which therefore reads high.
      IR: ([, count]) => board.send(new Uint8Array(count || 256).fill(0xff)),
      IW: ([address], bytes) => board.warn(`written to I2C address ${address}: ${hexBytes(bytes)}`),
    },
  };
}
