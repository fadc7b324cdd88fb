/** The colour displays, eDIPTFT32 to eDIPTFT70. This file joins their groups of commands into one table. */

import { blankPicture, fromRgb565, type Picture, putColor } from '../../../formats/picture.js';
import type { StoredFont } from '../../../formats/stored-font.js';
import { Gauges } from '../common/gauges.js';
import { Keys } from '../common/keys.js';
import { Terminal } from '../common/terminal.js';
import { type Core, ownFont } from '../core.js';
import { type Family, isSecondPhase, joined } from '../family.js';
import { analogInputs } from './analog.js';
import { animationBehaviours, pictureBehaviours, shapeBehaviours } from './drawing.js';
import { barBehaviours, instrumentBehaviours } from './gauges.js';
import { Graphics, storesColors } from './graphics.js';
import { keyBehaviours } from './keys.js';
import { textBehaviours } from './text.js';

const CURSOR_TENTHS = 5;
const terminalFont = (number: number) => (): StoredFont => ownFont(number === 1 ? '8x8' : '8x16');

export function createTft(core: Core): Family {
  const { screen, target } = core;
  const graphics = new Graphics(core);
  const terminalColors = [8, 1];
  const terminal = new Terminal(screen, terminalFont(2), () => graphics.colors.pair(terminalColors));
  const keys = new Keys(core, graphics.erase);
  const [bars, instruments] = [new Gauges(core, 'bar', 'B'), new Gauges(core, 'instrument', 'F')];
  const analog = analogInputs(graphics, terminal, bars, instruments);

  const render = (): Picture => {
    const cursor = isSecondPhase(core.board.now, CURSOR_TENTHS) ? terminal.cursor : undefined;
    const picture = blankPicture(target.width, target.height);
    if (cursor) screen.flash(cursor);
    for (let i = 0; i < screen.pixels.length; i++) putColor(picture.rgba, i, fromRgb565(screen.pixels[i]));
    if (cursor) screen.flash(cursor);
    return picture;
  };

  return {
    settings: graphics.settings,
    terminal,
    render,
    voltageChanged: analog.changed,
    behaviours: joined(
      textBehaviours(graphics),
      shapeBehaviours(graphics),
      pictureBehaviours(graphics),
      animationBehaviours(graphics),
      barBehaviours(graphics, bars, keys),
      instrumentBehaviours(graphics, instruments, keys),
      keyBehaviours(graphics, keys),
      analog.behaviours,
      {
        FT: storesColors(terminalColors),
        TW: ([font, column, line, width, height]): void => {
          terminal.setWindow(terminalFont(font), {
            x: Math.max(0, column - 1),
            y: Math.max(0, line - 1),
            width,
            height,
          });
          if (terminal.on) terminal.clear();
        },
        ZT: (_, text) => terminal.write(graphics.withStrings(text)),
      },
    ),
  };
}
