/** The commands of the TFTs for animations, lines, areas and pictures. */

import { wholeG16 } from '../../../displays/commands/decode.js';
import { boxBetween, inset, signed } from '../../../displays/rules/boxes.js';
import { encodeG16, type G16, parseG16 } from '../../../formats/g16.js';
import type { Box } from '../../../formats/picture.js';
import { putInteger } from '../../../support/bytes.js';
import { clamp } from '../../../support/numbers.js';
import { Pen } from '../common/pen.js';
import { INVERT } from '../common/surface.js';
import { ONCE, Sequence } from '../common/timers.js';
import { type Behaviour, type Behaviours, forEachCommand, sets, stores } from '../family.js';
import { type BitmapSettings, bitmapSettings, type Graphics, storesColors } from './graphics.js';

const [BY_COMMAND, OWN_TIME] = [7, 255];

/** One animation on the screen. Its frames count from 0. */
interface Animation {
  readonly timer: string;
  readonly g16: G16;
  readonly position: [x: number, y: number];
  readonly settings: BitmapSettings;
  tenths: number;
  sequence: Sequence;
  isPlaying?: boolean;
}

const lastFrame = ({ g16 }: Animation): number => g16.entries.length - 1;

/** The index of the frame that a command names by its number. */
const frameIndex = (animation: Animation, number: number): number =>
  clamp(number - animation.g16.first, 0, lastFrame(animation));

export function animationBehaviours(graphics: Graphics): Behaviours {
  const { core } = graphics;
  const settings = bitmapSettings();
  const running = new Map<number, Animation>();

  const schedule = (animation: Animation): void => {
    const { timer, g16, tenths, sequence } = animation;
    core.timers.cancel(timer);
    if (!animation.isPlaying || tenths === 0) return;
    core.timers.set(timer, tenths === OWN_TIME ? (g16.entries[sequence.current]?.delay ?? 1) : tenths, () => {
      if (!core.processesRun) schedule(animation);
      else if (sequence.advance()) show(animation, sequence.current);
    });
  };
  const show = (animation: Animation, frame: number): void => {
    animation.sequence.current = frame;
    graphics.drawFrame(animation.g16, frame, ...animation.position, animation.settings);
    schedule(animation);
  };
  const step = (animation: Animation, by: number): void => {
    const count = animation.g16.entries.length;
    show(animation, (animation.sequence.current + by + count) % count);
  };
  /** Types 1..3 play forwards and 4..6 backwards. Without `frame`, the animation begins at its start. */
  const setType = (animation: Animation, type: number, frame?: number): void => {
    const [from, to] = type > 3 && type < BY_COMMAND ? [lastFrame(animation), 0] : [0, lastFrame(animation)];
    animation.sequence = new Sequence(from, to, ((type - 1) % 3) + 1);
    animation.isPlaying = type > 0 && type < BY_COMMAND;
    show(animation, frame ?? from);
  };
  /** A command whose first operand is the number of a running animation. */
  const onAnimation =
    (action: (animation: Animation, value: number) => void): Behaviour =>
    ([number, value]) => {
      const animation = running.get(number);
      if (animation) action(animation, value);
      else
        core.warnHost(
          `animation process ${number} is not defined at this time, so the host's command for it does nothing`,
          'check the number, or define it with #WD first',
        );
    };

  return {
    ...bitmapBehaviours('W', settings),
    WI: ([x, y, number, frame]): void => {
      const g16 = core.open('animation', number, parseG16);
      graphics.drawFrame(g16, Math.max(0, frame - (g16?.first ?? 0)), x, y, settings);
    },
    WD: ([process, x, y, number, type, tenths]): void => {
      const g16 = core.open('animation', number, parseG16);
      if (!g16) return;
      const [timer, sequence] = [`animation ${process}`, new Sequence(0, 0, ONCE)];
      const added: Animation = { timer, g16, position: [x, y], settings: structuredClone(settings), tenths, sequence };
      running.set(process, added);
      setType(added, type);
    },
    WY: onAnimation((animation, type) => setType(animation, type, animation.sequence.current)),
    WC: onAnimation((animation, tenths) => {
      animation.tenths = tenths;
      schedule(animation);
    }),
    WN: onAnimation((animation) => step(animation, 1)),
    WP: onAnimation((animation) => step(animation, -1)),
    WF: onAnimation((animation, frame) => show(animation, frameIndex(animation, frame))),
    WM: onAnimation((animation, frame) => {
      animation.sequence = new Sequence(animation.sequence.current, frameIndex(animation, frame), ONCE);
      animation.isPlaying = true;
      schedule(animation);
    }),
    WL: ([process]): void => {
      const animation = running.get(process);
      if (!animation) return;
      running.delete(process);
      core.timers.cancel(animation.timer);
      graphics.erase(graphics.boxOf(animation.g16, ...animation.position, animation.settings));
    },
  };
}

function bitmapBehaviours(prefix: string, settings: BitmapSettings): Behaviours {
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
  const lineColors = [8, 1];
  const patternColors = [8, 1];
  const borderColors = [8, 1, 1];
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
