/** The commands of the TFTs for lines, areas and pictures. */

import { wholeG16 } from '../../../displays/commands/decode.js';
import { boxBetween, inset, signed } from '../../../displays/rules/boxes.js';
import { encodeG16, parseG16 } from '../../../formats/g16.js';
import type { Box } from '../../../formats/picture.js';
import { putInteger } from '../../../support/bytes.js';
import { type Behaviour, type Behaviours, forEachCommand, sets, stores } from '../behaviour.js';
import { Pen } from '../common/pen.js';
import { INVERT } from '../common/surface.js';
import { storesColors } from './colors.js';
import { type BitmapSettings, bitmapSettings, type Graphics } from './graphics.js';

export function bitmapBehaviours(prefix: string, settings: BitmapSettings): Behaviours {
  return {
    [`F${prefix}`]: storesColors(settings.colors),
    [`${prefix}Z`]: stores(settings, 'zoomX', 'zoomY'),
    [`${prefix}W`]: stores(settings, 'angle'),
    [`${prefix}X`]: stores(settings, 'mirror'),
    [`${prefix}T`]: stores(settings, 'transparency'),
  };
}

export function shapeBehaviours(graphics: Graphics): Behaviours {
  const { core, colors, displayColors } = graphics;
  const { screen } = core;
  const [lineColors, patternColors, borderColors] = [
    [8, 1],
    [8, 1],
    [8, 1, 1],
  ];
  const settings = { linePattern: 0, border: 1, borderAngle: 0 };
  let lineInk = graphics.pattern(0, lineColors);
  const pen = new Pen(screen, (x, y) => lineInk(x, y));
  const withLineInk =
    (behaviour: Behaviour): Behaviour =>
    (values, data) => {
      lineInk = graphics.pattern(settings.linePattern, lineColors);
      behaviour(values, data);
    };
  const graph =
    (axis: 0 | 1): Behaviour =>
    ([step, ...heights]) => {
      for (const height of heights) {
        const along = pen.last[axis] + (step & 128 ? -(step & 127) : step);
        pen.lineOn(axis === 0 ? [along, height] : [height, along]);
      }
    };
  const lines: Behaviours = { ...pen.behaviours(), GX: graph(0), GY: graph(1) };
  const fillPattern = (area: Box, number: number): void =>
    screen.paint(area, graphics.pattern(number, patternColors, area));
  return {
    ...forEachCommand(Object.keys(lines), (letters) => withLineInk(lines[letters])),
    FG: storesColors(lineColors),
    GM: stores(settings, 'linePattern'),
    GS: (point): void => {
      pen.last = point.map(signed);
    },
    FP: colors.define,
    FD: storesColors(displayColors),
    DL: () => graphics.erase(screen.bounds),
    DS: () => screen.fill(screen.bounds, colors.ink(displayColors[0])),
    DF: ([color]) => screen.fill(screen.bounds, colors.ink(color)),
    DO: ([angle]): void => {
      graphics.settings.DO = [angle];
      screen.orientation = angle & 3;
    },
    DI: () => screen.fill(screen.bounds, INVERT),
    RL: (corners) => graphics.erase(boxBetween(corners)),
    RS: (corners) => screen.fill(boxBetween(corners), colors.ink(displayColors[0])),
    RF: (values) => screen.fill(boxBetween(values), colors.ink(values[4])),
    RI: (corners) => screen.fill(boxBetween(corners), INVERT),
    RC: (values) => screen.paste(screen.copy(boxBetween(values)), signed(values[4]), signed(values[5])),
    FM: storesColors(patternColors),
    RM: (values) => fillPattern(boxBetween(values), values[4]),
    RO: (values): void => {
      fillPattern(inset(boxBetween(values), 1), values[4]);
      screen.outline(boxBetween(values), () => colors.pair(patternColors)[0]);
    },
    FR: storesColors(borderColors),
    RE: stores(settings, 'border', 'borderAngle'),
    RR: (corners) => graphics.drawBorder(settings.border, boxBetween(corners), settings.borderAngle, borderColors),
  };
}

export function pictureBehaviours(graphics: Graphics): Behaviours {
  const { core } = graphics;
  const settings = bitmapSettings();
  const hardCopy = { rle: 0 as 0 | 1 };
  return {
    ...bitmapBehaviours('U', settings),
    UI: ([x, y, number]) => graphics.drawFrame(core.open('picture', number, parseG16), 0, x, y, settings),
    UL: ([x, y], data) => graphics.drawFrame(parseG16(wholeG16(data)), 0, x, y, settings),
    UR: sets(hardCopy, 'rle', 1),
    UH: (corners): void => {
      const copy = core.screen.copy(boxBetween(corners));
      const g16 = encodeG16({ bits: 16, palette: [], first: 1 }, [copy], hardCopy.rle);
      putInteger(g16, 3, 2, copy.x);
      putInteger(g16, 5, 2, copy.y);
      core.board.send(g16);
      hardCopy.rle = 0;
    },
  };
}
