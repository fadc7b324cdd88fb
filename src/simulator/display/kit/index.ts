/** The KIT240. It has its own commands, but draws with the inks, frames and menus of the monochrome eDIPs. */

import { boxBetween } from '../../../displays/rules/boxes.js';
import { KIT_FONT } from '../../../displays/rules/text-state.js';
import { decodeBlh } from '../../../formats/blh.js';
import type { Box } from '../../../formats/picture.js';
import { hexBytes } from '../../../support/bytes.js';
import { type Behaviour, stores } from '../behaviour.js';
import { barDefinitions, barPart, type Gauge, Gauges } from '../common/gauges.js';
import { Pen } from '../common/pen.js';
import { KEEP } from '../common/surface.js';
import { Terminal } from '../common/terminal.js';
import type { Core } from '../core.js';
import type { Family } from '../family.js';
import { drawPicture, openPicture, PLAIN_PICTURE, patternBox } from '../mono/drawing.js';
import { drawFrame, ROUNDED } from '../mono/frames.js';
import { Glass } from '../mono/glass.js';
import { BLACK, INVERT, kitPatternBit, monoInk, SET, WHITE } from '../mono/inks.js';
import { CommandMenu } from '../mono/menu.js';
import { KitBlinking } from './blinking.js';
import { kitKeyBehaviours } from './keys.js';
import { KitText } from './text.js';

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
  const bars = new Gauges(core, '');
  const blinking = new KitBlinking(screen, glass, terminal);
  const state = { mode: SET, selected: true };
  const lineInk = (): number => monoInk(state.mode, 0, 1);
  const lines = new Pen(screen, lineInk).behaviours();

  // A bar is drawn inverting, so drawing the old one again takes it away.
  const barPainter = (box: Box, angle: number, [pattern]: number[]): Gauge['draw'] => {
    const bit = kitPatternBit(pattern);
    let shown = 0;
    return (share): void => {
      for (const each of [shown, share])
        screen.paint(barPart(box, angle, each), (x, y) => monoInk(INVERT, 0, bit(x, y)));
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
    render: () => glass.render((shown, isSecond) => isSecond && blinking.draw(shown)),
    behaviours: {
      ...glass.behaviours(),
      ...blinking.behaviours(),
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
      RM: (values): void => {
        const bit = kitPatternBit(values[4]);
        screen.paint(boxBetween(values), (x, y) => monoInk(state.mode, 0, bit(x, y)));
      },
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
